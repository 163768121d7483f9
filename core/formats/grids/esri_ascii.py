"""Esri's ASCII grid (.asc): a header of names and values, then rows from north to south."""

import re

import numpy as np

from core.formats.files.source import Source
from core.formats.grids.common import meaning, numbers
from core.formats.options.context import ReadContext
from core.formats.parsed.raster import ParsedGrid, Raster

_KEYS = rb"ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata(?:_value)?"
_ENTRY = re.compile(rb"(?im)^ *(" + _KEYS + rb")[ =:]+(\S+)")
_HEAD_BYTES = 3000


def read(source: Source, context: ReadContext) -> ParsedGrid | None:
    head = source.utf8[:_HEAD_BYTES]
    if not all(re.search(rb'(?im)^[\s",;]*n%b\W+\d' % key, head) for key in (b"cols", b"rows")):
        return None
    text = numbers.spaced(source.utf8)
    entries = list(_ENTRY.finditer(text[:_HEAD_BYTES]))
    # Whatever separates the cells, a comma within one of the header's values is a decimal mark.
    header = {}
    for entry in entries:
        written = re.match(rb"[-+]?\d+,\d+(?![\d,]*\d)", source.utf8[entry.start(2) :][:40])
        word = written[0].replace(b",", b".") if written else entry[2]
        if numbers.is_number(word):
            header[entry[1].decode().lower().replace("centre", "center")] = float(word)
    shape = numbers.checked_shape(header.get("nrows", 0), header.get("ncols", 0), source.name)
    axes = []
    for axis, count in (("x", shape[1]), ("y", shape[0])):
        step = header.get(f"d{axis}", header.get("cellsize", np.nan))
        first = header.get(f"{axis}llcenter", header.get(f"{axis}llcorner", np.nan) + step / 2)
        if not (step > 0 and np.isfinite(first)):
            raise numbers.bad_header(source.name)
        axes.append(first + step * np.arange(count))
    start = text.find(b"\n", entries[-1].end()) + 1 or len(text)
    values = numbers.cells(text, start, shape, source.name)
    values[values == np.float32(header.get("nodata_value", header.get("nodata", np.nan)))] = np.nan
    raster = Raster.of(source.name, axes[0], axes[1][::-1], values)
    return meaning.understood(raster, source, context)
