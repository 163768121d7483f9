"""Formats that Wakewise knows and does not read, and what to do with each instead."""

import re

from core.errors import InputError
from core.formats.files.source import Source

_SERIES = "export the series at your site as CSV"
_PICTURE = "a picture: give the figures themselves, as CSV or GeoJSON"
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
    rb"SQLite": "a GeoPackage or database: export its layers as GeoJSON",
    rb"\x1f\x8b": "packed with gzip: unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ": "a 7z, RAR, bzip2 or xz archive: unpack it first",
    rb"\x89PNG|\xff\xd8\xff": _PICTURE,
    rb"II\*\x00|MM\x00\*": "a TIFF or GeoTIFF: give the figures at your site, as CSV or GeoJSON",
    rb"(\d{12} )?(METAR |SPECI )?[A-Z]{4} \d{6}Z ": "METAR reports: fetch them decoded, as CSV",
}
_WASP_CLIMATE = "a WAsP wind climate in XML: export it from WAsP as .tab or .lib"
_BY_SUFFIX = {
    "rld rwd ndf": "an NRG logger's raw file: export it as text, with NRG's software",
    "windog": "a Windographer document: export its series as text, or as .tab",
    "wrg rsf": "a wind resource grid: export the climate at your site as .tab",
    "owc omwc gwc rwc": _WASP_CLIMATE,
    "wwh wwh3": "a WAsP workspace: export its climate as .tab and its turbine as .wtg",
    "wws": "a WindPRO or WindSim wind statistic: export it as .tab or .lib",
    "wtg": "a turbine file that is not WAsP's XML, perhaps WindPRO's: export its curves as CSV",
    "trb trbx": "a WindFarmer turbine: export it as WAsP .wtg, or its curves as CSV",
    "tm2": "a TMY2 weather file: use the TMY3 or EPW file of the same station",
    "xlsb numbers": "a spreadsheet that is not .xlsx: save it as .xlsx or CSV",
}


def refuse_by_start(source: Source) -> None:
    for start, what in _BY_START.items():
        if re.match(start, source.data[:200]):
            raise InputError(f"{source.name} is {what}.")


def refuse_by_suffix(source: Source) -> None:
    """For a file that no reader has claimed, before its numbers are guessed at as a table."""
    suffix = source.name.rpartition(".")[2].lower()
    for suffixes, what in _BY_SUFFIX.items():
        if suffix in suffixes.split():
            raise InputError(f"{source.name} is {what}.")
