from itertools import combinations, pairwise

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import core
from core.errors import InputError
from core.problem.candidates import candidates
from core.referee import evaluate
from core.studies.neighbours import homes_sentence, homes_table, loudest_db
from core.studies.rule_cost import NoiseStudy, SetbackStudy

CELLS = [(x, y) for x in (100, 300, 500, 700) for y in (100, 300, 500, 700)]


def test_each_noise_limit_gets_the_best_layout_that_keeps_it(hamlet):
    study = core.noise_tradeoff(hamlet, [39, 36, 34.5, 31, 20], seconds=2)
    every = [
        evaluate(hamlet, layout)
        for count in (1, 2, 3)
        for layout in combinations(candidates(hamlet).tolist(), count)
    ]
    assert [point.level for point in study.points] == [None, 39, 36, 34.5, 31, 20]
    for point in study.points[:-1]:
        allowed = [e.power_kw for e in every if loudest_db(e) <= (point.level or 200)]
        assert point.result.power_kw == pytest.approx(max(allowed), rel=1e-4)
    assert len(study.points[-2].result.layout) < 3
    assert study.sentence.startswith("A noise limit of 20 dB(A) leaves no layout on the grid.")
    assert "Mill" in study.sentence


def test_a_setback_without_room_for_all_is_judged_by_as_many_as_fit(hamlet):
    study = core.setback_tradeoff(hamlet, [700, 920], seconds=1)
    assert [len(point.result.layout) for point in study.points] == [3, 3, 2]
    assert study.sentence.startswith("A setback of 920 m costs 3")
    assert study.sentence.endswith("room was found for only 2 of the 3 turbines.")
    assert "with room for 3 turbines is 700 m" in study.notes[0]


@pytest.mark.parametrize(
    ("kind", "levels"), [(NoiseStudy, [36, 39, 42, 45]), (SetbackStudy, [350, 500, 600, 800])]
)
@settings(
    derandomize=True,
    max_examples=25,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(st.permutations(CELLS), min_size=5, max_size=5))
def test_a_looser_rule_never_shows_less_energy(hamlet, found, kind, levels, orders):
    study = kind.of(hamlet, {"levels": levels})
    luck = [
        found(variant, order[:3]) for variant, order in zip(study.variants, orders, strict=True)
    ]
    settled = study.with_results(luck)
    assert all((a.power_kw or 0) >= (b.power_kw or 0) for a, b in pairwise(settled.results))
    for variant, result in zip(study.variants, settled.results, strict=True):
        if result.layout:
            assert evaluate(variant, result.layout) == result.evaluation
            assert not result.evaluation.breaches


def test_the_sentence_compares_the_level_asked_about_with_the_scenarios_own(hamlet, found):
    study = SetbackStudy.of(hamlet.with_site(setback_m=300), {"levels": [900], "asked": 700})
    spread, column = [(100, 100), (700, 300), (300, 700)], CELLS[:3]
    layouts = zip(study.variants, [spread, column, column], strict=True)
    study = study.with_results([found(*pair) for pair in layouts])
    cost = 100 * (1 - evaluate(hamlet, column).power_kw / evaluate(hamlet, spread).power_kw)
    assert study.sentence.startswith(f"A setback of 700 m instead of 300 m costs {cost:.1f} % of")


def test_a_trade_off_needs_homes_and_for_noise_a_sound_power(hamlet):
    with pytest.raises(InputError, match="needs homes"):
        SetbackStudy.of(hamlet.with_site(homes=[]), {"levels": [500]})
    silent = hamlet.changed(turbine=hamlet.turbine.changed(sound_power_db=None))
    with pytest.raises(InputError, match="sound_power_db"):
        NoiseStudy.of(silent, {"levels": [40]})


def test_homes_are_told_which_rules_are_broken(hamlet):
    strict = hamlet.with_site(setback_m=400, noise_limit_db=38)
    near, far = evaluate(strict, [(700, 400)]), evaluate(strict, [(100, 400)])
    assert (
        "over the limit of 38 dB(A). The nearest turbine is 300 m from Mill, inside"
        in homes_sentence(strict, near)
    )
    assert homes_table(strict, near)[0]["Rules"] == "Too loud; Too near"
    assert "within the limit" in homes_sentence(strict, far)
    assert homes_table(strict, far)[0]["Rules"] == "Met"
