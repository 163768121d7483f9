"""Reads a text as one table, or as one of the several tables that it holds."""

import re

from core import wording
from core.errors import InputError
from core.formats import registry
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError, quoted_list
from core.formats.parsed.content import Parsed
from core.formats.tables import cells, dialect, sections, table_choice
from core.formats.tables.labels import label
from core.formats.tables.raw_table import first_lines
from core.formats.tables.table import Table

# What a column of each role needs beside it.
_NEEDS = {
    "speed": "a speed, but no direction (for a wind) or power (for a turbine)",
    "direction": "a direction, but no speed",
    "power": "a power, but no wind speed",
    "ct": "a thrust coefficient, but no wind speed or power",
    "share": "a frequency, but no direction or speed",
}


def read(utf8: bytes, name: str, context: ReadContext) -> Parsed | None:
    """The content of a delimited text, or None if it is no table."""
    table = Table.parse(utf8, name, context)
    if table is None:
        _refuse_a_stub(utf8, name)
        return None
    found = sections.find(table)
    if table.is_dated and found and _lists_places(found[0]):
        del found[0]
    is_alike = all(its.header == found[0].header for its in found)
    if len(found) < 2 or (is_alike and _runs_on(found, table)):
        if len(found) > 1:
            context.note(f"{wording.count(len(found), 'table')} with one header are read as one.")
        return _understood(table)
    texts = {}
    for number, its in enumerate(found, 1):
        title = its.title or f"{number}: {', '.join(filter(None, its.header))[:40]}"
        text = table.utf8[its.start if number > 1 else 0 : its.end]
        texts[title if title not in texts else f"{title} ({number})"] = text

    def read_section(text: bytes, own: ReadContext) -> Parsed:
        return _understood(Table(text, name, table.separator, own))

    return table_choice.read_one(
        "table", list(texts), texts.__getitem__, read_section, name, context
    )


def _lists_places(section: sections.Section) -> bool:
    """Above a series, a table of positions says where it was measured."""
    roles = {label(cell).role for cell in section.header}
    return {"lat", "lon"} <= roles and not roles & {"speed", "u"}


def _runs_on(found: list[sections.Section], table: Table) -> bool:
    """Whether one header is merely repeated, as on each page or for each month of a series."""
    if table.is_dated:
        starts = {tuple(filter(cells.is_date, its.first_row)) or its.start for its in found}
        return len(starts) == len(found) or len({its.title for its in found}) == 1
    titles = {its.title for its in found[1:] if not its.title.lower().startswith("page")}
    return titles <= {"", found[0].title}


def _understood(table: Table) -> Parsed:
    if parsed := registry.first_answer(registry.TABLES, table, table.context):
        table.note_unused()
        return parsed
    if len(table.sample) == 1:  # Figures among a header's words can pass for a row.
        _refuse_a_stub(table.utf8, table.name)
    cause = f"The columns of {table.name} do not show what it holds"
    cause += f" ({quoted_list(table.titles)})" if any(its.text for its in table.labels) else ""
    if lone := [role for role in _NEEDS if any(table.labels[i].strength for i in table.find(role))]:
        cause = f"{table.name} has {_NEEDS[lone[0]]}, so add that column if it is not among "
        cause += quoted_list(table.titles)
    raise AmbiguityError(cause, "kind", ("wind", "turbine", "layout", "homes", "site"))


def _refuse_a_stub(utf8: bytes, name: str) -> None:
    """Names the cause where a text has a header and nothing under it, or a single column."""
    lines = [line[:20_000] for line in first_lines(utf8) if line.strip()]
    values = [line for line in lines if cells.is_value(line.strip())]
    if len(values) > len(lines) / 2:
        raise InputError(
            f"{name} has only one column: a wind needs a speed and a direction, a turbine a speed "
            "and a power, and a position two coordinates. Add the missing column."
        )
    rows = [next(dialect.split([line], mark), []) for line in lines[-3:] for mark in "\t;|, "]
    if any(dialect.is_data(row) for row in rows[-5:-1]):
        return
    is_labelled = any(dialect.known(re.split(r"[\t;|,]", line)) > 1 for line in lines[:1])
    if is_labelled and any(len(row) > 1 and sum(map(cells.is_value, row)) == 1 for row in rows):
        raise InputError(f"{name} has only one column of numbers: add the missing column.")
    if any(len(row) > 1 and dialect.known(row) >= max(2, len(row) / 3) for row in rows):
        raise InputError(f"{name} has a header but no rows of data under it: add the rows.")
