import numpy as np
import pytest

from core.physics.cases import wind_cases
from core.physics.wind_rose import WindRose
from core.referee import evaluate
from core.scenario import catalogue
from core.studies.directions import OutputByDirection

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


def test_one_direction_is_turned_all_round():
    output = OutputByDirection.all_round(catalogue.scenario("paper"), [(100, 100), (500, 100)])
    assert output.sentence.startswith("If the wind turned")
    assert set(np.round(output.from_deg[output.loss_pct > 0.01] / 90)) == {1, 3}


def test_a_wind_that_never_turns_a_rotor():
    calm = COMMUNITY.changed(wind={"states": [{"from_deg": 0, "speed_ms": 0.5, "share": 1}]})
    output = OutputByDirection.of(calm, LAYOUT)
    assert output.power_kw.tolist() == output.loss_pct.tolist() == [0]
