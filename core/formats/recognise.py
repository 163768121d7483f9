"""Tells from a file's content what it is, and hands it to the reader of that format."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from shapely.errors import GEOSException

from core.errors import InputError
from core.formats import refusals, registry
from core.formats.choices import AmbiguityError, Inquiry
from core.formats.maps import drawing
from core.formats.readings import CaseReading, Part, PartsReading, Reading, WindReading
from core.formats.source import Source
from core.formats.tables.table import Table

_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old or protected Excel file: save it as .xlsx or CSV",
    b"%PDF": "a PDF: copy its table into a spreadsheet, and save that as CSV",
    b"\x89HDF": "NetCDF or HDF: export the series at your site as CSV",
    b"CDF\x01": "NetCDF: export the series at your site as CSV",
    b"CDF\x02": "NetCDF: export the series at your site as CSV",
    b"SQLite": "a GeoPackage or database: export its layers as GeoJSON",
    b"\x1f\x8b": "packed with gzip: unpack it first",
    b"\x89PNG": "a picture: give the figures themselves, as CSV or GeoJSON",
    b"\xff\xd8\xff": "a picture: give the figures themselves, as CSV or GeoJSON",
}


class UnknownFormatError(InputError):
    """No reader knows the file."""


def read_path(path: str | Path, ask: Inquiry) -> Reading:
    """A file or a folder on the user's own disk."""
    if Path(path).is_dir():
        from core.formats.containers import read_folder  # It comes back here for each file.

        return read_folder(Path(path), ask)
    return read(Source.on_disk(path), ask)


def read(source: Source, ask: Inquiry) -> Reading:
    refusals.check_size(len(source.data), source.name)
    try:
        # Absurd figures overflow on their way to the checks that refuse them.
        with np.errstate(all="ignore"):
            return _sheared(_read(source, ask), ask)
    except GEOSException:
        raise InputError(f"{source.name} has shapes that cannot be mended: redraw them.") from None


def _read(source: Source, ask: Inquiry) -> Reading:
    source.encoding = ask.choices.encoding
    if reading := registry.first_answer(registry.BINARY, source, ask):
        return reading
    if source.is_text and (guessed := source.decoded[1]):
        ask.note(f"The text is not UTF-8, and is read as {guessed}.")
        ask.offer("encoding", guessed)
    if (features := registry.first_answer(registry.MAPS, source)) is not None:
        return drawing.understood(features, source.name, ask)
    for start, what in _UNREAD.items():
        if source.data.startswith(start):
            raise InputError(f"{source.name} is {what}.")
    if not source.utf8 or source.utf8.isspace():
        raise InputError(f"{source.name} is empty: choose the file that holds the data.")
    return registry.first_answer(registry.TEXT, source, ask) or _table(source, ask)


def _sheared(reading: Reading, ask: Inquiry) -> Reading:
    """With the chosen shear on its wind, unless that is at the hub or has it already."""
    if isinstance(reading, PartsReading):
        return PartsReading(tuple(_sheared_part(part, ask) for part in reading.parts))
    return reading if isinstance(reading, CaseReading) else _sheared_part(reading, ask)


def _sheared_part(part: Part, ask: Inquiry) -> Part:
    if not (isinstance(part, WindReading) and part.wind.height_m) or "shear_exponent" in ask.offers:
        return part
    wind = part.wind
    if ask.choices.shear_exponent is not None:
        wind = wind.changed(shear_exponent=ask.choices.shear_exponent)
    ask.note(f"Speeds are scaled to the hub's height with a shear of {wind.shear_exponent:g}.")
    ask.offer("shear_exponent", wind.shear_exponent)
    return replace(part, wind=wind)


def _table(source: Source, ask: Inquiry) -> Reading:
    is_text = not (source.is_xml or source.is_nested)
    table = Table.parse(source.utf8, source.name, ask) if is_text else None
    if table is None:
        if source.is_nested:
            _ = source.document  # A fault in its syntax, or a limit, is the more useful answer.
        _ = source.xml
        raise UnknownFormatError(
            f"{source.name} is not a wind, turbine, layout, map or scenario file that Wakewise "
            "knows: save it as a CSV table with a header, or as GeoJSON."
        )
    if reading := registry.first_answer(registry.TABLES, table, ask):
        return reading
    cause = f"The columns of {source.name} do not show what it holds"
    raise AmbiguityError(cause, "kind", ("wind", "turbine", "layout", "homes", "site"))
