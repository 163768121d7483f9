"""Candidates that fall into independent groups are solved a group at a time, exactly."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.models.bounds import groups
from core.models.solvers.packing import find_room
from core.problem import constraints
from core.problem.problem import Problem
from core.scenario import catalogue
from core.solving.incumbent import Incumbent
from tests.models.small_sites import CUBIC, DERATED, RATED, brute_force_kw, rectangle, run


def rows(seed):
    """Three rows along the wind; some on a slope, behind a neighbour, pinned or near a home."""
    rng = np.random.default_rng(seed)
    wind = {"states": [{"from_deg": 270, "speed_ms": rng.uniform(7, 15), "share": 1}]}
    turbine = [CUBIC, DERATED, RATED][rng.integers(3)]
    scenario = rectangle(4, 3, 100, int(rng.integers(2, 10)), turbine=turbine, wind=wind)
    slope = {"x_m": [0, 400], "y_m": [0, 300], "factor": rng.uniform(0.8, 1.2, (2, 2)).tolist()}
    changes = [
        {"speed_up": slope},
        {"other_turbines": [{"x_m": -200, "y_m": 50, "turbine": scenario.turbine}]},
        {"pinned": [[150, 150]]},
        {
            "homes": [{"x_m": 900, "y_m": 0}],
            "noise_limit_db": 32 + 10 * math.log10(scenario.turbines),
        },
    ]
    for change in changes:
        scenario = scenario.with_site(**change) if rng.random() < 0.4 else scenario
    return scenario


def proved(problem):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(constraints, "_TINY", 0)
        start = find_room(problem.constraints, math.inf).cells
        best = Incumbent(problem, start, math.inf, lambda _: None)
        groups.prove_by_groups(best)
    return best


@given(st.integers(0, 10_000), st.sampled_from(["linear", "squares"]), st.booleans())
def test_the_groups_optimum_is_brute_forces(seed, objective, cut_short):
    scenario = rows(seed)
    problem = Problem.of(scenario, objective)
    if len(find_room(problem.constraints, math.inf).cells) < problem.count:
        return
    assert len(groups.independent_groups(problem)) > 1
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(groups, "_MOST_FLAGS", 20 if cut_short else 10**6)
        best = proved(problem)
    optimum_kw = brute_force_kw(scenario, objective)
    assert best.bound_kw >= optimum_kw
    if not cut_short and not problem.constraints.shares.size:
        assert [best.power_kw, best.bound_kw] == pytest.approx([optimum_kw] * 2, rel=1e-5)


def test_a_limit_joins_only_the_groups_that_share_it():
    problem = Problem.of(rectangle(4, 3, 100, 6), "squares")
    shares = 0.4 * (problem.points[:, 1:] < 200)
    problem = replace(problem, constraints=replace(problem.constraints, shares=shares))
    assert sorted(map(len, groups.independent_groups(problem))) == [4, 8]
    best = proved(problem)
    assert best.proven
    assert sorted(problem.points[best.cells, 1]) == [50, 150, 250, 250, 250, 250]


def test_a_full_rose_leaves_one_group():
    problem = Problem.of(rectangle(4, 3, 100, 6, wind=catalogue.wind("wr36")), "squares")
    assert len(groups.independent_groups(problem)) == 1


@pytest.mark.parametrize(("turbines", "papers_kw"), [(20, 10256.0), (30, 14800.9), (40, 18674.5)])
def test_som3_proves_the_papers_rows(turbines, papers_kw):
    answer = run(catalogue.scenario("paper").changed(turbines=turbines), "som3")
    assert [answer["model_power_kw"], answer["bound_kw"]] == pytest.approx([papers_kw] * 2, abs=0.1)
