"""The calms of a rose, which have no direction wherever its table puts them."""

import re

import numpy as np

from core.arrays import Floats
from core.formats.tables import cells
from core.formats.tables.table import Table

# An amount, and not the speed under which a wind counts as calm.
_STATED = re.compile(
    r"(?i)calms?(?: winds?)?(?: frequency)?(?: ?\([^)\n]*\))?[^\w<≤\n]{1,9}"
    r"(\d++(?:[.,]\d+)?+)(?! ?(?:m/s|k[mnt]|mph|-))( ?%)?"
)


def with_calms(
    table: Table, from_deg: Floats, speed: Floats, share: Floats
) -> tuple[Floats, Floats, Floats]:
    """The cells of a rose, with calms that are stated apart added, and NaN for their direction."""
    if np.count_nonzero(share[speed == 0]) == 1 and not np.isnan(from_deg).any():
        table.context.note("The calms are entered under one direction, and are shared among all.")
        from_deg = np.where(speed == 0, np.nan, from_deg)
    stated = _STATED.search("\n".join([*map(" ".join, table.head), table.remarks]))
    if not stated or speed.min() <= 0 or np.isnan(from_deg).any():
        return from_deg, speed, share
    amount, is_percent = _row_total(table) or cells.number(stated[1]), bool(stated[2])
    table.context.note(
        f"Calms of {amount:g}{' %' * is_percent} are counted, and shared among the directions."
    )
    # A percentage beside fractions, hours or a whole 100 % has to be put on their scale.
    if is_percent and amount < 100 and not 50 < share.sum() + amount < 100 + min(5, amount / 2):
        amount *= share.sum() / (100 - amount)
    return np.append(from_deg, np.nan), np.append(speed, 0), np.append(share, amount)


def _row_total(table: Table) -> float:
    """Of a row of calms that has a figure for each direction."""
    for row in table.head:
        if len(row) > 4 and row[0].lower() in cells.CALM and all(map(cells.is_value, row[1:])):
            values = cells.numbers(row[1:], "either")
            has_total = np.isclose(2 * values[-1], values.sum(), rtol=0.01)
            return float(values[-1] if has_total else values.sum())
    return 0.0
