"""What the weighted annealing's kernel reads, beside the free search's own tables."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.physics.home_limits import FlickerLimit, HomeLimit, NoiseLimit
from core.physics.parcels import parcels_at
from core.scenario import Scenario
from core.search.free.limit_tables import Rules, rules_of

# In the tables of `exposure_rules`, a noise of 1 is this level.
NOISE_UNIT_DB = 1.0
_PARCEL_RASTER = 256


class Weights(NamedTuple):
    """What one annealing run charges, in kW, beside the power lost to wakes.

    A home above a target is charged for the square of its excess. That price rises as the target
    is left behind, so a run can rest in a hollow of the frontier, which fixed prices miss."""

    noise_target: float  # In the tables' units of sound energy.
    kw_per_db2: float
    kw_per_db: float  # At the loudest home, whatever the target.
    flicker_target_hours: float
    kw_per_hour2: float
    kw_per_hour: float
    kw_per_cable_m: float
    # By parcel, and then a zero for land in none: for using it at all, and for each turbine on it.
    access_kw: Floats
    turbine_kw: Floats


class ParcelRaster(NamedTuple):
    """The parcels on a square raster. A cell that holds an edge counts for those on both sides."""

    west: float
    south: float
    cell_m: float
    parcels: Ints  # [column, row, 2]; −1 for none.


class SideState(NamedTuple):
    """Running totals of all but the wakes, and room to work."""

    exposure: Floats  # For each row of the exposure's rules.
    on_parcel: Ints  # How many turbines.
    substation: Floats  # x and y, or empty without cables.
    per_cable: int
    parent: Ints  # Each turbine's next on the way to the substation, which is −1.
    feeder: Ints  # A label that the turbines of one feeder share.
    feeder_size: Ints  # By label.


def exposure_rules(scenario: Scenario, origin: Floats) -> Rules:
    """Rows that add up to the noise and the flicker hours at each home within reach of them."""
    site, has_sound = scenario.site, scenario.turbine.sound_power_db is not None
    in_units = scenario.with_site(
        homes=[{"x_m": home.x_m, "y_m": home.y_m} for home in site.homes],
        other_turbines=(),
        noise_limit_db=NOISE_UNIT_DB if has_sound else None,
        flicker_limit_hours=1 if site.orientation else None,
    )
    limits: list[HomeLimit] = [NoiseLimit(in_units)] if has_sound else []
    if site.orientation:
        limits.append(FlickerLimit(in_units))
    # The land is the scenario's own, whose setbacks the copy may lack.
    return rules_of(scenario, limits if site.homes else [], origin)


def exposure_background(scenario: Scenario, rows: Rules, origin: Floats) -> Floats:
    """What the other turbines give each of these rows of `exposure_rules`."""
    background, places = np.zeros(len(rows.homes)), rows.homes + origin
    if scenario.site.other_turbines:
        for kind, at in zip(
            (NoiseLimit, FlickerLimit),
            np.split(np.arange(len(places)), [rows.radial_rows]),
            strict=True,
        ):
            if len(at):
                background[at] = rows.per_dose[at] * kind(scenario).others_dose(places[at])
    return background


def parcel_raster(scenario: Scenario, origin: Floats) -> ParcelRaster:
    """A raster of the parcels that cost something to use; one empty cell if none does."""
    site = scenario.site
    costly = np.array([p.allowed and p.access_cost > 0 for p in site.parcels] + [False])
    if not costly.any():
        return ParcelRaster(0.0, 0.0, 1.0, np.full((1, 1, 2), -1))
    west, south, east, north = scenario.permitted.bounds
    cell_m, side = max(east - west, north - south) / _PARCEL_RASTER, _PARCEL_RASTER + 1
    corners = (west, south) + cell_m * np.indices((side, side)).reshape(2, -1).T
    found = parcels_at(site, corners)
    found = np.where(costly[found], found, -1).reshape(side, side)
    around = np.sort([found[:-1, :-1], found[1:, :-1], found[:-1, 1:], found[1:, 1:]], axis=0)
    last = around[-1]
    other = np.where(around < last, around, -1).max(axis=0)
    return ParcelRaster(west - origin[0], south - origin[1], cell_m, np.dstack([last, other]))
