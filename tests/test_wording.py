"""Number formats, and the sentences about a Result."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import Result, evaluate, load_scenario, wording
from core.solving import sentences
from core.solving.options import Options


@pytest.fixture
def result():
    paper = load_scenario("paper", turbines=2)
    found = evaluate(paper, [(100, 100), (1900, 100)])
    return Result(paper, Options(model="lsom2"), "time_limit", 9.98, found, 1000, 1014.1, "search")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (wording.energy(129.656), "130 GWh"),
        (wording.energy(1294.97), "1,295 GWh"),
        (wording.energy(0.9996), "1.00 GWh"),
        (wording.energy(-0.045, signed=True), "−45.0 MWh"),
        (wording.power(14800.9), "14.8 MW"),
        (wording.power(None), "–"),
        (wording.percent(0.254, signed=True), "+0.25 %"),
        (wording.percent(-0.0001), "0.0 %"),
        (wording.length(2000), "2 km"),
        (wording.duration(9.98), "10 s"),
        (wording.compass(350), "north"),
        (wording.count(1, "home"), "1 home"),
        (wording.listed("abc"), "a, b and c"),
    ],
)
def test_formats(text, expected):
    assert text == expected


@given(st.floats(1e-6, 500))
def test_a_gap_is_never_rounded_down(pct):
    assert pct - 1e-7 <= float(wording.gap(pct).split()[0]) < pct + 0.11


def test_a_gap_names_its_physics(result):
    assert sentences.gap_sentence(result) == (
        "Proven: under simple (linear) wakes, no layout on this grid makes more than 1.5 % "
        "above this one."
    )
    assert sentences.gap_sentence(replace(result, bound_kw=None)).startswith("Nothing is proven")


def test_a_gap_as_wide_as_the_wake_loss_is_left_to_the_tables(result):
    found = result.evaluation
    weak = replace(result, model_power_kw=found.power_kw, bound_kw=0.9999 * 2 * 518.4)
    assert "%" not in sentences.gap_sentence(weak)
    assert "%" in sentences.gap_label(weak)
    assert "%" in sentences.gap_sentence(replace(weak, bound_kw=1.001 * found.power_kw))


def test_searches_that_agree_are_evidence_and_not_proof(result):
    agreed = replace(result, searches=5, searches_agreeing=4)
    assert sentences.result_sentences(agreed)[-1].startswith("Evidence, not proof: 4 of 5 ")
    assert "more time" in sentences.evidence_sentence(replace(agreed, searches_agreeing=1))
    assert not sentences.evidence_sentence(replace(agreed, status="optimal"))
    assert not sentences.evidence_sentence(replace(agreed, searches=1, searches_agreeing=1))


@pytest.mark.parametrize("status", ["time_limit", "optimal"])
def test_a_bound_from_a_file_is_only_reported(result, status):
    opened = replace(result, status=status, reported=True)
    said = " ".join([*sentences.result_sentences(opened), sentences.status_label(opened)])
    assert "Reported, and not proven here" in said
    assert "Proven" not in said
    assert sentences.gap_label(opened).endswith("(reported)")


def test_without_a_layout_the_answer_is_the_reason(result):
    refused = Result(result.scenario, result.options, "infeasible", 0.1, message="Only 1 fits.")
    assert sentences.answer_sentence(refused) == "Only 1 fits."
    assert sentences.result_sentences(refused) == []
