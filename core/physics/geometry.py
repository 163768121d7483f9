"""Which points lie in which turbines' wakes, in which wind directions."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, expand_ranges

# Without this, turbines that stand side by side would wake each other by rounding error.
TOLERANCE_M = 1e-6

_SLOTS_PER_DEG = 16


class Hits(NamedTuple):
    """One entry for each source, target and direction within reach, sorted in that order."""

    pair: Ints  # source · number of targets + target
    direction: Ints
    down_m: Floats
    across_m: Floats


def downwind_vectors(from_deg: Floats) -> tuple[Floats, Floats]:
    """East and north parts of the unit vector that each wind blows along."""
    return -np.sin(np.radians(from_deg)), -np.cos(np.radians(from_deg))


def half_angle_deg(distance_m: Floats, reach: tuple[float, float]) -> Floats:
    """How far the wind may be off the line between two points, and one still wake the other."""
    width_m, slope = reach
    ratio = (width_m + TOLERANCE_M) / (np.maximum(distance_m, TOLERANCE_M) * np.hypot(1, slope))
    return np.minimum(np.degrees(np.arctan(slope) + np.arcsin(np.minimum(ratio, 1))), 90)


def hits(sources: Floats, targets: Floats, from_deg: Floats, reach: tuple[float, float]) -> Hits:
    """Every source, target and direction in which the target is within reach of the wake.

    `from_deg` is sorted, from 0 up to 360. Only the few directions near each pair's own
    bearing are tried, so the work grows with the hits, not with pairs × directions."""
    east = (targets[:, 0] - sources[:, :1]).ravel()
    north = (targets[:, 1] - sources[:, 1:]).ravel()
    bearing = np.degrees(np.arctan2(east, north)) + 180
    half = half_angle_deg(np.sqrt(east * east + north * north), reach)

    # Three turns of the compass, so that no window has to wrap.
    turns = np.concatenate([from_deg, from_deg + 360, from_deg + 720])
    before = np.searchsorted(turns, np.arange(1080 * _SLOTS_PER_DEG) / _SLOTS_PER_DEG)
    first = before[((bearing - half + 360) * _SLOTS_PER_DEG).astype(np.int64) - 1]
    counts = before[((bearing + half + 360) * _SLOTS_PER_DEG).astype(np.int64) + 2] - first
    pair = np.repeat(np.arange(len(east)), counts)
    direction = np.tile(np.arange(len(from_deg)), 3)[expand_ranges(first, counts)]

    along_east, along_north = (part[direction] for part in downwind_vectors(from_deg))
    east, north = east[pair], north[pair]
    down = east * along_east + north * along_north
    across = np.abs(east * along_north - north * along_east)
    inside = (down > TOLERANCE_M) & (across <= reach[0] + reach[1] * down + TOLERANCE_M)
    return Hits(pair[inside], direction[inside], down[inside], across[inside])
