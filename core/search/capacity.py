"""How many turbines a site is known to hold, on a grid of candidates or anywhere on its land.

The searches here count their steps and take no seed, so that every page and model which finds no
room quotes the same number as known to fit."""

import math
import time

import numpy as np

from core.arrays import Floats, Ints, as_points
from core.limits import TURBINES
from core.problem.ground import NOISE_TOLERANCE, Ground
from core.scenario import Scenario
from core.search import packing
from core.search.free import packing as free_packing
from core.search.free.space import Space

_GRID_STEPS = 3000
# A grid that has no room is given the positions of up to this many layouts, and this many in all.
_PACKINGS, _MOST_ADDED = 12, 300
_USUAL_SECONDS = 10

# The largest layouts of sites that had no room for more, by fingerprint and effort.
_FULL: dict[tuple[str, float], Floats] = {}
_MOST_FULL = 64


def effort_for(seconds: float) -> float:
    """Every time limit up to the usual one gets the same search, and a longer one gets more."""
    return max(1.0, 1 + seconds - _USUAL_SECONDS)


def pack_grid(ground: Ground, deadline: float, effort: float = 1) -> Ints:
    """Cells for the ground's count, or else for as many turbines as were found room for."""
    cells = packing.plain_start(ground)
    if len(cells) < min(ground.count, most_on_grid(ground)):
        cells = packing.squeezed(ground, cells, deadline, int(effort * _GRID_STEPS))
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
    space = Space.of(any_count)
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
    space, pins = Space.of(scenario), len(scenario.site.pinned)
    rng, last, added = np.random.default_rng(0), layout - space.origin, [layout[pins:]]
    for _ in range(min(_PACKINGS, min(_MOST_ADDED, len(points)) // len(layout)) - 1):
        if (other := free_packing.rearranged(space, last, rng, math.inf)) is not None:
            added.append(np.array([p for p in other if not (p == last).all(axis=1).any()]))
            added[-1], last = as_points(added[-1]) + space.origin, other
    cells = np.append(np.arange(pins), len(points) + np.arange(len(layout) - pins))
    return np.vstack([points, *added]), cells


def most_on_grid(ground: Ground) -> int:
    """Proven: one turbine to a group of conflicting cells, and no more than the quietest cells
    allow."""
    most = len(np.unique(ground.groups))
    for shares in ground.noise.T:
        quietest = np.append(shares[: ground.pins], np.sort(shares[ground.pins :]))
        most = min(most, int(np.count_nonzero(quietest.cumsum() <= 1 + NOISE_TOLERANCE)))
    return most
