"""A time series from a mast, a lidar, a logger or a weather model: which columns hold the wind."""

import re

import numpy as np

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.choices import Inquiry
from core.formats.readings import WindReading
from core.formats.tables import cells
from core.formats.tables.table import Parser, Table
from core.formats.wind import records, roses

_STATED_HEIGHT = re.compile(r"(?i)(?:hub|measurement|sensor|anemometer)\W?height\D{0,8}([\d.]+)")


def read(table: Table, ask: Inquiry) -> WindReading | None:
    if not ask.allows("wind"):
        return None
    speeds, vanes = table.find("speed"), table.find("direction")
    us, vs = table.find("u"), table.find("v")
    is_long = table.is_dated or len(table.sample) > limits.TURBINES
    named = any(table.labels[i].strength for i in speeds) and vanes
    if us and vs and ("u" in ask.choices.columns or not (named or "speed" in ask.choices.columns)):
        return _from_components(table, us, vs, ask)
    speeds = speeds or us or vs
    if speeds and not vanes:
        vanes = [i for i in range(min(table.width, 40)) if cells.are_compass(table.glance(i))]
    if vanes and not speeds:  # The German weather service's "F".
        speeds = [i for i, label in enumerate(table.labels) if label.text.upper() == "F"]
    if not table.has_header and (is_long or ask.choices.kind) and not (speeds and vanes):
        speeds, vanes = _by_their_values(table, speeds, vanes)
    if not (speeds and vanes):
        is_wind = ask.choices.kind or (is_long and (speeds or vanes) and not table.find("power"))
        if is_wind and not speeds:
            raise table.missing("speed", "the mean wind speed")
        if is_wind:
            raise table.missing("direction", "the wind's direction")
        return None
    table.check_rows(limits.SERIES_ROWS, "for a time series")
    speed_at = _at_best_height(table, speeds, ask)
    vane_at = _nearest(table, vanes, speed_at)
    if speed_at == vane_at:
        raise InputError(
            "Speed and direction are the same column: choose a different one for each."
        )
    ask.note(
        f"Speeds are from {table.use('speed', speed_at)} and directions from "
        f"{table.use('direction', vane_at)}."
    )
    speed, from_deg = _columns(table, {speed_at: roses.speeds, vane_at: roses.directions}, ask)
    if re.search(r"(?i)\b(to|towards?)\b", table.labels[vane_at].text.replace("_", " ")):
        ask.note("That column gives where the wind blows to, so it was turned by 180°.")
        from_deg = np.where(np.abs(from_deg) <= 360, (from_deg + 180) % 360, from_deg)
    units = table.unit(speed_at), table.unit(vane_at)
    return records.as_wind(speed, from_deg, units, table.stem, ask)


def _from_components(table: Table, us: list[int], vs: list[int], ask: Inquiry) -> WindReading:
    table.check_rows(limits.SERIES_ROWS, "for a time series")
    u_at = _at_best_height(table, us, ask)
    v_at = _nearest(table, vs, u_at)
    if u_at == v_at:
        raise InputError("u and v are the same column: choose a different one for each.")
    ask.note(
        f"The wind's eastward part is from {table.use('u', u_at)} and its northward part from "
        f"{table.use('v', v_at)}."
    )
    u, v = _columns(table, {u_at: None, v_at: None}, ask)
    u[records.is_marker(np.abs(u)) | records.is_marker(np.abs(v))] = np.nan
    from_deg = np.degrees(np.arctan2(-u, -v)) % 360
    units = table.unit(u_at), "degrees"
    return records.as_wind(np.hypot(u, v), from_deg, units, table.stem, ask)


def _columns(table: Table, parsers: dict[int, Parser | None], ask: Inquiry) -> list[Floats]:
    """The two columns; of a file that stacks its heights in rows, only those of one height."""
    stack = _stack(table)
    if stack is None or stack in parsers:
        return table.read(parsers)
    *columns, heights_m = table.read(parsers | {stack: None})
    levels = np.unique(heights_m[heights_m >= 1])[:100].tolist()
    wanted = heights_m == roses.nearest_height(levels or [1.0], ask)
    return [column[wanted] for column in columns]


def _stack(table: Table) -> int | None:
    """The column that gives each row's height, if there is one."""
    if any(label.height_m for label in table.labels if label.role in ("speed", "u")):
        return None
    for index in table.find("height"):
        levels = np.unique(table.numeric.get(index, []))
        if 1 <= len(levels) <= 30 and 1 <= levels[0] <= levels[-1] <= 300:
            return index
    return None


def _at_best_height(table: Table, found: list[int], ask: Inquiry) -> int:
    # A dead sensor leaves its column empty; another one will do better.
    alive = [i for i in found if (np.abs(cells.numbers(table.glance(i), "either")) < 99).any()]
    found = alive if alive and not ask.choices.height_m else found
    heights_m = [height_m for i in found if (height_m := table.labels[i].height_m)]
    if heights_m:
        best_m = roses.nearest_height(heights_m, ask)
        found = [i for i in found if table.labels[i].height_m == best_m]
    elif _stack(table) is None:
        stated = _STATED_HEIGHT.search(table.preamble)
        roses.height(cells.number(stated[1]) if stated else None, ask)
    if len(found) > 1:
        ask.note(f"{len(found)} columns could be the speed; the first by name is used.")
    return min(found, key=lambda i: table.labels[i].text.lower())


def _nearest(table: Table, found: list[int], to: int) -> int:
    """The column nearest in height to another, such as a vane just under its anemometer."""
    height_m = table.labels[to].height_m or 0
    return min(found, key=lambda i: abs((table.labels[i].height_m or 0) - height_m))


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
