"""Which to read, where a table has several columns for one thing or several things in its rows."""

import re
from collections.abc import Callable, Sequence

from core.formats.options.questions import AmbiguityError, quoted_list
from core.formats.tables.dialect import Row
from core.formats.tables.labels import words
from core.formats.tables.table import Table
from core.scenario.messages import quoted

ALL = "all"
_MOST_GROUPS = 500
_GROUP = re.compile(
    r"(station|stations|stn|site|location|place|mast|src|turbine|wtg|model|mode|num poste)"
    r"( (id|name|no|number|code|type))?"
)


def column(
    table: Table, role: str, what: str, found: list[int], agree: Callable[[int, int], bool]
) -> int:
    """The column to read of several: the first by name if all agree. Otherwise it is asked."""
    first, *others = sorted(found, key=lambda i: table.labels[i].text.lower())
    titles = [table.titles[i] for i in found]
    if not all(agree(first, other) for other in others):
        cause = f"Several columns of {table.name} could be {what}, and they differ"
        raise AmbiguityError(f"{cause} ({quoted_list(titles)})", f"columns.{role}", table.titles)
    if others:
        table.context.note(
            f"{quoted_list(titles)} could each be {what}. They agree, and the first is used."
        )
    return first


def partners(table: Table, found: list[int], of: int) -> list[int]:
    """Those whose labels have most in common with another's, as "Ct mode 1" and "Power mode 1"."""
    own = set(words(table.labels[of].text).split())
    shared = {i: len(own & set(words(table.labels[i].text).split())) for i in found}
    return [i for i in found if shared[i] == max(shared.values())]


def group_columns(table: Table) -> list[int]:
    """Those whose names say that they tell stations, turbines or modes apart."""
    return [i for i, its in enumerate(table.labels) if _GROUP.fullmatch(words(its.text))]


def keep_one_group(table: Table, by: Sequence[int], may_pool: bool = True) -> None:
    """Leaves only the rows of one value of these columns to be read."""
    groups: dict[tuple[str, ...], None] = {}
    for chunk in table.chunks():
        groups |= dict.fromkeys(tuple(row[i].strip() for i in by) for row in chunk)
    keys = [key for key in groups if any(key)][:_MOST_GROUPS]
    names = [" ".join(key) for key in keys]
    what = quoted_list([table.titles[i] for i in by])
    cause = f"{table.name} has rows for several values of {what}"
    at = table.context.one_of("pick", names, cause, *[ALL] * may_pool)
    table.seen |= set(by)
    if at == len(keys):
        table.context.note(f"The rows for every value of {what} are taken together.")
        return
    table.only = dict(zip(by, keys[at], strict=True))
    others = quoted_list(names[:at] + names[at + 1 :])
    table.context.note(f"The rows for {quoted(names[at])} are read, and not those for {others}.")


def telling_apart(table: Table, keys: Sequence[int], measured: Sequence[int]) -> list[int]:
    """Where the cells under `keys` repeat, the columns that explain it: with them, none does."""
    rows: list[Row] = []
    for chunk in table.chunks():  # Each key's rows, for a few keys, wherever in the file they are.
        if not rows:
            wanted = {tuple(row[i] for i in keys) for row in chunk[:40]}
        rows += [row for row in chunk if tuple(row[i] for i in keys) in wanted][:20_000]

    def distinct(indices: Sequence[int]) -> int:
        return len({tuple(row[i].strip() for i in indices) for row in rows})

    whole = distinct(range(table.width))
    if whole < 1.2 * distinct(keys):
        return []
    place = (
        table.find("lat")[:1] + table.find("lon")[:1] or table.find("x")[:1] + table.find("y")[:1]
    )
    singles = [*group_columns(table), *range(min(table.width, 60))]
    for by in ([i] for i in singles if i not in (*keys, *measured, *place)):
        if distinct([*keys, *by]) >= 0.95 * whole and distinct(by) <= whole / 3:
            return by
    return place if place and distinct([*keys, *place]) >= 0.95 * whole else []
