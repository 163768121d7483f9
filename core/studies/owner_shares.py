"""What does my field earn? Each landowner's turbines, energy and rent under one layout."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from core import wording
from core.money.finance import Finance
from core.referee import Evaluation, annual_gwh
from core.scenario import Scenario, Site
from core.studies import TextTable

NO_PARCEL = "Land in no parcel"
ABOUT_RENT = (
    "Energy is after wakes. Rent is a share of the income from what an owner's turbines deliver, "
    "after standstills and electrical losses too."
)


@dataclass(frozen=True)
class OwnerShare:
    """One owner's part in a farm. Parcels of one name have one owner."""

    name: str | None  # None stands for the land that is in no parcel.
    parcels: int
    closed_parcels: int
    turbines: int
    aep_gwh: float  # After wakes.
    delivered_gwh: float
    rent_per_year: float


def parcels_by_owner(site: Site) -> dict[str, list[int]]:
    """The indices of each owner's parcels, with the owners in the scenario's order."""
    held = defaultdict(list)
    for index in range(len(site.parcels)):
        held[site.parcel_name(index)].append(index)
    return dict(held)


def owner_shares(scenario: Scenario, evaluation: Evaluation) -> list[OwnerShare]:
    """Every owner's share, the largest first. Turbines in no parcel, if any, come last."""
    site, costs = scenario.site, scenario.costs
    made_gwh = defaultdict(list)
    for name, power_kw in zip(evaluation.turbine_parcel, evaluation.turbine_power_kw, strict=True):
        made_gwh[name].append(annual_gwh(power_kw))
    farm_gwh = evaluation.aep_gwh
    delivered = Finance.of(scenario, evaluation).delivered_gwh / farm_gwh if farm_gwh else 0.0
    rent_per_gwh = 1000 * costs.price_per_mwh * costs.rent_pct / 100

    def share(name: str | None, parcels: list[int]) -> OwnerShare:
        closed = sum(not site.parcels[index].allowed for index in parcels)
        gwh = sum(made_gwh[name], 0.0)
        rent = gwh * delivered * rent_per_gwh
        return OwnerShare(
            name, len(parcels), closed, len(made_gwh[name]), gwh, gwh * delivered, rent
        )

    shares = [share(*held) for held in parcels_by_owner(site).items()]
    shares.sort(key=lambda its: -its.aep_gwh)
    return shares + [share(None, [])] * bool(shares and made_gwh[None])


def owners_sentence(scenario: Scenario, shares: list[OwnerShare]) -> str:
    """How many owners have turbines, and who gets most."""
    owners = [share for share in shares if share.name is not None]
    hosts = [share for share in owners if share.turbines]
    if not hosts:
        return "No turbine stands on any of the parcels."
    top = hosts[0]
    gets = f"{wording.count(top.turbines, 'turbine')}, making {wording.energy(top.aep_gwh)}"
    if scenario.costs.rent_pct:
        gets += f" and {wording.money(top.rent_per_year, scenario.costs.currency)} in rent"
    if len(hosts) == 1:
        return f"{top.name} has {gets} a year{'; no other owner has any' * (len(owners) > 1)}."
    some = "All" if len(hosts) == len(owners) else f"{len(hosts):,} of the"
    some = "Both" if len(owners) == 2 else f"{some} {len(owners):,}"
    return f"{some} owners have turbines, and {top.name} gets most: {gets} a year."


def owners_table(scenario: Scenario, shares: list[OwnerShare]) -> TextTable:
    """The shares as rows of text. Without a rate of rent there is no column for it."""
    costs, rows = scenario.costs, []
    for share in shares:
        closed = " (closed)" if share.closed_parcels == share.parcels else " (partly closed)"
        row = {
            "Owner": (share.name or NO_PARCEL) + closed * bool(share.closed_parcels),
            "Turbines": str(share.turbines),
            "GWh a year": wording.significant(share.aep_gwh),
        }
        if costs.rent_pct:
            row[f"Rent ({costs.currency}/yr)"] = wording.roughly(share.rent_per_year)
        rows.append(row)
    return rows


def with_example_parcels(scenario: Scenario) -> Scenario:
    """The scenario with its site cut into up to six fields, each with an invented owner."""
    land = scenario.site.boundary
    west, south, east, north = land.bounds
    columns, rows = (3, 2) if east - west >= north - south else (2, 3)
    x_m = np.linspace(np.floor(west), np.ceil(east), columns + 1).round().tolist()
    y_m = np.linspace(np.floor(south), np.ceil(north), rows + 1).round().tolist()
    boxes = [
        shapely.box(x_m[column], y_m[row], x_m[column + 1], y_m[row + 1])
        for row in reversed(range(rows))
        for column in range(columns)
    ]
    fields = [box for box in boxes if box.intersection(land).area > 0]
    parcels = [
        {"name": f"Example {letter}", "outline": field.exterior.coords[:-1]}
        for letter, field in zip("ABCDEF", fields, strict=False)
    ]
    return scenario.with_site(parcels=parcels)
