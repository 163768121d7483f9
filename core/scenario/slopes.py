"""How steep the ground is: the gradient of the terrain's bilinear surface, in per cent."""

import math
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats
from core.scenario.grids import Terrain

# A coarse terrain's cells are cut into pieces, about this many across the land.
_PIECES = 120
_MARGIN_M = 0.05
_TINY_M = 1e-3
# So that ground which is exactly as steep as a limit keeps it.
ROUNDING_PCT = 1e-4


def slope_pct(terrain: Terrain, points: Floats) -> Floats:
    """The slope at each of these points."""
    east, north = (
        terrain.height_at(points + step) - terrain.height_at(points - step)
        for step in np.eye(2) * _TINY_M
    )
    return 100 * np.hypot(east, north) / (2 * _TINY_M)


@lru_cache(maxsize=8)
def steep_land(terrain: Terrain, limit_pct: float, bounds: tuple[float, ...]) -> BaseGeometry:
    """All the land within these bounds that is steeper than the limit, in whole pieces of cells."""
    x_m = _cuts(terrain.x_m, bounds[0] - 1, bounds[2] + 1)
    y_m = _cuts(terrain.y_m, bounds[1] - 1, bounds[3] + 1)
    nodes = np.stack(np.meshgrid(x_m, y_m), axis=-1)
    heights = terrain.height_at(nodes.reshape(-1, 2)).reshape(nodes.shape[:2])
    east = np.abs(np.diff(heights, axis=1)) / np.diff(x_m)
    north = np.abs(np.diff(heights, axis=0)) / np.diff(y_m)[:, None]
    # A bilinear piece is steepest at a corner.
    most = np.hypot(np.maximum(east[1:], east[:-1]), np.maximum(north[:, 1:], north[:, :-1]))
    steep = np.pad(100 * most > limit_pct + ROUNDING_PCT, ((0, 0), (1, 1)))
    row, column = np.nonzero(np.diff(steep, axis=1))  # Each run's start, and then its end.
    west, east_m, row = x_m[column[::2]], x_m[column[1::2]], row[::2]
    runs = shapely.box(
        west - _MARGIN_M, y_m[row] - _MARGIN_M, east_m + _MARGIN_M, y_m[row + 1] + _MARGIN_M
    )
    return shapely.union_all(runs).simplify(0)


def _cuts(axis: tuple[float, ...], low: float, high: float) -> Floats:
    """The axis from `low` to `high`, with each wide step divided."""
    nodes = np.array([low, *(at for at in axis if low + _TINY_M < at < high - _TINY_M), high])
    steps = [math.ceil(_PIECES * width / (high - low)) for width in np.diff(nodes)]
    return np.interp(
        np.cumsum([0, *np.repeat(1 / np.array(steps), steps)]), range(len(nodes)), nodes
    )
