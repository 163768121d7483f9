"""GPX, as GPS units save it: waypoints, and walked or planned lines."""

from xml.etree.ElementTree import Element

from core.formats.files.source import Source
from core.formats.maps.common import features
from core.formats.maps.common.features import Feature
from core.formats.maps.common.projection import LON_LAT


def features_of(source: Source) -> list[Feature] | None:
    if not (source.is_text and source.is_xml and b"<gpx" in source.utf8[:5000]):
        return None
    count = source.utf8.count
    features.check_counts(source.name, count(b"<trkpt") + count(b"<rtept"), count(b"<wpt"))
    assert source.xml is not None
    found = []
    for element in source.xml:
        if element.tag == "wpt":
            geo = {"type": "MultiPoint", "coordinates": _positions(element)}
        elif element.tag in ("trk", "rte"):
            geo = {"type": "LineString", "coordinates": _positions(element)}
        else:
            continue
        attributes = {key: element.findtext(key) for key in ("name", "type")}
        for geometry in features.geometries(geo, source.name):
            found.append(features.from_attributes(geometry, source.stem, attributes, LON_LAT))
    return found


def _positions(element: Element) -> list[list[str | None]]:
    points = (its for its in element.iter() if its.tag in ("wpt", "trkpt", "rtept"))
    return [[point.get("lon"), point.get("lat")] for point in points]
