"""A table with each position in one cell: a pair of degrees, or a British grid reference."""

import csv
import io
import re

from core import limits
from core.formats.files.source import Source
from core.formats.maps import point_table
from core.formats.maps.wkt_table import has_wkt, separator_of, split_rows, table_head
from core.formats.options.context import ReadContext
from core.formats.parsed.layers import ParsedMap
from core.formats.tables import angles
from core.formats.tables.table import Table

_PAIR = re.compile(
    r"[(\[]?(?:([-+]?\d{1,3}\.\d{3,})[,; ]+([-+]?\d{1,3}\.\d{3,})"
    r"|(\d[^a-z]{3,30}[NS])[,; ]+(\d[^a-z]{3,30}[EW])|([NS][^a-z]{3,30}?)[,; ]+([EW][^a-z]{3,30}))"
    r"[)\]]?"
)
_GRID_REFERENCE = re.compile(r"\b([HNOST][A-HJ-Z]) ?(\d{3,5} \d{3,5}|(?:\d\d){3,5})\b")


def read(source: Source, context: ReadContext) -> ParsedMap | None:
    """Splits the column of pairs in two, and reads the table that this makes."""
    head = table_head(source, context)
    if not head or has_wkt(head):
        return None
    if len(source.data) > 2 * limits.MB or not (_PAIR.search(head) or _GRID_REFERENCE.search(head)):
        return None
    separator = separator_of(head)
    rows = split_rows(source.utf8.decode(), separator, source.name)
    at = next((i for i, cell in enumerate(rows[-1]) if _halves(cell)), None)
    if at is None or any(len(row) != len(rows[-1]) for row in rows):
        return None
    name = "" if _halves(rows[0][at]) else rows[0][at].lower()
    is_named = re.search(r"coord|koord|position|location|gps|grid|ngr|lat.*l[on]|l[on].*lat", name)
    has_letters = angles.hemisphere((_halves(rows[-1][at]) or [""])[0])
    if not (is_named or has_letters) or (name and len({row[at] for row in rows}) == 2 < len(rows)):
        return None
    order = re.findall(r"lat|lon|lng", name)
    titles = order if len(order) == 2 else ["first", "second"]
    if _GRID_REFERENCE.fullmatch(rows[-1][at].strip()):
        titles = ["Easting (EPSG:27700)", "Northing"]
    lines = io.StringIO()
    writer = csv.writer(lines, delimiter="\t", lineterminator="\n")
    for row in rows:
        cell = row.pop(at)
        writer.writerow([*(_halves(cell) or (titles if row is rows[0] else [cell] * 2)), *row])
    table = Table.parse(lines.getvalue().encode(), source.name, context)
    if table is None:
        return None
    parsed = point_table.read_labelled(table, context) or point_table.read_at(table, 0, 1)
    table.note_unused()
    return parsed


def _halves(cell: str) -> list[str] | None:
    if reference := _GRID_REFERENCE.fullmatch(cell.strip()):
        return _national_grid(reference[1], reference[2].replace(" ", ""))
    match = _PAIR.fullmatch(cell.strip()[:100])
    halves = [half for half in match.groups() if half] if match else []
    return halves if halves and all(abs(angles.degrees(half)) <= 360 for half in halves) else None


def _national_grid(square: str, digits: str) -> list[str] | None:
    """Metres east and north. Each letter picks one of 5 by 5 squares, of 500 km and then of 100 km,
    lettered from the north-west with no I. The origin is the corner of SV."""
    if len(digits) % 2:
        return None
    (row, column), (inner_row, inner_column) = (
        divmod("ABCDEFGHJKLMNOPQRSTUVWXYZ".index(letter), 5) for letter in square
    )
    east, north = 5 * (column - 2) + inner_column, 19 - 5 * row - inner_row
    half = len(digits) // 2
    return [f"{east}{digits[:half]:0<5}", f"{north}{digits[half:]:0<5}"]
