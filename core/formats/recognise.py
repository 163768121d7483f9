"""Tells from a file's content what it is, and hands it to the reader of that format."""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
from shapely.errors import GEOSException

from core.errors import InputError
from core.formats import archive, refusals
from core.formats.cases import iea37, native, windio
from core.formats.choices import AmbiguityError, Inquiry
from core.formats.maps import drawing, esri, point_table
from core.formats.maps.features import Feature
from core.formats.readings import PartsReading, Reading, WindReading, parts
from core.formats.source import Bundle, Source
from core.formats.tables import workbook
from core.formats.tables.table import Table
from core.formats.turbine import curve_table, floris, wasp_wtg
from core.formats.wind import open_meteo, rose_grid, rose_table, sam_srw, series, wasp_lib, wasp_tab

_READERS: tuple[Callable[[Source, Inquiry], Reading | None], ...] = (
    drawing.read,
    lambda source, ask: native.read(source, ask, read),
    iea37.read,
    windio.read,
    floris.read,
    open_meteo.read,
    wasp_wtg.read,
    wasp_lib.read,
    wasp_tab.read,
)
_TABLE_READERS: tuple[Callable[[Table, Inquiry], Reading | None], ...] = (
    point_table.read_labelled,
    sam_srw.read,
    rose_grid.read,
    rose_table.read,
    curve_table.read,
    series.read,
    point_table.read_bare,
)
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
_MOST_DATA_FILES = 30


def read_path(path: str | Path, ask: Inquiry) -> Reading:
    """A file or a folder on the user's own disk."""
    if Path(path).is_dir():
        return _together(archive.gather(Path(path)), Path(path).resolve().name, ask)
    return read(Source.on_disk(path), ask)


def read(source: Source, ask: Inquiry) -> Reading:
    refusals.check_size(len(source.data), source.name)
    try:
        # Absurd figures overflow on their way to the checks that refuse them.
        with np.errstate(all="ignore"):
            return _read(source, ask)
    except GEOSException:
        raise InputError(f"{source.name} has shapes that cannot be mended: redraw them.") from None


def _read(source: Source, ask: Inquiry) -> Reading:
    if workbook.is_workbook(source.data):
        return _workbook(source, ask)
    if archive.is_zip(source.data):
        return _together(archive.unpack(source.data, source.name), source.name, ask)
    for start, what in _UNREAD.items():
        if source.data.startswith(start):
            raise InputError(f"{source.name} is {what}.")
    if not esri.is_shapefile(source):
        source.encoding = ask.choices.encoding
        if not source.utf8 or source.utf8.isspace():
            raise InputError(f"{source.name} is empty: choose the file that holds the data.")
        if guessed := source.decoded[1]:
            ask.note(f"The text is not UTF-8, and is read as {guessed}.")
            ask.offer("encoding", guessed)
    for reader in _READERS:
        if reading := reader(source, ask):
            break
    reading = reading or _table(source, ask)
    return _sheared(reading, ask) if isinstance(reading, WindReading) else reading


def _sheared(reading: WindReading, ask: Inquiry) -> WindReading:
    wind = reading.wind
    if not wind.height_m:
        return reading
    if ask.choices.shear_exponent is not None:
        wind = wind.changed(shear_exponent=ask.choices.shear_exponent)
    ask.note(f"Speeds are scaled to the hub's height with a shear of {wind.shear_exponent:g}.")
    ask.offer("shear_exponent", wind.shear_exponent)
    return WindReading(wind, reading.extra)


def _table(source: Source, ask: Inquiry) -> Reading:
    is_text = not (source.is_xml or source.is_nested)
    table = Table.parse(source.utf8, source.name, ask) if is_text else None
    if table is None:
        if source.is_nested:
            _ = source.document  # A fault in its syntax, or a limit, is the more useful answer.
        _ = source.xml
        raise InputError(
            f"{source.name} is not a wind, turbine, layout, map or scenario file that Wakewise "
            "knows: save it as a CSV table with a header, or as GeoJSON."
        )
    for reader in _TABLE_READERS:
        if reading := reader(table, ask):
            return reading
    cause = f"The columns of {source.name} do not show what it holds"
    raise AmbiguityError(cause, "kind", ("wind", "turbine", "layout", "homes", "site"))


def _workbook(source: Source, ask: Inquiry) -> Reading:
    """The sheet that is asked for, or else the first one that can be read."""
    book, wanted = workbook.Workbook(source.data, source.name), ask.choices.sheet
    titles = [title for title in book.sheets if not wanted or title.lower() == wanted.lower()]
    if not titles:
        raise AmbiguityError(f"{source.name} has no such sheet", "sheet", list(book.sheets))
    failures = []
    for title in titles[:_MOST_DATA_FILES]:
        attempt = ask.about(ask.choices)
        try:
            reading = _read(Source(source.path, book.text(title)), attempt)
        except InputError as error:
            failures.append(error)
            continue
        if len(book.sheets) > 1:
            ask.note(f"Of {len(book.sheets)} sheets, '{title}' is read.")
            ask.offer("sheet", title, list(book.sheets))
        ask.adopt(attempt)
        return reading
    if len(book.sheets) > 1:
        ask.offer("sheet", wanted, list(book.sheets))
    raise next((error for error in failures if isinstance(error, AmbiguityError)), failures[0])


def _together(files: Mapping[str, bytes], name: str, ask: Inquiry) -> Reading:
    """An archive or a folder: its one whole case, or else all its maps and data files."""
    folder = Bundle(files)
    sources = [
        Source(path, data, folder) for path, data in files.items() if is_data_file(path, data)
    ]
    if wanted := ask.choices.member:
        path = folder.find(wanted, "")
        if path is None or (archive.is_zip(files[path]) and not workbook.is_workbook(files[path])):
            raise AmbiguityError(f"{name} has no such file", "member", [s.path for s in sources])
        ask.offer("member", path, [source.path for source in sources])
        return read(Source(path, files[path], folder), ask)
    cases = [source for source in sources if is_case(source)]
    if len(cases) > 1:
        raise AmbiguityError(f"{name} holds several cases", "member", [s.path for s in cases])
    if cases:
        ask.note(f"The case is read from {cases[0].path}.")
        return read(cases[0], ask)
    found: list[Feature] = []
    others = []
    for source in sources:
        drawn = drawing.features_of(source) if esri.is_shapefile(source) or source.is_text else None
        found += drawn or []
        others += [source] if drawn is None else []
        if found:
            drawing.check(found, name)
    if len(others) == 1 and not found:
        return read(others[0], ask)
    readings = {name: drawing.understood(found, name, ask)} if found else {}
    return _merged(readings | _each(others, name, ask), name)


def _each(sources: list[Source], name: str, ask: Inquiry) -> dict[str, Reading]:
    if len(sources) > _MOST_DATA_FILES:
        raise AmbiguityError(f"{name} holds many files", "member", [s.path for s in sources])
    readings = {}
    for source in sources:
        attempt = ask.about(ask.choices)
        try:
            readings[source.path] = read(source, attempt)
            ask.adopt(attempt, f"{source.name}: ")
        except InputError as error:
            ask.note(f"{source.name} is left out. {error}")
    reached = {path for source in sources for path in source.reached}
    return {path: reading for path, reading in readings.items() if path not in reached}


def _merged(readings: Mapping[str, Reading], name: str) -> Reading:
    if not readings:
        raise InputError(
            f"{name} holds no wind, turbine, layout or map that can be read: try its files singly."
        )
    every = [part for reading in readings.values() for part in parts(reading)]
    kinds = [part.facts["kind"] for part in every]
    if len(set(kinds)) < len(kinds):
        cause = f"{name} holds several files of the same kind"
        raise AmbiguityError(cause, "member", [path for path in readings if path != name])
    return PartsReading(tuple(every))


def is_data_file(path: str, data: bytes) -> bool:
    """Not a shapefile's companion or a picture, nor an archive, which is unpacked already."""
    is_aside = path.lower().endswith((*esri.SIDECARS, ".png", ".jpg", ".gif", ".md", ".py"))
    return not is_aside and (workbook.is_workbook(data) or not archive.is_zip(data))


def is_case(source: Source) -> bool:
    return source.is_text and (windio.is_system(source) or native.is_scenario(source))
