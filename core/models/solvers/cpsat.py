"""The one adapter between SOM1 and OR-Tools' CP-SAT solver."""

import threading
import time

import numpy as np
from ortools.sat.python import cp_model

from core.arrays import Ints
from core.models.cuts.chords import POWER_UNITS, Chords, whole
from core.problem.constraints import Constraints
from core.solving.incumbent import Incumbent, Outcome

Variable = cp_model.IntVar
Sum = cp_model.LinearExpr

_SHARE_UNITS = 10**9


class Programme:
    """A constraint programme that starts with x[i], which is 1 where a turbine stands, and the
    count, the spacing, the pins and the home limits."""

    def __init__(self, constraints: Constraints) -> None:
        self.model = cp_model.CpModel()
        self.x = [
            self.model.new_int_var(int(i < constraints.pins), 1, "")
            for i in range(constraints.size)
        ]
        self.model.add(Sum.sum(self.x) == constraints.count)
        for clique in constraints.cliques:
            self.model.add_at_most_one(self.x[i] for i in clique)
        for shares in whole(constraints.shares.T * _SHARE_UNITS):
            limit = max(_SHARE_UNITS, int(shares[: constraints.pins].sum()))
            self.model.add(Sum.weighted_sum(self.x, shares.tolist()) <= limit)

    def variable(self, high: int) -> Variable:
        return self.model.new_int_var(0, high, "")

    def dot(self, weights: list[int], cells: list[int]) -> Sum:
        return Sum.weighted_sum([self.x[j] for j in cells], weights)

    def weighted(self, weights: Ints) -> Sum:
        """Σ weights[j]·x[j], over the weights above zero."""
        cells = np.flatnonzero(weights > 0)
        return self.dot(weights[cells].tolist(), cells.tolist())

    def minimum_of(self, chords: Chords, sources: list[int]) -> Variable:
        """A variable that is at least the loss which these chords of the sources' x stand for."""
        model, concave = self.model, self.variable(chords.top)
        lines = zip(chords.intercepts, chords.slopes, strict=True)
        model.add_min_equality(concave, [chords.top, *(self.dot(b, sources) + a for a, b in lines)])
        if not chords.steps:
            return concave
        loss = self.variable(chords.top)
        model.add(loss >= concave)
        for threshold, least in chords.steps:
            reached = self.variable(1)
            model.add(self.dot(chords.weights, sources) < threshold).only_enforce_if(~reached)
            model.add(loss >= least).only_enforce_if(reached)
        return loss

    def improve(self, best: Incumbent, seed: int) -> Outcome:
        """As Mip.improve. The objective is the shortfall from the ceiling, in POWER_UNITS."""
        problem, solver = best.problem, cp_model.CpSolver()
        if best.found_by != "start":
            for i, x_i in enumerate(self.x):
                self.model.add_hint(x_i, i in best.cells)
        # One worker: several can deadlock on macOS, and the other core is the bound's.
        solver.parameters.num_workers = 1
        solver.parameters.random_seed = seed % 2**31
        solver.parameters.max_time_in_seconds = max(best.deadline - time.monotonic(), 0)
        solver.parameters.catch_sigint_signal = False
        # Presolve and the linear relaxation cost more time and memory here than they save.
        solver.parameters.cp_model_presolve = False
        solver.parameters.linearization_level = 0
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0

        def proved(loss: float) -> None:
            best.prove(problem.ceiling_kw - loss * problem.top_kw / POWER_UNITS)

        solver.best_bound_callback = proved
        listener, ended = _Listener(self.x, best), threading.Event()
        threading.Thread(target=_stop_when_closed, args=(solver, best, ended), daemon=True).start()
        try:
            solved = solver.solve(self.model, listener) == cp_model.OPTIMAL
        finally:
            ended.set()
        if solved:
            proved(solver.best_objective_bound)
        return Outcome(listener.met, solved or best.proven)


class _Listener(cp_model.CpSolverSolutionCallback):
    """Offers the incumbent each layout that CP-SAT finds."""

    def __init__(self, x: list[Variable], best: Incumbent) -> None:
        super().__init__()
        self._x, self._best = x, best
        self.met: list[Ints] = []

    def on_solution_callback(self) -> None:
        cells = np.flatnonzero([self.value(x_i) for x_i in self._x])
        if not (self.met and np.array_equal(cells, self.met[-1])):
            self.met.append(cells)
            self._best.offer(cells, "solver")


def _stop_when_closed(solver: cp_model.CpSolver, best: Incumbent, ended: threading.Event) -> None:
    while not ended.wait(0.05):
        if not best.open:
            solver.stop_search()
