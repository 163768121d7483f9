"""How many turbines a site is known to hold, on a grid of candidates or anywhere on its land.

The searches here count their steps and take no seed, so that every page and model which finds no
room quotes the same number as known to fit."""

import math
import time
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints, as_points
from core.limits import TURBINES
from core.problem.constraints import NOISE_TOLERANCE, Constraints
from core.scenario import Scenario
from core.search.free import packing as free_packing
from core.search.free.space import SearchSpace
from core.search.grid import packing

_GRID_STEPS = 3000
# A grid that has no room is given the positions of up to this many layouts, and this many in all.
_PACKINGS, _MOST_ADDED = 12, 300
_USUAL_SECONDS = 10

# The largest layouts of sites that had no room for more, by fingerprint and effort.
_FULL: dict[tuple[str, float], Floats] = {}
_MOST_FULL = 64


@dataclass(frozen=True)
class Packing:
    constraints: Constraints
    cells: Ints  # The largest layout known, pins first.
    most: int  # Proven: no more than this many fit.

    @property
    def layout(self) -> Floats:
        return self.constraints.points[self.cells]


def effort_for(seconds: float) -> float:
    """Every time limit up to the usual one gets the same search, and a longer one gets more."""
    return max(1.0, 1 + seconds - _USUAL_SECONDS)


def pack_grid(constraints: Constraints, deadline: float, effort: float = 1) -> Ints:
    """Cells for the constraints's count, or else for as many turbines as were found room for."""
    cells = packing.plain_start(constraints)
    if len(cells) < min(constraints.count, most_on_grid(constraints)):
        cells = packing.squeezed(constraints, cells, deadline, int(effort * _GRID_STEPS))
    return cells


def pack_land(scenario: Scenario, deadline: float, effort: float = 1) -> Floats:
    """Positions for the scenario's turbines, pins first, or else for as many as were found room
    for. They may be anywhere on the permitted land."""
    if scenario.site.permitted.is_empty:
        return as_points(scenario.site.pinned)
    any_count = scenario.changed(turbines=TURBINES)
    key = any_count.fingerprint, effort
    if (full := _FULL.get(key)) is not None and len(full) < scenario.turbines:
        return full
    space = SearchSpace.of(any_count)
    layout = space.on_map(free_packing.packed(space, scenario.turbines, effort, deadline))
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


def most_on_grid(constraints: Constraints) -> int:
    """Proven: one turbine to a group of conflicting cells, and no more than the quietest cells
    allow."""
    most = len(np.unique(constraints.groups))
    for shares in constraints.noise.T:
        quietest = np.append(shares[: constraints.pins], np.sort(shares[constraints.pins :]))
        most = min(most, int(np.count_nonzero(quietest.cumsum() <= 1 + NOISE_TOLERANCE)))
    return most
