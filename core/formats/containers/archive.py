"""A zip archive or a folder, whose files are read together."""

from collections.abc import Mapping
from pathlib import Path

from core.errors import InputError
from core.formats import registry
from core.formats.cases.native import scenario as native
from core.formats.cases.windio import system as windio
from core.formats.files import unpacking, xlsx
from core.formats.files.encoding import decode
from core.formats.files.folders import MemoryFolder
from core.formats.files.source import Source, readable_name
from core.formats.maps import esri_shapefile
from core.formats.maps.common import map_builder, projection
from core.formats.maps.common.features import Feature
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import Parsed, ParsedParts, ParsedScenario, kind_of, parts
from core.formats.recognise import read

_MOST_DATA_FILES = 30
_ASIDE = (".png", ".jpg", ".gif", ".md", ".py", ".tfw", ".aux.xml", ".ovr")
_LEFT_OUT = "is left out."


def read_folder(folder: Path, context: ReadContext) -> Parsed:
    return _together(unpacking.gather(folder), readable_name(folder.resolve().name), context)


def read_zip(source: Source, context: ReadContext) -> Parsed | None:
    if not unpacking.is_zip(source.data):
        return None
    return _together(unpacking.unpack(source.data, source.name), source.name, context)


def _together(files: Mapping[str, bytes], name: str, context: ReadContext) -> Parsed:
    """An archive or a folder: its one whole case, or else all its maps and data files."""
    folder = MemoryFolder(files)
    sources = [
        Source(path, data, folder, context.choices.encoding)
        for path, data in files.items()
        if _is_data_file(path, data)
    ]
    if wanted := context.choices.member:
        path = folder.find(wanted, "")
        if path is None or (unpacking.is_zip(files[path]) and not xlsx.is_workbook(files[path])):
            raise AmbiguityError(f"{name} has no such file", "member", [s.path for s in sources])
        context.offer("member", path, [source.path for source in sources])
        return read(Source(path, files[path], folder), context)
    cases = [source for source in sources if _is_case(source)]
    if len(cases) > 1:
        raise AmbiguityError(f"{name} holds several cases", "member", [s.path for s in cases])
    if cases:
        context.note(f"The case is read from {cases[0].path}.")
        return read(cases[0], context)
    _note_set_aside(files, context)
    found: list[Feature] = []
    others = []
    for source in sources:
        drawn = registry.first_answer(registry.MAPS, source)
        if drawn is None:
            others.append(source)
        elif drawn:
            found += drawn
            map_builder.check(found, name)
    if len(others) == 1 and not found:
        context.choices = _with_projection(others[0], context.choices)
        return read(others[0], context)
    parsed_files: dict[str, Parsed] = (
        {name: map_builder.build_map(found, name, context)} if found else {}
    )
    parsed_files |= _each(others, name, context)
    if not parsed_files:
        reasons = [note for note in context.notes if _LEFT_OUT in note][:3]
        cause = f"{name} holds no wind, turbine, layout or map that can be read"
        raise InputError(" ".join([f"{cause}: try its files singly.", *reasons]))
    return _merged(parsed_files, name)


def _note_set_aside(files: Mapping[str, bytes], context: ReadContext) -> None:
    """Names pictures, and the attributes of a layer whose shapes were not packed with them."""
    lower = {path.lower() for path in files}
    aside = [
        readable_name(path)
        for path in files
        if path.lower().endswith(_ASIDE)
        or (path.lower().endswith(".dbf") and f"{path[:-4].lower()}.shp" not in lower)
    ]
    if aside:
        context.note(
            f"Files not used: {', '.join(aside[:10])}{', and more' if aside[10:] else ''}."
        )


def _with_projection(source: Source, choices: Choices) -> Choices:
    """A GIS may save a table of positions with a .prj file beside it."""
    prj = None if choices.crs else esri_shapefile.sidecar(source, ".prj")
    return choices.changed(crs=projection.canonical(decode(prj).strip())) if prj else choices


def _each(sources: list[Source], name: str, context: ReadContext) -> dict[str, Parsed]:
    if len(sources) > _MOST_DATA_FILES:
        raise AmbiguityError(f"{name} holds many files", "member", [s.path for s in sources])
    parsed_files = {}
    for source in sources:
        attempt = context.about(_with_projection(source, context.choices))
        try:
            parsed_files[source.path] = read(source, attempt)
            context.adopt(attempt, f"{source.name}: ")
        except InputError as error:
            context.note(f"{source.name} {_LEFT_OUT} {error}")
    reached = {path for source in sources for path in source.reached}
    return {path: parsed for path, parsed in parsed_files.items() if path not in reached}


def _merged(parsed_files: Mapping[str, Parsed], name: str) -> Parsed:
    first, *others = parsed_files.values()
    if isinstance(first, ParsedScenario) and not others:
        return first
    every = [part for parsed in parsed_files.values() for part in parts(parsed)]
    kinds = list(map(kind_of, every))
    if len(set(kinds)) < len(kinds):
        cause = f"{name} holds several files of the same kind"
        raise AmbiguityError(cause, "member", [path for path in parsed_files if path != name])
    return ParsedParts(tuple(every))


def _is_data_file(path: str, data: bytes) -> bool:
    """Not a shapefile's companion or a picture, nor an archive, which is unpacked already."""
    is_aside = path.lower().endswith(esri_shapefile.SIDECARS + _ASIDE)
    return not is_aside and (xlsx.is_workbook(data) or not unpacking.is_zip(data))


def _is_case(source: Source) -> bool:
    return source.is_text and (windio.is_system(source) or native.is_scenario(source))
