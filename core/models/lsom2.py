"""LSOM2, the paper's Fig. 7: linear wakes, with one variable for each cell's power.

    maximise    Σ z[i]
    subject to  z[i] ≤ w[i]·x[i]                                     (†)
                z[i] ≤ w[i] − Σ c[j, i]·x[j] + M[i]·(1 − x[i])       (††)

x[i] is 1 where a turbine stands, w[i] is its wake-free power, and c[j, i] what it loses to j.
`Mip` brings x with the count, the spacing and the limits, which all the models share.
"""

import numpy as np

from core.models.solvers import budget
from core.models.solvers.highs import Mip, dot, total
from core.models.solvers.schedule import Formulation
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.options import Options


class Lsom2:
    """The programme above. z has no floor, because linear power can be negative."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.mip = problem, Mip(problem.constraints, seed=seed)
        self.w: list[float] = problem.wake_free_kw.tolist()
        self.x = self.mip.x
        self.z = [self.mip.variable(None, w_i) for w_i in self.w]
        self.no_power_without_a_turbine()
        self.power_less_wakes()
        self.mip.maximise(total(self.z))

    def no_power_without_a_turbine(self) -> None:
        """(†): z[i] ≤ w[i]·x[i]."""
        for w_i, x_i, z_i in zip(self.w, self.x, self.z, strict=True):
            self.mip.add(z_i <= w_i * x_i)

    def power_less_wakes(self) -> None:
        """(††). As printed it has no M, so it can go negative at an empty cell and punish good
        layouts. M[i] lifts it to zero there, whichever cells are chosen."""
        for i, (w_i, x_i, z_i) in enumerate(zip(self.w, self.x, self.z, strict=True)):
            c = self.problem.wakes.cost_kw[:, i].astype(np.float64)
            m_i = max(float(np.sort(c)[-self.problem.count :].sum()) - w_i, 0)
            self.mip.add(dot(c, self.x) + z_i <= w_i + m_i * (1 - x_i))


def optimise(best: Incumbent, options: Options) -> bool:
    return Lsom2(best.problem, options.seed).mip.improve(best).is_solved


solve = Formulation(optimise, budget.lsom2_mb).solve
