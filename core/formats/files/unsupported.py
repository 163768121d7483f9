"""Formats that Wakewise knows and does not read, and what to do with each instead."""

import re

from core.errors import InputError
from core.formats.files.source import Source

_NOT_READ = ", which Wakewise does not read: "
_FROM_GIS = f"{_NOT_READ}open it in a GIS such as QGIS, and export its layers as GeoJSON"
_FROM_CAD = f"{_NOT_READ}export its layers as GeoJSON or shapefiles, with their coordinate system"
_SERIES = "export the series at your site as CSV"
_FAILED_DOWNLOAD = ", and not the data: download the file itself again"
# How each begins, once any byte order mark is gone.
_BY_START = {
    rb"\xd0\xcf\x11\xe0": "an old or protected Excel file: save it as .xlsx or CSV",
    rb"(?s)PK.{0,60}opendocument\.spread": "an OpenDocument spreadsheet: save it as .xlsx or CSV",
    rb"Name,kW Rating,": "SAM's library of turbines: save one's speeds and powers as two columns",
    rb"%PDF": "a PDF: copy its table into a spreadsheet, and save that as CSV",
    rb"\x89HDF": f"NetCDF or HDF: {_SERIES}",
    rb"CDF[\x01\x02\x05]": f"NetCDF: {_SERIES}",
    rb"GRIB[\x00-\x1f]": f"GRIB: {_SERIES}",
    rb"PAR1\x15": "Parquet: save it as CSV",
    rb"MATLAB \d": "a MATLAB file: save its table as CSV",
    rb"SQLite": "a database that is not a whole GeoPackage: export its layers as GeoJSON",
    rb"\x1f\x8b": "packed with gzip: unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ": "a 7z, RAR, bzip2 or xz archive: unpack it first",
    rb"\x89PNG|\xff\xd8\xff": "a picture: give the figures themselves, as CSV or GeoJSON",
    rb"(\d{12} )?(METAR |SPECI )?[A-Z]{4} \d{6}Z ": "METAR reports: fetch them decoded, as CSV",
    rb"(?i)\s*<(!doctype html|html)": "a web page: download the data itself, or save it as CSV",
    rb"version https://git-lfs": f"a Git LFS pointer{_FAILED_DOWNLOAD}",
    rb'\s*\{\s*("reason":[^\n]{0,300},\s*)?"error"\s*:\s*(true|["{])': (
        f"a web service's error message{_FAILED_DOWNLOAD}"
    ),
    rb"(?s)\s*(?=<).*office:spreadsheet": "Excel's XML of 2003: save it as .xlsx or CSV",
}
# These are looked for before the map readers, which would take some for a damaged map.
_MAPS_BY_START = {
    rb"\s*(999\s+.*\s+)*0\s+SECTION\s|AutoCAD Binary DXF": f"an AutoCAD DXF drawing{_FROM_CAD}",
    rb"AC10\d\d\x00": f"an AutoCAD DWG drawing{_FROM_CAD}",
    rb'(?i)\s*(!table\s+!version|version\s+\d+\s+charset\s+")': f"a MapInfo layer{_FROM_GIS}",
    rb"fgb\x03": f"a FlatGeobuf layer{_FROM_GIS}",
    rb'(?s)\s*\{.*"(arcs"\s*:\s*\[|type"\s*:\s*"Topology")': f"TopoJSON{_FROM_GIS}",
    rb'\x1e\s*\{|\{.*"Feature".*\}\s*\n\{': (
        f"a GeoJSON sequence{_NOT_READ}save one FeatureCollection"
    ),
    rb"(?s)\s*<.*<osm[\s>]|\s*<osm[\s>]|....\n\tOSMHeader": f"OpenStreetMap data{_FROM_GIS}",
    rb"(?s)\s*(?=<).*<LandXML": f"LandXML{_FROM_CAD}",
    rb"(?s)\s*(?=<).*<qgis[\s>]": f"a QGIS project{_FROM_CAD}",
    rb"(?s)\s*(?=<)(?!.*<(kml|gpx)).*(opengis\.net/(gml|wfs)|<gml:)": f"GML{_FROM_GIS}",
}
_BY_SUFFIX = {
    "rld rwd ndf": "an NRG logger's raw file: export it as text, with NRG's software",
    "windog": "a Windographer document: export its series as text, or as .tab",
    "hgt bil flt adf dt1 dt2 img": f"a raster{_NOT_READ}save it as GeoTIFF, in a GIS such as QGIS",
    "tif tiff": "not a whole TIFF: download or export it again",
    "owc omwc gwc rwc": "a WAsP wind climate in XML: export it from WAsP as .tab or .lib",
    "wwh wwh3": "a WAsP workspace: export its climate as .tab and its turbine as .wtg",
    "map": f"a map such as WAsP's of height and roughness{_NOT_READ}export its heights as a grid",
    "wws": "a WindPRO or WindSim wind statistic: export it as .tab or .lib",
    "wtg": "a turbine file that is not WAsP's XML, perhaps WindPRO's: export its curves as CSV",
    "trb trbx": "a WindFarmer turbine: export it as WAsP .wtg, or its curves as CSV",
    "tm2": "a TMY2 weather file: use the TMY3 or EPW file of the same station",
    "xlsb numbers": "a spreadsheet that is not .xlsx: save it as .xlsx or CSV",
    "gdbtable": f"part of an Esri file geodatabase{_FROM_GIS}",
    "dgn": f"a MicroStation drawing{_FROM_GIS}",
    "mid": f"part of a MapInfo layer{_FROM_GIS}",
}


def refuse_map(source: Source) -> None:
    """Raises InputError for a map format that is not read, or a shapefile's lone companion."""
    _refuse(source, _MAPS_BY_START)
    if source.name.lower().endswith((".dbf", ".shx", ".prj")):
        raise InputError(f"{source.name} only goes with a shapefile: give the .shp file.")


def refuse_by_start(source: Source) -> None:
    """Raises InputError for any other format that its first bytes give away."""
    _refuse(source, _BY_START)


def refuse_by_suffix(source: Source) -> None:
    """Raises InputError for a known suffix, before a file's numbers are guessed at as a table."""
    suffix = source.name.rpartition(".")[2].lower()
    for suffixes, what in _BY_SUFFIX.items():
        if suffix in suffixes.split():
            raise InputError(f"{source.name} is {what}.")


def _refuse(source: Source, starts: dict[bytes, str]) -> None:
    head = source.data[:3000].removeprefix(b"\xef\xbb\xbf")
    for start, what in starts.items():
        if re.match(start, head):
            raise InputError(f"{source.name} is {what}.")
