"""The verdict blames the physics only when the solver cannot be to blame."""

import json
from dataclasses import replace
from itertools import combinations

import pytest

from core.errors import InputError
from core.problem.candidates import candidates
from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.scenario import Scenario, catalogue
from core.solving.options import Options
from core.solving.registry import MODELS
from core.solving.result import Result
from core.solving.sentences import against_own
from core.studies.compare import Comparison

PAPER = catalogue.scenario("paper")


def columns(*numbers):
    return [(100 + 200 * column, 100 + 200 * row) for column in numbers for row in range(10)]


def result(model, layout, gap_pct=None, scenario=PAPER):
    power_kw = predicted_kw(scenario, layout)[MODELS[model].superposition]
    bound_kw = None if gap_pct is None else power_kw * (1 + gap_pct / 100)
    evaluation = evaluate(scenario, layout)
    return Result(scenario, Options(model=model), "time_limit", 1, evaluation, power_kw, bound_kw)


def refused(model):
    return Result(PAPER, Options(model=model), "too_large", 0, message="Use larger cells.")


def verdict(*results):
    return Comparison(results).verdict


def test_standings_reproduce_table_1():
    comparison = Comparison(
        [result("lsom1", columns(0, 4, 9)), result("som3", columns(0, 5, 9), 0)]
    )
    simple, accurate = comparison.standings
    assert simple.linear_kw == pytest.approx(14702.178, abs=0.05)
    assert simple.squares_kw == pytest.approx(14795.129, abs=0.05)
    assert simple.squares_gap_pct == pytest.approx(100 * (14800.911 / 14795.129 - 1), abs=1e-3)
    assert accurate.squares_gap_pct == pytest.approx(0)
    assert "0.04 % more" in comparison.verdict
    assert "too small to matter" in comparison.verdict
    assert "understate what the best layout makes by 0.67 %" in comparison.misjudgement


def test_a_linear_bound_is_never_used_for_sum_of_squares():
    comparison = Comparison([result("lsom1", columns(0, 4, 9), 0)])
    assert comparison.standings[0].squares_gap_pct is None


def test_the_lowest_bound_counts():
    layout = columns(0, 5, 9)
    comparison = Comparison([result("som1", layout, 5), result("som3", layout, 1)])
    assert [s.squares_gap_pct for s in comparison.standings] == pytest.approx([1, 1])


@pytest.mark.parametrize(
    "layout",
    [columns(0, 9), [(x + 7, y) for x, y in columns(0, 5, 9)], columns(0, 0, 9)],
    ids=["fewer", "off the grid", "too close"],
)
def test_the_bound_says_nothing_of_a_layout_that_the_models_could_not_choose(layout):
    comparison = Comparison([result("som3", columns(0, 5, 9), 1)])
    assert comparison.standing(evaluate(PAPER, layout)).squares_gap_pct is None


@pytest.mark.parametrize(("loser", "winner"), [("lsom2", "som3"), ("som3", "lsom2")])
def test_a_layout_that_is_poor_by_its_own_physics_is_the_solvers_doing(loser, winner):
    said = verdict(result(loser, columns(0, 1, 9), 20), result(winner, columns(0, 5, 9), 1))
    assert "is the solver's doing" in said
    assert said.index(MODELS[winner].short) < said.index(MODELS[loser].short)


@pytest.fixture
def misled(small_site):
    """One crowded row, and by brute force the best layout under each physics."""
    small_site["site"] |= {"areas": [[[0, 0], [900, 0], [900, 100], [0, 100]]], "cell_size_m": 100}
    small_site["site"]["min_spacing_diameters"] = 2
    scenario = Scenario.from_dict(small_site | {"turbines": 6})
    layouts = list(combinations(candidates(scenario).tolist(), 6))
    powers = [predicted_kw(scenario, layout) for layout in layouts]
    best = [
        max(zip(powers, layouts, strict=True), key=lambda pair: pair[0][objective])[1]
        for objective in ("linear", "squares")
    ]
    return scenario, *best


@pytest.mark.parametrize(
    ("gap_pct", "expected"),
    [(0, "simple wakes do mislead"), (50, "within the proven gaps"), (None, "nothing is proven")],
)
def test_physics_is_blamed_only_beyond_the_proven_gap(misled, gap_pct, expected):
    scenario, linear, squares = misled
    simple = result("lsom1", linear, gap_pct, scenario)
    comparison = Comparison([simple, result("som3", squares, 0, scenario)])
    assert expected in comparison.verdict
    assert ("misleads about where" in comparison.to_dict()["finding"]) == (gap_pct == 0)


def test_a_gap_from_a_file_is_not_called_proven(misled):
    scenario, linear, squares = misled
    simple = replace(result("lsom1", linear, 50, scenario), reported=True)
    assert "reported gaps" in verdict(simple, result("som3", squares, 0, scenario))


def test_leaving_the_grid_is_not_credited_to_the_physics():
    layout = columns(0, 4, 9)
    said = verdict(
        result("lsom1", layout), result("som3", layout), result("free", columns(0, 5, 9))
    )
    assert "as good a layout" in said
    assert "Leaving the grid (Free) adds 0.04 %" in said


def test_results_without_a_layout():
    assert verdict(refused("som2")) == "No model found a layout. Use larger cells."
    assert Comparison([refused("som2")]).misjudgement == ""
    comparison = Comparison([refused("som2"), result("som3", columns(0, 5, 9))])
    assert comparison.verdict == "SOM3's layout makes 130 GWh a year. SOM2 found no layout."
    data = json.loads(json.dumps(comparison.to_dict(), allow_nan=False))
    assert [entry["model"] for entry in data["results"]] == ["som2", "som3"]
    assert data["standings"][0] is None


def test_results_of_different_scenarios_are_refused():
    other = result("som3", columns(0, 9), scenario=PAPER.changed(turbines=20))
    with pytest.raises(InputError, match="same scenario"):
        Comparison([result("som3", columns(0, 5, 9)), other])


def test_only_a_layout_of_as_many_turbines_is_said_to_beat_the_sites_own():
    own = evaluate(PAPER, columns(0, 4, 9))
    assert against_own(evaluate(PAPER, columns(0, 5, 9)), own).endswith("% more than that.")
    assert against_own(evaluate(PAPER, columns(0, 9)), own).endswith("with 30 turbines.")


@pytest.mark.parametrize("reported", [False, True])
def test_a_bound_that_another_layout_exceeds_gives_that_layout_no_gap(solver_faults, reported):
    false = replace(result("som3", columns(0, 1, 2), 0), reported=reported)
    better = evaluate(PAPER, columns(0, 5, 9))
    assert Comparison([false]).standing(better).squares_gap_pct is None
    assert len(solver_faults) == (not reported)
    solver_faults.clear()
