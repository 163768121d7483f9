"""The formats that are read: one line for each, naming a function under `core.formats`.

A file goes to each reader in turn, and a reader gives None for a format that is not its own. So one
that knows its format by a sure sign comes before one that guesses."""

from collections.abc import Sequence
from pkgutil import resolve_name
from typing import Any

# read(source, context) -> Parsed, from the bytes in `source.data`.
BINARY = (
    "containers.workbook:read_workbook",
    "containers.archive:read_zip",
    "grids.geotiff:read",
    "grids.surfer:read_binary",
)
# features_of(source) -> list[Feature]. The maps of an archive or a folder are read as one.
MAPS = (
    "maps.esri_shapefile:features_of",
    "maps.esri_json:features_of",
    "maps.geojson:features_of",
    "maps.geopackage:features_of",
    "maps.gpx:features_of",
    "maps.kml:features_of",
)
# read(source, context) -> Parsed, from `source.utf8`, `source.document` or `source.xml`.
TEXT = (
    "grids.esri_ascii:read",
    "grids.surfer:read_text",
    "cases.native.scenario:read",
    "cases.iea37:read",
    "cases.windio.system:read",
    "turbine.floris:read",
    "grids.wasp_resource:read",
    "wind.open_meteo:read",
    "wind.weather_files:read",
    "turbine.wasp_wtg:read",
    "turbine.wasp_pow:read",
    "wind.wasp_lib:read",
    "wind.wasp_tab:read",
    "maps.wkt_table:read",
    "maps.position_cells:read",
)
# read(table, context) -> Parsed.
TABLES = (
    "maps.point_table:read_labelled",
    "wind.sam_srw:read",
    "wind.rose_matrix:read",
    "wind.rose_table:read",
    "turbine.curve_table:read",
    "wind.series:read",
    "maps.point_table:read_bare",
)


def first_answer(readers: Sequence[str], *arguments: Any) -> Any:
    """What the first reader that knows the format makes of it, or None."""
    answers = (resolve_name(f"core.formats.{reader}")(*arguments) for reader in readers)
    return next((answer for answer in answers if answer is not None), None)
