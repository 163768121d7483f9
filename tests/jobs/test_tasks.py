"""What a worker does with a request, tried in this process."""

import time
from dataclasses import replace

import pytest

from core.arrays import as_points
from core.jobs import tasks
from core.jobs.request import Request
from core.referee import evaluate
from core.search.tradeoffs.search import WeightedSearch
from core.solving.options import Options
from core.solving.run import Run
from core.studies.tradeoffs import TradeoffsStudy
from tests.models.small_sites import rectangle, run


@pytest.mark.parametrize("off_grid", [False, True])
def test_each_scenario_of_a_series_keeps_its_own_turbines_spacing(off_grid):
    small = rectangle(5, 5, 200, 6, spacing=3).with_site(edge_positions=off_grid)
    large = small.changed(turbine=small.turbine.changed(diameter_m=110))
    seen = [{}, {}]
    request = Request.series([small, large], seconds=0.5)
    tasks.perform(request, time.monotonic() + 0.5, 820, lambda at, event: seen[at].update(event))
    for scenario, answer in zip((small, large), seen, strict=True):
        assert len(answer["layout"]) == 6
        assert not evaluate(scenario, answer["layout"]).violations


@pytest.mark.parametrize("model", ["search", "free"])
def test_a_search_for_value_never_ends_below_its_start(model):
    scenario = rectangle(5, 5, 200, 2).with_site(substation=[100, 0])
    near, far = ((100, 100), (100, 300)), ((900, 700), (900, 900))
    seen = {"layout": far}
    asked = Run(scenario, Options(model=model, start=near), 0, 820, seen.update)
    WeightedSearch(asked, as_points(far)).maximise_value(0)
    assert evaluate(scenario, seen["layout"]).npv >= evaluate(scenario, near).npv


def test_a_later_remark_does_not_replace_an_earlier_one():
    message = run(rectangle(5, 5, 200, 2), "free", 5, start=[(-50, 0)])["message"]
    assert "mended first" in message and "ended early" in message


def test_a_frontier_that_had_no_time_does_not_say_that_nothing_is_better(found):
    scenario, layout = rectangle(5, 5, 200, 1).with_site(substation=[0, 0]), [(900, 900)]
    seen = {}
    asked = Run(scenario, Options(model="search"), 0, 820, seen.update)
    WeightedSearch(asked, as_points(layout)).map_frontier(0)
    assert "frontier" not in seen
    study = replace(TradeoffsStudy.of(scenario), results=(found(scenario, layout),))
    assert "no time to look for others" in study.sentence
