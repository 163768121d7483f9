from dataclasses import replace
from itertools import combinations

import pytest

import core
from core.problem.candidates import candidates
from core.referee import evaluate
from core.scenario import catalogue
from core.studies.count import CountStudy, suggested_counts

CELLS = [(x, y) for x in (100, 700, 300, 500) for y in (100, 700, 300, 500)]


@pytest.fixture
def filled(found):
    def make(scenario, counts):
        study = CountStudy.of(scenario, {"counts": counts})
        return study.with_results(
            [
                found(v, CELLS[: v.turbines])
                if v.turbines <= len(CELLS)
                else found(v, [], "infeasible", "16 are known to fit.")
                for v in study.variants
            ]
        )

    return make


def test_a_sweep_finds_the_optimum_at_each_count_and_reports_those_that_do_not_fit(hamlet):
    study = core.sweep(hamlet, [20, 2, 3], seconds=1.5)
    assert [point.turbines for point in study.points] == [2, 3]
    for point in study.points:
        layouts = combinations(candidates(hamlet).tolist(), point.turbines)
        best_kw = max(evaluate(hamlet, layout).power_kw for layout in layouts)
        assert point.evaluation.power_kw == pytest.approx(best_kw, rel=1e-4)
    assert [result.scenario.turbines for result in study.unplaced] == [20]
    assert "16 are known to fit" in study.notes[-1]
    assert study.table[-1]["Note"] == "Does not fit the grid"


def test_all_counts_share_their_candidates():
    study = CountStudy.of(catalogue.scenario("community"), {"counts": [2, 12, 300]})
    assert len({candidates(variant).tobytes() for variant in study.variants}) == 1


def test_the_sentence_is_about_five_more_than_the_scenario_has(hamlet, filled):
    study = filled(hamlet, range(1, 12))
    assert study.sentence.startswith("5 more turbines (8 instead of 3) bring ")


def test_the_sentence_says_when_there_is_no_room_for_more(hamlet, filled):
    study = filled(hamlet.changed(turbines=16), [11, 16, 21])
    assert study.sentence.startswith("No layout was found for 21 turbines. 5 more turbines (16 in")


def test_the_gain_is_for_each_turbine_since_the_count_before(hamlet, filled):
    two, six = filled(hamlet, [2, 6]).points
    assert two.gain_gwh is None
    assert six.gain_gwh == pytest.approx((six.finance.aep_gwh - two.finance.aep_gwh) / 4)


def test_new_costs_move_the_best_counts_without_a_new_search(hamlet, filled):
    study = filled(hamlet, range(1, 17))
    rich = replace(study, scenario=hamlet.changed(costs={"price_per_mwh": 500, "fixed_cost": 0}))
    assert rich.request(1).key == study.request(1).key
    assert (rich.cheapest.turbines, rich.most_valuable.turbines) == (1, 16)
    assert "earn more than they cost" in rich.notes[1]
    poor = replace(study, scenario=hamlet.changed(costs={"price_per_mwh": 5}))
    assert poor.most_valuable.turbines == 1 < poor.cheapest.turbines
    assert "no count tried pays its way" in poor.notes[0]


@pytest.mark.parametrize(
    ("price", "counts", "warning"),
    [
        (500, [4, 8], "8 is the most that was tried"),
        (5, [4, 8], "4 is the fewest that was tried"),
        (5, [1, 8], None),
    ],
)
def test_a_best_count_at_the_edge_of_the_range_is_said_to_be(
    hamlet, filled, price, counts, warning
):
    study = filled(hamlet.changed(costs={"price_per_mwh": price}), counts)
    warnings = [note.partition(":")[0] for note in study.notes if "that was tried" in note]
    assert warnings == ([warning] if warning else [])


def test_a_study_under_way_has_a_sentence_and_a_row_for_each_count(hamlet, found):
    study = CountStudy.of(hamlet, {"counts": [2, 3]})
    study = study.with_results([found(v, [], "running") for v in study.variants])
    assert study.sentence == "No count has a layout yet."
    assert [row["Note"] for row in study.table] == ["Running"] * 2
    assert study.unplaced == []


@pytest.mark.parametrize("turbines", [1, 5, 6, 12, 80, 495])
def test_the_suggested_counts_hold_the_scenarios_own_and_five_more(hamlet, turbines):
    counts = suggested_counts(hamlet.changed(turbines=turbines))
    assert {turbines, turbines + 5} <= set(counts)
    assert counts[0] >= 1 and counts[-1] <= 500 and len(counts) <= 10
