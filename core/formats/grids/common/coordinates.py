"""Which coordinate system a grid file is in."""

from dataclasses import replace

import numpy as np

from core.errors import InputError
from core.formats.files.encoding import decode
from core.formats.files.source import Source
from core.formats.grids.common import numbers
from core.formats.maps import esri_shapefile
from core.formats.maps.common import projection
from core.formats.options.choices import LENGTH_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.raster import Raster


def prj_text(source: Source) -> str:
    """What the .prj file beside a grid says, if there is one."""
    return decode(esri_shapefile.sidecar(source, ".prj") or b"").strip()


def located(raster: Raster, source: Source, context: ReadContext) -> Raster:
    """With the system that was chosen, or else the file's own, or else its .prj file's."""
    x, y, chosen = raster.x, raster.y, context.choices.crs
    if not all((np.abs(axis) < 1e8).all() and np.diff(axis).all() for axis in (x, y)):
        raise numbers.bad_header(source.name)
    fits_degrees = np.abs(x).max() <= 361 and np.abs(y).max() <= 91
    crs = projection.canonical(chosen) if chosen else _stated(raster, source, context)
    is_fine = len(x) > 1 and abs(x[1] - x[0]) < 0.3
    if crs:
        context.note(f"The grid's coordinates are in {projection.describe(crs)}.")
    elif fits_degrees and is_fine and not context.choices.length_unit:
        crs = projection.LON_LAT
        context.note("The grid names no projection, and is taken to be in longitude and latitude.")
    else:
        unit = context.choices.length_unit or "m"
        x, y = x * LENGTH_UNITS[unit], y * LENGTH_UNITS[unit]
        context.offer("length_unit", unit, list(LENGTH_UNITS))
        context.note(
            f"The grid names no projection, so its coordinates are taken as the site's, in {unit}."
        )
    context.offer("crs", crs)
    if crs and projection.is_degrees(crs):
        if not fits_degrees:
            raise AmbiguityError(
                f"The coordinates of {source.name} are too large for degrees, so it is in some "
                "other coordinate system",
                "crs",
            )
        x = x - 360 * (x.min() > 180)
    return replace(raster, x=x, y=y, crs=crs)


def _stated(raster: Raster, source: Source, context: ReadContext) -> str | None:
    stated = prj_text(source) if raster.crs is None else raster.crs
    try:
        if raster.crs is None and not stated:
            return None
        return projection.canonical(stated)
    except InputError:
        raise AmbiguityError(
            f"{source.name} is in a projection that Wakewise does not know, and needs its EPSG "
            "code, such as EPSG:25832",
            "crs",
        ) from None
