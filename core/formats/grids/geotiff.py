"""GeoTIFF: ground heights, or mean wind speeds as the Global Wind Atlas gives them."""

import io
import re
import struct
import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.formats.files.source import Source
from core.formats.grids.common import meaning, numbers
from core.formats.maps import esri_shapefile
from core.formats.maps.common import projection
from core.formats.options.context import ReadContext
from core.formats.parsed.raster import ParsedGrid, Raster

# TIFF tags, and the keys within the tag _KEYS.
_COLOURS, _SCALE, _TIE, _MATRIX, _KEYS, _WORDS = 262, 33550, 33922, 34264, 34735, 34737
_METADATA, _NO_DATA = 42112, 42113
_MODEL, _ANCHOR, _GEOGRAPHIC, _PROJECTED, _UNIT = 1024, 1025, 2048, 3072, 3076
_VERTICAL, _VERTICAL_UNIT = 4096, 4099
_UNITS = {9001: "m", 9002: "ft", 9003: "ft"}
_USER_DEFINED = 32767

Tags = Mapping[int, Any]


def read(source: Source, context: ReadContext) -> ParsedGrid | None:
    if not source.data.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")):
        return None
    from core.formats.grids.common.tiff_cells import TiffCells  # It loads Pillow.

    try:
        tags = _tags(source)
        if tags.get(_COLOURS, 1) > 1:
            raise InputError(
                f"{source.name} is a picture in colours, and holds no figures: export the raw "
                "data as a GeoTIFF, and not the rendered image."
            )
        cells = TiffCells(source.data, tags, source.name)
        keys = _geo_keys(tags)
        x, y = _axes(tags, keys, cells.shape, source)
        crs = None if context.choices.crs else _crs(tags, keys)
        unit = _item(tags, "unittype") or _vertical_unit(keys)
        scale, offset = float(_item(tags, "scale") or 1), float(_item(tags, "offset") or 0)
        blank = float(str(tags.get(_NO_DATA, "")).strip("\0 ") or "nan")
    except InputError:
        raise
    except (ArithmeticError, LookupError, SyntaxError, TypeError, ValueError, struct.error):
        raise numbers.cut_off(source.name, "or damaged: its header cannot be read") from None
    if cells.bands > 1:
        context.note(f"Of its {cells.bands} bands, the first is read.")
    if (scale, offset) != (1, 0):
        context.note(f"Values are multiplied by {scale:g} and {offset:g} is added, as it says.")
    blank = float(cells.kind.type(blank)) if cells.kind.kind == "f" else blank
    raster = Raster(source.name, x, y, cells.read, crs).mapped(
        lambda values: np.where(values == blank, np.nan, values * scale + offset)
    )
    return meaning.understood(raster, source, context, unit)


def _tags(source: Source) -> Tags:
    from PIL.TiffImagePlugin import ImageFileDirectory_v2

    data, file = source.data, io.BytesIO(source.data)
    if data.startswith(b"MM\0+"):
        raise InputError(f"{source.name} is a big-endian BigTIFF: save it again as plain GeoTIFF.")
    directory = ImageFileDirectory_v2(data[: 16 if data[2:3] == b"+" else 8])
    file.seek(directory.next)
    # Pillow warns of a header that ends early, and goes on with the tags that it has.
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        directory.load(file)
        if any(re.search("(?i)truncated|corrupt", str(doubt.message)) for doubt in doubts):
            raise numbers.cut_off(source.name, "it ends within its header")
        return dict(directory)


def _geo_keys(tags: Tags) -> dict[int, int]:
    entries = np.reshape(tags.get(_KEYS, ()), (-1, 4))[1:].tolist()
    return {key: value for key, place, _, value in entries if place == 0}


def _axes(
    tags: Tags, keys: dict[int, int], shape: tuple[int, int], source: Source
) -> tuple[Floats, Floats]:
    """The coordinates of the cells' centres."""
    half, turns = 0.0 if keys.get(_ANCHOR) == 2 else 0.5, (0.0, 0.0)
    if _MATRIX in tags:
        dx, turn_x, _, west, turn_y, dy, _, north = tags[_MATRIX][:8]
        turns = turn_x, turn_y
    elif _SCALE in tags and _TIE in tags:
        (column, row, _, x, y), dx, dy = tags[_TIE][:5], tags[_SCALE][0], -tags[_SCALE][1]
        west, north = x - column * dx, y - row * dy
    elif world := esri_shapefile.sidecar(source, ".tfw"):
        dx, turn_y, turn_x, dy, west, north = map(float, world.replace(b",", b".").split())
        half, turns = 0.0, (turn_x, turn_y)
    else:
        raise InputError(
            f"{source.name} is a TIFF that does not say where it is: export it as a GeoTIFF, or "
            "give its .tfw file as well."
        )
    if abs(turns[0]) * shape[0] > abs(dx) / 10 or abs(turns[1]) * shape[1] > abs(dy) / 10:
        raise InputError(
            f"{source.name} has rows that do not run from west to east: warp it to a north-up "
            "grid, in a GIS such as QGIS."
        )
    return west + dx * (np.arange(shape[1]) + half), north + dy * (np.arange(shape[0]) + half)


def _crs(tags: Tags, keys: dict[int, int]) -> str | None:
    """None if the file names no system, and empty if it has one that cannot be made out."""
    is_projected = keys.get(_MODEL) == 1 or (_PROJECTED in keys and keys.get(_MODEL) != 2)
    code, words = keys.get(_PROJECTED if is_projected else _GEOGRAPHIC), str(tags.get(_WORDS, ""))
    if code and code != _USER_DEFINED:
        crs = f"EPSG:{code}"
        with suppress(InputError):
            if is_projected and _UNIT in keys:  # It may overrule the code's own unit.
                is_metres = abs(projection.unit_m(crs) - 1) < 0.01
                return crs if is_metres == (keys[_UNIT] == 9001) else ""
        return crs
    if written := re.search(r"(PROJCS|GEOGCS)\[[^|]+\]", words):
        return written[0]
    if is_projected:
        return projection.by_name(words.split("|")[0].removeprefix("PCS Name = ")) or ""
    return projection.LON_LAT if keys.get(_MODEL) == 2 else None


def _vertical_unit(keys: dict[int, int]) -> str:
    if _VERTICAL_UNIT in keys:
        return _UNITS.get(keys[_VERTICAL_UNIT], "")
    if _VERTICAL in keys:
        import pyproj

        with suppress(pyproj.exceptions.CRSError):
            return str(pyproj.CRS.from_epsg(keys[_VERTICAL]).axis_info[-1].unit_name)
    return ""


def _item(tags: Tags, role: str) -> str:
    """What GDAL has noted of the first band."""
    pattern = rf'<Item (?=[^>]{{0,99}}sample="0")[^>]{{0,99}}role="{role}"[^>]{{0,99}}>([^<]*)'
    found = re.search(pattern, str(tags.get(_METADATA, "")))
    return found[1].strip() if found else ""
