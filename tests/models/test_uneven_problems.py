"""Where candidates differ in wake-free power and wakes are not mirrored, every model, search and
bound still agrees with brute force."""

import time
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.models import lsom1, lsom2, som1, som2, som3
from core.models.bounds.cheapest import prove_by_cheapest
from core.models.bounds.semidefinite import Relaxation
from core.models.solvers.packing import find_room
from core.problem.problem import Problem
from core.search.grid.anneal import GridAnnealer
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.registry import MODELS
from tests.models.small_sites import random_site

seeds = st.integers(0, 10_000)


def uneven(seed, superposition):
    """The problem, any layout of it, and the best power, worked out from the table's entries."""
    problem, rng = (
        Problem.of(random_site(seed, seed % 2), superposition),
        np.random.default_rng(seed),
    )
    table, curves = problem.wakes.table, problem.wakes.curves
    square = (table.square * rng.uniform(0.2, 1.5, len(table.square))).astype(np.float32)
    table = replace(table, square=square, is_mirrored=False)
    factor = rng.uniform(0.7, 1.3, problem.size)
    wakes = replace(problem.wakes, yield_factor=factor, make_table=lambda: table)
    problem = replace(problem, wakes=wakes)

    q = np.zeros((problem.size**2, len(curves.from_deg)))
    q[np.repeat(np.arange(problem.size**2), np.diff(table.starts)), table.direction] = square
    q, directions = q.reshape(problem.size, problem.size, -1), np.arange(len(curves.from_deg))

    def power_kw(cells):
        among = q[np.ix_(cells, cells)]
        among = among.sum(axis=0, keepdims=True) if superposition == "squares" else among
        loss_kw = curves.loss(directions, among).sum(axis=(0, 2))
        return (factor[cells] * (curves.wake_free_kw - loss_kw)).sum()

    every = map(np.array, combinations(range(problem.size), problem.count))
    optimum_kw = max(power_kw(cells) for cells in every if problem.is_layout(cells))
    return problem, np.sort(find_room(problem.constraints, np.inf).cells), optimum_kw


@pytest.mark.parametrize("module", [lsom1, lsom2, som1, som2, som3], ids=lambda m: m.__name__)
@settings(max_examples=4)
@given(seed=seeds, as_published=st.booleans())
def test_each_model_proves_the_optimum(module, seed, as_published):
    superposition = MODELS[module.__name__.split(".")[-1]].superposition
    problem, start, optimum_kw = uneven(seed, superposition)
    best = Incumbent(problem, start, time.monotonic() + 120, lambda _: None)
    module.optimise(best, Options(as_published=as_published))
    assert best.power_kw == pytest.approx(optimum_kw, rel=1e-5)
    assert best.bound_kw == pytest.approx(optimum_kw, rel=1e-4)


@settings(max_examples=12)
@given(seeds, st.sampled_from(["linear", "squares"]))
def test_annealing_keeps_a_true_total_and_no_bound_lies_below_the_optimum(seed, superposition):
    problem, start, optimum_kw = uneven(seed, superposition)
    annealer = GridAnnealer(problem, start, seed)
    power_kw, slack_kw = problem.power_kw(annealer.cool(5000)), 1e-5 * problem.ceiling_kw
    assert problem.ceiling_kw - annealer._least_loss[0] == pytest.approx(power_kw, abs=slack_kw)

    best = Incumbent(problem, start, np.inf, lambda _: None)
    prove_by_cheapest(best)
    relaxation = Relaxation(problem, start)
    for _ in range(40):
        relaxation.step()
        assert min(best.bound_kw, relaxation.bound_kw()) >= optimum_kw - slack_kw / 50
