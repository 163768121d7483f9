"""A table of positions, in metres or degrees: a layout, homes, or the corners of an area."""

import math
from collections.abc import Sequence

import numpy as np

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.maps.columns import coordinate_system, degree_columns, row_roles
from core.formats.maps.columns.degree_columns import Axis
from core.formats.maps.common import map_builder, projection
from core.formats.maps.common.alignment import NEAR_M
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError, quoted_list
from core.formats.parsed.layers import ParsedMap
from core.formats.tables import angles, cells
from core.formats.tables.dialect import is_data
from core.formats.tables.labels import words
from core.formats.tables.table import Table

KINDS = ("layout", "homes", "site", "exclusions", "parcels")
_NOT_POSITIONS = ("speed", "direction", "share", "power", "ct", "cp")
_CLOSEST_M = 30


def read_labelled(table: Table, context: ReadContext) -> ParsedMap | None:
    """A table whose header names its coordinates. A series may name where it was measured."""
    is_wind = (table.find("direction") and table.find("speed")) or (
        table.find("u") and table.find("v")
    )
    if not context.allows(*KINDS) or (is_wind and not context.choices.kind):
        return None
    # A series that has lost its rows still says where it was measured.
    if (
        len(table.sample) == 1
        and any(table.head[table.first_row + 1 :])
        and not context.choices.kind
    ):
        return None
    x, y = ([at for at in table.find(role) if any(table.glance(at))] for role in "xy")
    lon, lat = ([axis.parts[0] for axis in axes] for axes in degree_columns.find(table))
    is_chosen = bool({"x", "y"} & set(context.choices.columns))
    # Degrees say where they are. Metres beside them are used only with the site that they fit.
    crs = context.choices.crs
    wants_metres = x and y and (not projection.is_degrees(crs) if crs else context.prefers_metres)
    if lon and lat and not (is_chosen or wants_metres):
        x, y = lon, lat
    x, y = x or lon, y or lat
    if not (x and y):
        return None
    x_at = _one_of(table, x, "x")
    if len(x) == len(y):
        _one_of(table, y, "y")
        return read_at(table, x_at, y[x.index(x_at)])
    # With "x new" goes "y new".
    own = set(words(table.labels[x_at].text).split())
    shared = {at: len(own & set(words(table.labels[at].text).split())) for at in y}
    partners = [at for at in y if shared[at] == max(shared.values())]
    return read_at(table, x_at, _one_of(table, partners, "y"))


def _one_of(table: Table, found: list[int], role: str) -> int:
    """Several columns may give the same positions, in other systems or spellings, or rival ones."""
    values = {at: _glanced(table, at) for at in found}
    found = [at for at in found if len(values[at])] or found[:1]
    first, *others = sorted(found, key=lambda at: table.unit(at) == "ft")
    for other in others:
        apart = abs(values[first][0] - values[other][0])
        # Whole degrees, whose minutes are in the next column, agree to within one.
        if 0.002 < apart < NEAR_M and (values[other] % 1).any() >= (apart < 1):
            titles = [table.titles[at] for at in found]
            cause = f"{table.name} has more than one set of positions ({quoted_list(titles)})"
            raise AmbiguityError(cause, f"columns.{role}", titles)
    return first


def _glanced(table: Table, at: int) -> Floats:
    texts = table.glance(at)
    values = _coordinates(texts, cells.numbers(texts, "either"), "either")
    return values[~np.isnan(values)]


def read_bare(table: Table, context: ReadContext) -> ParsedMap | None:
    """A table with no header that helps, whose coordinates are told by their values."""
    if not context.allows(*KINDS):
        return None
    x, y = table.find("x") or table.find("lon"), table.find("y") or table.find("lat")
    labelled = [
        label for label in table.labels if label.role not in (None, "name", "height", "other")
    ]
    if not (x or y or context.choices.kind) and (labelled or table.is_dated):
        return None
    if x or y:
        raise table.missing(*(("y", "the north coordinate") if x else ("x", "the east coordinate")))
    is_ragged = any(len(row) > 1 and is_data(row) for row in table.head[: table.first_row])
    if not context.choices.kind and (is_ragged or len(table.sample) < 2):
        return None
    numeric = {
        at: _glanced(table, at)
        for at, its in enumerate(table.labels[:40])
        if (at in table.numeric or angles.is_angle(table.glance(at)[0]))
        and not (its.strength and its.role in _NOT_POSITIONS)
        and not coordinate_system.SIZES.search(words(its.text))
    }
    free = [at for at, values in numeric.items() if len(values)]
    columns = [i for i in free if not _counts_rows(numeric[i])]
    if len(columns) < 2:
        columns = free[-2:]
    if len(columns) < 2:
        if context.choices.kind:
            raise table.missing("x", "the east coordinate")
        return None
    if len(columns) > 2:  # Small whole numbers before a national grid's large ones are labels.
        lead, *pair = (numeric[i] for i in columns[:3])
        is_label = not (lead % 1).any() and lead.max() < 10_000 < min(its.min() for its in pair)
        columns = columns[int(is_label) :]
    first, second, *others = columns
    spread = [np.ptp(numeric[i]) for i in columns]
    is_degrees = np.abs(numeric[first]).max() <= 180 and max(spread[:2]) < 5
    # An identifier before the coordinates, or a height, would span far less than they do.
    if others and not is_degrees and min(spread[:2]) < spread[2] > 150:
        raise table.missing("x", "the east coordinate")
    if (
        not (is_degrees or context.choices.kind or context.choices.length_unit)
        and max(spread[:2]) < 40
    ):
        return None
    parsed = read_at(table, first, second)
    # Any two columns of numbers make points, but not points that turbines could stand on.
    is_crowded = (parsed.facts.get("min_spacing_m", math.inf) or 0) < _CLOSEST_M
    return None if is_crowded and not context.choices.kind else parsed


def read_at(table: Table, x_at: int, y_at: int) -> ParsedMap:
    """The map whose east and north coordinates are in, or begin in, these columns."""
    table.check_distinct(x_at, y_at)
    context = table.context
    kind = context.choices.kind or row_roles.kind_of(table)
    limit, what = {"layout": (limits.TURBINES, "turbines"), "homes": (limits.HOMES, "homes")}.get(
        kind, (limits.VERTICES, "polygon vertices")
    )
    table.check_rows(limit + 20, what, limit)
    known = {axis.parts[0]: axis for axes in degree_columns.find(table) for axis in axes}
    axes = [known[at] for at in (x_at, y_at) if at in known]
    points, kept = _points(table, x_at, y_at, axes)
    context.note(f"East is from {table.use('x', x_at)} and north from {table.use('y', y_at)}.")
    if extra := [at for axis in axes for at in axis.columns[1:]]:
        table.seen |= set(extra)
        titles = quoted_list([table.titles[at] for at in extra])
        context.note(f"Minutes, seconds or hemispheres are from {titles}.")
    crs = coordinate_system.stated_system(table, x_at, y_at, points, len(axes) == 2)
    found = row_roles.PositionRows(table, kept).features(points, kind, crs)
    return map_builder.build_map(found, table.name, context)


def _points(table: Table, x_at: int, y_at: int, axes: list[Axis]) -> tuple[Floats, np.ndarray]:
    """The positions, and which of the rows have one."""
    columns, kept = table.complete({x_at: _coordinates, y_at: _coordinates})
    points = np.column_stack(columns)
    is_missing = np.isin(points, (-999, -9999, 9999, -99999)).all(axis=1)
    is_origin = ~points.any(axis=1)
    if (np.abs(points[~is_origin]) > 100_000).all():  # In a national grid, 0, 0 is a blank.
        is_missing |= is_origin
    if is_missing.any() and not is_missing.all():
        table.context.note("Rows with a mark such as -999 or 0, 0 for their position were skipped.")
        kept[np.flatnonzero(kept)[is_missing]] = False
        points = points[~is_missing]
    if len(axes) == 2 and np.abs(points[:, 1]).min() > 2e7:
        raise InputError(f"The latitudes in {table.name} have no decimal point: give degrees.")
    if len(axes) < 2 or np.abs(points).max() > 1_810_000:  # Metres, whatever they are called.
        return points, kept
    degree_columns.check_parts(table, axes)
    read = np.column_stack([degree_columns.read(table, axis, kept) for axis in axes])
    read = degree_columns.unpacked(table, axes[1], read)
    if np.abs(read).max() > 360:
        return points, kept
    if len(read) > 1 and not (read % 1).any():
        raise InputError(
            f"{table.name} gives whole degrees only, which are about 100 km apart: give decimals, "
            "or name the columns of minutes and seconds, such as 'Lat min' and 'Lat sec'."
        )
    return read, kept


def _coordinates(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    for row, text in enumerate(texts):
        if np.isnan(values[row]) or text.rstrip().endswith(("W", "w")):  # West, and not watts.
            values[row] = angles.degrees(text)
    return np.where(np.abs(values) <= 1e8, values, np.nan)


def _counts_rows(values: Floats) -> bool:
    """Whether a column numbers the rows, in any order and perhaps with gaps."""
    is_whole = not (values % 1).any() and len(np.unique(values)) == len(values)
    return bool(is_whole and np.ptp(values) < 3 * len(values) and values.min() >= 0)
