"""Which part of a table to read, where it has a wind at several heights in its columns or rows."""

import numpy as np

from core.arrays import Floats
from core.formats.choices import LENGTH_UNITS, Inquiry
from core.formats.tables.table import Table
from core.formats.wind import roses

_STATED = r"(?:hub|measurement|sensor|anemometer)\W?height(?: ?[\[(]\w+[\])])?\D{0,8}"


def best_columns(table: Table, found: list[int], ask: Inquiry) -> list[int]:
    """Those at the height to read. That is settled here, unless the rows give it."""
    if heights_m := [height_m for i in found if (height_m := table.labels[i].height_m)]:
        best_m = roses.nearest_height(heights_m, ask)
        return [i for i in found if table.labels[i].height_m == best_m]
    if stack(table) is None:
        roses.height(table.stated_m(_STATED), ask)
    return found


def nearest_column(table: Table, found: list[int], to: int) -> int:
    """The column nearest in height to another, such as a vane just under its anemometer."""
    height_m = table.labels[to].height_m or 0
    return min(found, key=lambda i: abs((table.labels[i].height_m or 0) - height_m))


def stack(table: Table) -> int | None:
    """The column that gives each row's height, if there is one."""
    if any(label.height_m for label in table.labels if label.role in ("speed", "u", "a")):
        return None
    for index in table.find("height"):
        levels_m = _in_metres(table, index, np.unique(table.numeric.get(index, [])))
        if 1 <= len(levels_m) <= 30 and 1 <= levels_m[0] <= levels_m[-1] <= 300:
            return index
    return None


def best_rows(table: Table, stack_at: int, columns: list[Floats], ask: Inquiry) -> list[Floats]:
    """The last of `columns` is the stack. The others come back with the rows of one height."""
    heights_m = _in_metres(table, stack_at, columns[-1])
    levels_m = np.unique(heights_m[heights_m >= 1])[:100].tolist()
    wanted = heights_m == roses.nearest_height(levels_m or [1.0], ask)
    return [column[wanted] for column in columns[:-1]]


def _in_metres(table: Table, index: int, heights: Floats) -> Floats:
    return heights * LENGTH_UNITS.get(table.labels[index].unit or "m", 1.0)
