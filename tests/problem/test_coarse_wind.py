"""The wind that the models and searches optimise is the referee's, but for its fineness."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.physics.flow import working_cases
from core.problem.coarse_wind import coarse_cases
from core.problem.loss_curves import LossCurves
from core.problem.wakes import Wakes
from core.referee import evaluate
from core.scenario import catalogue
from tests.models.small_sites import RATED, rectangle


def site(wind, **more):
    return rectangle(4, 4, 200, 4, wind=wind, wake={"model": "gaussian"}, **more)


def rose(directions, speeds=(9,)):
    share = 1 / len(directions) / len(speeds)
    return [{"from_deg": d, "speed_ms": s, "share": share} for d in directions for s in speeds]


def share_from(cases, from_deg):
    return cases.weight[np.isclose(cases.from_deg, from_deg)].sum()


@pytest.mark.parametrize("first_deg", [0, 0.3, 0.5])
def test_the_free_search_finishes_on_the_exact_directions_of_a_rose_of_360(first_deg):
    scenario = site({"states": rose(first_deg + np.arange(360))})
    layout = np.array([[0, 0], [790, 10], [400, 700], [20, 500]], float)
    curves = LossCurves.of(scenario, 1)
    assert curves.from_deg == pytest.approx(first_deg + np.arange(360))
    power_kw = Wakes.of(layout, curves).power_kw(np.arange(4), "squares")
    assert power_kw == pytest.approx(evaluate(scenario, layout).power_kw, rel=1e-6)


@given(st.integers(360, 1500), st.floats(0, 1), st.sampled_from([1, 3]))
def test_no_rose_is_turned_as_a_whole(count, first_deg, step_deg):
    directions = (first_deg + np.arange(count) * 360 / count) % 360
    cases = coarse_cases(site({"states": rose(directions)}), step_deg)
    assert len(cases.directions_deg) <= 360 / step_deg
    assert cases.weight.sum() == pytest.approx(1)
    turn_deg = cases.weight @ cases.from_deg - directions.mean()
    # A step that lands across north moves the mean by a whole number of 360/count.
    assert min(abs(turn_deg + k * 360 / count) for k in range(-6, 7)) <= 0.13


def test_whole_degrees_gather_on_the_middle_one_of_three():
    cases = coarse_cases(site({"states": rose(range(360))}), 3)
    assert cases.directions_deg.tolist() == list(range(1, 360, 3))


def test_a_spread_rose_gathers_on_the_middles_of_its_steps():
    cases = coarse_cases(catalogue.scenario("horns-rev"), 3)
    assert cases.directions_deg.tolist() == np.arange(1.5, 360, 3).tolist()


def test_a_narrow_sector_stays_where_it_is():
    scenario = site({"states": rose([270.5]), "sector_width_deg": 1})
    assert coarse_cases(scenario, 3).directions_deg.tolist() == [270.5]


@pytest.mark.parametrize("step_deg", [1, 3])
def test_exact_directions_stay_exact_in_a_blend_with_a_spread_rose(step_deg):
    spread, exact = catalogue.scenario("horns-rev").wind, {"states": rose(range(0, 360, 10))}
    scenario = site({"blend": [{"share": 64, "wind": spread}, {"share": 36, "wind": exact}]})
    cases = coarse_cases(scenario, step_deg)
    assert [share_from(cases, d) for d in range(0, 360, 10)] == pytest.approx([0.01] * 36)
    assert cases.weight.sum() == pytest.approx(working_cases(scenario).weight.sum())


def test_a_main_direction_stays_exact_among_hundreds():
    states = [state | {"share": 0.5 / 400} for state in rose(np.arange(400) * 0.9 + 0.1)]
    states.append({"from_deg": 270, "speed_ms": 9, "share": 0.5})
    assert share_from(coarse_cases(site({"states": states}), 3), 270) >= 0.5


def test_hundreds_of_speeds_keep_their_power_up_to_the_cut_out():
    turbine = RATED | {"rated": RATED["rated"] | {"cut_out_ms": 24.98}}
    states = [state | {"share": 0.5 / 500} for state in rose([270], np.linspace(4, 12, 500))]
    states += [{"from_deg": 270, "speed_ms": speed, "share": 0.25} for speed in (8.44, 24.96)]
    scenario = site({"states": states}, turbine=turbine)
    alone_kw = evaluate(scenario, [[0, 0]]).power_kw
    assert LossCurves.of(scenario).wake_free_kw == pytest.approx(alone_kw, rel=1e-4)
