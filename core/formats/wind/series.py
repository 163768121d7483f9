"""A time series from a mast, a lidar, a logger or a weather model: which columns hold the wind."""

import numpy as np

from core import limits
from core.arrays import Floats
from core.formats.choices import Inquiry
from core.formats.readings import WindReading
from core.formats.tables import cells
from core.formats.tables.table import Parser, Table
from core.formats.wind import heights, records, roses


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
    vane_at = heights.nearest_column(table, vanes, speed_at)
    table.check_distinct(speed_at, vane_at)
    ask.note(
        f"Speeds are from {table.use('speed', speed_at)} and directions from "
        f"{table.use('direction', vane_at)}."
    )
    speed, from_deg = _columns(table, {speed_at: roses.speeds, vane_at: roses.directions}, ask)
    units = table.unit(speed_at), table.unit(vane_at)
    is_towards = table.labels[vane_at].is_towards
    return records.as_wind(speed, from_deg, units, table.stem, ask, is_towards)


def _from_components(table: Table, us: list[int], vs: list[int], ask: Inquiry) -> WindReading:
    table.check_rows(limits.SERIES_ROWS, "for a time series")
    u_at = _at_best_height(table, us, ask)
    v_at = heights.nearest_column(table, vs, u_at)
    table.check_distinct(u_at, v_at)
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
    stack = heights.stack(table)
    if stack is None or stack in parsers:
        return table.read(parsers)
    return heights.best_rows(table, stack, table.read(parsers | {stack: None}), ask)


def _at_best_height(table: Table, found: list[int], ask: Inquiry) -> int:
    # A dead sensor leaves its column empty; another one will do better.
    alive = [i for i in found if (np.abs(cells.numbers(table.glance(i), "either")) < 99).any()]
    found = heights.best_columns(table, alive if alive and not ask.choices.height_m else found, ask)
    if len(found) > 1:
        ask.note(f"{len(found)} columns could be the speed; the first by name is used.")
    return min(found, key=lambda i: table.labels[i].text.lower())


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
