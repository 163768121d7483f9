"""The models on problems too large to solve outright, and what they refuse."""

import math
import time

import numpy as np
import pytest

from core.models import lsom1, lsom2, som1, som3
from core.problem.problem import Problem
from core.referee import evaluate
from core.scenario import catalogue
from core.search.grid.packing import plain_start
from core.search.neighbourhoods import improve_by_neighbourhoods
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.registry import MODELS, PAPER_MODELS
from tests.models.small_sites import RATED, rectangle, run

PAPER = catalogue.scenario("paper")
WR36_400 = PAPER.changed(wind=catalogue.wind("wr36")).with_site(cell_size_m=100)


@pytest.mark.parametrize(("turbines", "table_1_kw"), [(20, 10256.0), (30, 14702.2), (40, 18186.3)])
def test_lsom1_as_published_proves_table_1(turbines, table_1_kw):
    answer = run(PAPER.changed(turbines=turbines), "lsom1", seconds=300, as_published=True)
    assert answer["found_by"] == "solver"
    assert answer["model_power_kw"] == pytest.approx(table_1_kw, abs=0.1)
    assert answer["bound_kw"] == pytest.approx(answer["model_power_kw"], rel=1e-4)


@pytest.mark.parametrize("name", catalogue.names("scenario"))
@pytest.mark.parametrize("model", [*PAPER_MODELS, "hybrid", "search"])
def test_every_model_keeps_the_rules_of_every_built_in_scenario(name, model):
    scenario = catalogue.scenario(name)
    answer = run(scenario, model, seconds=0.7)
    assert len(answer["layout"]) == scenario.turbines
    assert evaluate(scenario, answer["layout"]).violations == []
    assert answer["bound_kw"] >= answer["model_power_kw"]


@pytest.mark.parametrize("module", [lsom1, lsom2, som1, som3], ids=PAPER_MODELS)
def test_each_solver_improves_the_largest_instance_a_neighbourhood_at_a_time(module):
    problem = Problem.of(WR36_400, MODELS[module.__name__.split(".")[-1]].superposition)
    start = plain_start(problem.constraints)

    def stop_at_a_gain(event):
        best.finished |= event.get("model_power_kw", 0) > 1.002 * problem.power_kw(start)

    best = Incumbent(problem, start, time.monotonic() + 120, stop_at_a_gain)
    improve_by_neighbourhoods(best, lambda part: module.optimise(part, Options()), seed=0)
    assert best.finished
    assert best.found_by == "solver"
    assert best.bound_kw == problem.ceiling_kw


def test_a_proof_ends_the_solve_long_before_its_limit():
    answer = run(PAPER.changed(turbines=20).with_site(cell_size_m=100), "som3", seconds=3600)
    assert answer["model_power_kw"] == pytest.approx(10368.0) == answer["bound_kw"]


def test_a_solver_that_finds_nothing_says_so():
    answer = run(WR36_400, "lsom2", seconds=0.001, as_published=True)
    assert answer["found_by"] == "start"
    assert "found nothing better" in answer["message"]


def test_the_hybrid_says_when_no_coarse_grid_fits():
    assert "SOM3 worked alone" in run(rectangle(3, 2, 200, 5), "hybrid")["message"]


def test_a_given_start_is_never_made_worse():
    columns = [[x, y] for x in (100, 1100, 1900) for y in range(100, 2000, 200)]
    answer = run(PAPER, "search", seconds=0.001, start=columns)
    assert answer["model_power_kw"] == pytest.approx(14800.911, abs=0.01)


@pytest.mark.parametrize(
    ("scenario", "model", "options", "remedy"),
    [
        (PAPER, "som2", {}, "use som3"),
        (WR36_400.with_site(cell_size_m=20), "som3", {}, "use a cell size of"),
        (WR36_400, "som1", {"as_published": True, "memory_mb": 400}, "default mode"),
        (PAPER, "lsom2", {"memory_mb": 100}, "WAKEWISE_MEMORY_MB"),
    ],
)
def test_what_is_too_large_is_refused_with_a_remedy(scenario, model, options, remedy):
    answer = run(scenario, model, **options)
    assert answer["refusal"] == "too_large"
    assert remedy in answer["message"]
    assert not answer["layout"]


def test_a_tie_with_the_start_goes_to_the_solver_but_not_a_tie_with_the_search():
    problem = Problem.of(rectangle(1, 3, 200, 1), "squares")
    best = Incumbent(problem, np.array([0]), math.inf, lambda _: None)
    assert best.offer(np.array([1]), "search")
    assert not best.offer(np.array([2]), "solver")
    assert best.found_by == "search"


@pytest.mark.parametrize("model", [*PAPER_MODELS, "hybrid", "search"])
def test_a_wind_too_weak_to_turn_the_turbine_ends_at_once(model):
    calm = {"states": [{"from_deg": 270, "speed_ms": 1, "share": 1}]}
    answer = run(rectangle(8, 8, 100, 5, turbine=RATED, wind=calm), model, seconds=3600)
    assert (len(answer["layout"]), answer["model_power_kw"], answer["bound_kw"]) == (5, 0, 0)


@pytest.mark.parametrize("model", [*PAPER_MODELS, "hybrid", "search"])
def test_a_farm_that_is_all_pins_is_proven_at_once(model):
    pins = [[50, 50], [450, 50]]
    answer = run(rectangle(8, 8, 100, 2).with_site(pinned=pins), model, seconds=3600)
    assert answer["layout"] == pins
    assert answer["bound_kw"] == pytest.approx(answer["model_power_kw"])
