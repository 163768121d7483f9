"""A table of a turbine's power, and perhaps its thrust, at each wind speed."""

import re

import numpy as np

from core.errors import InputError
from core.formats.choices import SPEED_UNITS, AmbiguityError, Inquiry
from core.formats.readings import TurbineReading
from core.formats.tables import cells
from core.formats.tables.table import Table
from core.formats.turbine import curves

_MOST_ROWS = 5_000
_BETZ = 16 / 27


def read(table: Table, ask: Inquiry) -> TurbineReading | None:
    is_series = table.is_dated or any(table.labels[i].strength for i in table.find("direction"))
    if not ask.allows("turbine") or (is_series and not ask.choices.kind):
        return None
    speed = table.find("speed") or table.find("v") or table.find("u")
    power, ct, cp = table.find("power"), table.find("ct"), table.find("cp")
    densities = _densities(table)
    if speed and not power:
        power = list(densities) or [
            i for i, its in enumerate(table.labels) if its.text.lower() == "p"
        ]
    if not table.has_header and _looks_like_a_curve(table):
        first, second, *others = _speed_power_and_rest(table)
        speed, power = speed or [first], power or [second]
        ct = ct or [i for i in others if _BETZ < table.numeric[i].max() <= 1.5][:1]
    if not (speed and (power or cp)):
        if not (ask.choices.kind or (speed and ct)):
            return None
        raise table.missing(*(("power", "the power") if speed else ("speed", "the wind speed")))
    table.check_rows(_MOST_ROWS, "for a power curve")
    if len(power) > 1 and set(power) <= set(densities):
        wanted = ask.choices.air_density or curves.AIR_DENSITY
        power = [min(power, key=lambda i: abs(densities[i] - wanted))]
        ask.note(f"Of several air densities, {densities[power[0]]:g} kg/m³ is used.")
    elif len(power) > 1:
        power.sort(key=lambda i: bool(re.search(r"(?i)aero|mech|rotor", table.labels[i].text)))
        ask.note(f"{len(power)} columns could be the power.")
    return _turbine(table, speed[0], (power or cp)[0], bool(power), ct, ask)


def _turbine(
    table: Table, speed_at: int, power_at: int, is_power: bool, ct: list[int], ask: Inquiry
) -> TurbineReading:
    table.check_distinct(speed_at, power_at, *ct[:1])
    ask.note(
        f"Speeds are from {table.use('speed', speed_at)} and power from "
        f"{table.use('power', power_at)}."
    )
    (speed, power), _ = table.complete({speed_at: None, power_at: None})
    known = (power > -900) & (speed >= 0) & ~(np.isin(power, (9999, 99999)) & _is_lone(power))
    if not known.all():
        ask.note("Rows with a mark such as -999 or 9999 were skipped.")
    if known.sum() < 2:
        raise InputError(f"{table.name} has under two points of a power curve: add the rest.")
    factor = _speed_factor(table.unit(speed_at), speed[known], power[known], ask)
    speed_ms, power = speed[known] * factor, power[known]
    rotor_m = _stated(table, "rotor.?diam") or _stated(table, "(?<!tower.)(?<!hub.)diam")
    size_m = rotor_m, _stated(table, "hub.?height")
    if is_power:
        power_kw = curves.in_kw(power, table.unit(power_at), ask)
    elif diameter_m := ask.choices.diameter_m or size_m[0]:
        power_kw = curves.power_from_cp(speed_ms, power, diameter_m, ask)
    else:
        raise AmbiguityError(f"{table.name} gives Cp but no power or rotor diameter", "diameter_m")
    thrust = _thrust(table, speed_at, ct, factor, ask)
    name = table.stem
    return curves.tabulated(name, (speed_ms, power_kw), thrust, size_m, ask)


def _thrust(
    table: Table, speed_at: int, found: list[int], factor: float, ask: Inquiry
) -> curves.Curve | None:
    ask.offer("columns.ct", None, table.titles)
    if table.find("cp") and not found:
        ask.note("The Cp column is the share of the wind's power that is taken, and is not Ct.")
    if not found:
        return None
    speed, ct = table.read({speed_at: None, found[0]: None})
    known = (speed >= 0) & (ct > -9) & ~np.isin(ct, (999, 9999))
    is_sure = table.labels[found[0]].strength == 2 or "ct" in ask.choices.columns
    if known.sum() < 2 or not ct[known].any() or (ct[known].max() > 2 and not is_sure):
        return None
    ask.note(f"The thrust coefficient is from {table.use('ct', found[0])}.")
    if (np.isnan(ct) & (speed >= 0)).any():
        ask.note("Where it is missing or not a number, it is filled in from the nearest speeds.")
    if ct[known].max() < _BETZ:
        ask.note("It stays under 0.59, as Cp does and Ct seldom does: check that it is Ct.")
    return speed[known] * factor, ct[known]


def _speed_factor(stated: str | None, speed: np.ndarray, power: np.ndarray, ask: Inquiry) -> float:
    unit = ask.choices.speed_unit or (stated if stated in SPEED_UNITS else None)
    full = speed[power >= 0.95 * power.max()].min(initial=np.inf)
    if unit is None and 20 < full < np.inf:
        cause = f"The speeds have no unit, and full power at {full:g} is too late for m/s"
        raise AmbiguityError(cause, "speed_unit", list(SPEED_UNITS))
    if unit != "m/s":
        ask.note(f"Speeds are {'converted from ' + unit if unit else 'taken to be in m/s'}.")
    ask.offer("speed_unit", unit or "m/s", list(SPEED_UNITS))
    return SPEED_UNITS[unit or "m/s"]


def _is_lone(power: np.ndarray) -> bool:
    """Whether 9999 stands far above the rest, and is not simply a 10 MW turbine's output."""
    return not ((power > 8000) & ~np.isin(power, (9999, 99999))).any()


def _densities(table: Table) -> dict[int, float]:
    """Columns whose labels hold an air density, as in makers' data sheets."""
    found = {i: re.search(r"(?<![\d.])[01][.,]\d+", its.text) for i, its in enumerate(table.labels)}
    values = {i: cells.number(match[0]) for i, match in found.items() if match}
    return {i: value for i, value in values.items() if 0.85 <= value <= 1.4}


def _stated(table: Table, words: str) -> float | None:
    size_m = table.stated_m(rf"{words}[^\d\n]{{0,20}}")
    return size_m if size_m and 1 <= size_m <= 500 else None


def _speed_power_and_rest(table: Table) -> list[int]:
    """Of unlabelled columns, the speed is the first, and the power has the largest values."""
    speed, *others = table.numeric
    power = max(others, key=lambda i: table.numeric[i].max())
    return [speed, power, *(i for i in others if i != power)]


def _looks_like_a_curve(table: Table) -> bool:
    """Distinct speeds, then a power that starts near zero, then nothing but coefficients."""
    if len(table.numeric) < 2 or len(table.sample) < 5:
        return False
    speed, power, *others = (table.numeric[i] for i in _speed_power_and_rest(table))
    return bool(
        len(speed) == len(power) <= len(np.unique(speed)) + 2
        and (np.diff(power[speed.argsort()][: len(speed) // 3]) >= 0).all()
        and 0 <= speed.min() <= 6
        and 10 <= speed.max() <= 50
        and power[speed.argmin()] < 0.2 * power.max()
        and all(column.max() <= 2 for column in others)
    )
