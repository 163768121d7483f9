"""Map formats that Wakewise knows and does not read, so that it can say what to export."""

import re

from core.errors import InputError
from core.formats.files.source import Source
from core.formats.options.choices import ReadContext

_FROM_GIS = "open it in a GIS such as QGIS, and export its layers as GeoJSON or shapefiles"
_FROM_CAD = "export its layers as GeoJSON or shapefiles, with their coordinate system"
# How each begins, once any byte order mark is gone.
_FORMATS = (
    (rb"\s*(999\s+.*\s+)*0\s+SECTION\s|AutoCAD Binary DXF", "an AutoCAD DXF drawing", _FROM_CAD),
    (rb"AC10\d\d\x00", "an AutoCAD DWG drawing", _FROM_CAD),
    (rb'(?i)\s*(!table\s+!version|version\s+\d+\s+charset\s+")', "a MapInfo layer", _FROM_GIS),
    (rb"fgb\x03", "a FlatGeobuf layer", _FROM_GIS),
    (rb'(?s)\s*\{.*"(arcs"\s*:\s*\[|type"\s*:\s*"Topology")', "TopoJSON", _FROM_GIS),
    (rb'\x1e\s*\{|\{.*"Feature".*\}\s*\n\{', "a GeoJSON sequence", "save one FeatureCollection"),
    (rb"(?s)\s*<.*<osm[\s>]|\s*<osm[\s>]|....\n\tOSMHeader", "OpenStreetMap data", _FROM_GIS),
    (rb"(?s)\s*(?=<).*<LandXML", "LandXML", _FROM_CAD),
    (rb"(?s)\s*(?=<).*<qgis[\s>]", "a QGIS project", _FROM_CAD),
    (rb"(?s)\s*(?=<)(?!.*<(kml|gpx)).*(opengis\.net/(gml|wfs)|<gml:)", "GML", _FROM_GIS),
    (rb"(?i)\s*ncols\s+\d+\s+nrows", "an Esri ASCII grid", "give outlines, as GeoJSON"),
    (rb"DS[AB]A\s|DSBB|DSRB", "a Surfer grid", "give outlines, as GeoJSON"),
)
_BY_ENDING = {
    ".gdbtable": "part of an Esri file geodatabase",
    ".dgn": "a MicroStation drawing",
    ".mid": "part of a MapInfo layer",
}


def refuse(source: Source, context: ReadContext) -> None:
    head = source.data[:3000].removeprefix(b"\xef\xbb\xbf")
    for start, what, remedy in _FORMATS:
        if re.match(start, head):
            raise InputError(f"{source.name} is {what}, which Wakewise does not read: {remedy}.")
    for ending, what in _BY_ENDING.items():
        if source.name.lower().endswith(ending):
            raise InputError(f"{source.name} is {what}, which Wakewise does not read: {_FROM_GIS}.")
    if source.name.lower().endswith((".dbf", ".shx", ".prj")):
        raise InputError(f"{source.name} only goes with a shapefile: give the .shp file.")
