"""Tells from a file's content what it is, and hands it to the reader of that format."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from shapely.errors import GEOSException

from core.errors import InputError
from core.formats import registry
from core.formats.files import refusals, unsupported
from core.formats.files.source import Source
from core.formats.maps.common import map_builder, other_farms
from core.formats.options.choices import GRID_KINDS
from core.formats.options.context import ReadContext
from core.formats.parsed import plausibility
from core.formats.parsed.content import Parsed, ParsedParts, ParsedScenario, ParsedWind, Part
from core.formats.tables import text_tables


class UnknownFormatError(InputError):
    """No reader knows the file."""


def read_path(path: str | Path, context: ReadContext) -> Parsed:
    """The content of a file or a folder on the user's own disk."""
    if Path(path).is_dir():
        from core.formats.containers.archive import read_folder  # It comes back here for each file.

        return read_folder(Path(path), context)
    return read(Source.on_disk(path), context)


def read(source: Source, context: ReadContext) -> Parsed:
    """The content of a file in any known format. Its assumptions are noted in `context`."""
    refusals.check_size(len(source.data), source.name)
    if context.choices.kind == "other_turbines":
        layout = context.about(context.choices.changed(kind="layout"))
        try:
            parsed = read(source, layout)
        finally:
            context.adopt(layout)
        return other_farms.as_others(parsed, source.name, context)
    try:
        # Absurd figures overflow on their way to the checks that refuse them.
        with np.errstate(all="ignore"):
            return _sheared(_read(source, context), context)
    except GEOSException:
        raise InputError(f"{source.name} has shapes that cannot be mended: redraw them.") from None


def _read(source: Source, context: ReadContext) -> Parsed:
    """Tries containers, maps, known texts and tables, in that order."""
    source.encoding = context.choices.encoding
    if source.data.startswith(b"PK"):  # Not every zip is an archive.
        unsupported.refuse_by_start(source)
        unsupported.refuse_by_suffix(source)
    if parsed := registry.first_answer(registry.BINARY, source, context):
        return parsed
    unsupported.refuse_map(source)
    if source.is_text and (guessed := source.decoded[1]):
        context.note(f"The text is not UTF-8, and is read as {guessed}.")
        context.offer("encoding", guessed)
    if (features := registry.first_answer(registry.MAPS, source)) is not None:
        return map_builder.build_map(features, source.name, context)
    unsupported.refuse_by_start(source)
    if not source.is_text:
        unsupported.refuse_by_suffix(source)
    if not source.utf8 or source.utf8.isspace():
        raise InputError(f"{source.name} is empty: choose the file that holds the data.")
    parsed = registry.first_answer(registry.TEXT, source, context) or _table(source, context)
    plausibility.check(parsed, source.name, context, is_written=_is_own(source))
    return parsed


def _is_own(source: Source) -> bool:
    """Whether this is a scenario, or a part of one, in Wakewise's own format."""
    from core.formats.cases.native import (
        scenario as native,  # It comes back here for the files that it points to.
    )

    return native.is_scenario(source) or source.is_document("states", "sectors", "diameter_m")


def _sheared(parsed: Parsed, context: ReadContext) -> Parsed:
    """With the chosen shear on its wind, unless that is at the hub or has it already."""
    if isinstance(parsed, ParsedParts):
        return ParsedParts(tuple(_sheared_part(part, context) for part in parsed.parts))
    if not isinstance(parsed, ParsedScenario):
        return _sheared_part(parsed, context)
    wind, hub_height_m = parsed.scenario.wind, parsed.scenario.turbine.hub_height_m
    for its in [part.wind for part in wind.blend] or [wind]:
        if its.height_m and its.height_m != hub_height_m:
            context.note(
                f"The wind at {its.height_m:g} m is scaled to the hub at {hub_height_m:g} m with a "
                f"shear of {its.shear_exponent:g}, which multiplies its speeds by "
                f"{its.hub_factor(hub_height_m):.3f}."
            )
    return parsed


def _sheared_part(part: Part, context: ReadContext) -> Part:
    if (
        not (isinstance(part, ParsedWind) and part.wind.height_m)
        or "shear_exponent" in context.offers
    ):
        return part
    wind = part.wind
    if context.choices.shear_exponent is not None:
        wind = wind.changed(shear_exponent=context.choices.shear_exponent)
    context.note(f"Speeds are scaled to the hub's height with a shear of {wind.shear_exponent:g}.")
    context.offer("shear_exponent", wind.shear_exponent)
    return replace(part, wind=wind)


def _table(source: Source, context: ReadContext) -> Parsed:
    unsupported.refuse_by_suffix(source)
    if context.choices.kind in GRID_KINDS:
        raise UnknownFormatError(
            f"{source.name} is not a grid that Wakewise knows: save it as a GeoTIFF, or as a "
            "Surfer or Esri ASCII grid."
        )
    is_text = not (source.is_xml or source.is_nested)
    if parsed := text_tables.read(source.utf8, source.name, context) if is_text else None:
        return parsed
    if source.is_nested:
        _ = source.document  # A fault in its syntax, or a limit, is the more useful answer.
    _ = source.xml
    raise UnknownFormatError(
        f"{source.name} is not a wind, turbine, layout, map or scenario file that Wakewise "
        "knows: save it as a CSV table with a header, or as GeoJSON."
    )
