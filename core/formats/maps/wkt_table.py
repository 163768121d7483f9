"""A table that holds each shape in one cell as well-known text (WKT), as a GIS exports it."""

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
from core.formats.options.context import ReadContext
from core.formats.parsed.layers import ParsedMap
from core.formats.tables.labels import label

_WKT = re.compile(
    r"(?i)(?:srid=(\d+);)?\b((?:(?:multi)?(?:point|linestring|polygon)|geometrycollection)"
    r" ?z?m? ?\()(?=[\s(]*(?:[-\d]|point|line|poly|multi))"
)
_HEAD_BYTES = 5_000


def read(source: Source, context: ReadContext) -> ParsedMap | None:
    head = table_head(source, context)
    return _shapes(source, head, context) if head and has_wkt(head) else None


def table_head(source: Source, context: ReadContext) -> str | None:
    """The start of a text that may be a table of shapes; None for any other file."""
    if source.is_xml or source.is_nested or not context.allows(*point_table.KINDS):
        return None
    head = source.utf8[:_HEAD_BYTES].decode(errors="ignore")
    # A series may say in each row where it was measured.
    names = re.split(r"[,;\t|]", head.partition("\n")[0])
    if {"speed", "direction"} <= {label(name).role for name in names} and not context.choices.kind:
        return None
    return head


def has_wkt(head: str) -> bool:
    return any(_WKT.search(line) for line in head.split("\n") if not line.startswith("#"))


def separator_of(head: str) -> str:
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
    rows = split_rows(text, separator_of(text[:_HEAD_BYTES]), source.name)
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
            found.append(features.from_attributes(geometry, source.stem, attributes, crs))
    context.note("The shapes are read from the table's WKT.")
    return map_builder.build_map(found, source.name, context)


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


def split_rows(text: str, separator: str, file: str) -> list[list[str]]:
    try:
        rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [row for row in rows if any(row)]
    except csv.Error:
        raise InputError(f"{file} has a quotation mark that is never closed: remove it.") from None
