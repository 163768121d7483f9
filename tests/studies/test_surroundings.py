"""What is said about varying wind, other farms and the wake laws."""

import pytest
import shapely
import yaml

import core
from core.charts.parts.wake_overlay import wake_layer
from core.sharing.assumptions import assumptions
from core.sharing.exports import windio
from core.sharing.storage.studies import study_from_dict, study_to_dict
from core.solving import surroundings
from core.studies.directions import OutputByDirection
from core.studies.wake_laws import WakeLawStudy

ROW = [(0, 0), (500, 0), (1000, 0)]
SLOPE = {"x_m": [0, 900], "y_m": [0], "factor": [[0.8, 1.2]]}


def scenario(**site):
    land = {"areas": [[[0, -50], [1000, -50], [1000, 50], [0, 50]]], "min_spacing_diameters": 3}
    return core.load_scenario(
        {
            "site": land | site,
            "turbine": "v80-2mw",
            "wind": {"states": [{"from_deg": 270, "speed_ms": 10, "share": 1}]},
            "wake": {"model": "jensen", "decay": 0.042},
            "layout": ROW,
        }
    )


def beside():
    return scenario(other_turbines=[{"x_m": -3000, "y_m": 0, "turbine": "v112-3mw"}])


def test_even_land_without_neighbours_has_nothing_to_say():
    found = core.evaluate(scenario())
    assert surroundings.findings(scenario(), found) == surroundings.caveats(scenario(), found) == []


def test_the_wind_at_the_turbines_is_set_against_the_sites():
    sloping = scenario(speed_up=SLOPE)
    found = core.evaluate(sloping, [(900, 0), (1000, 0)])
    (said,) = surroundings.findings(sloping, found)
    assert "to 12.0 m/s" in said and "10.2 overall, and 12.0 where" in said
    assert surroundings.caveats(sloping, found)[0].startswith("1 turbine stands outside")
    assert "Varying wind" in assumptions(sloping)


def test_a_sheltered_place_is_not_shown_as_a_wake():
    sloping = scenario(speed_up=SLOPE)
    assert wake_layer(sloping, [], (0, -50, 1000, 50), 270, 10)["z"] == pytest.approx(100)
    assert OutputByDirection.all_round(sloping, ROW[:1]).loss_pct == pytest.approx(0, abs=1e-9)


def test_the_neighbour_is_named_with_what_it_takes():
    (said,) = surroundings.findings(beside(), core.evaluate(beside()))
    assert said.startswith("The other turbines' wakes take 1.4") and "these take 0 GWh" in said
    assert "1 with a 112 m rotor" in assumptions(beside())["Other turbines"]


def test_each_law_judges_the_layout_at_a_like_turbulence():
    study = WakeLawStudy.of(beside(), {"layout": ROW})
    turbopark = beside().changed(wake={"model": "turbopark", "turbulence": 0.07})
    own, _, long = (trial.evaluation.aep_gwh for trial in study.trials)
    assert (own, long) == pytest.approx([core.evaluate(s).aep_gwh for s in (beside(), turbopark)])
    assert "(TurbOPark)." in study.sentence and "Lost to other farms" in study.table[0]
    assert study_from_dict(beside(), study_to_dict(study)).table == study.table
    assert "agree" in WakeLawStudy.of(scenario(), {"layout": ROW[:1]}).sentence


def test_windio_carries_turbopark_and_says_what_it_leaves_out(tmp_path):
    offshore = beside().changed(wake={"model": "turbopark", "turbulence": 0.09})
    text = windio.write(offshore).decode()
    assert "will not find the other turbines" in text
    (tmp_path / "whole.yaml").write_text(text)
    (tmp_path / "plain.yaml").write_text(text[: text.index("# Wakewise reads")])
    assert core.load_scenario(tmp_path / "whole.yaml") == offshore
    assert core.load_scenario(tmp_path / "plain.yaml").wake == offshore.wake


@pytest.mark.parametrize(
    "rule",
    [
        {"other_turbines": [{"x_m": 500, "y_m": 200, "turbine": "v80-2mw"}]},
        {
            "terrain": {"x_m": [0, 400, 600, 1000], "y_m": [0], "height_m": [[0, 0, 80, 80]]},
            "max_slope_pct": 20,
        },
    ],
)
def test_windio_leaves_other_programs_no_land_that_is_steep_or_by_another_turbine(rule):
    ruled = scenario(**rule)
    drawn = yaml.safe_load(windio.write(ruled))["site"]["boundaries"]["polygons"]
    land = shapely.union_all([shapely.Polygon(zip(p["x"], p["y"], strict=True)) for p in drawn])
    places = [(x, y) for x in range(25, 1000, 50) for y in (-45, 5, 45)]
    permitted = [not core.evaluate(ruled, [place]).violations for place in places]
    assert shapely.contains_xy(land, places).tolist() == permitted and not all(permitted)


def test_the_mean_wind_is_the_sites_and_not_that_before_the_speed_up():
    assert surroundings.mean_wind(scenario()) == "10.0 m/s"
    assert "a mean of 8.1 to 12.0 m/s at the hub" in assumptions(scenario(speed_up=SLOPE))["Wind"]
    assert surroundings.mean_wind(scenario(speed_up=SLOPE | {"factor": [[1.1, 1.1]]})) == "11.0 m/s"
