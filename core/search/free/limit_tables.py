"""A scenario's pins, spacing and home limits, as the tables that the free search's kernels read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from core.arrays import Floats, Ints
from core.physics.home_limits import HomeLimit
from core.scenario import Scenario

# With no least spacing, two turbines on one point would not wake each other.
_LEAST_SPACING_M = 0.01
_RADIAL_STEPS, _POLAR_STEPS, _BEARINGS = 16384, 128, 512
# These keep a tabulated dose on the safe side of the true one. The first is 0.0001 dB of noise.
_RADIAL_MARGIN, _POLAR_MARGIN = 1 + 2e-5, 1.005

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
    site, hull = scenario.site, scenario.site.permitted.convex_hull
    gaps_m = shapely.distance(hull, shapely.points(site.home_points)) if limits else np.empty(0)
    rows, radial_rows = [np.empty((0, 5))], 0
    radial: list[Floats] = [np.zeros(_RADIAL_STEPS + 1)]
    polar: list[Floats] = [np.zeros((_BEARINGS + 1, _POLAR_STEPS + 1))]
    for limit in sorted(limits, key=lambda limit: not limit.is_radial):
        if not (near := limit.at_risk(gaps_m)).any():
            continue
        # A table ends a little past the limit's reach, where it has fallen to zero.
        reach_m = min(1 + gaps_m[near].max() + hull.length / 2, 1.05 * limit.reach_m)
        if limit.is_radial:
            distances_m = reach_m * np.linspace(0, 1, _RADIAL_STEPS + 1) ** 2
            radial.append(_RADIAL_MARGIN * limit.dose(distances_m, 0 * distances_m))
            radial_rows += int(near.sum())
        else:
            polar.append(_shared_polar_table(limit, reach_m))
        table = len(radial if limit.is_radial else polar) - 1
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


def _shared_polar_table(limit: HomeLimit, reach_m: float) -> Floats:
    key = type(limit), limit.dose_key, reach_m
    if (table := _POLAR_TABLES.get(key)) is None:
        if len(_POLAR_TABLES) >= _MOST_POLAR_TABLES:
            _POLAR_TABLES.clear()
        table = _POLAR_TABLES[key] = _POLAR_MARGIN * _polar_table(limit, reach_m)
    return table


def _polar_table(limit: HomeLimit, reach_m: float) -> Floats:
    """Doses by bearing and distance. Each is the largest of those around it, so that reading
    between them errs on the safe side. The bearings go clockwise from north in equal steps round
    a diamond, |east| + |north| = 1, which a kernel can undo without an arctangent."""
    turn = np.arange(_BEARINGS)[:, None] / _BEARINGS
    north = np.abs(4 * turn - 2) - 1
    east = np.where(turn < 0.5, 1, -1) * (1 - np.abs(north))
    scale_m = reach_m * np.linspace(0, 1, _POLAR_STEPS + 1) ** 2 / np.hypot(east, north)
    doses = np.pad(limit.rough_dose(east * scale_m, north * scale_m), ((1, 2), (0, 0)), mode="wrap")
    doses = np.pad(doses, ((0, 0), (1, 1)), mode="edge")
    return np.lib.stride_tricks.sliding_window_view(doses, (3, 3)).max(axis=(2, 3))
