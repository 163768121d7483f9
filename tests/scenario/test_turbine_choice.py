import json

import pytest

import core
from core.errors import InputError
from core.scenario import catalogue
from core.scenario.turbine_choice import with_turbine

ONE = [(100, 100)]


def test_a_wind_with_no_height_is_sheared_from_the_old_hub():
    """The paper's turbine makes 0.3 u³, in 12 m/s at a hub of 60 m."""
    taller = core.evaluate("paper", ONE, hub_height_m=90)
    assert taller.power_kw == pytest.approx(0.3 * (12 * 1.5**0.14) ** 3)
    twice = core.load_scenario(core.load_scenario("paper", hub_height_m=120), hub_height_m=90)
    assert twice == core.load_scenario("paper", hub_height_m=90)


def test_each_part_of_a_blend_keeps_its_own_height():
    state = {"states": [{"from_deg": 0, "speed_ms": 10, "share": 1}]}
    parts = [{"share": 0.5, "wind": state}, {"share": 0.5, "wind": state | {"height_m": 30}}]
    scenario = core.load_scenario("paper", wind={"blend": parts}, hub_height_m=120)
    assert scenario.wind.mean_speed_ms(120) == pytest.approx(5 * 2**0.14 + 5 * 4**0.14)


def test_a_type_brings_its_own_hub_and_only_more_than_that_is_paid_for():
    own = core.evaluate("community", ONE, turbine_type="nrel-6mw")
    taller = core.evaluate("community", ONE, turbine_type="nrel-6mw", hub_height_m=135)
    assert own.finance.tower_cost == 0
    assert taller.finance.tower_cost == 20 * 12_000
    assert taller.aep_gwh > own.aep_gwh
    assert core.evaluate("community", ONE, hub_height_m=74).finance.tower_cost == -120_000


def test_spacing_noise_and_flicker_follow_the_type():
    pair = [(700, 1000), (700, 1400)]
    small, large = (core.evaluate("community", pair, turbine_type=t) for t in (None, "nrel-7mw"))
    assert not small.breaches
    assert [breach.rule for breach in large.breaches] == ["spacing"]
    assert max(large.noise_db) > max(small.noise_db) + 1
    assert sum(large.flicker_hours) > sum(small.flicker_hours)


def test_a_rating_stays_with_its_type():
    rated = catalogue.scenario("community").changed(costs={"rated_power_kw": 3000})
    assert core.load_scenario(rated, hub_height_m=100).costs.rated_power_kw == 3000
    assert core.load_scenario(rated, turbine_type="v112-3mw").costs.rated_power_kw == 3000
    assert core.evaluate(rated, ONE, turbine_type="nrel-4mw").finance.capacity_kw == 4000


def test_a_noise_limit_needs_a_type_with_a_sound_power():
    silent = catalogue.turbine("nrel-4mw").changed(sound_power_db=None)
    with pytest.raises(InputError, match="NREL 4 MW onshore has no sound power"):
        with_turbine(catalogue.scenario("community"), silent)


@pytest.mark.parametrize(
    ("option", "value", "said"),
    [
        ("--hub-height", "40", "would reach the ground"),
        ("--hub-height", "0", "--hub-height must be at least 1"),
        ("--hub-height", "nan", "--hub-height must be a finite number"),
        ("--turbine-type", "nrel-6", "did you mean nrel-6mw"),
    ],
)
def test_a_bad_choice_gets_a_sentence(wakewise, option, value, said):
    ran = wakewise("evaluate", "horns-rev", option, value)
    assert ran.exit_code == 2
    assert said in ran.stderr


def test_the_command_line_takes_both(wakewise):
    words = "iea37-16 --turbine-type nrel-4mw --hub-height 130 --json"
    printed = json.loads(wakewise("evaluate", *words.split()).stdout)
    assert printed == core.evaluate("iea37-16", turbine_type="nrel-4mw", hub_height_m=130).to_dict()
    assert printed["aep_gwh"] != core.evaluate("iea37-16").aep_gwh
