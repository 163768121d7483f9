import numpy as np
import pytest

from core.physics.cases import wind_cases
from core.physics.wind_rose import WindRose
from core.referee import evaluate
from core.scenario import catalogue
from core.studies.directions import OutputByDirection
from core.studies.three_in_a_row import ThreeInARow

COMMUNITY = catalogue.scenario("community")
LAYOUT = [(500, 800), (1000, 800), (1500, 900)]


@pytest.mark.parametrize("name", catalogue.names("wind"))
def test_directions_add_up_to_the_referees_year(name):
    scenario = COMMUNITY.changed(wind=catalogue.wind(name))
    assert WindRose.of(scenario).shares.sum() == pytest.approx(1, abs=1e-6)
    cases = wind_cases(scenario.wind, scenario.turbine.hub_height_m)
    output = OutputByDirection.of(scenario, LAYOUT)
    shares = [cases.weight[cases.from_deg == deg].sum() for deg in output.from_deg]
    assert np.dot(shares, output.power_kw) == pytest.approx(evaluate(scenario, LAYOUT).power_kw)


def test_the_rose_keeps_a_regimes_own_sectors():
    scenario = catalogue.scenario("horns-rev")
    given = [sector.share / scenario.wind.total_share for sector in scenario.wind.sectors]
    assert WindRose.of(scenario).shares.sum(axis=1) == pytest.approx(given)


@pytest.mark.parametrize(("name", "from_deg"), [("wr1", 270), ("wr36", 310), ("all-round", None)])
def test_prevailing_direction(name, from_deg):
    assert WindRose.of(COMMUNITY.changed(wind=catalogue.wind(name))).prevailing_deg == from_deg


def test_one_direction_is_turned_all_round():
    output = OutputByDirection.all_round(catalogue.scenario("paper"), [(100, 100), (500, 100)])
    assert output.sentence.startswith("If the wind turned")
    assert set(np.round(output.from_deg[output.loss_pct > 0.01] / 90)) == {1, 3}


def test_a_wind_that_never_turns_a_rotor():
    calm = COMMUNITY.changed(wind={"states": [{"from_deg": 0, "speed_ms": 0.5, "share": 1}]})
    output = OutputByDirection.of(calm, LAYOUT)
    assert output.power_kw.tolist() == output.loss_pct.tolist() == [0]


def test_three_in_a_row_follow_the_papers_formulas():
    near, far = ((1 - 0.12**0.5) / (1 + 0.5 / np.log(200) * x / 20) ** 2 for x in (200, 400))
    output = ThreeInARow.of(200, 200, 0).output_pct
    assert output["squares"][2] == pytest.approx(100 * (1 - np.hypot(near, far)) ** 3, abs=0.01)
    assert output["linear"][2] == pytest.approx(
        100 * ((1 - near) ** 3 + (1 - far) ** 3 - 1), abs=0.01
    )
    assert "both ways agree" in ThreeInARow.of(200, 200, 100).sentence
