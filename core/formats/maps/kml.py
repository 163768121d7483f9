"""KML, as Google Earth saves it. Links to other files are never followed."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element

from core import limits
from core.formats.maps import features
from core.formats.maps.features import Feature
from core.formats.projection import LON_LAT
from core.formats.source import Source


def features_of(source: Source) -> list[Feature] | None:
    if not (source.is_text and source.is_xml):
        return None
    text = source.utf8
    if not re.search(rb"(?i)<(\w+:)?(kml|placemark)\b", text[:200_000]):
        return None
    _check_size(text, source.name)
    assert source.xml is not None
    return list(_walk(source.xml, source.stem, source.name))


def _check_size(text: bytes, name: str) -> None:
    """Counted as text, so that the refusal is quick. A ring's last position repeats its first."""
    features.check_counts(name, points=text.count(b"<Point"))
    count = 0
    for listed in re.finditer(rb"coordinates>([^<]*)</", text):
        between = re.finditer(rb"\d\s+[-\d]", listed[1])
        count += sum(1 for _ in islice(between, limits.VERTICES + 1))
        features.check_counts(name, vertices=count)


def _walk(element: Element, folder: str, file: str) -> Iterator[Feature]:
    if element.tag != "placemark":
        if element.tag == "folder":
            folder = " ".join(element.findtext("name", "").split())[:200] or folder
        for child in element:
            yield from _walk(child, folder, file)
        return
    attributes = {
        data.get("name", "").lower(): data.findtext("value") or data.text
        for data in (*element.iter("data"), *element.iter("simpledata"))
    }
    attributes["name"] = element.findtext("name") or attributes.get("name")
    geo = {"type": "GeometryCollection", "geometries": list(_shapes(element))}
    for geometry in features.geometries(geo, file):
        yield features.described(geometry, folder, attributes, LON_LAT)


def _shapes(element: Element) -> Iterator[dict[str, Any]]:
    for child in element:
        if child.tag == "polygon":
            sides = ("outerboundaryis", "innerboundaryis")
            rings = [ring for side in sides for ring in child.iterfind(f"{side}//coordinates")]
            yield {"type": "Polygon", "coordinates": [_positions(ring.text) for ring in rings]}
        elif child.tag in ("point", "linestring", "linearring"):
            kind = "MultiPoint" if child.tag == "point" else "LineString"
            yield {"type": kind, "coordinates": _positions(child.findtext("coordinates"))}
        elif child.tag == "multigeometry":
            yield from _shapes(child)


def _positions(text: str | None) -> list[list[str]]:
    """Spaces separate positions, but people also put them after the commas."""
    return [
        position.split(",")
        for position in re.sub(r"\s?,\s?", ",", " ".join((text or "").split())).split()
    ]
