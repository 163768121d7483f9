"""Surfer's grids (.grd), as text and in the binary forms of Surfer 6 and 7.

Rows run from south to north, and a blank cell holds 1.70141e38."""

import re
import struct
from typing import Any

import numpy as np

from core.errors import InputError
from core.formats.files.source import Source
from core.formats.grids.common import meaning, numbers
from core.formats.options.context import ReadContext
from core.formats.parsed.raster import ParsedGrid, Raster

_TEXT_HEADER = re.compile(rb"(?i)DSAA" + rb"\s+(\S+)" * 8)


def read_text(source: Source, context: ReadContext) -> ParsedGrid | None:
    mark = re.search(rb'(?im)^[ \t",;]*DSAA[ \t",;|]*$', source.utf8[:1000])
    if not mark:
        return None
    text = numbers.spaced(source.utf8)
    header = _TEXT_HEADER.search(text, mark.start())
    if not header or not all(map(numbers.is_number, header.groups())):
        raise numbers.bad_header(source.name)
    columns, rows, *bounds = map(float, header.groups()[:6])
    shape = numbers.checked_shape(rows, columns, source.name)
    return _grid(numbers.cells(text, header.end(), shape, source.name), bounds, source, context)


def read_binary(source: Source, context: ReadContext) -> ParsedGrid | None:
    data = source.data
    try:
        if data.startswith(b"DSBB"):
            columns, rows, *bounds = struct.unpack_from("<2h4d", data, 4)
            return _grid(_cells(source, 56, rows, columns, "<f4"), bounds, source, context)
        if not data.startswith(b"DSRB"):
            return None
        at = data.index(b"GRID") + 8
        rows, columns, west, south, dx, dy, *_, blank = struct.unpack_from("<2i8d", data, at)
        start = data.index(b"DATA", at + 72) + 8
    except InputError:
        raise
    except (struct.error, ValueError):
        raise numbers.cut_off(source.name, "it ends within its header") from None
    values = _cells(source, start, rows, columns, "<f8")
    bounds = [west, west + dx * (columns - 1), south, south + dy * (rows - 1)]
    return _grid(np.where(values == blank, np.nan, values), bounds, source, context)


def _cells(source: Source, start: int, rows: int, columns: int, kind: str) -> Any:
    shape = numbers.checked_shape(rows, columns, source.name)
    if len(source.data) < start + rows * columns * np.dtype(kind).itemsize:
        raise numbers.cut_off(source.name, "it has fewer cells than its header says")
    return np.frombuffer(source.data, kind, rows * columns, start).reshape(shape)


def _grid(values: Any, bounds: list[float], source: Source, context: ReadContext) -> ParsedGrid:
    west, east, south, north = bounds
    x, y = np.linspace(west, east, values.shape[1]), np.linspace(south, north, values.shape[0])
    return meaning.understood(Raster.of(source.name, x, y, values), source, context)
