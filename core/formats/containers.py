"""Files that hold others: the sheets of a workbook, and the files of an archive or a folder."""

from collections.abc import Mapping
from pathlib import Path

from core.errors import InputError
from core.formats import alternatives, archive, projection, registry
from core.formats.cases import native, windio
from core.formats.choices import AmbiguityError, Choices, Inquiry
from core.formats.maps import drawing, esri
from core.formats.maps.features import Feature
from core.formats.readings import CaseReading, PartsReading, Reading, parts
from core.formats.recognise import read
from core.formats.source import Bundle, Source, readable_name
from core.formats.tables import workbook
from core.formats.text import decode

_MOST_DATA_FILES = 30
_ASIDE = (".png", ".jpg", ".gif", ".md", ".py")
_LEFT_OUT = "is left out."


def read_folder(folder: Path, ask: Inquiry) -> Reading:
    return _together(archive.gather(folder), readable_name(folder.resolve().name), ask)


def read_zip(source: Source, ask: Inquiry) -> Reading | None:
    if not archive.is_zip(source.data):
        return None
    return _together(archive.unpack(source.data, source.name), source.name, ask)


def read_workbook(source: Source, ask: Inquiry) -> Reading | None:
    if not workbook.is_workbook(source.data):
        return None
    book = workbook.Workbook(source.data, source.name)

    def read_sheet(text: bytes, own: Inquiry) -> Reading:
        return read(Source(source.path, text), own)

    return alternatives.read_one(
        "sheet", list(book.sheets), book.text, read_sheet, source.name, ask
    )


def _together(files: Mapping[str, bytes], name: str, ask: Inquiry) -> Reading:
    """An archive or a folder: its one whole case, or else all its maps and data files."""
    folder = Bundle(files)
    sources = [
        Source(path, data, folder, ask.choices.encoding)
        for path, data in files.items()
        if _is_data_file(path, data)
    ]
    if wanted := ask.choices.member:
        path = folder.find(wanted, "")
        if path is None or (archive.is_zip(files[path]) and not workbook.is_workbook(files[path])):
            raise AmbiguityError(f"{name} has no such file", "member", [s.path for s in sources])
        ask.offer("member", path, [source.path for source in sources])
        return read(Source(path, files[path], folder), ask)
    cases = [source for source in sources if _is_case(source)]
    if len(cases) > 1:
        raise AmbiguityError(f"{name} holds several cases", "member", [s.path for s in cases])
    if cases:
        ask.note(f"The case is read from {cases[0].path}.")
        return read(cases[0], ask)
    _note_set_aside(files, ask)
    found: list[Feature] = []
    others = []
    for source in sources:
        drawn = registry.first_answer(registry.MAPS, source)
        if drawn is None:
            others.append(source)
        elif drawn:
            found += drawn
            drawing.check(found, name)
    if len(others) == 1 and not found:
        ask.choices = _with_projection(others[0], ask.choices)
        return read(others[0], ask)
    readings: dict[str, Reading] = {name: drawing.understood(found, name, ask)} if found else {}
    readings |= _each(others, name, ask)
    if not readings:
        reasons = [note for note in ask.notes if _LEFT_OUT in note][:3]
        cause = f"{name} holds no wind, turbine, layout or map that can be read"
        raise InputError(" ".join([f"{cause}: try its files singly.", *reasons]))
    return _merged(readings, name)


def _note_set_aside(files: Mapping[str, bytes], ask: Inquiry) -> None:
    """Names pictures, and the attributes of a layer whose shapes were not packed with them."""
    lower = {path.lower() for path in files}
    aside = [
        readable_name(path)
        for path in files
        if path.lower().endswith(_ASIDE)
        or (path.lower().endswith(".dbf") and f"{path[:-4].lower()}.shp" not in lower)
    ]
    if aside:
        ask.note(f"Files not used: {', '.join(aside[:10])}{', and more' if aside[10:] else ''}.")


def _with_projection(source: Source, choices: Choices) -> Choices:
    """A GIS may save a table of positions with a .prj file beside it."""
    prj = None if choices.crs else esri.sidecar(source, ".prj")
    return choices.changed(crs=projection.canonical(decode(prj).strip())) if prj else choices


def _each(sources: list[Source], name: str, ask: Inquiry) -> dict[str, Reading]:
    if len(sources) > _MOST_DATA_FILES:
        raise AmbiguityError(f"{name} holds many files", "member", [s.path for s in sources])
    readings = {}
    for source in sources:
        attempt = ask.about(_with_projection(source, ask.choices))
        try:
            readings[source.path] = read(source, attempt)
            ask.adopt(attempt, f"{source.name}: ")
        except InputError as error:
            ask.note(f"{source.name} {_LEFT_OUT} {error}")
    reached = {path for source in sources for path in source.reached}
    return {path: reading for path, reading in readings.items() if path not in reached}


def _merged(readings: Mapping[str, Reading], name: str) -> Reading:
    first, *others = readings.values()
    if isinstance(first, CaseReading) and not others:
        return first
    every = [part for reading in readings.values() for part in parts(reading)]
    kinds = [part.facts["kind"] for part in every]
    if len(set(kinds)) < len(kinds):
        cause = f"{name} holds several files of the same kind"
        raise AmbiguityError(cause, "member", [path for path in readings if path != name])
    return PartsReading(tuple(every))


def _is_data_file(path: str, data: bytes) -> bool:
    """Not a shapefile's companion or a picture, nor an archive, which is unpacked already."""
    is_aside = path.lower().endswith(esri.SIDECARS + _ASIDE)
    return not is_aside and (workbook.is_workbook(data) or not archive.is_zip(data))


def _is_case(source: Source) -> bool:
    return source.is_text and (windio.is_system(source) or native.is_scenario(source))
