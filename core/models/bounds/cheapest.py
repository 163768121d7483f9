"""A quick, weak bound for problems of any size, after Gilmore and Lawler: every turbine loses at
least what the cheapest possible set of other turbines would cost it."""

import numpy as np

from core.arrays import Floats, Ints
from core.models.cuts.chains import chain_kw
from core.problem.constraints import Constraints
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent

_PAIRS_AT_ONCE = 250_000


def prove_by_cheapest(best: Incumbent) -> None:
    problem = best.problem
    step = max(1, _PAIRS_AT_ONCE // problem.size)
    least_kw = []
    for first in range(0, problem.size, step):
        if not best.open:
            return
        least_kw.append(_least_kw(problem, np.arange(first, min(first + step, problem.size))))
    loss_kw = cheapest(
        problem.constraints, (np.concatenate(least_kw) + problem.handicap_kw)[None], problem.count
    )[0]
    best.prove(problem.ceiling_kw - float(loss_kw))


def _least_kw(problem: Problem, targets: Ints) -> Floats:
    charges: Floats = problem.wakes.pair_kw[targets].astype(np.float64) / 2
    if problem.superposition == "squares":
        # The weakest sources are the ones that will be picked, so they get the front of the chain.
        charges = chain_kw(problem, targets, -charges)
    charges[problem.constraints.conflict[targets]] = np.inf
    charges[np.arange(len(targets)), targets] = np.inf
    return cheapest(problem.constraints, charges, problem.count - 1)


def cheapest(constraints: Constraints, costs: Floats, count: int) -> Floats:
    """For each row, the least that `count` cells from different groups can cost."""
    by_group = constraints.reduced(np.minimum, costs)
    return np.sort(by_group, axis=1)[:, :count].sum(axis=1)
