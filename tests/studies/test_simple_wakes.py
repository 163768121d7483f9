"""The simple wake model's two errors against the count, and what its advice costs."""

import time
from functools import partial
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import wording
from core.charts.simple_wakes import simple_wakes_charts
from core.problem.candidates import candidates
from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.scenario import Scenario, catalogue
from core.search.grid.both_wakes import count_near_peak, search_both
from core.sharing.report import write_report
from core.sharing.study_file import read_study, write_study
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout
from core.solving.run import Run
from core.studies.alike import grouped
from core.studies.finding import Finding
from core.studies.simple_wakes import SimpleWakesStudy

PAPER = catalogue.scenario("paper")
SURROUNDINGS = {
    "even wind": {},
    "pinned": {"pinned": [[350, 50], [450, 50]]},
    "speed-up": {
        "speed_up": {"x_m": [0, 800], "y_m": [0, 100], "factor": [[0.85, 1.15], [0.85, 1.15]]}
    },
    "a neighbour": {
        "other_turbines": [{"x_m": -300, "y_m": 50, "turbine": PAPER.turbine.to_dict()}]
    },
}


def columns(*numbers):
    return [(100 + 200 * column, 100 + 200 * row) for column in numbers for row in range(10)]


@pytest.mark.parametrize("extra", SURROUNDINGS.values(), ids=SURROUNDINGS)
def test_each_count_of_a_row_has_the_layouts_that_brute_force_finds(small_site, found, extra):
    row = {"areas": [[[0, 0], [800, 0], [800, 100], [0, 100]]], "cell_size_m": 100}
    small_site["site"] |= row | {"min_spacing_diameters": 2} | extra
    scenario = Scenario.from_dict(small_site | {"turbines": 5})
    asked, layouts = SimpleWakesStudy.of(scenario, {}), {}

    def keep(index, event):
        layouts[index] = event.get("layout", layouts.get(index, ()))

    deadline, options = time.monotonic() + 600, asked.request(1).options
    with pytest.MonkeyPatch.context() as patch:  # By moves, so that a busy machine finds the same.
        patch.setattr(
            "core.search.grid.anneal.GridAnnealer.cool_until", lambda self, *_: self.cool(3000)
        )
        search_both(
            [Run(v, options, deadline, 999, partial(keep, i)) for i, v in enumerate(asked.variants)]
        )
    study = asked.with_results([found(v, layouts.get(i, ())) for i, v in enumerate(asked.variants)])
    pins, cells = len(scenario.site.pinned), candidates(scenario).tolist()
    assert [point.turbines for point in study.points] == list(range(max(pins, 1), 9))
    for point in study.points:
        rest = combinations(cells[pins:], point.turbines - pins)
        powers = [predicted_kw(scenario, [*cells[:pins], *others]) for others in rest]
        for choice, kind in ((point.simple, "linear"), (point.accurate, "squares")):
            best_gwh = max(power[kind] for power in powers) * 8760 / 1e6
            assert choice.forecast_gwh == pytest.approx(best_gwh, rel=1e-5)
            assert not choice.evaluation.breaches
        # With a constant thrust, only the table's rounding lies between a model and the referee.
        made_gwh = point.accurate.evaluation.aep_gwh
        assert point.accurate.forecast_gwh == pytest.approx(made_gwh, rel=0.01)


def study_at(price, found):
    scenario = PAPER.changed(costs=PAPER.costs.changed(price_per_mwh=price))
    asked = SimpleWakesStudy.of(scenario, {"most_counts": 3})
    pairs = [(0, 4, 9), (0, 5, 9), (0, 9), (0, 9), (0, 2, 4, 7, 9), (0, 2, 4, 7, 9)]
    return asked.with_results([found(scenario, columns(*each)) for each in pairs])


def test_the_errors_reproduce_table_1(found):
    own = study_at(100, found).own.finding
    assert own.forecast_pct == pytest.approx(100 * (14702.178 / 14795.129 - 1), abs=1e-3)
    assert own.layout_pct == pytest.approx(100 * (14795.129 / 14800.911 - 1), abs=1e-3)


def test_the_cost_of_the_simple_advice_is_the_referees(found):
    studies = (study_at(price, found) for price in range(60, 140, 2))
    study = next(s for s in studies if [c.turbines for c in s.advice] == [30, 50])
    simple, accurate = (evaluate(study.scenario, c.evaluation.layout).npv for c in study.advice)
    assert "advises 30 turbines and the accurate one 50" in study.consequence
    assert f"would cost {wording.money(accurate - simple, 'USD')}" in study.consequence
    assert study.cautions == ["The advice is the best of the 3 counts that were tried."]
    assert "no time to try other counts" in study.with_results(study.results[:2]).cautions[0]
    assert "neither would build" in study_at(1, found).consequence


def test_a_study_file_and_the_report_hold_the_study(found):
    study = study_at(100, found)
    work = read_study(write_study(Workspace(study.scenario, studies=(study,))), "saved")
    assert work.studies[0].table == study.table
    report = write_report(work).decode()
    assert "the most that we found room for" not in report
    assert "Following the simple one" in report
    assert report.count("<polyline") >= sum(len(c.series) - 1 for c in simple_wakes_charts(study))


@pytest.mark.parametrize(
    ("finding", "expected"),
    [
        (Finding(9, -19, -0.1), "about how much, not where: its forecast is 19.0 % too low, but"),
        (Finding(9, 3, 0), "its forecast is 3.0 % too high, but its layout is as good"),
        (Finding(9, -0.3, -2, True), "misleads about where, and hardly about how much"),
        (Finding(9, -9, -2, True), "about where and about how much: its layout makes 2.0 % less"),
        (Finding(9, -0.3, 0.02), "hardly misleads: its forecast is only 0.30 % too low"),
        (Finding(9, -130, 0), "it forecasts no energy at all"),
    ],
)
def test_the_finding_leads_with_what_is_true(finding, expected):
    assert expected in finding.sentence


@given(st.floats(-200, 50), st.floats(0.25, 20), st.sampled_from([-1, 1]))
def test_a_difference_that_may_be_the_solvers_says_nothing_about_where(forecast, size, sign):
    assert "where" not in Finding(9, forecast, sign * size).sentence


@given(st.integers(1, 300), st.integers(2, 300))
def test_a_few_more_counts_find_the_peak_of_a_parabola(peak, full):
    counts = sorted({1, full // 2, full})
    for _ in range(4):
        if count := count_near_peak(counts, lambda n: -((n - peak) ** 2)):
            counts = sorted([*counts, count])
    assert min(peak, full) in counts


def test_equal_layouts_share_a_map_and_the_others_are_marked():
    given_as = {"A": columns(0, 4, 9), "B": columns(9, 5, 0), "C": columns(0, 5, 9)}
    entries = tuple(NamedLayout(name, PAPER, evaluate(PAPER, at)) for name, at in given_as.items())
    poorer, best = grouped(entries)
    assert (poorer.title, best.title, best.difference) == ("A", "B and C", "")
    assert set(map(tuple, poorer.moved)) == set(columns(4))
    assert set(map(tuple, poorer.vacant)) == set(columns(5))
    assert poorer.difference == "10 of its 30 turbines stand elsewhere."
    report = write_report(Workspace(PAPER, kept=entries)).decode()
    assert report.count('class="moved"') == report.count('class="vacant"') == 10
