"""ESRI's shapefile: the shapes in .shp, their attributes in .dbf, their projection in .prj."""

import codecs
import io
import logging
import re
import warnings
from pathlib import PureWindowsPath
from typing import Any

from core.errors import InputError
from core.formats.files.encoding import decode
from core.formats.files.source import Source
from core.formats.maps.common import features
from core.formats.maps.common.features import Feature

SIDECARS = (".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".shp.xml")
_MAGIC = b"\x00\x00\x27\x0a"
# dBASE's numbers for code pages. The western ones are left out: programs write those by default.
_DRIVERS = {0xC8: "1250", 0xC9: "1251", 0xCA: "1254", 0xCB: "1253", 0xCC: "1257", 0x64: "852"}
_DRIVERS |= {0x65: "866", 0x26: "866", 0x13: "932", 0x4D: "936", 0x4E: "949", 0x4F: "950"}
_POINT_TYPES = (1, 11, 21)
_MOST_BYTES_A_VERTEX = 75  # A third of a triangle that has heights and measures.

logging.getLogger("shapefile").setLevel(logging.ERROR)


def _is_shapefile(source: Source) -> bool:
    return source.data.startswith(_MAGIC) and not source.name.lower().endswith(".shx")


def features_of(source: Source) -> list[Feature] | None:
    if not _is_shapefile(source):
        return None
    if source.data[32:33] and source.data[32] in _POINT_TYPES:
        features.check_counts(source.name, points=len(source.data) // 44)
    features.check_counts(source.name, vertices=len(source.data) // _MOST_BYTES_A_VERTEX)
    prj = sidecar(source, ".prj")
    crs = decode(prj).strip() if prj else None
    found = []
    for geo, attributes in _records(source):
        shapes = features.geometries(geo, source.name) if geo else []
        found += [
            features.from_attributes(its, source.stem, attributes, crs or None) for its in shapes
        ]
        if not shapes:
            found.append(features.unread("a record with no shape"))
    return found


def _records(source: Source) -> list[tuple[Any, dict[str, Any]]]:
    import shapefile

    try:
        with warnings.catch_warnings(action="ignore"):
            shapes = list(shapefile.Reader(shp=io.BytesIO(source.data)).iterShapes())
            corners = sum(
                len(shape.points) - len(shape.parts) for shape in shapes if shape and shape.parts
            )
            features.check_counts(source.name, vertices=corners)
            rows = _attributes(source, len(shapes))
            return [
                (shape.__geo_interface__ if shape and shape.points else None, row)
                for shape, row in zip(shapes, rows, strict=True)
                if row is not None
            ]
    except InputError:
        raise
    except Exception:  # pyshp lets through whatever unpacking a damaged file raises.
        raise InputError(f"{source.name} is a damaged shapefile: export it again.") from None


def _attributes(source: Source, count: int) -> list[dict[str, Any] | None]:
    """A row for each shape; None for one that was deleted."""
    import shapefile

    dbf = sidecar(source, ".dbf")
    if not dbf:
        return [{}] * count
    # Latin-1 keeps every byte, so that `decode` can settle the real encoding of each text.
    reader = shapefile.Reader(dbf=io.BytesIO(dbf), encoding="latin-1")
    encoding = source.encoding or _code_page(sidecar(source, ".cpg"), dbf)

    def text(value: Any) -> Any:
        is_odd = isinstance(value, str) and not value.isascii()
        return decode(value.encode("latin-1"), encoding) if is_odd else value

    rows = [reader.record(i) if i < len(reader) else None for i in range(count)]
    return [
        None if row is None else {key.lower(): text(value) for key, value in row.as_dict().items()}
        for row in rows
    ]


def _code_page(cpg: bytes | None, dbf: bytes) -> str | None:
    """As the .cpg file names it, or else the table's header. None leaves it to the bytes."""
    name = re.sub(r"^(ansi|oem) ", "", decode(cpg or b"").strip().lower()[:40])
    name = re.sub(r"^(iso\W?)?8859\W?", "iso8859-", name) or _DRIVERS.get(dbf[29], "")
    try:
        codec = codecs.lookup(f"cp{name}" if name.isdigit() else name).name
        "".encode(codec)  # Not every codec is for text.
    except (LookupError, ValueError):
        return None
    return None if codec == "utf-8" else codec


def sidecar(source: Source, suffix: str) -> bytes | None:
    """The bytes of a shapefile's companion with this suffix, or None.

    From the same folder only: another folder's is of another layer."""
    name = PureWindowsPath(source.path).stem + suffix  # Knows either slash.
    is_there = source.folder.find(name, source.path, may_have_moved=False)
    return source.sibling(name).data if is_there else None
