"""Where the wind varies and other turbines stand near, the models see what the referee sees, and
every model, search and bound still agrees with brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.models.solvers.packing import find_room
from core.problem.problem import Problem
from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.scenario import catalogue
from core.search.grid.anneal import GridAnnealer
from tests.models.small_sites import CUBIC, hilly_site, layouts, rectangle, run
from tests.models.test_against_brute_force import EXACT_MODELS, check

seeds = st.integers(0, 10_000)
RIDGE = {"x_m": [0, 250, 500], "y_m": [0], "factor": [[0.8, 1.25, 0.8]]}
NEIGHBOURS = [{"x_m": -300, "y_m": y_m, "turbine": CUBIC} for y_m in (50, 90)]


@pytest.mark.parametrize("model", [*EXACT_MODELS, "hybrid"])
@settings(max_examples=settings.default.max_examples // 6)
@given(seed=seeds, rules=st.booleans(), as_published=st.booleans())
def test_each_model_proves_the_optimum(model, seed, rules, as_published):
    check(hilly_site(seed, rules), model, as_published)


@pytest.mark.parametrize("model", [*EXACT_MODELS, "hybrid", "search"])
def test_each_model_ends_on_the_referees_best_layout(model):
    flat = rectangle(5, 2, 100, 3)
    hilly = flat.with_site(speed_up=RIDGE, other_turbines=NEIGHBOURS)
    best_kw = max(evaluate(hilly, layout).power_kw for layout in layouts(hilly))
    blind = max(layouts(flat), key=lambda layout: evaluate(flat, layout).power_kw)
    assert evaluate(hilly, blind).power_kw < 0.95 * best_kw
    found = run(hilly, model, seconds=0.3 if model == "search" else 60)["layout"]
    misled = 0.01 if model.startswith("lsom") else 1e-6  # Linear wakes overrate an overlap.
    assert evaluate(hilly, found).power_kw == pytest.approx(best_kw, rel=misled)


@given(seeds)
def test_a_cubic_turbines_power_is_the_referees(seed):
    """Its Ct is constant and its curve has one shape at every speed, so nothing is approximated."""
    scenario = hilly_site(seed).changed(turbine=CUBIC, wind=catalogue.wind("wr36"))
    others = [{"x_m": -400, "y_m": 100, "turbine": CUBIC | {"diameter_m": 60}}]
    scenario = scenario.with_site(other_turbines=others)
    layout = layouts(scenario)[0]
    expected_kw = evaluate(scenario, layout).power_kw
    assert predicted_kw(scenario, layout)["squares"] == pytest.approx(expected_kw, rel=5e-4)


@pytest.mark.parametrize("law", ["jensen", "gaussian", "turbopark"])
@pytest.mark.parametrize("kind", ["speed-up", "resource grid"])
def test_a_real_farms_power_is_near_the_referees(kind, law):
    rng, farm = np.random.default_rng(1), catalogue.scenario("horns-rev")
    points = np.array(farm.layout)
    axes = np.linspace(points.min(axis=0), points.max(axis=0), 3).T.tolist()
    grid = {"x_m": axes[0], "y_m": axes[1], "from_deg": [0, 90, 180, 270]}
    others = [{"x_m": x, "y_m": y, "turbine": farm.turbine} for x, y in farm.layout[:16]]
    scenario = farm.changed(wake={"model": law, "decay": 0.04}).with_site(other_turbines=others)
    if kind == "speed-up":
        factor = rng.uniform(0.75, 1.25, (4, 3, 3)).tolist()
        scenario = scenario.with_site(speed_up=grid | {"factor": factor})
    else:
        ranges = {"share": (0.1, 1), "weibull_a": (6, 11), "weibull_k": (1.7, 2.6)}
        roses = {key: rng.uniform(*ends, (4, 3, 3)).tolist() for key, ends in ranges.items()}
        scenario = scenario.changed(wind={"grid": grid | roses})
    layout = points[16:48]
    expected_kw = evaluate(scenario, layout).power_kw
    assert predicted_kw(scenario, layout)["squares"] == pytest.approx(expected_kw, rel=0.007)


def test_a_speed_up_of_one_and_a_far_neighbour_change_nothing():
    flat = catalogue.scenario("community")
    far = [{"x_m": 500_000, "y_m": 0, "turbine": flat.turbine}]
    same = flat.with_site(speed_up={"x_m": [0], "y_m": [0], "factor": [[1]]}, other_turbines=far)
    layout = [(0, 0), (400, 100), (900, 0)]
    assert predicted_kw(same, layout) == pytest.approx(predicted_kw(flat, layout))


def test_problems_share_a_table_only_on_the_same_ground():
    flat, known = rectangle(5, 2, 100, 3), {}
    changes = [{}, {"speed_up": RIDGE}, {"other_turbines": NEIGHBOURS}, {"air_density": 1.0}]
    problems = [Problem.of(flat.with_site(**x), "squares", known_wakes=known) for x in changes]
    assert len({problem.power_kw(np.arange(3)) for problem in problems}) == len(changes)


@given(seeds, st.sampled_from(["linear", "squares"]))
def test_annealing_keeps_a_true_total(seed, superposition):
    problem = Problem.of(hilly_site(seed, seed % 2), superposition)
    annealer = GridAnnealer(problem, find_room(problem.constraints, np.inf).cells, seed)
    power_kw, slack_kw = problem.power_kw(annealer.cool(5000)), 2e-4 * problem.ceiling_kw
    assert problem.ceiling_kw - annealer._least_loss[0] == pytest.approx(power_kw, abs=slack_kw)
