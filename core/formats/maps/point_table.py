"""A table of positions, in metres or degrees: a layout, homes, or the corners of an area."""

import math
import re
from collections.abc import Sequence

import numpy as np
import shapely

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.choices import AmbiguityError, Inquiry
from core.formats.maps import drawing, grounding
from core.formats.maps.features import Feature
from core.formats.maps.layers import MapReading
from core.formats.projection import LON_LAT
from core.formats.tables import cells
from core.formats.tables.dialect import is_data
from core.formats.tables.labels import Label, words
from core.formats.tables.table import Table
from core.scenario.messages import quoted

_KINDS = ("layout", "homes", "site", "exclusions")
_NOT_POSITIONS = ("speed", "direction", "share", "power", "ct", "cp")
_CLOSEST_M = 30
_WIDEST_DEG = 5
_OUTLINE = re.compile(r"(?i)boundar|outline|perimet|corner|vertices|polygon")
_HOMES = re.compile(r"(?i)home|hous|dwelling|recept|address")


def read_labelled(table: Table, ask: Inquiry) -> MapReading | None:
    """A table whose header names its coordinates. A series may name where it was measured."""
    is_wind = (table.find("direction") and table.find("speed")) or (
        table.find("u") and table.find("v")
    )
    if not ask.allows(*_KINDS) or (is_wind and not ask.choices.kind):
        return None
    # A series that has lost its rows still says where it was measured.
    if len(table.sample) == 1 and any(table.head[table.first_row + 1 :]) and not ask.choices.kind:
        return None
    x, y, lon, lat = map(table.find, ("x", "y", "lon", "lat"))
    is_chosen = bool({"x", "y"} & set(ask.choices.columns))
    # Degrees say where they are. Metres beside them are used only with the site that they fit.
    wants_metres = is_chosen or (x and y and ask.prefers_metres)
    if lon and lat and not wants_metres and any(table.glance(lon[0])):
        return _map(table, lon[0], lat[0], ask)
    x, y = x or lon, y or lat
    if x and y:
        return _map(table, x[0], y[0], ask)
    return None


def read_bare(table: Table, ask: Inquiry) -> MapReading | None:
    """A table with no header that helps, whose coordinates are told by their values."""
    if not ask.allows(*_KINDS):
        return None
    x, y = table.find("x") or table.find("lon"), table.find("y") or table.find("lat")
    labelled = [
        label for label in table.labels if label.role not in (None, "name", "height", "other")
    ]
    if not (x or y or ask.choices.kind) and (labelled or table.is_dated):
        return None
    if x or y:
        raise table.missing(*(("y", "the north coordinate") if x else ("x", "the east coordinate")))
    is_ragged = any(len(row) > 1 and is_data(row) for row in table.head[: table.first_row])
    if not ask.choices.kind and (is_ragged or len(table.sample) < 2):
        return None
    taken = [i for i, its in enumerate(table.labels) if its.strength and its.role in _NOT_POSITIONS]
    free = [i for i in table.numeric if i not in taken]
    columns = [i for i in free if not _counts_rows(table.numeric[i])]
    if len(columns) < 2:
        columns = free[-2:]
    if len(columns) < 2:
        if ask.choices.kind:
            raise table.missing("x", "the east coordinate")
        return None
    if len(columns) > 2:  # Small whole numbers before a national grid's large ones are labels.
        lead, *pair = (table.numeric[i] for i in columns[:3])
        is_label = not (lead % 1).any() and lead.max() < 10_000 < min(its.min() for its in pair)
        columns = columns[int(is_label) :]
    first, second, *others = columns
    spread = [np.ptp(table.numeric[i]) for i in columns]
    is_degrees = np.abs(table.numeric[first]).max() <= 180 and max(spread[:2]) < 5
    # An identifier before the coordinates, or a height, would span far less than they do.
    if others and not is_degrees and min(spread[:2]) < spread[2] > 150:
        raise table.missing("x", "the east coordinate")
    if not (is_degrees or ask.choices.kind or ask.choices.length_unit) and max(spread[:2]) < 40:
        return None
    reading = _map(table, first, second, ask)
    # Any two columns of numbers make points, but not points that turbines could stand on.
    is_crowded = (reading.facts.get("min_spacing_m", math.inf) or 0) < _CLOSEST_M
    return None if is_crowded and not ask.choices.kind else reading


def _map(table: Table, x_at: int, y_at: int, ask: Inquiry) -> MapReading:
    table.check_distinct(x_at, y_at)
    kind = ask.choices.kind or _kind(table)
    limit, what = {"layout": (limits.TURBINES, "turbines"), "homes": (limits.HOMES, "homes")}.get(
        kind, (limits.VERTICES, "polygon vertices")
    )
    table.check_rows(limit + 20, what, limit)
    columns, kept = table.complete({x_at: _coordinates, y_at: _coordinates})
    points = np.column_stack(columns)
    is_missing = np.isin(points, (-999, -9999, 9999, -99999)).all(axis=1)
    if is_missing.any() and not is_missing.all():
        ask.note("Rows with a mark such as -999 or 9999 for their position were skipped.")
        kept[np.flatnonzero(kept)[is_missing]] = False
        points = points[~is_missing]
    ask.note(f"East is from {table.use('x', x_at)} and north from {table.use('y', y_at)}.")
    points = _signed(points, table.labels[x_at], table.labels[y_at], ask)
    points, crs = _with_units(table, x_at, points, ask)
    layer = table.stem
    is_closed = len(points) > 3 and (points[0] == points[-1]).all()
    if kind in ("site", "exclusions") or (is_closed and not ask.choices.kind):
        if len(points) < 3:
            raise InputError(f"{table.name} has under three corners: add the rest.")
        ask.note("The rows are taken as the corners of one area, in order.")
        role = "exclusions" if kind == "exclusions" else "site"
        found = [Feature(shapely.Polygon(points), layer, "", role, crs)]
    else:
        named = [i for i in table.find("name") if i not in (x_at, y_at)]
        names = np.array(table.texts(named[0]), dtype=object)[kept] if named else [""] * len(points)
        shapes = shapely.points(points)
        found = [
            Feature(its, layer, name[:200], kind, crs)
            for its, name in zip(shapes, names, strict=True)
        ]
    return drawing.understood(found, table.name, ask)


def _signed(points: Floats, x: Label, y: Label, ask: Inquiry) -> Floats:
    """Degrees under "Longitude (W)" or "Lat °S" are counted the other way."""
    signs = [1, 1]
    for axis, (label, role, way, usual) in enumerate(
        ((x, "lon", "west", "east"), (y, "lat", "south", "north"))
    ):
        said = set(words(label.text).split())
        is_reversed = said & {way, way[0]} and not said & {usual, usual[0], "neg", "negative"}
        if label.role == role and is_reversed and (points[:, axis] >= 0).all():
            ask.note(f"{quoted(label.text)} is read as degrees {way}.")
            signs[axis] = -1
    return points * signs


def _with_units(table: Table, x_at: int, points: Floats, ask: Inquiry) -> tuple[Floats, str | None]:
    label, unit = table.labels[x_at], table.unit(x_at)
    if ask.choices.length_unit:
        return points, None
    if unit == "km" or (unit == "ft" and not ask.choices.crs):  # A system may itself be in feet.
        ask.choices = ask.choices.settled("length_unit", unit)
        return points, None
    stated = re.search(r"(?i)epsg\W{0,2}(\d{4,6})", f"{table.preamble} {label.text}")
    if label.role == "lon" and np.abs(points).max() <= 360:
        apart_deg = np.abs((points - np.sort(points, axis=0)[len(points) // 2] + 180) % 360 - 180)
        if apart_deg.max() > _WIDEST_DEG:
            stray = ", ".join(f"{deg:g}" for deg in points[apart_deg.max(axis=1).argmax()])
            raise InputError(
                f"{table.name} has a position ({stray}) hundreds of kilometres from the others: "
                "check its sign and its order, or remove the row."
            )
        return points, LON_LAT
    if not grounding.looks_like_degrees(points):
        return points, f"EPSG:{stated[1]}" if stated else None
    if re.search(r"(?i)[\W_]m\b", label.text) and not 0 < np.ptp(points, axis=0).max() < 0.5:
        ask.choices = ask.choices.settled("length_unit", "m")
    elif not label.role and grounding.is_swapped(points, ask) is None:
        cause = f"{table.name} seems to be in degrees, and does not say whether latitude is first"
        raise AmbiguityError(cause, "swap_xy", (True, False))
    return points, None


def _kind(table: Table) -> str:
    if any(label.text.strip().lower() == "turbine" for label in table.labels[:1]):
        return "layout"
    if _HOMES.search(" ".join([table.name, *(label.text for label in table.labels)])):
        return "homes"
    return (
        "site" if _OUTLINE.search(table.name) and "layout" not in table.name.lower() else "layout"
    )


def _coordinates(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    for row in np.flatnonzero(np.isnan(values)).tolist():
        values[row] = cells.angle(texts[row])
    return np.where(np.abs(values) <= 1e8, values, np.nan)


def _counts_rows(values: Floats) -> bool:
    """Whether a column numbers the rows, in any order and perhaps with gaps."""
    is_whole = not (values % 1).any() and len(np.unique(values)) == len(values)
    return bool(is_whole and np.ptp(values) < 3 * len(values) and values.min() >= 0)
