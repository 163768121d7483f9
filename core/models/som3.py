"""SOM3, the paper's Fig. 5: SOM2 with its rows (*) added only as they are needed.

    1. Solve the master problem, which at first knows of no wakes, for a limited time.
    2. Evaluate its layout with the true sum of squares. If the two agree at a proven optimum, stop.
    3. Cut off what the master overrated, and go back to 1.

As published, the cuts are no-good cuts (eq. 5) and 3-cuts (eq. 6). By default, one chain cut for
each cell takes the place of the 3-cuts.
"""

import time

import numpy as np

from core.arrays import Ints
from core.models.cuts.master import Master, wakers
from core.models.solvers.schedule import Formulation, solve_with
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.run import Run

# The paper gives the master 30 s of its hour, and 5 s more whenever it repeats a layout.
_FIRST_SHARE, _REPEAT_SHARE = 30 / 3600, 5 / 30
_SHORTEST_S = 0.25
# Past this many terms only no-good cuts are added, which keeps the master within its memory.
_MOST_TERMS = 450_000
_MB_PER_TERM = 0.0005


def solve(run: Run) -> None:
    solve_with(run, FORMULATION)


def optimise(best: Incumbent, options: Options) -> bool:
    master, seen = Master(best.problem, options.seed), set()
    left_s = best.deadline - time.monotonic()
    # The paper's 30 s would finish any tiny master, so a scaled-down limit must not cut one short.
    scaled = options.as_published and not best.problem.constraints.is_tiny
    first_s = max(_FIRST_SHARE * left_s, _SHORTEST_S) if scaled else left_s / 3
    limit_s, layouts = first_s, [] if options.as_published else [best.cells]
    while best.open:
        for layout in layouts:
            seen.add(layout.tobytes())
            _cut_off(master, best, layout, options.as_published)
        met, solved = master.mip.improve(best, time.monotonic() + limit_s)
        last = met[-1:] if scaled else met[-4:]
        layouts = list({m.tobytes(): m for m in last if m.tobytes() not in seen}.values())
        # The cuts make the master exact at every layout that it has seen.
        if solved and met and met[-1].tobytes() in seen:
            return True
        if not layouts:
            limit_s += _REPEAT_SHARE * first_s
    return best.proven


def memory_mb(problem: Problem) -> float:
    """For the first round of cuts; later ones stop at a fixed number of terms."""
    return 2 * _MB_PER_TERM * min(int(np.count_nonzero(problem.wakes.pair_kw)), _MOST_TERMS // 2)


FORMULATION = Formulation(optimise, memory_mb)


def _cut_off(master: Master, best: Incumbent, layout: Ints, as_published: bool) -> None:
    problem = master.problem
    losses_kw = problem.wakes.losses_kw(layout, "squares")
    for i, loss_kw in zip(layout.tolist(), losses_kw.tolist(), strict=True):
        if loss_kw > 0 and best.open:
            sources, squares = wakers(problem, i, layout)
            master.no_good(i, sources[sources >= problem.constraints.pins].tolist(), loss_kw)
            if as_published and master.terms < _MOST_TERMS:
                master.three_cuts(i, sources, squares)
    if not as_published and master.terms < _MOST_TERMS:
        master.chain_cuts(np.arange(problem.size), layout)
