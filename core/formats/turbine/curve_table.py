"""A table of a turbine's power, and perhaps its thrust, at each wind speed."""

import re
from functools import partial

import numpy as np

from core.errors import InputError
from core.formats.options.choices import POWER_UNITS, SPEED_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import ParsedTurbine
from core.formats.parsed.plausibility import BETZ
from core.formats.tables import cells, column_choice
from core.formats.tables.labels import unit_in
from core.formats.tables.table import Table
from core.formats.turbine.common import curves

_MOST_ROWS = 5_000
_NOT_POWER_WORDS = re.compile(r"(?i)wh\b|energy|aep|yield|torque|load|moment")
_NOT_POWER = ("speed", "u", "v", "ct", "other", "time", "share", "height")


def read(table: Table, context: ReadContext) -> ParsedTurbine | None:
    is_series = table.is_dated or any(table.labels[i].strength for i in table.find("direction"))
    if not context.allows("turbine") or (is_series and not context.choices.kind):
        return None
    speed = table.find("speed") or table.find("v") or table.find("u")
    power, ct, cp = table.find("power"), table.find("ct"), table.find("cp")
    densities = _densities(table)
    if speed and not power:
        power = [i for i in densities if i not in ct + cp] or [
            i for i, its in enumerate(table.labels) if its.text.lower() == "p"
        ]
    if speed and not (power or cp):  # Columns that are named after turbines or their modes.
        free = [i for i in table.numeric if table.labels[i].role not in _NOT_POWER]
        free = [i for i in free if not _NOT_POWER_WORDS.search(table.labels[i].text)]
        power = [i for i in free if _rises(table, speed[0], i)]
    if not table.has_header and _looks_like_a_curve(table):
        first, second, *others = _speed_power_and_rest(table)
        speed, power = speed or [first], power or [second]
        ct = ct or [i for i in others if BETZ < table.numeric[i].max() <= 1.5][:1]
    if not (speed and (power or cp)):
        if not (context.choices.kind or (speed and ct)):
            return None
        raise table.missing(*(("power", "the power") if speed else ("speed", "the wind speed")))
    table.check_rows(_MOST_ROWS, "for a power curve")
    power_at = _power_column(table, power or cp, densities, context)
    speed_at = _speed_for(table, power_at, speed)
    ct = [i for i in ct if densities.get(i) == densities.get(power_at)] or ct
    if len(ct) > 1 and set(ct) <= set(densities):
        ct = [min(ct, key=lambda i: abs(densities[i] - curves.AIR_DENSITY))]
    if len(ct := column_choice.partners(table, ct, power_at)) > 1:
        ct = [
            column_choice.column(table, "ct", "the thrust coefficient", ct, partial(_same, table))
        ]
    if (
        ct
        and densities.get(ct[0], 0) * densities.get(power_at, 0)
        and densities[ct[0]] != densities[power_at]
    ):
        context.note("The file has no thrust for that air density, so another's is used.")
    if by := column_choice.telling_apart(table, [speed_at], [power_at, *ct, *cp]):
        _keep_one_curve(table, by[0], context)
    return _turbine(table, speed_at, power_at, bool(power), ct, context)


def _speed_for(table: Table, index: int, speeds: list[int]) -> int:
    """Curves that stand side by side each have their own speeds on their left."""
    speeds = [i for i in speeds if table.labels[i].unit == "m/s"] or speeds
    return max((i for i in speeds if i < index), default=speeds[0])


def _power_column(
    table: Table, found: list[int], densities: dict[int, float], context: ReadContext
) -> int:
    if len(found) > 1 and set(found) <= set(densities):
        best = _nearest_density([densities[i] for i in found], context)
        found = [i for i in found if densities[i] == best]
    for words in (r"aero|mech|rotor|shaft|in (the )?wind|available", r"noise|sound|db\b|reduc"):
        found = [i for i in found if not re.search(words, table.labels[i].text, re.I)] or found
    return column_choice.column(table, "power", "the power", found, partial(_same, table))


def _nearest_density(densities: list[float], context: ReadContext) -> float:
    wanted = context.choices.air_density or curves.AIR_DENSITY
    best = min(densities, key=lambda density: abs(density - wanted))
    context.note(f"Of several air densities, {best:g} kg/m³ is used.")
    curves.warn_if_corrected(best, context)
    context.offer("air_density", best, sorted(set(densities)))
    return best


def _keep_one_curve(table: Table, by: int, context: ReadContext) -> None:
    """Of curves that stand one under another, told apart by this column."""
    densities = {cells.number(cell): cell for cell in table.texts(by)}
    if all(0.85 <= density <= 1.4 for density in densities):
        table.only = {by: densities[_nearest_density(list(densities), context)]}
    else:
        column_choice.keep_one_group(table, [by], may_pool=False)


def _same(table: Table, one: int, other: int) -> bool:
    """Whether two columns have the same figures, perhaps in different units."""
    first, second = (
        np.nan_to_num(cells.numbers(table.glance(i), "either"))
        * POWER_UNITS.get(table.labels[i].unit or "", 1)
        for i in (one, other)
    )
    return bool(np.abs(first - second).max() <= 0.005 * first.max())


def _rises(table: Table, speed_at: int, index: int) -> bool:
    """Whether a column starts near zero and grows with the wind, as power does."""
    speed, values = (cells.numbers(table.glance(i), "either") for i in (speed_at, index))
    light, strong = values[speed <= 5], values[(speed >= 10) & (speed <= 15)]
    if not (len(light) and len(strong)) or len(np.unique(speed)) < len(speed):
        return False
    return bool(np.nan_to_num(strong).max() > 3.5 * np.nan_to_num(light).max() > 0)


def _is_cp(speed_ms: np.ndarray, values: np.ndarray) -> bool:
    """Cp stays under the Betz limit, and falls away in the winds where power is at its height."""
    light, strong = values[speed_ms <= 9], values[speed_ms >= 13]
    return bool(len(strong) and values.max() <= 0.65 and light.max(initial=0) > strong.max())


def _turbine(
    table: Table, speed_at: int, power_at: int, is_power: bool, ct: list[int], context: ReadContext
) -> ParsedTurbine:
    table.check_distinct(speed_at, power_at, *ct[:1])
    context.note(
        f"Speeds are from {table.use('speed', speed_at)} and power from "
        f"{table.use('power', power_at)}."
    )
    (speed, power), _ = table.complete({speed_at: None, power_at: None})
    known = (power > -900) & (speed >= 0) & ~(np.isin(power, (9999, 99999)) & _is_lone(power))
    if not known.all():
        context.note("Rows with a mark such as -999 or 9999 were skipped.")
    if known.sum() < 2:
        raise InputError(f"{table.name} has under two points of a power curve: add the rest.")
    factor = _speed_factor(table.unit(speed_at), speed[known], power[known], context)
    speed_ms, power = speed[known] * factor, power[known]
    rotor_m = _stated(table, "rotor.?diam") or _stated(table, "(?<!tower.)(?<!hub.)diam")
    rotor_m = rotor_m or 2 * (_stated(table, "rotor.?radius") or 0) or None
    if re.search(r"(?i)hub.?heights?\D{0,12}[\d.]+ ?m?(/| / |, | or | and )\d", table.remarks):
        context.note("The file gives several hub heights, and the first is used.")
    size_m = rotor_m, _stated(table, "hub.?height")
    diameter_m = context.choices.diameter_m or size_m[0]
    if is_power and _is_cp(speed_ms, power):
        context.note(
            "The column of power has the values of a power coefficient, and is read as Cp."
        )
        is_power = False
    if is_power:
        power_kw = curves.in_kw(power, table.unit(power_at), context, diameter_m)
    elif diameter_m:
        power_kw = curves.power_from_cp(speed_ms, power, diameter_m, context)
    else:
        cause = f"{table.name} has the values of Cp, which give no power without a rotor diameter"
        raise AmbiguityError(cause, "diameter_m")
    thrust = _thrust(table, speed_at, ct, factor, context)
    stop = re.search(r"(?i)(?<!re.)cut.?out[^\d\n]{0,24}(\d+(?:[.,]\d+)?)(.{0,8})", table.remarks)
    stop_ms = stop and cells.number(stop[1]) * SPEED_UNITS.get(unit_in(stop[0]) or "", factor)
    name = table.stem
    return curves.tabulated(name, (speed_ms, power_kw), thrust, size_m, context, stop_ms)


def _thrust(
    table: Table, speed_at: int, found: list[int], factor: float, context: ReadContext
) -> curves.ValuesBySpeed | None:
    context.offer("columns.ct", None, table.titles)
    if table.find("cp") and not found:
        context.note("The Cp column is the share of the wind's power that is taken, and is not Ct.")
    if not found:
        return None
    alike = [i for i in table.find("speed") if table.unit(i) == table.unit(speed_at)]
    speed_at = _speed_for(table, found[0], alike or [speed_at])
    speed, ct = table.read({speed_at: None, found[0]: None})
    known = (speed >= 0) & (ct > -9) & ~np.isin(ct, (999, 9999))
    is_sure = table.labels[found[0]].strength == 2 or "ct" in context.choices.columns
    if known.sum() < 2 or not ct[known].any() or (ct[known].max() > 2 and not is_sure):
        return None
    context.note(f"The thrust coefficient is from {table.use('ct', found[0])}.")
    if (np.isnan(ct) & (speed >= 0)).any():
        context.note(
            "Where it is missing or not a number, it is filled in from the nearest speeds."
        )
    if ct[known].max() < BETZ:
        context.note("It stays under 0.59, as Cp does and Ct seldom does: check that it is Ct.")
    return speed[known] * factor, ct[known]


def _speed_factor(
    stated: str | None, speed: np.ndarray, power: np.ndarray, context: ReadContext
) -> float:
    unit = context.choices.speed_unit or (stated if stated in SPEED_UNITS else None)
    full = speed[power >= 0.95 * power.max()].min(initial=np.inf)
    if unit is None and 20 < full < np.inf:
        cause = f"The speeds have no unit, and full power at {full:g} is too late for m/s"
        raise AmbiguityError(cause, "speed_unit", list(SPEED_UNITS))
    if unit != "m/s":
        context.note(f"Speeds are {'converted from ' + unit if unit else 'taken to be in m/s'}.")
    context.offer("speed_unit", unit or "m/s", list(SPEED_UNITS))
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
