"""LSOM1, the paper's Fig. 6 (Donovan's model): linear wakes, with a variable for each pair.

    maximise    Σ w[i]·x[i] − Σ c[i, j]·y[i, j]
    subject to  x[i] + x[j] − 1 ≤ y[i, j],  y ≥ 0

x[i] is 1 where a turbine stands, w[i] is its wake-free power, and c[i, j] what i and j cost each
other. `Mip` brings x with the count, the spacing and the limits, which all the models share.
"""

import numpy as np

from core.models.solvers import budget
from core.models.solvers.highs import Expression, Mip, dot
from core.models.solvers.schedule import Formulation
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.options import Options


class Lsom1:
    """The programme above, with a y for each pair that interacts and may stand together.

    Beside a pinned turbine, y would be x itself, so it needs none."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.mip = problem, Mip(problem.constraints, seed=seed)
        self.pairs = np.nonzero(problem.interacting_pairs())
        self.x = self.mip.x
        self.y = [self.mip.variable(0, None) for _ in self.pairs[0]]
        self.link_pairs()
        self.mip.maximise(self.objective())

    def link_pairs(self) -> None:
        """x[i] + x[j] − 1 ≤ y[i, j]."""
        first, second = self.pairs
        for i, j, y_ij in zip(first.tolist(), second.tolist(), self.y, strict=True):
            self.mip.add(Expression({self.x[i]: 1, self.x[j]: 1, y_ij: -1}) <= 1)

    def objective(self) -> Expression:
        w, c = self.problem.wake_free_kw, self.problem.wakes.pair_kw
        beside_pins = np.triu(c[: self.problem.pins], 1).sum(axis=0, dtype=np.float64)
        return dot(w - beside_pins, self.x) - dot(c[self.pairs], self.y)


def optimise(best: Incumbent, options: Options) -> bool:
    return Lsom1(best.problem, options.seed).mip.improve(best).is_solved


solve = Formulation(optimise, budget.lsom1_mb).solve
