"""Weather files whose wind is known by its place in the row, with no header to name it."""

import re
from typing import NamedTuple

from core.errors import InputError
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.tables.table import Table
from core.formats.wind import series


class _Layout(NamedTuple):
    """How to know one weather format, and where its rows keep the wind."""

    name: str
    sign: bytes  # A pattern for the start of the file.
    row: bytes  # A pattern for a row, with a group for each cell of the header.
    header: str


_LAYOUTS = (
    _Layout(
        "an EnergyPlus weather file (EPW)",
        rb'"?LOCATION"?,(?:.*\n){1,9}"?DATA PERIODS',
        rb"(\d{4}),(\d+),(\d+),(\d+),(\d+),(?:[^,\n]*,){15}([^,\n]*),([^,\n]*)",
        "Year,Month,Day,Hour,Minute,Direction (deg),Speed (m/s)",
    ),
    _Layout(
        "NOAA's Integrated Surface Database",
        rb'"?STATION"?,"?DATE"?,.*\bWND\b',
        rb'"?(\w+)"?,"?([^",]+)"?,.*?"(\d{3},\w,[A-Z9]),(\d{4}),\w"',
        "Station,Date,Direction (deg),Speed (0.1 m/s)",
    ),
    _Layout(
        "NOAA's Integrated Surface Database",
        rb"\d{27}\w[-+]\d{5}[-+]\d{6}",
        rb"\d{4}(\d{11})(\d{12}).{33}(\d{3}\w[A-Z9])(\d{4})",
        "Station,Date,Direction (deg),Speed (0.1 m/s)",
    ),
    _Layout(
        "NOAA's ISD-Lite",
        rb"\d{4} \d\d \d\d \d\d(?:[ \d-]{5}\d){8}\n",
        rb"(\d{4}) (\d\d) (\d\d) (\d\d).{18}(.{6})(.{6})",
        "Year,Month,Day,Hour,Direction (deg),Speed (0.1 m/s)",
    ),
    _Layout(
        "Meteostat's bulk data",
        rb"\d{4}-\d\d-\d\d,\d\d(?:,[-\d.]*){7},[\d.]*,(?:(?:9\d\d|10\d\d)[\d.]*)?(?:,[\d.]*){2}\n",
        rb"([\d-]+),(\d+),(?:[^,\n]*,){5}([^,\n]*),([^,\n]*)",
        "Date,Hour,Direction (deg),Speed (km/h)",
    ),
)
# In the Integrated Surface Database a direction comes with two codes, of which V is "variable".
_VARIABLE = re.compile(rb"\t999,?\w,?V\t")
_CODES = re.compile(rb"\t(\d{3}),?\w,?[A-Z9]\t(?=\d{4}\n)")


def read(source: Source, context: ReadContext) -> ParsedWind | None:
    start = source.utf8[:20_000].lstrip()
    layout = next((its for its in _LAYOUTS if re.match(its.sign, start)), None)
    if layout is None or not context.allows("wind"):
        return None
    rows = re.finditer(rb"(?m)^" + layout.row, source.utf8)
    body = b"".join(b"\t".join(row.groups()) + b"\n" for row in rows)
    body = _CODES.sub(rb"\t\1\t", _VARIABLE.sub(b"\tVRB\t", body))
    top = "Measurement height: 10 m\n" + layout.header.replace(",", "\t") + "\n"
    table = Table.parse(top.encode() + body, source.name, context)
    if table is None:
        raise InputError(f"{source.name} is {layout.name}, with no rows of wind: fetch it again.")
    context.note(f"Read as {layout.name}, of which only the wind is used.")
    return series.read(table, context)
