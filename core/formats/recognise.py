"""Tells from a file's content what it is, and hands it to the reader of that format."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from shapely.errors import GEOSException

from core.errors import InputError
from core.formats import plausible, refusals, registry, unread
from core.formats.choices import Inquiry
from core.formats.maps import drawing
from core.formats.readings import CaseReading, Part, PartsReading, Reading, WindReading
from core.formats.source import Source
from core.formats.tables import reading as tables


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
    if source.data.startswith(b"PK"):  # Not every zip is an archive.
        unread.refuse_by_start(source)
        unread.refuse_by_suffix(source)
    if reading := registry.first_answer(registry.BINARY, source, ask):
        return reading
    if source.is_text and (guessed := source.decoded[1]):
        ask.note(f"The text is not UTF-8, and is read as {guessed}.")
        ask.offer("encoding", guessed)
    if (features := registry.first_answer(registry.MAPS, source)) is not None:
        return drawing.understood(features, source.name, ask)
    unread.refuse_by_start(source)
    if not source.is_text:
        unread.refuse_by_suffix(source)
    if not source.utf8 or source.utf8.isspace():
        raise InputError(f"{source.name} is empty: choose the file that holds the data.")
    reading = registry.first_answer(registry.TEXT, source, ask) or _table(source, ask)
    plausible.check(reading, source.name, ask, is_written=_is_own(source))
    return reading


def _is_own(source: Source) -> bool:
    """Whether this is a scenario, or a part of one, in Wakewise's own format."""
    from core.formats.cases import native  # It comes back here for the files that it points to.

    return native.is_scenario(source) or source.is_document("states", "sectors", "diameter_m")


def _sheared(reading: Reading, ask: Inquiry) -> Reading:
    """With the chosen shear on its wind, unless that is at the hub or has it already."""
    if isinstance(reading, PartsReading):
        return PartsReading(tuple(_sheared_part(part, ask) for part in reading.parts))
    if not isinstance(reading, CaseReading):
        return _sheared_part(reading, ask)
    wind, hub_height_m = reading.scenario.wind, reading.scenario.turbine.hub_height_m
    for its in [part.wind for part in wind.blend] or [wind]:
        if its.height_m and its.height_m != hub_height_m:
            ask.note(
                f"The wind at {its.height_m:g} m is scaled to the hub at {hub_height_m:g} m with a "
                f"shear of {its.shear_exponent:g}, which multiplies its speeds by "
                f"{its.hub_factor(hub_height_m):.3f}."
            )
    return reading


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
    unread.refuse_by_suffix(source)
    is_text = not (source.is_xml or source.is_nested)
    if reading := tables.read(source.utf8, source.name, ask) if is_text else None:
        return reading
    if source.is_nested:
        _ = source.document  # A fault in its syntax, or a limit, is the more useful answer.
    _ = source.xml
    raise UnknownFormatError(
        f"{source.name} is not a wind, turbine, layout, map or scenario file that Wakewise "
        "knows: save it as a CSV table with a header, or as GeoJSON."
    )
