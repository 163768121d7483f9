"""What the commands that weigh several layouts say of other turbines, and of the ground."""

import json
from pathlib import Path

import pytest

import core
from core.money import uncertainty
from core.scenario import catalogue


@pytest.mark.parametrize(
    "words", [("tradeoffs",), ("sweep", "--turbines", "1:2:1"), ("compare", "--models", "search")]
)
def test_a_limit_that_others_break_alone_is_told(wakewise, hamlet, words):
    loud = [{"x_m": 1150, "y_m": 400, "turbine": catalogue.turbine("v112-3mw")}]
    scenario = hamlet.with_site(other_turbines=loud, noise_limit_db=42)
    Path("site.json").write_text(json.dumps(scenario.to_dict()), encoding="utf-8")
    ran = wakewise(words[0], "site.json", *words[1:], "--seconds", 0.5)
    assert ran.exit_code == 0
    assert "Other turbines alone break the noise limit at 1 home" in " ".join(ran.stdout.split())


def test_p90_beside_a_large_farm_is_nearly_that_of_every_direction(monkeypatch):
    built = core.load_scenario("horns-rev")
    others = [{"x_m": x, "y_m": y, "turbine": built.turbine} for x, y in built.layout[:40]]
    scenario, ours = built.with_site(other_turbines=others), built.layout[40:]
    sampled = core.evaluate(scenario, ours).p90_gwh
    monkeypatch.setattr(uncertainty, "_MANY_OTHERS", 1000)
    whole = core.evaluate(scenario, ours).p90_gwh
    assert sampled != whole
    assert sampled == pytest.approx(whole, rel=5e-3)


def test_a_grid_that_is_written_out_beside_the_site_is_noted(wakewise, small_site):
    far = {"x_m": [50_000, 51_000], "y_m": [0, 1000], "height_m": [[0, 300], [0, 300]]}
    small_site["site"]["terrain"] = far
    Path("site.json").write_text(json.dumps(small_site), encoding="utf-8")
    assert "terrain misses the site" in wakewise("inspect", "site.json").output
