"""How many turbines a site is known to hold, on a grid of candidates or anywhere on its land.

The searches here count their steps and take no seed, so that every page and model which finds no
room quotes the same number as known to fit."""

import math
import time
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats, Ints, distances_m
from core.limits import TURBINES
from core.physics.home_limits import HomeLimit, home_limits
from core.physics.rules import ALLOWANCE_M
from core.problem.constraints import SHARE_TOLERANCE, Constraints
from core.scenario import Scenario, catalogue
from core.search.free import packing as free_packing
from core.search.free.space import SearchSpace
from core.search.grid import packing as grid_packing

_GRID_STEPS = 3000
# A grid that has no room is given the positions of up to this many layouts, and this many in all.
_PACKINGS, _MOST_ADDED = 12, 300
_USUAL_SECONDS = 10

# The largest layouts of sites that had no room for more, by site, effort and limits.
_FULL: dict[object, Floats] = {}
_MOST_FULL = 64


@dataclass(frozen=True)
class Packing:
    """What is known of how many turbines a grid holds."""

    constraints: Constraints
    cells: Ints  # The largest layout known, of no more than the count that is wanted.
    most: int  # Proven: no more than this many fit.

    @property
    def layout(self) -> Floats:
        return self.constraints.points[self.cells]

    @property
    def is_too_full(self) -> bool:
        """Whether the count that is wanted is proven not to fit."""
        return self.most < self.constraints.count

    @property
    def is_settled(self) -> bool:
        """Whether there is no larger layout to look for."""
        return len(self.cells) >= min(self.most, self.constraints.count)


@cache
def warm_up() -> None:
    """Load the kernels of `pack_land`, or compile them, so that no deadline is spent on that."""
    space = SearchSpace.of(catalogue.scenario("paper").changed(turbines=2))
    rng = np.random.default_rng(0)
    free_packing.squeezed(space, space.onto_land(space.scattered(rng)), rng, 1, math.inf)


def effort_for(seconds: float) -> float:
    """Every time limit up to the usual one gets the same search, and a longer one gets more."""
    return max(1.0, 1 + seconds - _USUAL_SECONDS)


def pack_grid(constraints: Constraints, deadline: float, effort: float = 1) -> Packing:
    """Cells for all the turbines, or else for as many as were found room for."""
    cells = grid_packing.plain_start(constraints)
    if len(cells) == constraints.count:
        return Packing(constraints, cells, constraints.size)
    if len(cells) < (most := _most_on_grid(constraints)):
        cells = grid_packing.squeezed(constraints, cells, deadline, int(effort * _GRID_STEPS))
    return Packing(constraints, cells, most)


def pack_land(
    scenario: Scenario, deadline: float, effort: float = 1, limits: list[HomeLimit] | None = None
) -> Floats:
    """Positions anywhere on the land for the scenario's turbines, pins first, or else for as many
    as were found room for; under these of its limits, or else all."""
    any_count = scenario.changed(turbines=TURBINES)
    limits = home_limits(any_count) if limits is None else [type(x)(any_count) for x in limits]
    key = any_count.fingerprint, effort, *(limit.name for limit in limits)
    if (full := _FULL.get(key)) is not None and len(full) < scenario.turbines:
        return full
    space = SearchSpace.of(any_count, limits)
    layout = free_packing.packed(space, scenario.turbines, effort, deadline)
    layout = space.on_map(space.within_limits(layout))
    if len(layout) < scenario.turbines and time.monotonic() < deadline:
        if len(_FULL) >= _MOST_FULL:
            _FULL.clear()
        _FULL[key] = layout
    return layout


def with_packings(scenario: Scenario, points: Floats, layout: Floats) -> tuple[Floats, Ints]:
    """The candidates with the positions of a layout from `pack_land`, and of some rearrangements
    of it, so that a model has a choice; and the layout's cells. No thought is given to wakes, so
    every model gets the same positions."""
    space, pins = SearchSpace.of(scenario), len(scenario.site.pinned)
    rng, added = np.random.default_rng(0), [layout[pins:]]
    last: Floats = layout - space.origin
    for _ in range(min(_PACKINGS, min(_MOST_ADDED, len(points)) // len(layout)) - 1):
        if (other := free_packing.rearranged(space, last, rng, math.inf)) is not None:
            added.append(other[(other != last).any(axis=1)] + space.origin)
            last = other
    cells = np.append(np.arange(pins), len(points) + np.arange(len(layout) - pins))
    return np.vstack([points, *added]), cells


def most_by_area(permitted: BaseGeometry, spacing_m: float) -> float:
    """No more turbines than this can stand on the land. By Oler's inequality, a convex shape
    holds at most 2·area / (√3·s²) + perimeter / (2·s) + 1 points that are s apart."""
    least_m = spacing_m - 3 * ALLOWANCE_M
    if least_m <= 0:
        return math.inf

    def most(shapes: np.ndarray) -> float:
        hulls = shapely.convex_hull(shapes)
        area, perimeter = shapely.area(hulls) / least_m**2, shapely.length(hulls) / least_m
        return float(np.floor(2 * area / math.sqrt(3) + perimeter / 2 + 1).sum())

    return min(most(shapely.get_parts(permitted)), most(np.array([permitted])))


def most_by_limit(limit: HomeLimit) -> Floats:
    """For each home, the most turbines that keep its limit, if all stood as far off as can be."""
    site = limit.scenario.site
    if not limit.is_radial:
        return np.full(len(site.homes), math.inf)
    corners = shapely.get_coordinates(shapely.oriented_envelope(limit.scenario.permitted))
    farthest_m = distances_m(site.home_points, corners).max(axis=1)
    steps_m = np.linspace(0, farthest_m.max(), 4097)
    least = np.minimum.accumulate(limit.dose(steps_m, 0 * steps_m))
    least = np.maximum(least[np.searchsorted(steps_m[:-1], farthest_m)], 1e-100)
    return np.floor(1.01 * limit.allowed() / least)


def _most_on_grid(constraints: Constraints) -> int:
    """Proven: one turbine to a group of conflicting cells, and no more than the cells that use
    least of a limit allow."""
    most = len(np.unique(constraints.groups))
    for shares in constraints.shares.T:
        smallest = np.append(shares[: constraints.pins], np.sort(shares[constraints.pins :]))
        most = min(most, int(np.count_nonzero(smallest.cumsum() <= 1 + SHARE_TOLERANCE)))
    return most
