"""No bound lies below any layout, wherever it is stopped; and the bounds are worth having."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import core
from core.models.bounds.cheapest import prove_by_cheapest
from core.models.bounds.cones import Cones
from core.models.bounds.semidefinite import Relaxation
from core.models.cuts.chains import chain_kw
from core.models.solvers.packing import find_room
from core.problem.problem import Problem
from core.scenario import catalogue
from core.solving.incumbent import Incumbent
from core.solving.registry import MODELS
from tests.models.small_sites import (
    brute_force_kw,
    hilly_site,
    layouts,
    random_site,
    rectangle,
    run,
)

GRID_MODELS = sorted(name for name, model in MODELS.items() if model.on_grid)
sites = st.sampled_from([hilly_site, random_site])
seeds = st.integers(0, 10_000)
objectives = st.sampled_from(["linear", "squares"])


def any_layout(problem):
    return np.sort(find_room(problem.constraints, math.inf).cells)


@given(sites, seeds, st.booleans(), objectives)
def test_the_semidefinite_bound_holds_after_every_step(site, seed, rules, objective):
    scenario = site(seed, rules)
    optimum_kw, problem = brute_force_kw(scenario, objective), Problem.of(scenario, objective)
    relaxation = Relaxation(problem, any_layout(problem))
    for _ in range(30):
        assert relaxation.bound_kw() >= optimum_kw - 2e-7 * problem.ceiling_kw
        relaxation.step()


def test_the_linear_bound_closes_on_the_papers_best_for_one_wind_direction():
    paper_kw = 15_414.2  # WR1-400-30, to Table 1's one decimal.
    scenario = core.load_scenario("paper", turbines=30, wind="WR1", cell_size_m=100)
    problem = Problem.of(scenario, "linear")
    relaxation = Relaxation(problem, any_layout(problem))
    for _ in range(400):
        relaxation.step()
    assert paper_kw - 0.05 <= relaxation.bound_kw() <= 1.0001 * paper_kw


@given(sites, seeds, st.booleans(), objectives)
def test_the_cheap_bound_holds(site, seed, rules, objective):
    scenario = site(seed, rules)
    problem = Problem.of(scenario, objective)
    best = Incumbent(problem, any_layout(problem), math.inf, lambda _: None)
    proved = [math.inf]
    best.prove = proved.append
    prove_by_cheapest(best)
    assert min(proved) >= brute_force_kw(scenario, objective) - 2e-7 * problem.ceiling_kw


@given(sites, seeds, st.booleans(), st.sampled_from(GRID_MODELS), st.data())
def test_a_run_stopped_at_any_moment_has_a_valid_bound(site, seed, rules, model, data):
    scenario = site(seed, rules)
    seconds = data.draw(st.floats(0.001, 0.2))
    answer = run(scenario, model, seconds, as_published=data.draw(st.booleans()))
    optimum_kw = brute_force_kw(scenario, MODELS[model].superposition)
    assert min(answer["bounds"], default=math.inf) >= optimum_kw
    assert answer["bounds"] == sorted(answer["bounds"], reverse=True)


@given(sites, seeds, st.booleans())
def test_chain_charges_never_exceed_a_turbines_true_loss(site, seed, rules):
    scenario = site(seed, rules)
    problem = Problem.of(scenario, "squares")
    priority = np.random.default_rng(seed).random((problem.size, problem.size))
    charges = chain_kw(problem, np.arange(problem.size), priority)
    points = problem.points.tolist()
    for layout in layouts(scenario)[::3]:
        cells = np.array([points.index(point) for point in layout.tolist()])
        charged = charges[np.ix_(cells, cells)].sum(axis=1)
        assert (charged <= problem.wakes.losses_kw(cells, "squares") + 1e-6).all()


@given(sites, seeds, st.booleans())
def test_cone_charges_never_exceed_a_turbines_true_loss(site, seed, rules):
    scenario, rng = site(seed, rules), np.random.default_rng(seed)
    problem = Problem.of(scenario, "squares")
    cones = Cones(problem, np.arange(problem.size))
    chances = rng.random((problem.size, problem.size), dtype=np.float32) ** 4
    charges, points = cones.charges_kw(chances), problem.points.tolist()
    for layout in layouts(scenario)[::3]:
        cells = np.array([points.index(point) for point in layout.tolist()])
        charged = charges[np.ix_(cells, cells)].sum(axis=1)
        assert (charged <= problem.wakes.losses_kw(cells, "squares") + 1e-7 * problem.top_kw).all()


def test_a_sparse_farms_bound_shows_that_half_its_wake_loss_cannot_be_avoided():
    problem = Problem.of(catalogue.scenario("community"), "squares")
    relaxation = Relaxation(problem, any_layout(problem))
    for _ in range(36):
        relaxation.step()
    assert 0.0150 < 1 - relaxation.bound_kw() / problem.ceiling_kw < 0.0299  # A layout loses that.


def test_a_chain_that_starts_with_a_layout_is_exact_there():
    problem = Problem.of(rectangle(6, 2, 100, 6, wind=catalogue.wind("wr36")), "squares")
    cells = np.array([0, 3, 4, 7, 8, 11])
    priority = np.tile(np.isin(np.arange(12), cells), (6, 1)).astype(float)
    charged = chain_kw(problem, cells, priority)[:, cells].sum(axis=1)
    assert charged == pytest.approx(problem.wakes.losses_kw(cells, "squares"), rel=1e-4)


@pytest.mark.parametrize(
    ("objective", "best_known_kw", "gap"), [("linear", 32390.5, 0.005), ("squares", 33463.1, 0.02)]
)
def test_the_semidefinite_bound_is_far_below_the_papers_11_percent(objective, best_known_kw, gap):
    scenario = catalogue.scenario("paper").changed(turbines=40, wind=catalogue.wind("wr36"))
    problem = Problem.of(scenario, objective)
    relaxation = Relaxation(problem, any_layout(problem))
    for _ in range(200):
        relaxation.step()
    assert best_known_kw < relaxation.bound_kw() < best_known_kw * (1 + gap)


def test_a_bound_on_some_candidates_is_not_passed_on():
    problem = Problem.of(rectangle(6, 1, 100, 2), "squares")
    best = Incumbent(problem, np.array([0, 1]), math.inf, lambda _: None)
    part = best.within(np.arange(0), np.arange(3), best.cells, math.inf)
    part.offer(np.array([0, 2]), "solver")
    part.prove(part.power_kw)
    assert part.proven
    assert best.cells.tolist() == [0, 2]
    assert best.bound_kw == problem.ceiling_kw
