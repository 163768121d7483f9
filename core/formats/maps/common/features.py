"""One thing drawn on a map, as every map reader hands it on."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.maps.common import own_limits

POINTS, LINES, AREAS = 0, 1, 2  # As shapely counts dimensions.
# The name of an attribute or a column that may sort turbines into options or farms.
PART = (
    r"^(layout|option|variant|alternative|scenario|version|case|status|(wind ?)?(farm|park)|site"
    r"|project|p(?= name))( name| id| no)?$"
)
_NAMES = ("name", "label", "title", "nom", "nombre", "nazwa", "address")
_TYPES = ("role", "kind", "type", "category", "class", "layer")


class Feature(NamedTuple):
    """One point, line or area of a map file, with the names that may tell its role."""

    geometry: BaseGeometry  # One point, one line, or any number of polygons.
    layer: str  # Its folder, or its file.
    name: str = ""
    stated: str = ""  # What an attribute such as "type" says that it is.
    crs: str | None = None
    part: str = ""  # Which option or farm an attribute puts it in, such as "status: proposed".
    unused: tuple[str, ...] = ()  # The names of its other attributes.
    attributes: tuple[tuple[str, Any], ...] = ()  # All of an area's, in case it is a parcel.
    limits: own_limits.Cells = ()  # Its own setback and limits as written, if it is a home.


def unread(what: str) -> Feature:
    """Stands in for something that a reader saw and cannot use, so that a note can name it."""
    return Feature(shapely.Point(), "", what)


def geometries(geo: Any, file: str) -> list[BaseGeometry]:
    """The points and lines of a GeoJSON geometry one by one, and its polygons as one."""
    try:
        parts = list(_parts(geo))
    except (TypeError, ValueError, KeyError, IndexError, OverflowError):
        raise InputError(
            f"{file} has a shape whose coordinates are not pairs of numbers: save it again."
        ) from None
    polygons = [part for part in parts if isinstance(part, shapely.Polygon)]
    others = [part for part in parts if not isinstance(part, shapely.Polygon)]
    return others + (polygons if len(polygons) < 2 else [shapely.MultiPolygon(polygons)])


def check_counts(file: str, vertices: int = 0, points: int = 0) -> None:
    """Raises InputError if a map has more vertices or points than the limits allow."""
    if points > limits.HOMES + limits.TURBINES:
        raise InputError(
            f"{file} has more points than the limits of {limits.HOMES:,} homes and "
            f"{limits.TURBINES} turbines: keep only those near the site."
        )
    if vertices > limits.VERTICES:
        raise InputError(
            f"{file} has more than the limit of {limits.VERTICES:,} polygon vertices: "
            "simplify its outlines, or cut it down to the site."
        )


def _attribute(attributes: Any, *keys: str) -> str:
    """The first of these attributes that has a value, as one short line."""
    for key in keys if isinstance(attributes, dict) else ():
        if isinstance(value := attributes.get(key), str | int) and str(value).strip():
            return " ".join(str(value).split())[:200]
    return ""


def from_attributes(
    geometry: BaseGeometry, layer: str, attributes: Any, crs: str | None
) -> Feature:
    """A feature whose name, type and option are taken from its attributes."""
    name, stated = _attribute(attributes, *_NAMES), _attribute(attributes, *_TYPES)
    keys = [key for key in attributes if attributes[key]] if isinstance(attributes, dict) else []
    read = [next((key for key in its if key in keys), "") for its in (_NAMES, _TYPES)]
    part = ""
    if isinstance(geometry, shapely.Point):
        if not stated and any(re.match(r"hub|rotor|nabenh|generator:", key) for key in keys):
            stated = "turbine"
        elif not stated and any(re.match(r"building$|addr:", key) for key in keys):
            stated = "home"
        if key := next((key for key in keys if re.search(PART, key.replace("_", " "))), None):
            part = f"{key}: {_attribute(attributes, key)}"
            read.append(key)
    pairs = attributes.items() if isinstance(attributes, dict) else ()
    own = tuple((key, value) for key, value in pairs if own_limits.rule_of(str(key)))
    unused = tuple(key for key in keys if key not in read and key not in dict(own))
    is_kept = isinstance(attributes, dict) and not isinstance(geometry, shapely.Point)
    kept = tuple((str(key), value) for key, value in attributes.items()) if is_kept else ()
    return Feature(geometry, layer, name, stated, crs, part, unused, kept, own)


def _parts(geo: Any) -> Iterator[BaseGeometry]:
    kind = geo["type"].lower() if isinstance(geo["type"], str) else ""
    if kind == "geometrycollection":
        for member in geo["geometries"]:
            yield from _parts(member)
        return
    given = geo["coordinates"]
    for member in given if kind.startswith("multi") else [given]:
        if not len(member):
            continue
        if kind.endswith("point"):
            yield shapely.Point(_positions([member])[0])
        elif kind.endswith("linestring"):
            if len(member) > 1:
                yield shapely.LineString(_positions(member))
        elif kind.endswith("polygon"):
            # A ring is often written without the list around it.
            rings = [member] if np.ndim(member[0][0]) == 0 else member
            outline, *holes = map(_positions, rings)
            if len(outline) >= 3:
                yield shapely.Polygon(outline, [hole for hole in holes if len(hole) >= 3])
        else:
            raise ValueError(kind)


def _positions(given: Any) -> Floats:
    if any(isinstance(position, str) for position in given):
        raise ValueError(given)
    points = np.array([position[:2] for position in given], dtype=np.float64)
    if points.shape[1:] != (2,) or not (np.abs(points) <= 1e8).all():
        raise ValueError(points.shape)
    return points
