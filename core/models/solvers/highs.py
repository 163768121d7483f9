"""The one adapter between the formulations, written in PuLP, and the HiGHS solver.

PuLP's own bridge misreports the status and the bound, and passes no start. So the rows go to
HiGHS directly, and layouts and bounds come back through its callbacks as they are found.
"""

import logging
import math
import time
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import highspy
import numpy as np
import pulp

from core.arrays import Floats, Ints
from core.problem.constraints import Constraints
from core.solving.incumbent import Incumbent, Outcome

Variable: TypeAlias = pulp.LpVariable
Expression: TypeAlias = pulp.LpAffineExpression

_LOG = logging.getLogger(__name__)

_ROWS_AT_ONCE = 20_000
# With an annealed start or a tiny problem, these take most of the time and find nothing.
_DETOURS = (
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
    "mip_allow_restart",
)


def dot(weights: Floats, variables: Iterable[Variable]) -> Expression:
    return Expression({v: w for v, w in zip(variables, weights.tolist(), strict=True) if w})


def total(variables: Iterable[Variable]) -> Expression:
    return Expression(dict.fromkeys(variables, 1))


class Mip:
    """A mixed-integer programme that starts with what all the models share: x[i] is 1 where a
    turbine stands, and the count, the spacing, the pins and the home limits hold."""

    def __init__(self, constraints: Constraints, exactly: bool = True, seed: int = 0) -> None:
        self._model = pulp.LpProblem("layout", pulp.LpMaximize)
        self._columns: dict[Variable, int] = {}
        self._new_rows: list[pulp.LpConstraint] = []
        self._highs = highspy.Highs()
        self._set(output_flag=False, threads=1, mip_abs_gap=0.0, random_seed=seed % 2**31)

        self.x = [
            self.variable(int(i < constraints.pins), 1, "Integer") for i in range(constraints.size)
        ]
        self.add(
            total(self.x) == constraints.count if exactly else total(self.x) <= constraints.count
        )
        for clique in constraints.cliques:
            self.add(total(self.x[i] for i in clique) <= 1)
        for shares in constraints.shares.T:
            self.add(dot(shares, self.x) <= max(1, shares[: constraints.pins].sum()))

    def variable(self, low: float | None, high: float | None, kind: str = "Continuous") -> Variable:
        variable = self._model.add_variable(f"v{len(self._columns)}", low, high, kind)
        self._columns[variable] = len(self._columns)
        return variable

    def add(self, row: pulp.LpConstraint) -> None:
        self._new_rows.append(row)
        if len(self._new_rows) >= _ROWS_AT_ONCE:
            self._hand_over()

    def maximise(self, objective: Expression) -> None:
        self._hand_over()
        columns = np.array([self._columns[variable] for variable in objective], dtype=np.int32)
        self._highs.changeColsCost(len(columns), columns, np.array(list(objective.values()), float))
        self._highs.changeObjectiveOffset(float(objective.constant))
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def improve(self, best: Incumbent, deadline: float = math.inf) -> Outcome:
        """Solve for `best`, whose layout is the start unless it is only a plain one."""
        met: list[Ints] = []

        def found(cells: Ints) -> None:
            met.append(cells)
            best.offer(cells, "solver")

        self._set(mip_rel_gap=best.enough_gap / 2)
        start = None if best.found_by == "start" else best.cells
        if best.problem.constraints.is_tiny or best.found_by == "search":
            self._set(**dict.fromkeys(_DETOURS, False))
        solved = self.run(min(deadline, best.deadline), start, found, best.prove, lambda: best.open)
        return Outcome(met, solved or best.proven)

    def run(
        self,
        deadline: float,
        start: Ints | None,
        found: Callable[[Ints], None],
        proved: Callable[[float], None],
        carry_on: Callable[[], bool],
    ) -> bool:
        """Solves from `start`, telling of each layout and bound; true if it reached the optimum."""
        highs, size = self._highs, len(self.x)
        self._hand_over()
        if time.monotonic() >= deadline:
            return False
        highs.clearSolver()
        # HiGHS takes up a start only within a limit that it counts from this object's first run.
        # Its search counts afresh, so in later runs it is `check` that keeps the deadline.
        self._set(time_limit=highs.getRunTime() + max(deadline - time.monotonic(), 0.0))
        if start is not None:
            columns = np.arange(size, dtype=np.int32)
            highs.setSolution(size, columns, np.isin(columns, start).astype(float))

        def take(values: Any) -> None:
            found(np.flatnonzero(np.asarray(values)[:size] > 0.5))

        def check(event: Any) -> None:
            if math.isfinite(event.data_out.mip_dual_bound):
                proved(event.data_out.mip_dual_bound)
            event.interrupt(time.monotonic() > deadline or not carry_on())

        highs.cbMipImprovingSolution.subscribe(lambda event: take(event.data_out.mip_solution))
        highs.cbMipInterrupt.subscribe(check)
        highs.run()
        highs.clearCallbacks()
        info, solved = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            take(highs.getSolution().col_value)
        if solved:
            proved(info.mip_dual_bound)
        return bool(solved)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            # HiGHS tells of an option that it no longer knows only by this status.
            if self._highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
                _LOG.warning("HiGHS refused its option %s = %r", name, value)

    def _hand_over(self) -> None:
        """Give HiGHS the variables and rows that it does not have yet."""
        highs, first = self._highs, self._highs.getNumCol()
        if new := list(self._columns)[first:]:
            low = [-math.inf if v.lowBound is None else v.lowBound for v in new]
            high = [math.inf if v.upBound is None else v.upBound for v in new]
            highs.addVars(len(new), np.array(low, float), np.array(high, float))
            whole = np.array([v.cat == pulp.LpInteger for v in new], dtype=np.uint8)
            columns = np.arange(first, first + len(new), dtype=np.int32)
            highs.changeColsIntegrality(len(new), columns, whole)
        rows, self._new_rows = self._new_rows, []
        if rows:
            sense = np.array([row.sense for row in rows])
            side = -np.array([row.constant for row in rows], float)
            ends = np.cumsum([0, *(len(row.expr) for row in rows)], dtype=np.int32)
            highs.addRows(
                len(rows),
                np.where(sense == pulp.LpConstraintLE, -math.inf, side),
                np.where(sense == pulp.LpConstraintGE, math.inf, side),
                int(ends[-1]),
                ends[:-1],
                np.array([self._columns[v] for row in rows for v in row.expr], dtype=np.int32),
                np.array([weight for row in rows for weight in row.expr.values()], float),
            )
