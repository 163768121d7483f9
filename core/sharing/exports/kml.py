"""The site, homes and turbines as KML 2.2, with a folder for each kind of thing."""

from itertools import groupby
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import shapely
from shapely.geometry.base import BaseGeometry

from core.charts.parts.style import BLUE, GREEN, GREY, ORANGE, RED
from core.scenario.caveats import small_print
from core.sharing.exports import map_features
from core.sharing.exports.base import Format
from core.sharing.exports.map_features import MapFeature
from core.sharing.files import printable
from core.sharing.workspace import Workspace

_FOLDERS = {
    "site": ("Site", GREEN),
    "exclusion": ("Exclusions", GREY),
    "parcel": ("Parcels", ORANGE),
    "home": ("Homes", RED),
    "turbine": ("Turbines", BLUE),
    "substation": ("Substation", GREY),
    "array cable": ("Array cables", GREY),
}


def write(work: Workspace) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    _put(document, "name", work.scenario.name)
    if said := small_print(work.scenario):
        _put(document, "description", " ".join(said))
    for role, (_, colour) in _FOLDERS.items():
        _style(SubElement(document, "Style", id=role.replace(" ", "-")), colour)
    for role, members in groupby(map_features.of(work), key=lambda feature: feature.role):
        folder = SubElement(document, "Folder")
        _put(folder, "name", _FOLDERS[role][0])
        for feature in members:
            _placemark(SubElement(folder, "Placemark"), feature)
    ElementTree.indent(root, " ")
    return ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def _style(style: Element, colour: str) -> None:
    blue_green_red = bytes.fromhex(colour[1:])[::-1].hex()
    for part, opacity in (("IconStyle", "ff"), ("LineStyle", "ff"), ("PolyStyle", "40")):
        _put(style, f"{part}/color", opacity + blue_green_red)


def _placemark(mark: Element, feature: MapFeature) -> None:
    """Fills in a Placemark, with no description, because viewers show one as HTML."""
    _put(mark, "name", feature.name)
    _put(mark, "styleUrl", "#" + feature.role.replace(" ", "-"))
    data = SubElement(mark, "ExtendedData")
    for key, value in ({"role": feature.role} | feature.figures).items():
        _put(SubElement(data, "Data", name=key), "value", str(value))
    if isinstance(feature.geometry, shapely.Point):
        _put(mark, "Point/coordinates", _positions(feature.geometry))
        return
    if isinstance(feature.geometry, shapely.LineString):
        _put(mark, "LineString/coordinates", _positions(feature.geometry))
        return
    polygon = SubElement(mark, "Polygon")
    for index, ring in enumerate(shapely.get_rings(feature.geometry)):
        side = "innerBoundaryIs" if index else "outerBoundaryIs"
        _put(polygon, f"{side}/LinearRing/coordinates", _positions(ring))


def _positions(geometry: BaseGeometry) -> str:
    return " ".join(f"{lon:.9f},{lat:.9f}" for lon, lat in geometry.coords)


def _put(parent: Element, path: str, text: str) -> None:
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = printable(text)


FORMAT = Format(
    title="Map (KML)",
    holds="The site, homes and turbines, for Google Earth.",
    suffix=".kml",
    mime="application/vnd.google-earth.kml+xml",
    write=write,
    suits=map_features.can_be_mapped,
)
