"""LSOM2, the paper's Fig. 7: linear wakes, with one variable for each cell's power.

    maximise    Σ z[i]
    subject to  z[i] ≤ w·x[i]                                        (†)
                z[i] ≤ w − Σ c[j, i]·x[j] + M[i]·(1 − x[i])          (††)

w is a lone turbine's power, and c[j, i] what i loses to j. As printed, (††) has no M: it can then
go negative at an empty cell, and so punish good layouts. M[i] lifts it to zero there, whichever k
cells are chosen. z has no floor, because linear power can be negative.
"""

import numpy as np

from core.models.solvers.highs import Mip, Variable, dot, total
from core.models.solvers.schedule import Formulation, solve_with
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.run import Run

_MB_PER_TERM = 0.001


def solve(run: Run) -> None:
    solve_with(run, Formulation(optimise, memory_mb))


def optimise(best: Incumbent, options: Options) -> bool:
    problem = best.problem
    mip = Mip(problem.constraints, seed=options.seed)
    z = [mip.variable(None, problem.lone_kw) for _ in mip.x]
    _no_power_without_a_turbine(mip, z, problem)
    _power_less_wakes(mip, z, problem)
    mip.maximise(total(z))
    return mip.improve(best)[1]


def memory_mb(problem: Problem) -> float:
    return _MB_PER_TERM * np.count_nonzero(problem.wakes.pair_kw)


def _no_power_without_a_turbine(mip: Mip, z: list[Variable], problem: Problem) -> None:
    for x_i, z_i in zip(mip.x, z, strict=True):
        mip.add(z_i <= problem.lone_kw * x_i)


def _power_less_wakes(mip: Mip, z: list[Variable], problem: Problem) -> None:
    x, w = mip.x, problem.lone_kw
    for i, z_i in enumerate(z):
        c = problem.wakes.cost_kw[:, i].astype(np.float64)
        lift = max(float(np.sort(c)[-problem.count :].sum()) - w, 0)
        mip.add(dot(c, x) + z_i <= w + lift * (1 - x[i]))
