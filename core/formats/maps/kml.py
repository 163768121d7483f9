"""KML, as Google Earth saves it. Links to other files are never followed."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element

from core import limits
from core.formats.files.source import Source
from core.formats.maps.common import features, grouping
from core.formats.maps.common.features import Feature
from core.formats.maps.common.projection import LON_LAT

_MODEL = "3D model"
_UNREAD = {
    "networklink": "a link to another file",
    "groundoverlay": "a picture laid over the ground",
    "photooverlay": "a photograph",
}


def features_of(source: Source) -> list[Feature] | None:
    if not (source.is_text and source.is_xml):
        return None
    text = source.utf8
    if not re.search(rb"(?i)<(\w+:)?(kml|placemark)\b", text[:200_000]):
        return None
    _check_size(text, source.name)
    assert source.xml is not None
    found = list(_walk(source.xml, "", source))
    # A turbine is often there twice, as a pin and as a 3D model.
    pins = {its.geometry for its in found if _MODEL not in its.unused}
    return [
        features.unread("a 3D model under a pin")
        if _MODEL in its.unused and its.geometry in pins
        else its
        for its in found
    ]


def _check_size(text: bytes, name: str) -> None:
    """Counted as text, so that the refusal is quick. A ring's last position repeats its first."""
    features.check_counts(name, points=text.count(b"<Point"))
    count = 0
    for listed in re.finditer(rb"coordinates>([^<]*)</", text):
        between = re.finditer(rb"\d\s+[-\d]", listed[1])
        count += sum(1 for _ in islice(between, limits.VERTICES + 1))
        features.check_counts(name, vertices=count)


def _walk(element: Element, folder: str, source: Source) -> Iterator[Feature]:
    if element.tag in _UNREAD:
        yield features.unread(_UNREAD[element.tag])
        return
    if element.tag != "placemark":
        are_several = len(element.findall("document")) > 1
        for child in element:
            name = " ".join(child.findtext("name", "").split())[:200]
            # A lone document is named after the file or the project, as a rule.
            is_layer = child.tag == "folder" or (
                child.tag == "document" and (are_several or _is_of_homes(name, child))
            )
            layer = grouping.inner_layer(folder, name) if is_layer and name else folder
            yield from _walk(child, layer, source)
        return
    attributes: dict[str, Any] = {
        data.get("name", "").lower(): data.findtext("value") or data.text
        for data in (*element.iter("data"), *element.iter("simpledata"))
    }
    attributes["name"] = element.findtext("name") or attributes.get("name")
    if element.find(".//model") is not None and element.find(".//point") is None:
        attributes[_MODEL] = True
    geo = {"type": "GeometryCollection", "geometries": list(_shapes(element))}
    shapes = features.geometries(geo, source.name)
    for geometry in dict.fromkeys(shapes):
        yield features.from_attributes(geometry, folder or source.stem, attributes, LON_LAT)
    if not shapes:
        yield features.unread("a placemark with no shape")


def _is_of_homes(name: str, document: Element) -> bool:
    has_areas = document.find(".//polygon") is not None
    return grouping.role_in(name, features.POINTS) == "homes" and not has_areas


def _shapes(element: Element) -> Iterator[dict[str, Any]]:
    for child in element:
        if child.tag == "polygon":
            sides = ("outerboundaryis", "innerboundaryis")
            rings = [ring for side in sides for ring in child.iterfind(f"{side}//coordinates")]
            yield {"type": "Polygon", "coordinates": [_positions(ring.text) for ring in rings]}
        elif child.tag in ("point", "linestring", "linearring"):
            kind = "MultiPoint" if child.tag == "point" else "LineString"
            yield {"type": kind, "coordinates": _positions(child.findtext("coordinates"))}
        elif child.tag == "model" and child.find("location") is not None:
            at = [child.findtext(f"location/{axis}") for axis in ("longitude", "latitude")]
            yield {"type": "Point", "coordinates": at}
        elif child.tag == "track":
            walked = [(its.text or "").split() for its in child.iterfind("coord")]
            yield {"type": "LineString", "coordinates": list(filter(None, walked))}
        elif child.tag in ("multigeometry", "multitrack"):
            yield from _shapes(child)


def _positions(text: str | None) -> list[list[str]]:
    """Spaces separate positions, but people also put them after the commas."""
    return [
        position.split(",")
        for position in re.sub(r"\s?,\s?", ",", " ".join((text or "").split())).split()
    ]
