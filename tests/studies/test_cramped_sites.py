"""Where the grid misses slivers of land, no answer tells its limit as the land's."""

import math
import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.problem.candidates import candidates
from core.referee import evaluate
from core.scenario import catalogue
from core.search.capacity import pack_land
from core.search.quick_layout import quick_layout
from core.search.shortfall import shortfall
from tests.models.small_sites import rectangle, run

COMMON = catalogue.scenario("community").changed(turbines=14)
SLIVERS = COMMON.with_site(setback_m=1500)


def square(side_m, count):
    corners = [[0, 0], [side_m, 0], [side_m, side_m], [0, side_m]]
    paper = catalogue.scenario("paper").changed(turbines=count)
    return paper.with_site(areas=[corners], edge_positions=True)


def test_a_wide_setback_keeps_all_its_turbines_and_costs_nine_per_cent():
    study = core.setback_tradeoff(COMMON, [1500], seconds=3)
    assert len(study.asked.result.layout) == 14
    assert study.asked.result.aep_gwh == pytest.approx(129.4, rel=0.005)
    assert study.asked.cost_pct == pytest.approx(9.1, abs=0.6)


def test_a_sweep_places_every_count_that_fits_and_quotes_the_largest():
    study = core.sweep(SLIVERS, [13, 15, 17], seconds=3)
    assert [point.turbines for point in study.points] == [13, 15]
    assert not any(point.evaluation.breaches for point in study.points)
    assert study.unplaced[0].known_to_fit == 15


def test_a_limit_without_room_for_all_is_judged_by_as_many_as_the_land_holds():
    study = core.setback_tradeoff(COMMON.changed(turbines=17), [1500], seconds=3)
    assert study.sentence.endswith("room was found for only 15 of the 17 turbines.")
    assert "15 are known to fit" in study.notes[-1]


def test_a_grid_model_gets_more_positions_only_when_its_grid_has_no_room():
    def off_the_grid(scenario):
        answer = run(scenario, "search", 1)
        assert not evaluate(scenario, answer["layout"]).violations
        grid = set(map(tuple, candidates(scenario).tolist()))
        return not set(map(tuple, answer["layout"])) <= grid, answer.get("message", "")

    assert off_the_grid(SLIVERS.changed(turbines=10)) == (False, "")
    left_it, message = off_the_grid(SLIVERS)
    assert left_it and "positions off it were added" in message


def test_the_quick_layout_the_grid_models_and_free_quote_one_count():
    quoted = {quick_layout(SLIVERS.changed(turbines=16)).known_to_fit}
    for model, count in (("lsom2", 17), ("free", 16), ("free", 40)):
        quoted.add(run(SLIVERS.changed(turbines=count), model, 10)["known_to_fit"])
    assert quoted == {15}
    assert len(quick_layout(SLIVERS.changed(turbines=15)).layout) == 15


# The most points that a square holds at a distance of 1 are known: Peikert et al. (1992).
@pytest.mark.parametrize(("count", "side"), [(7, 1.8661), (10, 2.3738), (13, 2.7316), (17, 3.2664)])
def test_packing_comes_within_a_thousandth_of_the_proven_best(count, side):
    scenario = square(200 * side * 1.001, count)
    layout = pack_land(scenario, math.inf)
    assert len(layout) == count and not evaluate(scenario, layout).violations


@settings(max_examples=8)
@given(st.integers(0, 10_000))
def test_a_packing_keeps_every_rule(seed):
    rng = np.random.default_rng(seed)
    fields = [{"centre": rng.uniform(800, 2400, 2).tolist(), "radius_m": r} for r in (60, 250, 500)]
    scenario = COMMON.with_site(areas=fields, noise_limit_db=rng.uniform(33, 42))
    layout = pack_land(scenario.changed(turbines=40), math.inf, effort=0.05)
    assert len(layout) and not evaluate(scenario, layout).violations


@pytest.mark.parametrize(
    ("scenario", "blamed", "cleared"),
    [
        (COMMON.with_site(noise_limit_db=36), ["noise limit"], ["apart", "setback"]),
        (SLIVERS.changed(turbines=17), ["336 m apart", "1.5 km from homes"], ["noise"]),
        (COMMON.changed(turbines=200), ["336 m apart"], ["noise"]),
        (square(400, 10), ["200 m apart"], ["homes", "grid"]),
    ],
    ids=["noise", "setback", "far too many", "spacing"],
)
def test_the_rule_that_binds_is_blamed(scenario, blamed, cleared):
    message = shortfall(scenario, pack_land(scenario, math.inf, 0.1), time.monotonic() + 60).message
    assert all(words in message for words in blamed)
    assert not any(words in message for words in cleared)


def test_what_is_proven_for_the_grid_alone_says_so_and_offers_free_positions():
    held = run(SLIVERS.with_site(edge_positions=False), "som3", 5)
    assert held["refusal"] == "infeasible"
    assert held["message"].startswith("On this site's grid of 168 m cells, 14 turbines cannot")
    assert "known to fit on the grid" in held["message"] and "free model" in held["message"]


def test_wide_cells_are_blamed_where_the_spacing_does_not_bind():
    message = run(rectangle(2, 2, 500, 5), "som3")["message"]
    assert "use smaller cells" in message and "spacing" not in message
