"""The discrete problem against the referee, and against plain geometry."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.problem.candidates import candidates
from core.problem.constraints import Constraints
from core.problem.loss_curves import LossCurves
from core.problem.problem import Problem
from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.scenario import catalogue
from tests.models.small_sites import DERATED, random_site, rectangle

COMMUNITY = catalogue.scenario("community")


def test_the_papers_candidates_are_its_cell_centres():
    points = candidates(catalogue.scenario("paper"))
    assert points.tolist() == [[x, y] for x in range(100, 2000, 200) for y in range(100, 2000, 200)]


@pytest.mark.parametrize("name", catalogue.names("scenario"))
def test_every_candidate_stands_on_permitted_land(name):
    scenario = catalogue.scenario(name)
    points = candidates(scenario)
    assert shapely.distance(scenario.site.permitted, shapely.points(points)).max() < 1e-3
    assert len(np.unique(points, axis=0)) == len(points) >= 2 * scenario.turbines


def test_too_many_candidates_names_the_limit_and_a_cell_size():
    with pytest.raises(InputError, match=r"limit is 10,000: use a cell size of 2\d m"):
        candidates(catalogue.scenario("paper").with_site(cell_size_m=0.5))


def test_cliques_hold_every_conflict_and_nothing_else():
    constraints = Constraints.of(COMMUNITY.with_site(cell_size_m=180))
    covered = np.zeros_like(constraints.conflict)
    for clique in constraints.cliques:
        covered[np.ix_(clique, clique)] = True
    np.fill_diagonal(covered, False)
    assert (covered == constraints.conflict).all()
    same_group = (constraints.groups[:, None] == constraints.groups) & ~np.eye(
        constraints.size, dtype=bool
    )
    assert constraints.conflict[same_group].all()


@pytest.mark.parametrize("name", ["horns-rev", "lillgrund", "iea37-36"])
def test_the_table_is_within_a_percent_of_the_referee_on_real_farms(name):
    scenario = catalogue.scenario(name)
    predicted = predicted_kw(scenario, scenario.layout)
    assert predicted["squares"] == pytest.approx(evaluate(scenario, scenario.layout).power_kw, 0.01)
    assert predicted["linear"] < predicted["squares"]


def test_a_turbine_that_gains_in_a_wake_is_given_a_loss_that_never_falls():
    wind = {"states": [{"from_deg": 270, "speed_ms": 22, "share": 1}]}
    curves = LossCurves.of(rectangle(2, 1, 100, 2, turbine=DERATED, wind=wind))
    assert curves.wake_free_kw == pytest.approx(600)
    assert (np.diff(curves.loss_kw) >= 0).all()
    assert (curves.concave_kw <= curves.loss_kw + 1e-9).all()


@given(st.integers(0, 10_000), st.sampled_from(["linear", "squares"]))
def test_a_restricted_problem_values_layouts_as_the_whole_does(seed, objective):
    problem = Problem.of(random_site(seed), objective)
    order = np.random.default_rng(seed).permutation(problem.size)
    part, cells = problem.restricted(np.sort(order[:2]), order[2:7])
    assert part.power_kw(np.arange(5)) == pytest.approx(problem.power_kw(cells[:5]))
