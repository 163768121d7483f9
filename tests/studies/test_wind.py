import pytest

import core
from core.errors import InputError
from core.money.finance import Finance
from core.referee import evaluate
from core.scenario import catalogue
from core.studies.wind import WindStudy, blended, named_layouts

ROW = ((100, 100), (300, 100), (500, 100))
COLUMN = ((100, 100), (100, 300), (100, 500))


@pytest.fixture
def westerly(hamlet):
    return hamlet.changed(wind=catalogue.wind("wr1"))


def ask(scenario, turn_deg=90, **layouts):
    return WindStudy.of(scenario, {"layouts": named_layouts(layouts), "turn_deg": turn_deg})


def test_a_tenth_less_wind_costs_a_cubic_turbine_27_percent_without_any_search(westerly):
    study = ask(westerly, column=COLUMN)
    assert study.trials[0][1].change_pct == pytest.approx(100 * (0.9**3 - 1))
    assert study.sentence.startswith("If the wind is 10 % weaker, the farm makes 27.1 % less")
    assert "Regret" not in study.table[0]


def test_a_column_in_a_wind_turned_square_is_a_row(westerly):
    row, column = ask(westerly, row=ROW, column=COLUMN).trials
    assert column[3].aep_gwh == pytest.approx(row[0].aep_gwh)


def test_regret_is_against_a_layout_made_for_the_wind(westerly):
    study = core.wind_stress(westerly, {"row": ROW, "column": COLUMN}, regimes=["wr36"], seconds=1)
    row, column = study.trials
    assert row[0].regret_pct == pytest.approx(evaluate(westerly, ROW).wake_loss_pct)
    assert column[0].regret_pct == pytest.approx(0)
    assert all(trial.regret_pct >= 0 for trial in row + column)
    assert "The safest layout is “column”" in " ".join(study.notes)


def test_a_given_layout_that_beats_the_search_sets_the_standard(westerly, found):
    study = ask(westerly, column=COLUMN)
    study = study.with_results([found(variant, ROW) for variant in study.variants])
    assert min(trial.regret_pct for trial in study.trials[0]) == 0
    assert study.best_gwh[0] == evaluate(westerly, COLUMN).aep_gwh


def test_another_count_or_a_broken_rule_has_no_regret_and_sets_no_standard(westerly, found):
    outside = ((100, 100), (100, 300), (100, 5000))
    study = ask(westerly, row=ROW, more=(*COLUMN, (100, 700)), outside=outside)
    study = study.with_results([found(variant, ROW) for variant in study.variants])
    assert [trials[0].regret_pct for trials in study.trials] == [0, None, None]


def test_regimes_with_one_name_stay_apart(westerly):
    twice = [catalogue.wind("wr36")] * 2
    study = WindStudy.of(westerly, {"layouts": named_layouts({"row": ROW}), "regimes": twice})
    assert len(set(study.winds)) == 7


def test_a_blend_makes_the_weighted_mean_of_its_regimes(westerly):
    winds = catalogue.wind("wr1"), catalogue.wind("valley"), catalogue.wind("wr36")
    each = [evaluate(westerly.changed(wind=wind), ROW).power_kw for wind in winds]
    blend = blended(westerly, zip(winds, (3, 1, 0), strict=True))
    assert evaluate(blend, ROW).power_kw == pytest.approx(0.75 * each[0] + 0.25 * each[1])
    with pytest.raises(InputError, match="at least one above 0"):
        blended(westerly, [(winds[0], 0)])


def test_the_tornado_against_hand_arithmetic(westerly):
    study = core.sensitivity(westerly, COLUMN)
    finance = Finance.of(westerly, evaluate(westerly, COLUMN))
    sales = finance.delivered_gwh * 1000 * 68 * 14.093945  # The annuity of 25 years at 5 %.
    swings = {swing.factor: swing for swing in study.swings}
    assert swings["Electricity price"].raised_npv - study.npv == pytest.approx(0.2 * sales)
    assert swings["Wind speed"].lowered_npv - study.npv == pytest.approx(-0.271 * sales)
    building = 0.2 * 1968 * finance.capacity_kw
    assert study.npv - swings["Building cost"].raised_npv == pytest.approx(building)
    assert swings["Wake decay"].raised_npv == pytest.approx(study.npv)
    assert study.sentence.startswith("Wind speed matters most")
