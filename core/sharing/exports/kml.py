"""KML 2.2, with a folder for each kind of thing."""

from itertools import groupby
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import shapely
from shapely.geometry.base import BaseGeometry

from core.charts.parts.style import BLUE, GREEN, GREY, RED
from core.sharing.exports import places
from core.sharing.exports.base import Format
from core.sharing.exports.places import Place
from core.sharing.files import printable
from core.sharing.workspace import Workspace

_FOLDERS = {
    "site": ("Site", GREEN),
    "exclusion": ("Exclusions", GREY),
    "home": ("Homes", RED),
    "turbine": ("Turbines", BLUE),
}


def write(work: Workspace) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    _put(document, "name", work.scenario.name)
    for role, (_, colour) in _FOLDERS.items():
        _style(SubElement(document, "Style", id=role), colour)
    for role, members in groupby(places.of(work), key=lambda place: place.role):
        folder = SubElement(document, "Folder")
        _put(folder, "name", _FOLDERS[role][0])
        for place in members:
            _placemark(SubElement(folder, "Placemark"), place)
    ElementTree.indent(root, " ")
    return ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def _style(style: Element, colour: str) -> None:
    blue_green_red = bytes.fromhex(colour[1:])[::-1].hex()
    for part, opacity in (("IconStyle", "ff"), ("LineStyle", "ff"), ("PolyStyle", "40")):
        _put(style, f"{part}/color", opacity + blue_green_red)


def _placemark(mark: Element, place: Place) -> None:
    """There is no description, because viewers show one as HTML."""
    _put(mark, "name", place.name)
    _put(mark, "styleUrl", f"#{place.role}")
    data = SubElement(mark, "ExtendedData")
    for key, value in ({"role": place.role} | place.figures).items():
        _put(SubElement(data, "Data", name=key), "value", str(value))
    if isinstance(place.geometry, shapely.Point):
        _put(mark, "Point/coordinates", _positions(place.geometry))
        return
    polygon = SubElement(mark, "Polygon")
    for index, ring in enumerate(shapely.get_rings(place.geometry)):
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
    suits=places.can_be_mapped,
)
