"""Which part of a table to read, where it has a wind at several heights in its columns or rows."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.arrays import Floats
from core.formats.options.choices import LENGTH_UNITS
from core.formats.options.context import ReadContext
from core.formats.tables import cells, column_choice
from core.formats.tables.labels import label, words
from core.formats.tables.table import Table
from core.formats.wind.common import roses

# What comes before a height in the lines around a table.
_STATED = (
    r"(?:(?:hub|measur\w*|sensor|anemometer|instrument|wind|mast)\W?height|messh[öo]e?he"
    r"|(?m:^)[#% ]*height(?! (?!above g|agl)[a-z])(?!.*(?:sea|a\.?m?\.?s\.?l)))"
    r"(?: above ground)?(?: ?[\[(][\w .]+[\])])?[^\d\n]{0,8}"
    r"|(?:wind|speeds?|measured|data|rose|anemometer)(?: \([^)\n]*\))? (?:at|@) ?"
    r"(?=[\d.,]+ ?(?:m|ft|feet)\b(?!/))"
    r"|(?m:^(?=[\d.,]+ ?m$))"
    r"|(?<![\d.,])(?=[\d.,]+ ?(?:m|ft|feet) (?:above (?:the )?ground|a\.?g\.?l))"
)
_SENSOR_HEIGHT = re.compile(
    r"(measur\w*|sensor|anemometer|hub) height|height above ground|messhoe?he|mathojd|meethoogte"
)
_HEIGHT_ROW = re.compile(r"(?i)\W*(?:measurement |sensor )?(?:heights?|h[öo]e?he)\b.{0,8}")


def stated(table: Table, context: ReadContext) -> float | None:
    """Settles the height of a table that has one wind: from its remarks, or else its publisher."""
    height_m, known = table.stated_m(_STATED) or _under_a_heading(table), table.publisher
    if known and not (height_m or known.height_m or context.choices.height_m):
        context.note(
            "Weather stations mostly measure at about 10 m: give the height if this one does."
        )
    return roses.height(height_m or (known.height_m if known else None), context)


def _under_a_heading(table: Table) -> float | None:
    """The height in a small table of the station's details above the data, as SMHI gives it."""
    for names, values in pairwise(table.head[: table.first_row]):
        for name, value in zip(names, values, strict=False):
            if _SENSOR_HEIGHT.search(words(name)) and (height := cells.number(value)) > 0:
                return height * LENGTH_UNITS["ft" if label(name).unit == "ft" else "m"]
    return None


def take_from_row(table: Table) -> None:
    """Gives the labels their heights, where a row of its own beside the header has them."""
    for at in range(max(0, table.first_row - 4), table.first_row + 1):
        row = table.head[at]
        units = [cells.unit_of(cell).lower() for cell in row]
        is_named = bool(row and _HEIGHT_ROW.fullmatch(row[0]))
        has_units = any(i < len(row) and units[i] in ("m", "ft") for i in table.find("speed"))
        if not (is_named or has_units) or not 2 < len(row) <= table.width:
            continue
        for index, cell in enumerate(row):
            factor = LENGTH_UNITS["ft" if "ft" in (units[index], label(row[0]).unit) else "m"]
            if 1 <= (height_m := cells.number(cell) * factor) <= 1000:
                table.labels[index] = replace(table.labels[index], height_m=height_m)
        if at == table.first_row:
            table.first_row += 1
            table.sample = [its for its in table.sample if its is not row] or table.sample
        return


def best_columns(table: Table, found: list[int], context: ReadContext) -> list[int]:
    """Those at the height to read. That is settled here, unless the rows give it."""
    if heights_m := [height_m for i in found if (height_m := table.labels[i].height_m)]:
        best_m = roses.nearest_height(heights_m, context)
        return [i for i in found if table.labels[i].height_m == best_m]
    if height_column(table) is None:
        stated(table, context)
    return found


def nearest_columns(table: Table, found: list[int], to: int) -> list[int]:
    """The columns nearest in height to another, such as a vane just under its anemometer."""
    height_m = table.labels[to].height_m or 0
    apart = {i: abs((table.labels[i].height_m or 0) - height_m) for i in found}
    return column_choice.partners(table, [i for i in found if apart[i] == min(apart.values())], to)


def height_column(table: Table) -> int | None:
    """The column that gives each row's height, if there is one."""
    if any(label.height_m for label in table.labels if label.role in ("speed", "u", "a")):
        return None
    for index in table.find("height"):
        levels_m = _in_metres(table, index, np.unique(table.numeric.get(index, [])))
        if 1 <= len(levels_m) <= 30 and 1 <= levels_m[0] <= levels_m[-1] <= 300:
            return index
    return None


def best_rows(
    table: Table, stack_at: int, columns: list[Floats], context: ReadContext
) -> list[Floats]:
    """The last of `columns` is the stack. The others come back with the rows of one height."""
    heights_m = _in_metres(table, stack_at, columns[-1])
    levels_m = np.unique(heights_m[heights_m >= 1])[:100].tolist()
    wanted = heights_m == roses.nearest_height(levels_m or [1.0], context)
    return [column[wanted] for column in columns[:-1]]


def _in_metres(table: Table, index: int, heights: Floats) -> Floats:
    return heights * LENGTH_UNITS.get(table.labels[index].unit or "m", 1.0)
