"""SOM1, the paper's Fig. 3: the nonlinear objective itself, as a constraint programme on CP-SAT.

    maximise    Σ x[i]·(w[i] − loss[i])
    where       loss[i] = Σ over directions d of  L[i, d](Σ q[j, i, d]·x[j])

x[i] is 1 where a turbine stands, w[i] is its wake-free power, q[j, i, d] the squared deficit that
j leaves there, and L the power lost to a sum of squares. `Programme` brings x with the count, the
spacing and the limits, which all the models share.

CP-SAT works in whole numbers, so each L becomes the minimum of its chords. The model then never
underrates a layout, which makes its bound valid. When it overrates its best layout, chords are
added there and it is solved again.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from core.arrays import Flags, Floats, Ints, sum_by
from core.models.cuts.chords import POWER_UNITS, Chords, whole
from core.models.solvers import budget
from core.models.solvers.schedule import Formulation
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.options import Options

if TYPE_CHECKING:
    from core.models.solvers.cpsat import Sum


class Som1:
    """The programme above, with chords that are exact at each layout of `exact_at`.

    Powers are in whole units, of which the windiest cell's w has POWER_UNITS."""

    def __init__(self, problem: Problem, exact_at: list[Ints]) -> None:
        # OR-Tools takes half a second to load, which should not hold up the first layout.
        from core.models.solvers.cpsat import Programme

        self.problem, self.programme = problem, Programme(problem.constraints)
        self.exact_at = [set(layout.tolist()) for layout in exact_at]
        self.units_per_kw = POWER_UNITS / problem.top_kw
        self.x = self.programme.x
        self.loss = [self.programme.variable(POWER_UNITS) for _ in self.x]
        self.programme.model.minimize(self.objective())

    def objective(self) -> Sum:
        """Σ x[i]·(w[i] − loss[i]), as how far it falls short of the problem's ceiling."""
        handicaps = whole(self.units_per_kw * self.problem.handicap_kw)
        return self.programme.weighted(handicaps) + sum(self.loss)

    def define_loss(self, i: int) -> None:
        """If x[i] is 1, loss[i] ≥ Σ over d of L[i, d](Σ q[j, i, d]·x[j])."""
        wakes = _WakesOn(self.problem, i)
        loss = self.single_wake_losses(wakes)
        for d in np.flatnonzero(wakes.can_add_up).tolist():
            loss += self.summed_wake_loss(wakes, d)
        self.programme.model.add(self.loss[i] >= loss).only_enforce_if(self.x[i])

    def single_wake_losses(self, wakes: _WakesOn) -> Sum:
        """The terms of the directions in which only one source can be on: these are linear."""
        loss_kw, i, d = self.problem.wakes.exposure.loss_kw, wakes.target, wakes.direction
        to_pins = self.units_per_kw * loss_kw(i, np.arange(len(wakes.pinned)), wakes.pinned)
        extra = self.units_per_kw * loss_kw(i, d, wakes.pinned[d] + wakes.square) - to_pins[d]
        by_source = whole(sum_by(wakes.source, extra * ~wakes.can_add_up[d], self.problem.size))
        return self.programme.weighted(by_source) + int(to_pins[~wakes.can_add_up].sum())

    def summed_wake_loss(self, wakes: _WakesOn, d: int) -> Sum:
        """The term of one direction in which wakes add up: the minimum of L's chords."""
        in_d = wakes.direction == d
        sources = wakes.source[in_d].tolist()
        exact_at = {tuple(j in on for j in sources) for on in self.exact_at if wakes.target in on}
        chords = Chords.of(
            self.problem.wakes.exposure,
            wakes.target,
            d,
            self.units_per_kw,
            base=wakes.pinned[d],
            squares=wakes.square[in_d],
            most_on=wakes.most_on,
            count=budget.chords_per_curve(self.problem),
            exact=exact_at,
        )
        return self.programme.minimum_of(chords, sources)


class _WakesOn:
    """The q[j, i, d] of one target i: the pins' sums by direction, and every other entry."""

    def __init__(self, problem: Problem, i: int) -> None:
        pins, conflict, self.target = problem.pins, problem.constraints.conflict, i
        self.pinned: Floats = problem.wakes.sums(np.arange(pins), np.array([i]))[0]
        others = pins + np.flatnonzero(~conflict[i, pins:])
        source, _, self.direction, square = problem.wakes.table.between(others, np.array([i]))
        self.source, self.square = others[source], square.astype(np.float64)
        self.most_on = problem.count - pins - (i >= pins)
        self.can_add_up = self._has_two_sources(problem) & (self.most_on > 1)

    def _has_two_sources(self, problem: Problem) -> Flags:
        """The directions that the wind comes from, in which two sources may stand together."""
        blowing = np.isin(np.arange(len(self.pinned)), problem.wakes.exposure.blowing)
        cells, row = np.unique(self.source, return_inverse=True)
        wakes = np.zeros((len(cells), len(blowing)), dtype=np.float32)
        wakes[row, self.direction] = 1
        together = ~problem.constraints.conflict[np.ix_(cells, cells)]
        np.fill_diagonal(together, False)
        return blowing & ((together @ wakes * wakes).sum(axis=0) > 0)


def optimise(best: Incumbent, options: Options) -> bool:
    """Solves the model, and again with more chords for as long as it overrates its best layout."""
    exact_at = [] if best.found_by == "start" else [best.cells]
    while best.open:
        model = Som1(best.problem, exact_at)
        for i in best.while_open(range(best.problem.size)):
            model.define_loss(i)
        if not best.open:
            break
        layouts, is_solved = model.programme.improve(best, options.seed)
        if not (is_solved and best.open):
            break
        if any(np.array_equal(layouts[-1], layout) for layout in exact_at):
            return True
        exact_at += layouts[-3:]
    return best.proven


FORMULATION = Formulation(optimise, budget.som1_mb)
solve = FORMULATION.solve
