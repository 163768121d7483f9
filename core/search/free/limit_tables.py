"""A scenario's pins, spacing and home limits, as the tables that the free search's kernels read."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats, Ints
from core.physics.home_limits import HomeLimit
from core.scenario import Scenario

# With no least spacing, two turbines on one point would not wake each other.
_LEAST_SPACING_M = 0.01
_RADIAL_STEPS, _POLAR_STEPS, _BEARINGS = 16384, 128, 512
# These keep a tabulated dose on the safe side of the true one. The first is 0.0001 dB of noise.
_RADIAL_MARGIN, _POLAR_MARGIN = 1 + 2e-5, 1.005

# On hills each home needs its own table. For more homes than this, the tables are coarser.
_FINE_HOMES = 48

_POLAR_TABLES: dict[object, Floats] = {}
_MOST_POLAR_TABLES = 8


class Rules(NamedTuple):
    """The pins, the spacing and the home limits, for a kernel.

    There is a row for each limit at each home that could pass it, the radial ones first."""

    pins: int  # The first this many turbines never move.
    spacing_m: float
    homes: Floats  # Each row's home.
    per_dose: Floats  # Each row's share of its limit, for one unit of dose.
    reach_m: Floats  # The distance at which each row's table ends.
    table: Ints  # Each row's table, in `radial` or in `polar`.
    radial_rows: int
    radial: Floats  # Doses in equal steps of √(distance / reach_m).
    polar: Floats  # The same for each of the bearings of `_polar_table`.


def rules_of(scenario: Scenario, limits: Sequence[HomeLimit], origin: Floats) -> Rules:
    """The scenario's rules with these limits, in positions measured from `origin`."""
    site, hull = scenario.site, scenario.permitted.convex_hull
    gaps_m = shapely.distance(hull, shapely.points(site.home_points)) if limits else np.empty(0)
    rows, radial_rows = [np.empty((0, 5))], 0
    radial: list[Floats] = [np.zeros(_RADIAL_STEPS + 1)]
    own_tables = sum(int(x.at_risk(gaps_m).sum()) for x in limits if not x.is_by_offset)
    coarser = max(math.ceil(math.sqrt(own_tables / _FINE_HOMES)), 1)
    shape = _BEARINGS // coarser, _POLAR_STEPS // coarser
    polar: list[Floats] = [np.zeros(np.add(shape, 1))]
    for limit in sorted(limits, key=lambda limit: not limit.is_radial):
        if not (near := limit.at_risk(gaps_m)).any():
            continue
        # A table ends a little past the limit's reach, where it has fallen to zero.
        reach_m = min(1 + gaps_m[near].max() + hull.length / 2, 1.05 * limit.reach_m)
        if limit.is_radial:
            distances_m = reach_m * np.linspace(0, 1, _RADIAL_STEPS + 1) ** 2
            radial.append(_RADIAL_MARGIN * limit.dose(distances_m, 0 * distances_m))
            radial_rows += int(near.sum())
            table = np.array(len(radial) - 1)
        else:
            tables = _shared_polar_tables(limit, reach_m, shape, np.flatnonzero(near), hull)
            table = len(polar) + np.arange(len(tables))
            polar.extend(tables)
        columns = *(site.home_points[near] - origin).T, 1 / limit.allowed()[near], reach_m, table
        rows.append(np.column_stack(np.broadcast_arrays(*columns)))
    every = np.vstack(rows)
    return Rules(
        len(site.pinned),
        float(max(scenario.min_spacing_m, _LEAST_SPACING_M)),
        every[:, :2].copy(),
        every[:, 2].copy(),
        every[:, 3].copy(),
        every[:, 4].astype(np.uint32),
        radial_rows,
        np.array(radial),
        np.array(polar, dtype=np.float32),
    )


def _shared_polar_tables(
    limit: HomeLimit, reach_m: float, shape: tuple[int, int], homes: Ints, hull: BaseGeometry
) -> Floats:
    """One table for all these homes, or else one for each, which is right only near the hull."""
    site = limit.scenario.site
    own = () if limit.is_by_offset else (site.terrain, site.home_points[homes].tobytes(), hull)
    key = type(limit), limit.dose_key, reach_m, shape, *own
    if (tables := _POLAR_TABLES.get(key)) is None:
        if len(_POLAR_TABLES) >= _MOST_POLAR_TABLES:
            _POLAR_TABLES.clear()
        doses: list[Callable[[Floats, Floats], Floats]] = [limit.rough_dose]
        if not limit.is_by_offset:
            around = hull.buffer(6 * reach_m / shape[1])
            shapely.prepare(around)
            doses = [partial(_dose_within, limit, home, around) for home in homes.tolist()]
        each = [_POLAR_MARGIN * _polar_table(dose, reach_m, shape) for dose in doses]
        tables = _POLAR_TABLES[key] = np.array(each, dtype=np.float32)
    return tables


def _dose_within(
    limit: HomeLimit, home: int, land: BaseGeometry, east_m: Floats, north_m: Floats
) -> Floats:
    points = np.stack([east_m, north_m], axis=-1) + limit.scenario.site.home_points[home]
    inside, doses = shapely.contains_xy(land, points[..., 0], points[..., 1]), 0 * east_m
    doses[inside] = limit.rough_doses(points[inside], home)
    return doses


def _polar_table(
    dose: Callable[[Floats, Floats], Floats], reach_m: float, shape: tuple[int, int]
) -> Floats:
    """Doses by bearing and distance. Each is the largest of those around it, so that reading
    between them errs on the safe side. The bearings go clockwise from north in equal steps round
    a diamond, |east| + |north| = 1, which a kernel can undo without an arctangent."""
    turn = np.arange(shape[0])[:, None] / shape[0]
    north = np.abs(4 * turn - 2) - 1
    east = np.where(turn < 0.5, 1, -1) * (1 - np.abs(north))
    scale_m = reach_m * np.linspace(0, 1, shape[1] + 1) ** 2 / np.hypot(east, north)
    doses = np.pad(dose(east * scale_m, north * scale_m), ((1, 2), (0, 0)), mode="wrap")
    doses = np.pad(doses, ((0, 0), (1, 1)), mode="edge")
    return np.lib.stride_tricks.sliding_window_view(doses, (3, 3)).max(axis=(2, 3))
