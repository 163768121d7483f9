"""GeoJSON: a collection, one feature or a bare geometry."""

import re
from itertools import islice
from typing import Any

import shapely

from core import limits
from core.errors import InputError
from core.formats.files import fields
from core.formats.files.source import Source
from core.formats.maps.common import features
from core.formats.maps.common.features import Feature
from core.formats.maps.common.projection import LON_LAT

_TYPE = re.compile(
    rb"(?i)[\"']type[\"']\s*:\s*[\"'](Feature|Geometry|(Multi)?(Polygon|Point|LineString))"
)


def features_of(source: Source) -> list[Feature] | None:
    text = source.utf8 if source.is_text else b""
    if not re.match(rb"\s*(//.*\s*){0,20}[\[{]", text):
        return None
    if not (_TYPE.search(text[:200_000]) or _TYPE.search(text[-200_000:])):
        return None
    if b'"Topology"' in text[:3000] or re.match(rb"\{.*\}\s*\n\{", text[:3000]):
        return None  # TopoJSON, or one feature to a line.
    check_size(text, source.name)
    data = source.document
    found = []
    for entry in entries(data, source.name):
        geo = entry.get("geometry", entry if "properties" not in entry else None)
        crs, attributes = _crs(geo) or _crs(entry) or _crs(data), entry.get("properties")
        shapes = features.geometries(geo, source.name) if geo else []
        found += [features.from_attributes(shape, source.stem, attributes, crs) for shape in shapes]
        if not shapes:
            found.append(features.unread("a feature with no shape"))
    # The standard says degrees, but programs also write plain metres.
    points = shapely.get_coordinates([feature.geometry for feature in found if not feature.crs])
    if (abs(points) <= 180).all() and (points % 1).any():
        return [feature._replace(crs=feature.crs or LON_LAT) for feature in found]
    return found


def check_size(text: bytes, name: str) -> None:
    """Raises InputError if the file has too many vertices.

    Counted as text, so that the refusal is quick. A ring's last position repeats its first."""
    features.check_counts(name, points=text.count(b'"Point"'))
    between = islice(re.finditer(rb"\]\s*,\s*\[\s*[-\d]", text), limits.VERTICES + 1)
    features.check_counts(name, vertices=sum(1 for _ in between))


def entries(data: Any, name: str) -> list[dict[str, Any]]:
    """The features of a collection, of a list of collections, or of a lone feature."""
    listed = fields.listed(data.get("features", data) if isinstance(data, dict) else data)
    if any(fields.at(entry, "features") for entry in listed):  # A list of collections.
        return [inner for entry in listed for inner in entries(entry, name)]
    if not all(isinstance(entry, dict) for entry in listed):
        raise InputError(f"{name} has something other than features in its list: save it again.")
    return listed


def _crs(owner: Any) -> str | None:
    """The standard of 2008 names a system, and programs also give its code or a link."""
    paths = ("crs.properties.name", "crs.properties.code", "crs.properties.href", "crs")
    given = next(
        (its for path in paths if isinstance(its := fields.at(owner, path), str | int)), ""
    )
    link = re.search(r"(?i)/(epsg|esri)/(?:0/)?(\d+)", str(given))
    return f"{link[1]}:{link[2]}" if link else str(given) or None
