"""GeoJSON: a collection, one feature or a bare geometry."""

import re
from itertools import islice
from typing import Any

import shapely

from core import limits
from core.errors import InputError
from core.formats import fields
from core.formats.maps import features
from core.formats.maps.features import Feature
from core.formats.projection import LON_LAT
from core.formats.source import Source

_TYPE = re.compile(
    rb"(?i)[\"']type[\"']\s*:\s*[\"'](Feature|Geometry|(Multi)?(Polygon|Point|LineString))"
)


def features_of(source: Source) -> list[Feature] | None:
    text = source.utf8 if source.is_text else b""
    if not re.match(rb"\s*(//.*\s*){0,20}[\[{]", text):
        return None
    if not (_TYPE.search(text[:200_000]) or _TYPE.search(text[-200_000:])):
        return None
    _check_size(text, source.name)
    data = source.document
    crs = fields.text(data, "crs.properties.name", "") or None
    found = []
    for entry in _entries(data, source.name):
        geo = entry.get("geometry", entry if "properties" not in entry else None)
        for geometry in features.geometries(geo, source.name) if geo else ():
            found.append(features.described(geometry, source.stem, entry.get("properties"), crs))
    # The standard says degrees, but programs also write plain metres.
    points = shapely.get_coordinates([feature.geometry for feature in found])
    if not crs and (abs(points) <= 180).all() and (points % 1).any():
        return [feature._replace(crs=LON_LAT) for feature in found]
    return found


def _check_size(text: bytes, name: str) -> None:
    """Counted as text, so that the refusal is quick. A ring's last position repeats its first."""
    features.check_counts(name, points=text.count(b'"Point"'))
    between = islice(re.finditer(rb"\]\s*,\s*\[\s*[-\d]", text), limits.VERTICES + 1)
    features.check_counts(name, vertices=sum(1 for _ in between))


def _entries(data: Any, name: str) -> list[dict[str, Any]]:
    entries = fields.listed(data.get("features", data) if isinstance(data, dict) else data)
    if not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"{name} has something other than features in its list: save it again.")
    return entries
