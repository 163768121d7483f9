"""Cuts a text that holds several tables, one under another, into those tables."""

import re
from itertools import islice, pairwise
from typing import NamedTuple

from core.formats.tables import cells, dialect
from core.formats.tables.raw_table import RawTable

# A line that starts like words, and has no cell after its first that is a plain number. This
# passes quickly over a million rows of data.
_WORDY = re.compile(rb'\n(?! *"?-?\d)(?![^\n]*?[,;\t|] *"?-?[\d.]+"?[,;\t|\n])(?=[^\n]*[A-Za-z])')
_WORDY_SPACED = re.compile(rb"\n(?! *-?\d)(?![^\n]*? -?[\d.]+ +-?[\d.]+\s)(?=[^\n]*[A-Za-z])")
_MOST_LINES = 5_000
_REACH_BYTES = 20_000


class Section(NamedTuple):
    """One of several tables in a text, and where it starts and ends."""

    title: str  # The line above the header, if there is one.
    header: dialect.Row
    first_row: dialect.Row
    start: int  # Of its title, or else its header, in the text.
    end: int = 0


def find(table: RawTable) -> list[Section]:
    """Each header that has data under it. A mere line of settings above a table is not one."""
    text = b"\n" + table.utf8
    pattern = _WORDY_SPACED if table.separator == dialect.SPACE else _WORDY
    found: list[Section] = []
    for match in islice(pattern.finditer(text), _MOST_LINES):
        section = _headed_at(match.start(), table, has_begun=bool(found))
        if section and (not found or _has_data(found[-1].start, match.start(), table)):
            found.append(section)
    ends = [below.start for _, below in pairwise(found)] + [len(table.utf8)]
    return [its._replace(end=end) for its, end in zip(found, ends, strict=False)]


def _has_data(start: int, end: int, table: RawTable) -> bool:
    """Between a header and its row of units, there is none."""
    lines = table.utf8[start : min(end, start + _REACH_BYTES)].split(b"\n")
    return any(dialect.is_data(_row(line, table)) for line in lines)


def _headed_at(at: int, table: RawTable, has_begun: bool) -> Section | None:
    line, *below = table.utf8[at : at + _REACH_BYTES].split(b"\n", 7)[:7]
    header = _row(line, table)
    is_grid = len(header) > 3 and sum(cells.span(cell) is not None for cell in header[:60]) > 2
    if sum(map(bool, header)) < 2 or (any(map(cells.is_value, header[:60])) and not is_grid):
        return None
    above = table.utf8[max(0, at - _REACH_BYTES) : at].split(b"\n")[:-1]
    is_set_apart = bool(above) and not _row(above[-1], table)
    if dialect.known(header) < (1 if is_grid or (is_set_apart and has_begun) else 2):
        return None
    rows = [row for row in (_row(line, table) for line in below) if row]
    rows = rows[1:] if rows and not dialect.is_data(rows[0]) else rows  # Units.
    least = 1 if has_begun else 3
    if len(rows) < least or not all(map(dialect.is_data, rows[:least])):
        return None
    is_prose = dialect.is_comment(header) or table.separator == dialect.SPACE
    if is_prose and has_begun and dialect.known(header) < len(rows[0]) / 2:
        return None
    if abs(len(header) - len(rows[0])) > len(header) / 2 and table.separator != dialect.SPACE:
        return None
    titles = []
    while above and not _is_record(row := _row(above[-1], table)):
        at -= len(above.pop()) + 1
        titles += [" ".join(row).strip("#%/! ")] if row else []
    return Section(titles[-1][:60] if titles else "", header, rows[0], at)


def _is_record(row: dialect.Row) -> bool:
    return dialect.is_data(row) or (len(row) > 1 and cells.is_value(row[0]))


def _row(line: bytes, table: RawTable) -> dialect.Row:
    return dialect.trimmed(next(dialect.split([line.decode(errors="ignore")], table.separator), []))
