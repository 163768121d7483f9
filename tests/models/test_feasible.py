"""An impossible request says why, and how many turbines are known to fit."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.referee import evaluate
from core.scenario import catalogue
from tests.models.small_sites import layouts, random_site, rectangle, run


@pytest.mark.parametrize("cell_m", [200, 100])
def test_the_papers_square_holds_100(cell_m):
    scenario = catalogue.scenario("paper").with_site(cell_size_m=cell_m)
    answer = run(scenario.changed(turbines=101), "som3")
    assert answer["refusal"] == "infeasible"
    assert "100 are known to fit" in answer["message"]
    assert len(run(scenario.changed(turbines=100), "search", 0.1)["layout"]) == 100


@settings(max_examples=settings.default.max_examples // 3)
@given(st.integers(0, 10_000))
def test_the_count_that_fits_is_brute_forces(seed):
    scenario = random_site(seed, rules=True)

    def fits(count):
        asked = scenario.changed(turbines=count)
        return any(not evaluate(asked, layout).violations for layout in layouts(asked))

    most = scenario.turbines
    while fits(most + 1):
        most += 1
    answer = run(scenario.changed(turbines=most + 1), "lsom2")
    assert answer["refusal"] == "infeasible"
    assert f" {most} are known to fit" in answer["message"]


def test_a_noise_limit_names_only_the_homes_that_bind():
    homes = [{"name": "Mill", "x_m": -200, "y_m": 150}, {"name": "Far", "x_m": 9000, "y_m": 0}]
    message = run(rectangle(4, 3, 100, 10).with_site(homes=homes, noise_limit_db=42), "som3")[
        "message"
    ]
    assert "42 dB(A) at Mill," in message
    assert "Far" not in message


def test_no_land_is_said_to_be_the_cause():
    scenario = rectangle(2, 2, 100, 1).with_site(homes=[{"x_m": 0, "y_m": 0}], setback_m=5000)
    answer = run(scenario, "som1")
    assert answer["refusal"] == "infeasible"
    assert "leave no land" in answer["message"]


def test_pins_that_break_a_rule_are_refused():
    answer = run(rectangle(4, 3, 100, 3).with_site(pinned=[[50, 50], [60, 50]]), "som3")
    assert answer["refusal"] == "infeasible"
    assert "10 m apart" in answer["message"]
