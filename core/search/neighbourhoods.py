"""Solver-driven improvement: hold most turbines still, and let the model place the rest."""

import time
from collections.abc import Callable

import numpy as np

from core.arrays import Ints, distances_m
from core.solving.incumbent import Incumbent

# One neighbourhood gets about this share of the time, within these limits.
_SHARE, _SHORTEST_S, _LONGEST_S = 0.2, 0.3, 3.0
_CHOICES_PER_TURBINE = 6
_MOST_MOVED = 24


def improve_by_neighbourhoods(
    best: Incumbent, optimise: Callable[[Incumbent], bool], seed: int
) -> None:
    """Neighbourhoods grow while the solver finishes them, and shrink when it cannot."""
    rng = np.random.default_rng(seed)
    slice_s = min(max(_SHARE * (best.deadline - time.monotonic()), _SHORTEST_S), _LONGEST_S)
    movable = best.problem.count - best.problem.pins
    breadth = 2.0
    while best.open:
        began, cells = time.monotonic(), best.cells
        fixed, choices = _neighbourhood(best, cells, int(breadth), rng)
        solved = optimise(best.within(fixed, choices, cells, min(began + slice_s, best.deadline)))
        if not solved and breadth < 3:
            slice_s *= 2
        elif not solved:
            breadth *= 0.7
        elif len(fixed) + len(choices) == best.problem.size and breadth >= movable:
            best.finished = True
        elif time.monotonic() - began < slice_s / 2:
            breadth = min(breadth * 1.3, _MOST_MOVED)


def _neighbourhood(
    best: Incumbent, cells: Ints, breadth: int, rng: np.random.Generator
) -> tuple[Ints, Ints]:
    """Frees one turbine and those that it costs most or stands nearest to. They may stay, shift a
    little, or go to the cells that the fixed turbines wake least."""
    constraints, pair_kw = best.problem.constraints, best.problem.wakes.pair_kw
    movable = cells[constraints.pins :]
    first = rng.choice(movable)
    if rng.random() < 0.5:
        remoteness = distances_m(constraints.points[[first]], constraints.points[movable])[0]
    else:
        remoteness = -pair_kw[first, movable] * rng.uniform(0.5, 1, len(movable))
    freed = movable[np.argsort(np.where(movable == first, -np.inf, remoteness))[:breadth]]
    fixed = np.setdiff1d(cells, freed)

    spaces = np.flatnonzero(constraints.open_cells(fixed))
    cost_kw = pair_kw[np.ix_(fixed, spaces)].sum(axis=0) + best.problem.handicap_kw[spaces]
    cost_kw *= rng.uniform(0.9, 1, len(spaces))
    cheapest = spaces[np.lexsort((rng.random(len(spaces)), cost_kw))]
    nearby = np.intersect1d(constraints.neighbours[freed, : _CHOICES_PER_TURBINE // 2], spaces)
    others = cheapest[: breadth * _CHOICES_PER_TURBINE // 2]
    return fixed, np.unique(np.concatenate([freed, nearby, others]))
