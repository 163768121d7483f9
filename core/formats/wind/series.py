"""A time series from a mast, a lidar, a logger or a weather model: which columns hold the wind."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from core import limits
from core.arrays import Floats
from core.formats.options.choices import SPEED_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import ParsedWind
from core.formats.tables import cells, column_choice
from core.formats.tables.table import Parser, Table
from core.formats.wind.common import heights, records, roses, timestamps

# What Open-Meteo and NASA POWER write above their tables.
_REANALYSIS = re.compile(r"utc_offset_seconds|NASA/POWER")
_IMPERIAL = re.compile(r"(?i)[°º(_] ?f\b|deg ?f\b|fahrenheit|\bin ?hg\b|imperial|units\W+english")


def read(table: Table, context: ReadContext) -> ParsedWind | None:
    parsed = _read(table, context)
    if parsed and _REANALYSIS.search(table.preamble):
        return replace(parsed, wind=parsed.wind.changed(origin="reanalysis"))
    return parsed


def _read(table: Table, context: ReadContext) -> ParsedWind | None:
    if not context.allows("wind"):
        return None
    speeds, vanes = table.find("speed"), table.find("direction")
    us, vs = table.find("u"), table.find("v")
    is_long = table.is_dated or len(table.sample) > limits.TURBINES
    named = any(table.labels[i].strength for i in speeds) and vanes
    if (
        us
        and vs
        and ("u" in context.choices.columns or not (named or "speed" in context.choices.columns))
    ):
        return _from_components(table, us, vs, context)
    speeds = speeds or us or vs
    if speeds and not vanes:
        vanes = [i for i in range(min(table.width, 40)) if cells.are_compass(table.glance(i))]
    if vanes and not speeds:  # The German weather service's "F".
        speeds = [i for i, label in enumerate(table.labels) if label.text.upper() == "F"]
    if not table.has_header and (is_long or context.choices.kind) and not (speeds and vanes):
        speeds, vanes = _by_their_values(table, speeds, vanes)
    if not (speeds and vanes):
        is_wind = context.choices.kind or (
            is_long and (speeds or vanes) and not table.find("power")
        )
        if is_wind and not speeds:
            raise table.missing("speed", "the mean wind speed")
        if is_wind:
            raise table.missing("direction", "the wind's direction")
        return None
    if not (table.is_dated or "speed" in context.choices.columns) and _is_a_rose(table, vanes[0]):
        raise table.missing("share", "the frequency of each direction")
    table.check_rows(limits.SERIES_ROWS, "for a time series")
    heights.take_from_row(table)
    speed_at = _speed_column(table, "speed", speeds, context)
    vanes = heights.nearest_columns(
        table, _alive(table, vanes, roses.directions) or vanes, speed_at
    )
    vanes = [i for i in vanes if not cells.are_compass(table.glance(i))] or vanes  # Finer.
    vane_at = column_choice.column(
        table, "direction", "the direction", vanes, partial(_point_alike, table)
    )
    table.check_distinct(speed_at, vane_at)
    if table.publisher:
        context.note(
            f"The columns are those of {table.publisher.name}, whose conventions are used."
        )
    context.note(
        f"Speeds are from {table.use('speed', speed_at)} and directions from "
        f"{table.use('direction', vane_at)}."
    )
    speed, from_deg = _columns(table, {speed_at: roses.speeds, vane_at: roses.directions}, context)
    units = _speed_unit(table, speed_at, speed, context), table.unit(vane_at)
    is_towards = table.is_towards(vane_at)
    return records.as_wind(speed, from_deg, units, table.stem, context, is_towards)


def _from_components(
    table: Table, us: list[int], vs: list[int], context: ReadContext
) -> ParsedWind:
    """The wind of a series that gives its eastward (u) and northward (v) components."""
    table.check_rows(limits.SERIES_ROWS, "for a time series")
    u_at = _speed_column(table, "u", us, context)
    vs = heights.nearest_columns(table, vs, u_at)
    v_at = column_choice.column(table, "v", "the northward wind", vs, partial(_blow_alike, table))
    table.check_distinct(u_at, v_at)
    context.note(
        f"The wind's eastward part is from {table.use('u', u_at)} and its northward part from "
        f"{table.use('v', v_at)}."
    )
    u, v = _columns(table, {u_at: None, v_at: None}, context)
    u[records.is_marker(np.abs(u)) | records.is_marker(np.abs(v))] = np.nan
    from_deg = np.degrees(np.arctan2(-u, -v)) % 360
    units = table.unit(u_at), "degrees"
    return records.as_wind(np.hypot(u, v), from_deg, units, table.stem, context)


def _columns(table: Table, parsers: dict[int, Parser | None], context: ReadContext) -> list[Floats]:
    """The two columns; of a file that stacks heights or places in its rows, those of one."""
    stack = heights.height_column(table)
    stacked = {} if stack is None or stack in parsers else {stack: None}

    def read_all() -> tuple[list[Floats], Floats, timestamps.TimestampCheck]:
        watcher = timestamps.TimestampCheck(table, list(parsers))
        columns = table.read(parsers | stacked, watcher)
        stamps = watcher.stamps if watcher.columns else np.arange(len(columns[0]), dtype=float)
        if stack is not None and stacked:
            stamps, *columns = heights.best_rows(table, stack, [stamps, *columns], context)
        return columns, stamps, watcher

    columns, stamps, watcher = read_all()
    by = watcher.places()[:1]
    if not by and timestamps.repeats(stamps) > 0.2 * len(stamps):
        by = column_choice.telling_apart(table, [*watcher.columns, *stacked], list(parsers))
    if by:
        column_choice.keep_one_group(table, by)
        columns, stamps, watcher = read_all()
    table.seen |= set(watcher.columns)
    watcher.note(stamps, context)
    return columns


def _speed_column(table: Table, role: str, found: list[int], context: ReadContext) -> int:
    alive = _alive(table, found, roses.speeds)
    at_height = heights.best_columns(
        table, found if context.choices.height_m else alive or found, context
    )
    found = [i for i in at_height if i in alive] or at_height
    return column_choice.column(table, role, "the wind speed", found, partial(_blow_alike, table))


def _is_a_rose(table: Table, vane_at: int) -> bool:
    """Whether the directions step once round the compass, as no weather does."""
    steps = np.diff(_glance(table, vane_at, roses.directions)) % 360
    return len(steps) >= 7 and bool(np.allclose(steps, 360 / (len(steps) + 1), rtol=0.05))


def _glance(table: Table, index: int, parser: Parser) -> Floats:
    """A column's first values, with NaN for marks such as -999."""
    texts = table.glance(index)
    values = parser(texts, cells.numbers(texts, "either"), "either")
    return np.where(np.abs(values) <= 360, values, np.nan)


def _alive(table: Table, found: list[int], parser: Parser) -> list[int]:
    """A dead sensor leaves its column empty, or at zero."""
    return [i for i in found if (np.abs(_glance(table, i, parser)) % 99 >= 1).any()]


def _blow_alike(table: Table, one: int, other: int) -> bool:
    """Two anemometers at one height of a mast differ by its shadow. Otherwise, only by rounding."""
    first, second = (
        _glance(table, i, roses.speeds) * SPEED_UNITS.get(table.labels[i].unit or "", 1)
        for i in (one, other)
    )
    both = ~np.isnan(first + second)
    within = 0.1 if table.labels[one].height_m else 0.03
    return bool(abs(first[both].sum() - second[both].sum()) < within * np.abs(first[both]).sum())


def _point_alike(table: Table, one: int, other: int) -> bool:
    turn = _glance(table, one, roses.directions) - _glance(table, other, roses.directions)
    apart = np.abs((turn[~np.isnan(turn)] + 180) % 360 - 180)
    return bool((apart <= 15).sum() > len(apart) / 2)


def _speed_unit(table: Table, index: int, speed: Floats, context: ReadContext) -> str | None:
    """With none stated, m/s is assumed only where nothing in the file speaks against it."""
    if (unit := table.unit(index)) or context.choices.speed_unit:
        return unit
    if table.publisher and len(table.publisher.units) == 1:
        return table.publisher.units[0]
    beside = {str(its.unit) for its in table.labels if its.role == "speed"} & set(SPEED_UNITS)
    given = speed[(speed >= 0) & ~records.is_marker(speed)]
    mean = float(given.sum() / max(len(given), 1))
    is_low = (roses.settled_height(context) or 100) <= 20
    if table.publisher and (given % 1).any() and table.publisher.units == ("mph", "m/s"):
        return "m/s"  # NOAA gives mph in whole numbers, and m/s in tenths.
    if table.publisher and table.publisher.units == ("mph", "m/s") and len(given) >= 20:
        return "mph"
    if table.publisher:
        why = f"{table.publisher.name} gives them in several"
    elif beside - {"m/s"}:
        why = f"another column is in {min(beside - {'m/s'})}"
    elif not beside and _IMPERIAL.search(" ".join([table.preamble, *table.titles])):
        why = "other quantities are in imperial units"
    elif len(given) >= 20 and mean > (9 if is_low else 11.5):
        why = f"their mean of {mean:.3g} is high for m/s"
        if 75 < mean < 360:
            why += ", as if the columns of speed and direction were swapped"
    else:
        return None
    cause = f"The speeds in {table.name} have no unit, and {why}"
    raise AmbiguityError(cause, "speed_unit", list(SPEED_UNITS))


def _by_their_values(
    table: Table, speeds: list[int], vanes: list[int]
) -> tuple[list[int], list[int]]:
    """Without a header, columns are taken only where just one could be each."""
    tops = {i: np.percentile(column, 90) for i, column in table.numeric.items()}
    like_speeds = [i for i, top in tops.items() if 1 < top < 35 and (table.numeric[i] % 1).any()]
    like_vanes = [i for i, top in tops.items() if 60 < top <= 360]
    if not (like_speeds and like_vanes):
        return speeds, vanes
    if not speeds and len(like_speeds) > 1:
        raise table.missing("speed", "the mean wind speed")
    if not vanes and len(like_vanes) > 1:
        raise table.missing("direction", "the wind's direction")
    return speeds or like_speeds, vanes or like_vanes
