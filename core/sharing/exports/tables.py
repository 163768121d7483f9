"""A workspace as rows of numbers, for spreadsheets, and those rows as CSV."""

import csv
import io
from dataclasses import asdict
from typing import Any

from core.money.cables import SUBSTATION
from core.referee import Evaluation, annual_gwh, priced
from core.scenario import Scenario
from core.scenario.caveats import small_print
from core.sharing.exports import map_features
from core.sharing.exports.home_figures import home_figures
from core.sharing.files import printable
from core.sharing.workspace import Workspace
from core.studies import Study
from core.studies.count import CountStudy
from core.studies.flicker_cost import FlickerStudy
from core.studies.neighbours import loudest_db, worst_flicker_hours
from core.studies.owner_shares import NO_PARCEL, owner_shares
from core.studies.owners import OwnerStudy
from core.studies.rule_cost import TradeOff
from core.studies.sensitivity import Sensitivity
from core.studies.tradeoffs import TradeoffsStudy
from core.studies.wind import WindStudy

Rows = list[dict[str, Any]]

_FORMULA_STARTS = ("=", "+", "-", "@")


def turbines(scenario: Scenario, evaluation: Evaluation) -> Rows:
    """One row for each turbine: its position and output."""
    layout = evaluation.layout
    rows: Rows = [{"turbine": n, "x_m": x, "y_m": y} for n, (x, y) in enumerate(layout, 1)]
    if map_features.is_georeferenced(scenario):
        for row, (lon, lat) in zip(
            rows, map_features.lon_lat(scenario, layout).tolist(), strict=True
        ):
            row |= {"longitude": lon, "latitude": lat}
    for row, power_kw in zip(rows, evaluation.turbine_power_kw, strict=True):
        row |= {"power_kw": round(power_kw, 4), "aep_gwh": round(annual_gwh(power_kw), 6)}
    for turbine, towards in evaluation.priced_for(scenario).cables:
        rows[turbine]["cable_to"] = "substation" if towards == SUBSTATION else towards + 1
    if scenario.site.parcels:
        for row, parcel in zip(rows, evaluation.turbine_parcel, strict=True):
            row["parcel"] = parcel
    return rows


def comparison(work: Workspace) -> Rows:
    """One row for each layout: its energy, money and how it was found."""
    rows = []
    for entry in work.all_layouts:
        found, result = entry.evaluation, entry.result
        finance, spread = priced(entry.scenario, found)
        gap_pct = result.gap_pct if result else None
        basis = "reported" if result and result.reported else "proven"
        rows.append(
            {
                "layout": entry.name,
                "turbines": len(found.layout),
                "power_kw": found.power_kw,
                "aep_gwh": found.aep_gwh,
                "wake_loss_pct": found.wake_loss_pct,
                "delivered_gwh": finance.delivered_gwh,
                "currency": finance.costs.currency,
                "lcoe_per_mwh": finance.lcoe_per_mwh,
                "npv": finance.npv,
                "irr_pct": finance.irr_pct,
                "p90_gwh": spread.p90_gwh,
                "cable_km": finance.cable_km if entry.scenario.site.substation else None,
                "loudest_home_db": loudest_db(found),
                "rules_broken": len(found.breaches),
                "model": result and result.model,
                "as_published": result and result.options.as_published,
                "seed": result and result.options.seed,
                "seconds": result and result.seconds,
                "found_by": result and result.found_by,
                "model_power_kw": result and result.model_power_kw,
                "gap_pct": gap_pct,
                "gap_is": None if gap_pct is None else basis,
                "worst_flicker_hours": worst_flicker_hours(found),
                "turbine_type": entry.scenario.turbine.name,
                "hub_height_m": entry.scenario.turbine.hub_height_m,
                "wind": entry.scenario.wind.name,
                "lost_to_other_farms_gwh": found.lost_to_other_farms_gwh,
                "taken_from_other_farms_gwh": found.taken_from_other_farms_gwh,
            }
        )
    return rows


def homes(scenario: Scenario, evaluation: Evaluation) -> Rows:
    """One row for each home: its place, what it gets, and its limits."""
    site, figures = scenario.site, home_figures(scenario, evaluation)
    return [
        {"home": site.home_name(index), "x_m": home.x_m, "y_m": home.y_m} | figures[index]
        for index, home in enumerate(site.homes)
    ]


def owners(scenario: Scenario, evaluation: Evaluation) -> Rows:
    """One row for each landowner: their turbines, energy and rent."""
    return [
        {"owner": share.name or NO_PARCEL}
        | {key: value for key, value in asdict(share).items() if key != "name"}
        | {"currency": scenario.costs.currency}
        for share in owner_shares(scenario, evaluation)
    ]


def study(study: Study[Any]) -> Rows:
    """A study's numbers, or its table of text if its kind has no rows of its own here."""
    match study:
        case CountStudy():
            points = (point.to_dict().items() for point in study.points)
            return [{key: value for key, value in point if key != "layout"} for point in points]
        case TradeOff():
            return [
                {study.field: point.level, "turbines": len(point.result.layout)}
                | {"aep_gwh": point.result.aep_gwh, "cost_pct": point.cost_pct}
                | _by_stopping(study, point.level)
                for point in study.points
            ]
        case OwnerStudy():
            return [
                {"land": label, "turbines": len(result.layout), "aep_gwh": result.aep_gwh}
                for label, result in zip(study.labels, study.results, strict=False)
            ]
        case TradeoffsStudy():
            names = {point: name for name, point in study.proposals}
            return [
                {"proposal": names.get(point)}
                | {key: value for key, value in point._asdict().items() if key != "layout"}
                for point in study.frontier
            ]
        case WindStudy():
            return [asdict(trial) for trials in study.trials for trial in trials]
        case Sensitivity():
            return [asdict(swing) | {"npv": study.npv} for swing in study.swings]
    return list(study.table)


def _by_stopping(study: TradeOff, level: float | None) -> dict[str, float | None]:
    if not (isinstance(study, FlickerStudy) and study.standstills):
        return {}
    stopping = study.standstills[level]
    return {"standstill_hours": stopping.hours, "standstill_cost_pct": stopping.lost_pct}


def with_small_print(rows: Rows, scenario: Scenario) -> Rows:
    """With a last column for the caveats and credits, if there are any: CSV has no comments."""
    if not (said := " ".join(small_print(scenario))):
        return rows
    return [row | {"remarks": "" if number else said} for number, row in enumerate(rows)]


def as_csv(rows: Rows) -> bytes:
    """The rows as CSV. Beyond ASCII it has a byte-order mark, or Excel would misread it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows([_csv_cell(value) for value in row.values()] for row in rows)
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _csv_cell(value: Any) -> Any:
    """The value, made safe for a spreadsheet.

    An apostrophe keeps a spreadsheet from taking text for a formula. One that splits rows at
    semicolons starts a cell after each of those too."""
    if not isinstance(value, str):
        return value
    pieces = " ".join(printable(value).split()).split(";")
    return ";".join("'" * p.lstrip(' "').startswith(_FORMULA_STARTS) + p for p in pieces)
