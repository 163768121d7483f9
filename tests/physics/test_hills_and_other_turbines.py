"""Slopes, heights and other turbines in the referee's rules, noise, flicker and view."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core.charts.panorama import panorama
from core.physics import flicker, noise
from core.physics.view import skyline_deg, view_from
from core.referee import evaluate
from core.scenario import catalogue
from core.scenario.grids import Terrain
from core.studies import neighbours
from core.studies.at_home import AtHome
from tests.models.small_sites import CUBIC, rectangle

V80, V112 = catalogue.turbine("v80-2mw"), catalogue.turbine("v112-3mw")
FLAT = rectangle(10, 10, 100, turbines=2, spacing=3).changed(turbine=V80)


def other(x_m, y_m, turbine=V112, **more):
    return {"x_m": x_m, "y_m": y_m, "turbine": turbine} | more


def ridge(x_m, heights):
    return {"x_m": x_m, "y_m": [0], "height_m": [heights]}


def test_flicker_on_uneven_ground_has_its_check_values():
    """From a separate program, with the sun's place from a full ephemeris."""
    places = [(0, 0, 60), (350, 200, 85), (-600, 50, 0), (900, 300, 20), (100, -500, 0)]
    places.append((800, -150, 130))
    x_m, y_m = (sorted(place[axis] for place in places) for axis in (0, 1))
    heights = np.zeros((6, 6))
    for x, y, z in places:
        heights[y_m.index(y), x_m.index(x)] = z
    scenario = FLAT.with_site(
        terrain={"x_m": x_m, "y_m": y_m, "height_m": heights},
        homes=[{"x_m": x, "y_m": y} for x, y, _ in places[2:]],
        latitude_deg=5,
        flicker_reach_m=1400,
    ).changed(turbine=V80.changed(hub_height_m=70))
    found = evaluate(scenario, [(0, 0), (350, 200)])
    assert found.flicker_hours == pytest.approx([21.38, 27.5, 0, 0], rel=0.02)
    assert found.flicker_worst_day_minutes == pytest.approx([30, 32, 0, 0], abs=1)


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_the_permitted_land_is_what_the_referee_allows(seed):
    rng = np.random.default_rng(seed)
    x_m, y_m = (np.sort(rng.choice(1200, rng.integers(1, 7), replace=False)) - 100 for _ in "xy")
    heights = rng.uniform(0, 80, (len(y_m), len(x_m)))
    scenario = FLAT.with_site(
        terrain={"x_m": x_m.tolist(), "y_m": y_m.tolist(), "height_m": heights},
        max_slope_pct=15,
        other_turbines=[other(*rng.uniform(0, 1000, 2))],
    )
    edge = shapely.get_coordinates(scenario.permitted)[:100]
    points = np.vstack([rng.uniform(0, 1000, (300, 2)), edge])
    breaches = evaluate(scenario, points).breaches
    barred = np.isin(range(len(points)), [b.turbines[0] for b in breaches if not b.turbines[1:]])
    gaps_m = shapely.distance(scenario.permitted, shapely.points(points))
    assert not (barred & (gaps_m < 1e-6)).any()
    assert (~barred & ~(gaps_m < 1e-6)).mean() < 0.06


def test_a_slope_is_the_gradient_and_exactly_the_limit_is_allowed():
    plane = {"x_m": [0, 1000], "y_m": [0, 1000], "height_m": [[0, 120], [160, 280]]}
    exact, strict = (FLAT.with_site(terrain=plane, max_slope_pct=pct) for pct in (20, 19))
    assert not evaluate(exact, [(500, 500)]).violations
    assert exact.permitted.area == 1e6
    assert evaluate(strict, [(500, 500)]).violations == [
        "Turbine 1 is on a slope of 20.0 %; the slope limit is 19 %."
    ]


def test_spacing_from_another_turbine_is_in_the_larger_diameter():
    scenario = FLAT.with_site(other_turbines=[other(0, 0), other(1000, 0, CUBIC, name="Old")])
    assert not evaluate(scenario, [(336, 0), (760, 0)]).violations
    first, second = evaluate(scenario, [(335, 0), (761, 0)]).violations
    assert first.endswith("is 336 m.")
    assert "from Old" in second and second.endswith("is 240 m.")


def test_other_turbines_count_at_homes_as_our_own_would():
    homes = [{"x_m": 900, "y_m": 600}, {"x_m": -300, "y_m": 500}, {"x_m": 9000, "y_m": 9000}]
    alone = FLAT.with_site(homes=homes, latitude_deg=52, terrain=ridge([0, 900], [40, 0]))
    tall = alone.changed(turbine=V112.changed(hub_height_m=120))
    with_other = alone.with_site(other_turbines=[other(100, 300, hub_height_m=120)])
    ours, theirs = evaluate(alone, [(500, 500)]), evaluate(tall, [(100, 300)])
    only_theirs, both = evaluate(with_other, []), evaluate(with_other, [(500, 500)])
    assert only_theirs.flicker_hours == theirs.flicker_hours
    assert both.noise_db[:2] == pytest.approx(
        10
        * np.log10(10 ** (np.array(ours.noise_db) / 10) + 10 ** (np.array(theirs.noise_db) / 10))[
            :2
        ]
    )
    minutes = [
        flicker.shaded_minutes(s, [at], (900, 600))
        for s, at in ((alone, (500, 500)), (tall, (100, 300)))
    ]
    assert len(np.intersect1d(*minutes)) > 0
    assert both.flicker_hours[0] == len(np.union1d(*minutes)) / 60
    assert both.turbines_in_view == (2, 2, 0)
    # Only ours stop, and only in minutes that the other does not shade anyway.
    stopped = flicker.standstill_hours(with_other, [(500, 500)], np.array([0, 1e3, 1e3]))
    assert stopped == pytest.approx([len(np.setdiff1d(*minutes)) / 60])


def test_a_map_of_a_large_farms_noise_agrees_with_the_plain_sum():
    points = np.random.default_rng(0).uniform(-3000, 3000, (3050, 2))
    site = FLAT.with_site(other_turbines=[other(*at) for at in points[:50]]).site
    found = noise.decibels(noise.others_energy(site, points[50:]))
    assert found == pytest.approx(noise.levels_db(V112, points[:50], points[50:]), abs=0.001)


def test_an_unknown_sound_power_is_assumed_and_said():
    scenario = FLAT.with_site(homes=[{"x_m": 0, "y_m": 300}], other_turbines=[other(0, 0, CUBIC)])
    assert evaluate(scenario, []).noise_db[0] > 30
    assert "99 dB(A) is assumed" in neighbours.cautions(scenario)
    for turbine in map(catalogue.turbine, catalogue.names("turbine")):
        assert noise.assumed_sound_power_db(turbine) == pytest.approx(turbine.sound_power_db, abs=3)


def test_a_limit_that_others_break_alone_is_told_and_is_no_fault_of_the_layout():
    scenario = FLAT.with_site(
        homes=[{"name": "Mill", "x_m": -300, "y_m": 0}],
        other_turbines=[other(-300, -200)],
        noise_limit_db=40,
    )
    far, near = evaluate(scenario, [(900, 900)]), evaluate(scenario, [(100, 0)])
    assert not far.breaches
    assert far.violations[0].startswith("Other turbines alone give Mill 4")
    assert AtHome(scenario, far, 0).verdict == "Mill gets too much noise from other turbines alone."
    assert [breach.rule for breach in near.breaches] == ["noise"]


@pytest.mark.parametrize(("crest_m", "seen"), [(55, 1), (57, 0)])
def test_a_sharp_ridge_hides_a_tip_just_below_its_line(crest_m, seen):
    """The tip is 110 m up and the eye 2 m, so halfway the line of sight is 56 m up."""
    scenario = FLAT.changed(turbine=V80.changed(hub_height_m=70)).with_site(
        homes=[{"x_m": 0, "y_m": 0}], terrain=ridge([499, 500, 501], [0, crest_m, 0])
    )
    assert evaluate(scenario, [(1000, 0)]).turbines_in_view == (seen,)
    crest_deg = np.degrees(np.arctan((crest_m - 2) / 500))
    assert skyline_deg(scenario, (0, 0), np.array([90.0])) == pytest.approx(crest_deg, abs=0.01)
    bodies = panorama(scenario, [(1000, 0)], 0).layers[3].rings
    assert all(ring[:, 1].min() >= crest_deg - 0.01 for ring in bodies)


def test_the_ground_in_between_is_that_of_a_fine_walk_along_the_line():
    rng, axis = np.random.default_rng(1), np.linspace(-2000, 2000, 41).tolist()
    terrain = Terrain.from_dict(
        {"x_m": axis, "y_m": axis, "height_m": rng.uniform(0, 30, (41, 41))}
    )
    towers, part = rng.uniform(-2500, 2500, (30, 2)), np.linspace(0, 1, 4000)[1:, None]
    eye_m = terrain.height_at(np.zeros((1, 2))) + 2
    walked = [
        ((terrain.height_at(part * at) - eye_m) / (part[:, 0] * np.hypot(*at))).max()
        for at in towers
    ]
    view = view_from(FLAT.with_site(terrain=terrain), towers, (0, 0))
    assert view.hidden_deg == pytest.approx(np.degrees(np.arctan(walked)), abs=0.5)
