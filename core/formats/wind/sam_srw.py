"""SAM's wind resource file (.srw): a series whose columns have their heights in a row."""

from dataclasses import replace

from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.tables import cells
from core.formats.tables.table import Table
from core.formats.wind import series

_FIELDS = {"temperature", "temp", "pressure", "pres", "speed", "velocity", "direction", "dir"}


def read(table: Table, context: ReadContext) -> ParsedWind | None:
    names = [label.text.lower() for label in table.labels]
    if not set(names) <= _FIELDS or len(names) < 4 or not context.allows("wind"):
        return None
    heights_m = cells.numbers(table.sample[0], "either")
    if len(heights_m) != len(names) or not (heights_m >= 0).all():
        return None
    # A row of measurements would not give a speed and a direction the same value.
    speeds, vanes = (
        [heights_m[i] for i, label in enumerate(table.labels) if label.role == role]
        for role in ("speed", "direction")
    )
    if not (speeds and vanes and all(min(abs(v - s) for s in speeds) <= 10 for v in vanes)):
        return None
    if not any(label.unit for label in table.labels):
        return None
    table.labels = [
        replace(label, height_m=height_m or None)
        for label, height_m in zip(table.labels, heights_m.tolist(), strict=True)
    ]
    table.first_row += 1
    context.note("Read as a SAM resource file, with each column's height from the row of heights.")
    return series.read(table, context)
