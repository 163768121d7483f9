"""Which homes a scenario lists. A town's thousands would slow every solve, and the few that face
the land decide the noise and the flicker."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats, Ints

ALL_UP_TO = 250
_CHOSEN = 150
_QUARTER = 16
_ENCLOSING = 1 / np.cos(np.pi / 4 / _QUARTER)


def beyond(land: BaseGeometry, points: Floats, setback_m: float) -> BaseGeometry:
    """The land that is farther than the setback from all these points."""
    dots = shapely.points(points)
    # A sparse sample takes most of the land, and leaves few of the rest near what remains.
    for cell_m in (setback_m / 2, setback_m / 10, 0) if setback_m else ():
        shapely.prepare(land)
        near = shapely.dwithin(land, dots, setback_m)
        dots, points = dots[near], points[near]
        some = np.unique(points // cell_m, axis=0, return_index=True)[1] if cell_m else slice(None)
        discs = shapely.buffer(dots[some], _ENCLOSING * setback_m, quad_segs=_QUARTER)
        land = land.difference(shapely.union_all(discs))
    return land


def chosen(points: Floats, usable: BaseGeometry, setback_m: float) -> Ints:
    """All the homes if they are few. Else those nearest to the usable land stand for their
    neighbours: closely along the front row, and ever more sparsely behind it."""
    if len(points) <= ALL_UP_TO:
        return np.arange(len(points))
    away_m = shapely.distance(usable.simplify(5), shapely.points(points))
    order = np.argsort(away_m, kind="stable")
    (x_m, y_m), reach = points[order].T, np.maximum(away_m[order] / max(setback_m, 300), 1) ** 2
    apart_m = 20.0
    while True:
        left = np.arange(len(order))
        kept: list[int] = []
        while len(left) and len(kept) < _CHOSEN:
            kept.append(first := left[0])
            gaps_m = np.hypot(x_m[left] - x_m[first], y_m[left] - y_m[first])
            left = left[gaps_m > apart_m * reach[first]]
        if not len(left):
            return np.sort(order[kept])
        apart_m *= 1.25
