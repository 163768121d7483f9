"""A table that holds each shape in one cell: as WKT, which GIS programs export, or as a pair of
degrees copied from a web map, or as a British grid reference."""

import csv
import io
import re
from collections.abc import Iterator

import shapely
from shapely.errors import GEOSException
from shapely.geometry import mapping

from core import limits
from core.errors import InputError
from core.formats.files.refusals import too_deep
from core.formats.files.source import Source
from core.formats.maps import point_table
from core.formats.maps.common import features, map_builder
from core.formats.maps.common.features import Feature
from core.formats.options.choices import ReadContext
from core.formats.parsed.layers import ParsedMap
from core.formats.tables import angles
from core.formats.tables.labels import label
from core.formats.tables.table import Table

_WKT = re.compile(
    r"(?i)(?:srid=(\d+);)?\b((?:(?:multi)?(?:point|linestring|polygon)|geometrycollection)"
    r" ?z?m? ?\()(?=[\s(]*(?:[-\d]|point|line|poly|multi))"
)
_PAIR = re.compile(
    r"[(\[]?(?:([-+]?\d{1,3}\.\d{3,})[,; ]+([-+]?\d{1,3}\.\d{3,})"
    r"|(\d[^a-z]{3,30}[NS])[,; ]+(\d[^a-z]{3,30}[EW])|([NS][^a-z]{3,30}?)[,; ]+([EW][^a-z]{3,30}))"
    r"[)\]]?"
)
_GRID_REFERENCE = re.compile(r"\b([HNOST][A-HJ-Z]) ?(\d{3,5} \d{3,5}|(?:\d\d){3,5})\b")
_HEAD_BYTES = 5_000


def read(source: Source, context: ReadContext) -> ParsedMap | None:
    if source.is_xml or source.is_nested or not context.allows(*point_table.KINDS):
        return None
    head = source.utf8[:_HEAD_BYTES].decode(errors="ignore")
    # A series may say in each row where it was measured.
    names = re.split(r"[,;\t|]", head.partition("\n")[0])
    if {"speed", "direction"} <= {label(name).role for name in names} and not context.choices.kind:
        return None
    if any(_WKT.search(line) for line in head.split("\n") if not line.startswith("#")):
        return _shapes(source, head, context)
    return _pairs(source, head, context)


def _separator(head: str) -> str:
    top = head.strip().partition("\n")[0]
    return max("\t;|,", key=top.count)


def _shapes(source: Source, head: str, context: ReadContext) -> ParsedMap | None:
    """The shapes are cut out first, since their commas are not always in quotes."""
    points = source.utf8.count(b"POINT")
    features.check_counts(source.name, source.utf8.count(b",") // 20, points)
    shapes: list[tuple[str, str | None]] = []
    text = "".join(_cut_out(source.utf8.decode(), shapes, source.name))
    if len(set(shapes)) == 1 and len(head.strip().split("\n")) > max(2, len(shapes) + 1):
        return None  # Where something else was measured.
    if len(set(shapes)) == 1 < len(shapes):
        return None
    rows = _rows(text, _separator(text[:_HEAD_BYTES]), source.name)
    first = next((at for at, row in enumerate(rows) if any("\0" in cell for cell in row)), 0)
    header = [name.strip().lower() for name in rows[first - 1]] if first else []
    found: list[Feature] = []
    for row in rows[first:]:
        marks = re.findall(r"\0(\d+)\0", " ".join(row))
        if not marks:
            found.append(features.unread("a row with no shape"))
            continue
        if marks[1:]:
            found.append(features.unread("a row's second shape"))
        wkt, crs = shapes[int(marks[0])]
        attributes = {key: cell for key, cell in zip(header, row, strict=False) if "\0" not in cell}
        for geometry in features.geometries(mapping(_geometry(wkt, source.name)), source.name):
            found.append(features.described(geometry, source.stem, attributes, crs))
    context.note("The shapes are read from the table's WKT.")
    return map_builder.understood(found, source.name, context)


def _cut_out(text: str, shapes: list[tuple[str, str | None]], file: str) -> Iterator[str]:
    """The text with a numbered mark in place of each shape, which is added to `shapes`."""
    end = 0
    while match := _WKT.search(text, end):
        yield f"{text[end : match.start()]}\0{len(shapes)}\0"
        depth, end = 1, len(text)
        for bracket in re.compile(r"[()]").finditer(text, match.end()):
            depth += 1 if bracket[0] == "(" else -1
            if depth > limits.NESTING:
                raise too_deep(file)
            if not depth:
                end = bracket.end()
                break
        shapes.append((text[match.start(2) : end], match[1]))
        features.check_counts(file, vertices=max(len(shapes), shapes[-1][0].count(",")))
    yield text[end:]


def _geometry(wkt: str, file: str) -> shapely.Geometry:
    try:
        return shapely.from_wkt(wkt, on_invalid="fix") or shapely.from_wkt(wkt)
    except (GEOSException, NotImplementedError):
        raise InputError(f"{file} has a shape that is not valid WKT: export it again.") from None


def _rows(text: str, separator: str, file: str) -> list[list[str]]:
    try:
        rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [row for row in rows if any(row)]
    except csv.Error:
        raise InputError(f"{file} has a quotation mark that is never closed: remove it.") from None


def _pairs(source: Source, head: str, context: ReadContext) -> ParsedMap | None:
    """Splits the column of pairs in two, and reads the table that this makes."""
    if len(source.data) > 2 * limits.MB or not (_PAIR.search(head) or _GRID_REFERENCE.search(head)):
        return None
    separator = _separator(head)
    rows = _rows(source.utf8.decode(), separator, source.name)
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
