"""SOM2, the paper's Fig. 4: sum-of-squares wakes, with a row for every set of other turbines.

    maximise    Σ z[i]
    subject to  z[i] ≤ w·x[i]
                z[i] ≤ w[S] + M·(|S| − Σ x[j] over S)      for every set S of other cells   (*)

Sets that no layout contains, or that hold a cell which never wakes i, add nothing and are left
out. The rows still double with each candidate, so it serves only tiny sites.
"""

import math
from itertools import combinations

import numpy as np

from core.models.cuts.master import Master, wakers
from core.models.solvers.schedule import Formulation, solve_with
from core.problem.candidates import candidates
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.run import Refusal, Run

_MOST_ROWS = 60_000
_MB_PER_ROW = 0.003


def solve(run: Run) -> None:
    count = run.scenario.turbines
    _rows(len(candidates(run.scenario)), count)
    solve_with(
        run,
        Formulation(optimise, in_parts=False),
        lambda constraints: _rows(constraints.size, count) * _MB_PER_ROW,
    )


def _rows(size: int, count: int) -> int:
    rows = size * sum(math.comb(max(size - 1, 0), others) for others in range(count))
    if rows > _MOST_ROWS:
        raise Refusal(
            "too_large",
            f"SOM2 lists every set of turbines, and {size:,} candidate positions give more than "
            f"its limit of {_MOST_ROWS:,}: use som3, or cells so large that there are 12 or fewer.",
        )
    return rows


def optimise(best: Incumbent, options: Options) -> bool:
    master = Master(best.problem, options.seed)
    for i in range(best.problem.size):
        if not best.open:
            return False
        _every_set(master, i)
    return master.mip.improve(best)[1]


def _every_set(master: Master, i: int) -> None:
    problem = master.problem
    sources, squares = wakers(problem, i, np.arange(problem.size))
    directions = np.arange(squares.shape[1])
    for size in range(1, min(problem.count - 1, len(sources)) + 1):
        sets = np.array(list(combinations(range(len(sources)), size)))
        cells = sources[sets]
        spaced = ~problem.constraints.conflict[cells[:, :, None], cells[:, None, :]].any(
            axis=(1, 2)
        )
        losses = problem.wakes.curves.loss(directions, squares[sets[spaced]].sum(axis=1))
        for members, loss_kw in zip(cells[spaced].tolist(), losses.sum(axis=1), strict=True):
            master.no_good(i, members, float(loss_kw))
