"""How a model's time is spent, in both modes.

As published, the model's solver has the whole problem and all the time, from cold. By default,
annealing on the model's own objective gives the start, the solver improves it, whole or a
neighbourhood at a time, and the second core proves a bound and then joins the search.
"""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from core import settings
from core.arrays import Ints
from core.models.bounds.cheapest import prove_by_cheapest
from core.models.bounds.groups import prove_by_groups
from core.models.bounds.semidefinite import is_in_reach, prove_by_semidefinite
from core.models.solvers.start import set_up
from core.problem.problem import Problem
from core.search.grid.rounds import search, search_briefly
from core.search.neighbourhoods import improve_by_neighbourhoods
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.run import Refusal, Run, part_way

_NOTHING_FOUND = "The solver found nothing better in the time allowed than this starting layout."
# A whole model of up to this many megabytes may be proven optimal, so it is tried first.
_SMALL_MB = 3.0


@dataclass(frozen=True)
class Formulation:
    """A model that a solver works on, and how to run it."""

    # Works on the incumbent's whole problem until its deadline; true if it solved it.
    optimise: Callable[[Incumbent, Options], bool]
    # What the solver will need for the whole of a problem, beyond any memory reserved for it.
    memory_mb: Callable[[Problem], float] = lambda problem: 0
    # What it is known to need before the problem is built, from the candidates and the turbines.
    reserved_mb: Callable[[int, int], float] = lambda size, count: 0
    # Whether the default mode may go on a neighbourhood at a time, or only with the whole.
    in_parts: bool = True

    def solve(self, run: Run) -> None:
        """The model's entry point, as `core/solving/registry.py` describes it."""
        best, left_mb = set_up(run, self.reserved_mb)
        if not run.options.as_published:
            search_briefly(best, run.options.seed)
            with second_core(best, run.options.seed, left_mb):
                improve(best, self, run.options)
            return
        if (needed_mb := self.memory_mb(best.problem)) > left_mb:
            raise Refusal(
                "too_large",
                f"As published, this model needs about {needed_mb:,.0f} MB and the memory limit "
                f"leaves it {left_mb:,.0f} MB: use the default mode, or larger cells.",
            )
        if best.open:
            self.optimise(best, run.options)
        explain_start(run, best)


def explain_start(run: Run, best: Incumbent) -> None:
    """Says so, if the answer is only the layout that the solve began with."""
    if best.found_by == "start" and not best.proven:
        run.remark(_NOTHING_FOUND)


def improve(best: Incumbent, formulation: Formulation, options: Options) -> None:
    """The default mode's first core: a small model whole, then annealing, then neighbourhoods."""
    if not formulation.in_parts:
        formulation.optimise(best, options)
        return
    problem = best.problem
    if best.open and formulation.memory_mb(problem) <= _SMALL_MB:
        whole = best.within(*_everything(problem), best.cells, part_way(best.deadline, 0.4))
        best.finished = formulation.optimise(whole, options)
    search(best, part_way(best.deadline, 0.7), (options.seed, 1))
    improve_by_neighbourhoods(best, lambda part: formulation.optimise(part, options), options.seed)


@contextmanager
def second_core(best: Incumbent, seed: int, memory_mb: float) -> Iterator[None]:
    """Proves bounds in another thread while the block runs, and then searches there."""

    def work() -> None:
        prove_by_cheapest(best)
        prove_by_groups(best)
        if is_in_reach(best.problem, best.deadline - time.monotonic(), memory_mb):
            prove_by_semidefinite(best)
        if settings.cores() > 1 and not best.problem.constraints.is_tiny:
            search(best, best.deadline, (seed, 2))

    with ThreadPoolExecutor(1) as pool:
        helper = pool.submit(work)
        try:
            yield
        finally:
            best.finished = True
        helper.result()


def _everything(problem: Problem) -> tuple[Ints, Ints]:
    return np.arange(problem.pins), np.arange(problem.size)
