"""Which columns of a rose's table to read, where it has more than one for a purpose."""

import re
from functools import partial
from itertools import pairwise

import numpy as np

from core.formats.options.context import ReadContext
from core.formats.tables import cells, column_choice
from core.formats.tables.labels import words
from core.formats.tables.table import Table
from core.formats.wind.common import heights, roses

_LOW = re.compile(r"\b(from|start|begin|lower|low|min|von)\b")
_TOP = re.compile(r"\b(to|end|stop|upper|high|max|bis)\b")
_NAMES = {"direction": "direction", "share": "frequency", "speed": "speed", "a": "A", "k": "k"}


def choose(
    table: Table, roles: dict[str, list[int]], ends: dict[str, list[int]], context: ReadContext
) -> dict[str, int]:
    """One column for each role. The first role's says at which height."""
    used: dict[str, int] = {}
    for role, found in roles.items():
        if used:
            found = heights.nearest_columns(table, found, next(iter(used.values())))
        else:
            found = heights.best_columns(table, found, context)
        # The same figures twice, as counts and percentages, or as degrees and compass points.
        agree = partial(_in_proportion, table, role)
        found = ends[role][:1] if role in ends else _preferred(table, role, found)
        used[role] = column_choice.column(table, role, f"the {_NAMES[role]}", found, agree)
    table.check_distinct(*used.values())
    sources = [f"{name} from {table.use(r, used[r])}" for r, name in _NAMES.items() if r in used]
    context.note(f"Columns: {', '.join(sources)}.")
    return used | {f"{role} top": pair[1] for role, pair in ends.items() if role in used}


def _preferred(table: Table, role: str, found: list[int]) -> list[int]:
    """Of frequencies, those of the whole year; of directions, the sectors' middles."""
    sign = r"(?i)annual|\byear|\ball\b|total" if role == "share" else r"(?i)cent(re|er)|mid"
    return [i for i in found if re.search(sign, table.labels[i].text)] or found


def _in_proportion(table: Table, role: str, one: int, other: int) -> bool:
    first, second = (
        roses.directions(texts, cells.numbers(texts, "either"), "either")
        for texts in map(table.glance, (one, other))
    )
    both = ~np.isnan(first + second)
    first, second = first[both], second[both]
    if role == "direction":
        return bool((np.abs((first - second + 180) % 360 - 180) <= 1).all())
    return bool(np.abs(first / first.sum() - second / second.sum()).sum() < 0.02) and (
        role == "share" or table.unit(one) != table.unit(other) or np.allclose(first, second)
    )


def class_ends(table: Table) -> dict[str, list[int]]:
    """Neighbouring columns that hold the two ends of each sector, or of each class of speeds."""
    found = {}
    for at, (low, top) in enumerate(pairwise(table.labels)):
        if not (_LOW.search(words(low.text)) and _TOP.search(words(top.text))):
            continue
        lows, tops = (cells.numbers(table.glance(i), "either") for i in (at, at + 1))
        role = "direction" if np.nan_to_num(lows).max() > 120 else "speed"
        meet = np.isin(np.round(tops) % 360, np.round([lows, lows - 1]) % 360)
        if meet.mean() >= 0.5 and role not in table.context.choices.columns:
            found[role] = [at, at + 1]
    return found
