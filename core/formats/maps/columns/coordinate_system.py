"""The coordinate system and the unit of a table of positions, from whatever the table says."""

import re

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.formats.maps.common import geometry, projection
from core.formats.maps.common.projection import LON_LAT
from core.formats.options.choices import LENGTH_UNITS
from core.formats.options.questions import AmbiguityError
from core.formats.tables import cells
from core.formats.tables.labels import words
from core.formats.tables.table import Table
from core.scenario.messages import quoted

# Lengths that are not positions.
SIZES = re.compile(r"hub|rotor|height|diam|elev|altitude|depth|naben|hohe|rating|capacity")
_FEET = re.compile(r"\b(us ?)?(ft|feet|foot)(us)?\b")
_SYSTEM_NAME = re.compile(r"(?i)(?:system|crs|projection)\W*?[:=,;\t] *([\w /()+.-]{5,80})")
_UNIT_IS = r"(?m)(?:^|\b(?:in|units?|coordinates) )"
_WIDEST_DEG = 5


def stated_system(
    table: Table, x_at: int, y_at: int, points: Floats, are_angles: bool
) -> str | None:
    """The system that the table states. A unit that it states becomes a choice."""
    context, label = table.context, table.labels[x_at]
    stated = _stated_crs(table, x_at)
    if context.choices.length_unit:
        return stated
    if are_angles and np.abs(points).max() <= 360:
        _check_together(table, points)
        return stated if stated and projection.is_degrees(stated) else LON_LAT
    if unit := _unit(table, x_at, y_at):
        context.choices = context.choices.settled("length_unit", unit)
    if unit or not geometry.looks_like_degrees(points):
        _check_thousands(table, x_at, points)
        return stated if stated and not projection.is_degrees(stated) else None
    if re.search(r"(?i)[\W_]m\b", label.text) and not 0 < np.ptp(points, axis=0).max() < 0.5:
        context.choices = context.choices.settled("length_unit", "m")
    elif not label.role and geometry.is_swapped(points, context) is None:
        cause = f"{table.name} seems to be in degrees, and does not say whether latitude is first"
        raise AmbiguityError(cause, "swap_xy", (True, False))
    elif not (stated or context.choices.crs or context.near) and _could_be_km(points):
        cause = f"The positions in {table.name} could be kilometres, or degrees (--crs EPSG:4326)"
        raise AmbiguityError(cause, "length_unit", list(LENGTH_UNITS))
    return None


def _could_be_km(points: Floats) -> bool:
    """Whether they start near zero and, as degrees, would spread over more than 100 km."""
    return bool(np.abs(points).max() < 10 and np.ptp(points, axis=0).max() > 1)


def _unit(table: Table, x_at: int, y_at: int) -> str | None:
    """From the headings, a column of units, or a line above the table that speaks of units."""
    east, north = (_own_unit(table, at) for at in (x_at, y_at))
    if east and north and east != north:
        raise InputError(f"{table.name} has east in {east} and north in {north}: use one unit.")
    if unit := east or north:
        return None if unit == "m" else unit
    lines = re.findall(r"(?im)^.*(?:unit|coord|plane|projection|dimension).*", table.preamble)
    for at, label in enumerate(table.labels[:200]):
        if words(label.text) in ("unit", "units"):
            lines.append(table.glance(at)[0])
            table.seen.add(at)
    said = "\n".join(line for line in map(words, lines) if not SIZES.search(line))
    if other := re.search(_UNIT_IS + r"(yards|miles|[cm]m)\b", said):
        raise InputError(f"{table.name} is in {other[1]}: give the positions in metres.")
    if _FEET.search(said):
        return "ft"
    return "km" if re.search(_UNIT_IS + r"(km|kilomet\w+)\b", said) else None


def _own_unit(table: Table, at: int) -> str | None:
    heading = " ".join(table.headings[at])
    if re.search(r"[/(\[] ?D\b|(?i:diameters)", heading):
        raise InputError(f"{table.name} is in rotor diameters: give the positions in metres.")
    if (unit := table.unit(at)) in ("km", "ft"):
        return unit
    if _FEET.search(words(heading)):
        return "ft"
    return "m" if re.search(r"\b(m|met(re|er)s?)\b", words(heading)) else None


def _stated_crs(table: Table, x_at: int) -> str | None:
    """The system whose code or name is above the table, in the heading, or in a column."""
    said = f"{table.labels[x_at].text} {table.preamble}"
    for at, label in enumerate(table.labels[:200]):
        name = words(label.text)
        is_code = re.fullmatch(r"(epsg|crs|srid|srs)( code)?", name)
        is_band = all(re.fullmatch(r"\d\d ?[C-X]", cell) for cell in table.glance(at))
        if is_code or ("zone" in name and ("utm" in name or is_band)):
            if len(values := {re.sub(r"\D", "", its) for its in table.texts(at)} - {""}) > 1:
                raise InputError(
                    f"The rows of {table.name} are in more than one {label.text}: "
                    "give them all in one, or in longitude and latitude."
                )
            if is_code and values:
                said = f"EPSG:{values.pop()} {said}"
                table.seen.add(at)
    stated = re.search(r"(?i)epsg\W{0,2}(\d{4,6})", said)
    if stated:
        return f"EPSG:{stated[1]}"
    if re.search(r"(?i)(web|pseudo)\W?mercator", said):
        return "EPSG:3857"
    by_name = _SYSTEM_NAME.search(table.preamble)
    return projection.by_name(by_name[1]) if by_name else None


def _check_thousands(table: Table, x_at: int, points: Floats) -> None:
    """436.200 and 436.700 are more likely 500 m apart than 50 cm."""
    texts, choices = table.glance(x_at), table.context.choices
    is_tiny = 0 < np.ptp(points, axis=0).max() < 30 and not (choices.decimal or choices.length_unit)
    if is_tiny and all(map(cells.reads_two_ways, texts)):
        cause = f"{quoted(texts[0])} in {table.name} could have a decimal mark or a thousands mark"
        raise AmbiguityError(cause, "decimal", ("point", "comma"))


def _check_together(table: Table, points: Floats) -> None:
    apart_deg = np.abs((points - np.sort(points, axis=0)[len(points) // 2] + 180) % 360 - 180)
    if apart_deg.max() > _WIDEST_DEG:
        stray = ", ".join(f"{deg:g}" for deg in points[apart_deg.max(axis=1).argmax()])
        raise InputError(
            f"{table.name} has a position ({stray}) hundreds of kilometres from the others: "
            "check its sign and its order, or remove the row."
        )
