"""The positions that the models choose from: cell centres, points along the edges, and pins."""

import math
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import limits
from core.arrays import Floats, Ints, as_points
from core.errors import InputError
from core.scenario import Scenario, Site

# Without a cell size, a site gets at least the first many cells, and no more than the second
# unless the turbines need them. Past a thousand or so the proven gap widens sharply.
_FEWEST_CELLS, _MOST_CELLS = 250, 800
_MOST_CELLS_TRIED = 20_000_000


def cell_size_m(scenario: Scenario) -> float:
    """The grid's cell size: the scenario's own, or else a whole fraction of the least spacing, so
    that turbines can stand exactly that far apart."""
    if scenario.site.cell_size_m:
        return scenario.site.cell_size_m
    land = scenario.permitted
    spacing_m = scenario.min_spacing_m or scenario.turbine.diameter_m
    if land.is_empty:
        return spacing_m
    fine_enough_m = math.sqrt(land.area / max(_FEWEST_CELLS, 2 * scenario.turbines))
    too_fine_m = math.sqrt(land.area / max(_MOST_CELLS, 5 * scenario.turbines))
    # A long thin site has little area, and nearly all its candidates along the edges.
    too_fine_m = max(too_fine_m, land.length / max(_MOST_CELLS, 5 * scenario.turbines))
    return max(spacing_m / math.ceil(spacing_m / fine_enough_m), too_fine_m)


def candidates(scenario: Scenario) -> Floats:
    """The scenario's candidate positions, pins first. Raises InputError if there are too many."""
    return _candidates(scenario.site, scenario.permitted, cell_size_m(scenario))


def thinned(points: Floats, pins: int, apart_m: float, edges_first: bool = False) -> Ints:
    """A coarser grid: the pins, and those candidates that are `apart_m` from every earlier one."""
    free = np.ones(len(points), dtype=bool)
    kept = list(range(pins))
    # Candidates along the edges come last in the list.
    for cell in range(len(points) - 1, pins - 1, -1) if edges_first else range(pins, len(points)):
        if free[cell]:
            kept.append(cell)
            free &= ((points - points[cell]) ** 2).sum(axis=1) >= (0.999 * apart_m) ** 2
    return np.sort(np.array(kept, dtype=np.int64))


@lru_cache(maxsize=4)
def _candidates(site: Site, land: BaseGeometry, cell_m: float) -> Floats:
    points = as_points(site.pinned)
    if not land.is_empty:
        _check_count(land.area / cell_m**2, cell_m, slack=1.5)
        points = np.vstack([points, _apart_from(points, _cell_centres(site, land, cell_m))])
        _check_count(len(points), cell_m)
        if site.edge_positions:
            points = np.vstack([points, _apart_from(points, _edge_points(land, cell_m))])
    _check_count(len(points), cell_m)
    points.flags.writeable = False
    return points


def _check_count(count: float, cell_m: float, slack: float = 1) -> None:
    if count > slack * limits.CANDIDATES:
        enough_m = math.ceil(1.05 * cell_m * math.sqrt(count / limits.CANDIDATES))
        raise InputError(
            f"Cells of {cell_m:g} m give {'about ' * (slack > 1)}{count:,.0f} candidate positions "
            f"and the limit is {limits.CANDIDATES:,}: use a cell size of {enough_m} m or more."
        )


def _cell_centres(site: Site, land: BaseGeometry, cell_m: float) -> Floats:
    origin = np.array(site.boundary.bounds[:2])
    found = [np.empty((0, 2))]
    for part in shapely.get_parts(land):
        low, high = (np.reshape(part.bounds, (2, 2)) - origin) / cell_m - 0.5
        if np.prod(high - low + 2) > _MOST_CELLS_TRIED:
            raise InputError(
                f"Cells of {cell_m:g} m are too small for so wide a site: enlarge them."
            )
        east, north = (
            origin[axis] + cell_m * (np.arange(math.floor(low[axis]), high[axis] + 1) + 0.5)
            for axis in (0, 1)
        )
        shapely.prepare(part)
        column, row = np.nonzero(shapely.intersects_xy(part, east[:, None], north))
        found.append(np.column_stack([east[column], north[row]]))
    return np.unique(np.vstack(found), axis=0)


def _edge_points(land: BaseGeometry, cell_m: float) -> Floats:
    """Corners first, then points a cell apart; none within half a cell of an earlier one."""
    rings = shapely.get_rings(shapely.get_parts(land))
    _check_count(shapely.length(rings).sum() / cell_m, cell_m, slack=3)
    corners, between = [], []
    for ring in rings:
        # Simplifying keeps some of the ring's own vertices, so these lie on it.
        corner = shapely.get_coordinates(ring.simplify(cell_m / 4))
        corners.append(corner[:-1])
        marks = np.sort(shapely.line_locate_point(ring, shapely.points(corner[:-1])))
        for begin, end in zip(marks, [*marks[1:], marks[0] + ring.length], strict=True):
            steps = max(1, math.floor((end - begin) / cell_m + 1e-9))
            along = np.linspace(begin, end, steps + 1)[1:-1] % ring.length
            between.append(shapely.get_coordinates(shapely.line_interpolate_point(ring, along)))
    points = np.vstack(corners + between)
    dots = shapely.points(points)
    keep = np.ones(len(points), dtype=bool)
    for one, other in shapely.STRtree(dots).query(dots, "dwithin", cell_m / 2).T.tolist():
        if one < other and keep[one]:
            keep[other] = False
    return points[keep]


def _apart_from(taken: Floats, points: Floats) -> Floats:
    """Those of `points` that are not already among `taken`."""
    tree = shapely.STRtree(shapely.points(taken))
    return np.delete(points, tree.query(shapely.points(points), "dwithin", 0.01)[0], axis=0)
