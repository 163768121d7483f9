"""Annealing on the grid: alone, as Explore's preview, and over a series of scenarios."""

import math
import time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.jobs import tasks
from core.jobs.request import Request
from core.models.solvers.packing import find_room
from core.problem.problem import Problem
from core.scenario import catalogue
from core.search.grid.anneal import GridAnnealer
from core.search.quick_layout import quick_layout
from core.solving.incumbent import Incumbent
from tests.models.small_sites import brute_force_kw, random_site, rectangle, run

WR36 = catalogue.scenario("paper").changed(wind=catalogue.wind("wr36"))


def test_searches_from_random_starts_are_counted_and_those_that_agree():
    scenario = rectangle(6, 4, 100, 3, wind=catalogue.wind("wr36"))
    answer = run(scenario, "search", seconds=0.6)
    assert 1 <= answer["searches_agreeing"] <= answer["searches"]
    assert answer["model_power_kw"] == pytest.approx(brute_force_kw(scenario, "squares"))


def test_a_better_layout_leaves_earlier_searches_behind():
    problem, seen = Problem.of(rectangle(6, 1, 100, 2), "squares"), {}
    best = Incumbent(problem, np.array([0, 3]), math.inf, seen.update)
    best.count_search(np.array([1, 4]))
    best.count_search(np.array([0, 1]))
    assert (seen["searches"], seen["searches_agreeing"]) == (2, 1)
    best.offer(np.array([0, 5]), "solver")
    assert (seen["searches"], seen["searches_agreeing"]) == (2, 0)


def test_jammed_turbines_give_no_independent_search():
    jammed = Problem.of(rectangle(9, 1, 100, 5, spacing=3), "squares")
    assert not GridAnnealer(jammed, np.arange(0, 9, 2), 0).scatter()
    assert GridAnnealer(Problem.of(WR36, "squares"), np.arange(30), 0).scatter()


def annealed(problem, seed, moves):
    return GridAnnealer(problem, find_room(problem.constraints, math.inf).cells, seed).cool(moves)


@given(st.integers(0, 10_000), st.booleans(), st.sampled_from(["linear", "squares"]))
def test_annealing_keeps_the_rules_and_its_running_total_is_true(seed, rules, objective):
    problem = Problem.of(random_site(seed, rules), objective)
    annealer = GridAnnealer(problem, find_room(problem.constraints, math.inf).cells, seed)
    cells = annealer.cool(5000)
    assert problem.is_layout(cells)
    tracked_kw = problem.ceiling_kw - annealer._least_loss[0]
    assert tracked_kw == pytest.approx(problem.power_kw(cells), abs=1e-5 * problem.ceiling_kw)


@pytest.mark.parametrize(("objective", "best_kw"), [("linear", 25512.7), ("squares", 25948.9)])
def test_annealing_nears_the_best_known_and_repeats_itself(objective, best_kw):
    problem = Problem.of(WR36, objective)
    cells = annealed(problem, 3, 300_000)
    assert problem.power_kw(cells) == pytest.approx(best_kw, rel=0.002)
    assert (cells == annealed(problem, 3, 300_000)).all()


@pytest.mark.parametrize("name", catalogue.names("scenario"))
def test_the_preview_keeps_the_rules_and_claims_no_proof(name):
    result = quick_layout(catalogue.scenario(name))
    assert len(result.layout) == result.scenario.turbines
    assert result.evaluation.violations == []
    assert (result.found_by, result.bound_kw) == ("search", None)


def test_the_preview_packs_a_tight_site_and_refuses_an_overfull_one():
    fine = WR36.with_site(cell_size_m=50)
    assert quick_layout(fine.changed(turbines=100)).evaluation.violations == []
    refused = quick_layout(fine.changed(turbines=150))
    assert refused.status in ("infeasible", "no_layout")
    assert "are known to fit" in refused.message


def test_visitors_who_share_a_preview_do_not_share_names():
    quick_layout(WR36.changed(name="Mine"))
    assert quick_layout(WR36.changed(name="Yours")).scenario.name == "Yours"


def test_a_series_answers_the_counts_that_fit_and_refuses_the_rest():
    scenarios = [rectangle(4, 2, 200, count) for count in (3, 5, 7, 9)]
    answers = [{} for _ in scenarios]
    request = Request.series(scenarios, seconds=1.5)
    tasks.perform(request, time.monotonic() + 1.5, 820, lambda i, event: answers[i].update(event))
    for scenario, answer in zip(scenarios[:3], answers, strict=False):
        assert answer["model_power_kw"] == pytest.approx(brute_force_kw(scenario, "squares"))
    assert answers[3]["refusal"] == "infeasible"
    assert "8 are known to fit" in answers[3]["message"]
