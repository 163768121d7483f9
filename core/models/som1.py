"""SOM1, the paper's Fig. 3: the nonlinear objective itself, as a constraint programme on CP-SAT.

    maximise    Σ x[i]·(w − Σ over directions d of loss[d](Σ q[j, i, d]·x[j]))

CP-SAT works in whole numbers, so each loss curve becomes the minimum of its chords. The model
never underrates a layout, which makes its bound valid. When it overrates its best layout, chords
are added there and it is solved again.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from core.arrays import Flags, Ints, sum_by
from core.models.cuts.chords import POWER_UNITS, Chords, whole
from core.models.solvers.schedule import Formulation, solve_with
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.run import Run

if TYPE_CHECKING:
    from core.models.solvers.cpsat import Programme, Variable


# The chords of a model have about this many terms in all, with each curve within these counts.
_TERMS, _FEWEST_CHORDS, _MOST_CHORDS = 30_000, 4, 31
_MB_PER_ENTRY = 0.005


def solve(run: Run) -> None:
    solve_with(run, FORMULATION)


def optimise(best: Incumbent, options: Options) -> bool:
    # OR-Tools takes half a second to load, which should not hold up the first layout.
    from core.models.solvers.cpsat import Programme

    problem = best.problem
    exact = [] if best.found_by == "start" else [best.cells]
    while best.open:
        programme = Programme(problem.constraints)
        losses = [_loss(programme, problem, i, exact) for i in range(problem.size) if best.open]
        if not best.open:
            break
        programme.model.minimize(sum(losses))
        met, solved = programme.improve(best, options.seed)
        if not (solved and best.open):
            break
        if any(np.array_equal(met[-1], layout) for layout in exact):
            return True
        exact += met[-3:]
    return best.proven


def memory_mb(problem: Problem) -> float:
    return _MB_PER_ENTRY * _entries(problem)


FORMULATION = Formulation(optimise, memory_mb)


def _loss(programme: Programme, problem: Problem, i: int, exact: list[Ints]) -> Variable:
    """x[i] times cell i's loss, exact at each layout of `exact`."""
    curves, pins = problem.wakes.curves, problem.constraints.pins
    pinned = problem.wakes.sums(np.arange(pins), np.array([i]))[0]
    others = pins + np.flatnonzero(~problem.constraints.conflict[i, pins:])
    source, _, direction, square = problem.wakes.table.between(others, np.array([i]))
    source, square = others[source], square.astype(np.float64)
    most_on = problem.count - pins - (i >= pins)

    curved = _can_add_up(problem, source, direction) & (most_on > 1)
    scale = POWER_UNITS / problem.lone_kw
    base = scale * curves.loss(np.arange(len(pinned)), pinned)
    extra = scale * curves.loss(direction, pinned[direction] + square) - base[direction]
    linear = whole(sum_by(source, extra * ~curved[direction], problem.size))
    felt = np.flatnonzero(linear > 0)
    loss = programme.dot(linear[felt].tolist(), felt.tolist()) + int(base[~curved].sum())

    layouts = [set(layout.tolist()) for layout in exact if i in layout]
    count = int(np.clip(_TERMS / max(_entries(problem), 1), _FEWEST_CHORDS, _MOST_CHORDS))
    for d in np.flatnonzero(curved).tolist():
        sources, squares = source[direction == d].tolist(), square[direction == d]
        choices = {tuple(j in layout for j in sources) for layout in layouts}
        chords = Chords.of(curves, d, pinned[d], squares, most_on, count, choices)
        loss += _curve(programme, chords, sources)

    paid = programme.variable(POWER_UNITS)
    programme.model.add(paid >= loss).only_enforce_if(programme.x[i])
    return paid


def _can_add_up(problem: Problem, source: Ints, direction: Ints) -> Flags:
    """The directions in which two sources may stand together. In the others, the loss is linear."""
    blowing = problem.wakes.curves.loss_kw[:, -1] > 0
    cells, row = np.unique(source, return_inverse=True)
    wakes = np.zeros((len(cells), len(blowing)), dtype=np.float32)
    wakes[row, direction] = 1
    together = ~problem.constraints.conflict[np.ix_(cells, cells)] & ~np.eye(len(cells), dtype=bool)
    return blowing & ((together @ wakes * wakes).sum(axis=0) > 0)


def _curve(programme: Programme, chords: Chords, sources: list[int]) -> Variable:
    model, concave = programme.model, programme.variable(chords.top)
    lines = zip(chords.intercepts, chords.slopes, strict=True)
    model.add_min_equality(
        concave, [chords.top, *(programme.dot(b, sources) + a for a, b in lines)]
    )
    if not chords.steps:
        return concave
    loss = programme.variable(chords.top)
    model.add(loss >= concave)
    for threshold, least in chords.steps:
        reached = programme.variable(1)
        model.add(programme.dot(chords.weights, sources) < threshold).only_enforce_if(~reached)
        model.add(loss >= least).only_enforce_if(reached)
    return loss


def _entries(problem: Problem) -> float:
    curves = problem.wakes.curves
    return len(problem.wakes.table.square) * len(curves.blowing) / len(curves.from_deg)
