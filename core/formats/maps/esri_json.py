"""Esri's JSON, as an ArcGIS server answers a query."""

import re
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from core.formats.files import fields
from core.formats.files.source import Source
from core.formats.maps import geojson
from core.formats.maps.common import features
from core.formats.maps.common.features import Feature

_SIGN = re.compile(rb'"esriGeometry|"spatialReference"\s*:|"rings"\s*:\s*\[')
_LISTS = {"paths": "MultiLineString", "points": "MultiPoint"}


def features_of(source: Source) -> list[Feature] | None:
    text = source.utf8[:200_000] if source.is_text else b""
    if not (re.match(rb"\s*[\[{]", text) and _SIGN.search(text)) or b'"coordinates"' in text:
        return None
    geojson.check_size(source.utf8, source.name)
    data, found = source.document, []
    for entry in geojson.entries(data, source.name):
        given = entry.get("geometry", entry)
        shapes = _geometries(given, source.name) if isinstance(given, dict) else []
        crs, attributes = _crs(given) or _crs(data), entry.get("attributes")
        found += [features.from_attributes(shape, source.stem, attributes, crs) for shape in shapes]
        if not shapes:
            found.append(features.unread("a feature with no points, paths or rings"))
    return found


def _geometries(given: dict[str, Any], file: str) -> list[BaseGeometry]:
    if given.get("x") is not None:
        return features.geometries(
            {"type": "Point", "coordinates": [given["x"], given.get("y")]}, file
        )
    for key, kind in _LISTS.items():
        if key in given:
            return features.geometries({"type": kind, "coordinates": given[key]}, file)
    rings = [
        shapely.make_valid(ring, method="structure", keep_collapsed=False)
        for corners in fields.listed(given.get("rings"))
        for ring in features.geometries({"type": "Polygon", "coordinates": [corners]}, file)
    ]
    # Outlines and holes are in one list, and a ring inside another is its hole.
    land = shapely.build_area(shapely.union_all(shapely.boundary(rings))) if rings else None
    return [land] if land else []


def _crs(owner: Any) -> str | None:
    given = (fields.at(owner, f"spatialreference.{key}") for key in ("latestwkid", "wkid", "wkt"))
    return next((str(code) for code in given if code), None)
