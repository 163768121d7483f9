"""`free`, run in this process and judged by the referee."""

import itertools
import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.models import free
from core.referee import evaluate
from core.scenario import catalogue
from core.sharing.link import read_link, write_link
from core.sharing.workspace import Workspace
from core.solving.options import Options
from core.solving.run import Refusal, Run

PAPER, COMMUNITY = catalogue.scenario("paper"), catalogue.scenario("community")


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    free.warm_up()


def square(side_m, east=0, north=0):
    return (np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * side_m + [east, north]).tolist()


def solve(scenario, seconds=0.4, **options):
    """Every layout that is sent, each checked against the rules."""
    events, asked = [], Options(model="free", **options)
    free.solve(Run(scenario, asked, time.monotonic() + seconds, 1000, events.append))
    found = [event for event in events if "layout" in event]
    for event in found:
        verdict = evaluate(scenario, event["layout"])
        assert not verdict.violations
        assert len(verdict.layout) == scenario.turbines
        assert event.get("bound_kw") in (None, pytest.approx(event["model_power_kw"]))
        event["power_kw"] = verdict.power_kw
    return found


def until(is_good, scenario, **options):
    """A loaded machine gets more time."""
    for seconds in (0.5, 2, 8, 30):
        found = solve(scenario, seconds, **options)
        if is_good(found[-1]):
            return found
    pytest.fail(f"The last layout made {found[-1]['power_kw']} kW")


def refusal(scenario, seconds=0.4):
    with pytest.raises(Refusal) as caught:
        solve(scenario, seconds)
    return caught.value


@pytest.mark.parametrize("name", catalogue.names("scenario"))
def test_every_built_in_scenario_gets_ever_better_valid_layouts(name):
    found = until(lambda last: last["found_by"] == "search", catalogue.scenario(name))
    assert found[0]["found_by"] == "start"
    assert all(a["model_power_kw"] < b["model_power_kw"] for a, b in itertools.pairwise(found))
    assert found[-1]["model_power_kw"] == pytest.approx(found[-1]["power_kw"], rel=0.01)


def test_it_comes_close_to_the_best_entry_of_the_smallest_iea_case():
    best_kw = 418_924.41 / 8.76
    found = until(lambda last: last["power_kw"] > 0.995 * best_kw, catalogue.scenario("iea37-16"))
    assert found[-1]["model_power_kw"] == pytest.approx(found[-1]["power_kw"], rel=1e-5)


def test_it_ends_early_once_no_turbine_is_waked():
    result = core.solve(PAPER.changed(turbines=12), model="free", seconds=3600)
    assert result.status == "optimal"
    assert result.power_kw == pytest.approx(12 * 518.4) == result.bound_kw
    assert result.bound_kw >= result.model_power_kw
    [read_back] = read_link(
        write_link(Workspace(result.scenario, (result,)), "").split("=")[1]
    ).results
    assert read_back.status == "optimal"


def test_a_start_with_no_wake_loss_is_proven_best_at_once():
    [only] = solve(PAPER.changed(turbines=2), 3600, start=[[0, 0], [0, 500]])
    assert (only["found_by"], only["bound_kw"]) == ("start", pytest.approx(2 * 518.4))


@settings(max_examples=8)
@given(st.integers(0, 2**32), st.sampled_from(["paper", "jensen", "gaussian"]))
def test_it_keeps_every_rule_on_awkward_sites_far_from_the_origin(seed, law):
    rng = np.random.default_rng(seed)
    east, north = 500_000.3, 6_200_000.7
    pins = [[east + 0.1, north + 0.1], [east + 1500, north]]
    scenario = COMMUNITY.changed(turbines=7, wake={"model": law, "decay": 0.05}).with_site(
        areas=[
            {"outline": square(1500, east, north), "holes": [square(300, east + 200, north + 700)]},
            {"centre": [east + rng.uniform(2000, 30_000), north], "radius_m": 300},
            (rng.uniform(0, 2500, (6, 2)) + np.array([east, north])).tolist(),
        ],
        exclusions=[{"centre": [east + 900, north + 700], "radius_m": rng.uniform(50, 400)}],
        homes=[{"x_m": east + rng.uniform(0, 2000), "y_m": north + 1700}],
        setback_m=400,
        noise_limit_db=rng.uniform(37, 41),
        pinned=pins,
        cell_size_m=0.01,
    )
    assert all(event["layout"][:2] == pins for event in solve(scenario, 0.3, seed=seed))


def test_a_noise_limit_that_binds_is_used_to_the_full():
    scenario = COMMUNITY.with_site(noise_limit_db=37.5)
    found = until(lambda last: max(evaluate(scenario, last["layout"]).noise_db) > 37.49, scenario)
    assert max(evaluate(scenario, found[-1]["layout"]).noise_db) <= 37.5


def test_polishing_begins_with_the_start_and_never_falls_below_it():
    scenario = catalogue.scenario("lillgrund")
    found = until(lambda last: last["found_by"] == "search", scenario, start=scenario.layout)
    assert found[0]["layout"] == list(map(list, scenario.layout))
    assert found[0]["found_by"] == "start"
    assert all(event["power_kw"] > found[0]["power_kw"] for event in found[1:])


def test_the_referee_overrules_the_model_on_a_start():
    """This turbine makes most in a wake, which the model cannot see."""
    curve = {"speed_ms": [0, 9, 12, 13], "power_kw": [0, 900, 300, 300], "ct": [0.8] * 4}
    turbine = {"diameter_m": 40, "hub_height_m": 60, "curve": curve}
    states = [
        {"from_deg": 270, "speed_ms": u, "share": share} for u, share in ((12, 0.9), (8, 0.1))
    ]
    scenario = PAPER.changed(turbines=2, turbine=turbine, wind={"states": states})
    start = [[0, 0], [200, 0]]
    found = solve(scenario, start=start)
    assert [(event["layout"], event["found_by"]) for event in found] == [(start, "start")]


@pytest.mark.parametrize(
    "start",
    [[[500, 500]] * 4, [[500, 500], [-9e7, 9e7]], [[500, 500 + 250 * i] for i in range(6)]],
    ids=["heaped", "short and outside", "too many"],
)
def test_a_start_that_breaks_the_rules_is_mended(start):
    scenario = PAPER.changed(turbines=4).with_site(pinned=[[1500, 100]])
    assert solve(scenario, 0.1, start=start)[0]["layout"][:2] == [[1500, 100], [500, 500]]


def test_a_farm_that_is_all_pins_is_returned_as_it_is():
    pins = [[0, 0], [199.95, 0]]
    found = solve(PAPER.changed(turbines=2).with_site(pinned=pins), 600)
    assert [event["layout"] for event in found] == [pins]


@pytest.mark.parametrize(
    ("side_m", "count"),
    [(2000, 126), (400, 9), (285, 5), (480, 10)],
    ids=["hexagonal", "exactly square", "a die's five", "irregular"],
)
def test_it_fits_more_turbines_than_the_grid_has_cells(side_m, count):
    scenario = PAPER.changed(turbines=count).with_site(areas=[square(side_m)])
    run = Run(scenario, Options(model="free"), time.monotonic() + 120, 1000, _stop_at_first)
    with pytest.raises(_First) as first:
        free.solve(run)
    assert len(first.value.args[0]) == count
    assert not evaluate(scenario, first.value.args[0]).violations


class _First(Exception):
    pass


def _stop_at_first(event):
    raise _First(event["layout"])


def test_five_hundred_turbines_get_a_layout_with_no_time_at_all():
    scenario = PAPER.changed(turbines=500).with_site(areas=[square(4600)])
    assert len(solve(scenario, 0)) == 1


def test_infeasible_is_said_only_when_proven():
    unproven = refusal(PAPER.changed(turbines=9).with_site(areas=[square(399)]))
    proven = refusal(PAPER.changed(turbines=30).with_site(areas=[square(400)]))
    assert unproven.status == "no_layout"
    assert proven.status == "infeasible"
    assert "9 are known to fit" in proven.message


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"noise_limit_db": 15}, "noise limit of 15 dB(A) at "),
        ({"setback_m": 9000}, "leave no land"),
        ({"pinned": [[-900, -900]]}, "pinned turbines break a rule"),
    ],
)
def test_an_impossible_site_is_refused_with_the_cause(change, words):
    refused = refusal(COMMUNITY.with_site(**change))
    assert refused.status == "infeasible"
    assert words in refused.message


def test_it_runs_in_a_worker_and_proves_no_bound():
    result = core.solve("iea37-16", model="free", seconds=2)
    assert (result.status, result.bound_kw, len(result.layout)) == ("time_limit", None, 16)
    assert not result.evaluation.violations
