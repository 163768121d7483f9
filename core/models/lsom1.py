"""LSOM1, the paper's Fig. 6 (Donovan's model): linear wakes, with a variable for each pair.

    maximise    k·w − Σ c[i, j]·y[i, j]
    subject to  x[i] + x[j] − 1 ≤ y[i, j],  y ≥ 0

w is a lone turbine's power, and c[i, j] what i and j cost each other. There is one y for each
unordered pair that interacts and may stand together. Beside a pinned turbine, y is x itself.
"""

import numpy as np

from core.arrays import Flags
from core.models.solvers.highs import Expression, Mip, dot
from core.models.solvers.schedule import Formulation, solve_with
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.run import Run

_MB_PER_PAIR = 0.005


def solve(run: Run) -> None:
    solve_with(run, Formulation(optimise, memory_mb))


def optimise(best: Incumbent, options: Options) -> bool:
    problem = best.problem
    mip = Mip(problem.constraints, seed=options.seed)
    mip.maximise(problem.wake_free_kw - _pair_losses(mip, problem) - _pin_losses(mip, problem))
    return mip.improve(best)[1]


def memory_mb(problem: Problem) -> float:
    return _MB_PER_PAIR * np.count_nonzero(_interacting(problem))


def _pair_losses(mip: Mip, problem: Problem) -> Expression:
    first, second = np.nonzero(_interacting(problem))
    x, y = mip.x, [mip.variable(0, None) for _ in first]
    for i, j, both in zip(first.tolist(), second.tolist(), y, strict=True):
        mip.add(Expression({x[i]: 1, x[j]: 1, both: -1}) <= 1)
    return dot(problem.wakes.pair_kw[first, second], y)


def _pin_losses(mip: Mip, problem: Problem) -> Expression:
    pinned_kw = np.triu(problem.wakes.pair_kw[: problem.constraints.pins], 1)
    return dot(pinned_kw.sum(axis=0, dtype=np.float64), mip.x)


def _interacting(problem: Problem) -> Flags:
    pairs = np.triu((problem.wakes.pair_kw > 0) & ~problem.constraints.conflict, 1)
    pairs[: problem.constraints.pins] = False
    return pairs
