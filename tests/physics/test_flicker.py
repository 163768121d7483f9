"""Shadow flicker against pvlib 0.16.1's sun with another geometry, and against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError, evaluate
from core.physics import flicker
from core.physics.sun import sun_position_deg
from core.physics.view import view_from
from tests.models.small_sites import CUBIC, rectangle

# Latitude, rotor, hub, reach, turbines, and each home's place, hours and worst day's minutes.
CHECKS = [
    (52, 112, 94, 1700, [(0, 0)],
     {(500, 0): (46.3, 51), (-600, 250): (26.93, 40), (0, 300): (152.9, 89), (0, -400): (0, 0),
      (700, -300): (43.53, 36), (1200, 400): (5.75, 21), (1800, 0): (0, 0)}),
    (56, 130, 110, 1800, [(0, 0), (520, 60), (250, 560), (900, 500)],
     {(1400, 700): (79.42, 76), (-650, 400): (62.37, 42), (450, 1150): (117.32, 90),
      (1500, -200): (36.83, 30), (400, -700): (0, 0)}),
    (-38, 150, 120, 2000, [(0, 0), (600, -100), (1200, 50)],
     {(-700, -250): (51.07, 47), (1900, -300): (54.65, 45), (600, 700): (0, 0),
      (300, -380): (258.25, 151), (2000, 400): (51.8, 43)}),
]  # fmt: skip


def scene(homes, diameter_m=112, hub_m=94, **site):
    turbine = CUBIC | {"diameter_m": diameter_m, "hub_height_m": hub_m}
    places = [{"x_m": x, "y_m": y} for x, y in homes]
    return rectangle(4, 4, 100, 1, turbine=turbine).with_site(homes=places, **site)


@pytest.mark.parametrize(("latitude", "rotor", "hub", "reach", "layout", "homes"), CHECKS)
def test_the_check_values(latitude, rotor, hub, reach, layout, homes):
    found = evaluate(scene(homes, rotor, hub, latitude_deg=latitude, flicker_reach_m=reach), layout)
    hours, minutes = zip(*homes.values(), strict=True)
    assert found.flicker_hours == pytest.approx(hours, abs=0.5)
    assert found.flicker_worst_day_minutes == pytest.approx(minutes, abs=2)


def test_the_sun_is_where_pvlib_puts_it():
    """At 52° N, 10° E, on 15 February at 08:20 and on 21 June at 16:20, UTC."""
    minutes = np.array([45 * 1440 + 500, 171 * 1440 + 980]) + 40
    elevation, bearing = sun_position_deg(52, minutes)
    assert elevation == pytest.approx([13.181, 27.684], abs=0.03)
    assert bearing == pytest.approx([131.336, 273.364], abs=0.03)


@settings(max_examples=8)
@given(st.sampled_from([0, 5, -38, 70, 90, -90]), st.integers(0, 10_000))
def test_the_quick_count_is_that_of_every_minute_tried(latitude, seed):
    rng = np.random.default_rng(seed)
    layout, hub_m = rng.normal(0, rng.choice([40, 400]), (3, 2)), rng.choice([30, 94])
    scenario = scene([(0, 0)], hub_m=hub_m, latitude_deg=latitude)
    e, a = np.radians(sun_position_deg(latitude, np.arange(525_600)))
    shaded = np.zeros(len(e), dtype=bool)
    for x, y in layout[np.hypot(*layout.T) <= 11 * 112]:
        along, across = x * np.sin(a) + y * np.cos(a), x * np.cos(a) - y * np.sin(a)
        shaded |= (along > 0) & (across**2 + (hub_m - 2 - along * np.tan(e)) ** 2 <= 56**2)
    expected = np.flatnonzero(shaded & (e >= np.radians(3)))
    assert len(np.setxor1d(flicker.shaded_minutes(scenario, layout, [(0, 0)]), expected)) <= 3


def test_without_a_latitude_nothing_is_guessed():
    assert evaluate(scene([(500, 0)]), [(0, 0)]).flicker_hours == (None,)
    with pytest.raises(InputError, match="add latitude_deg, or a crs"):
        scene([(500, 0)], flicker_limit_hours=30)


def test_a_projection_gives_the_latitude_and_true_north():
    """At 60° N and 3° east of its zone's middle, UTM's north is 2.6° east of the true one."""
    x, y = 667_295, 6_655_205
    corners = [[x - 9, y - 9], [x + 9, y - 9], [x + 9, y + 9], [x - 9, y + 9]]
    turned = 500 * np.array([np.cos(np.radians(2.6)), np.sin(np.radians(2.6))])
    mapped = scene([np.add(turned, (x, y))], areas=[corners], crs="EPSG:32632")
    plain = scene([(500, 0)], latitude_deg=60)
    assert mapped.site.orientation == pytest.approx((60, -2.6), abs=0.01)
    hours = evaluate(plain, [(0, 0)]).flicker_hours
    assert evaluate(mapped, [(x, y)]).flicker_hours == pytest.approx(hours, abs=0.2)
    assert view_from(mapped, [(x, y)], mapped.site.home_points[0]).bearing_deg == pytest.approx(
        270, abs=0.02
    )
    with pytest.raises(InputError, match=r"latitude_deg of 45, but its crs puts it at 60\.0"):
        mapped.with_site(latitude_deg=45)


def test_standstill_takes_a_home_down_to_its_limit():
    scenario, layout = scene([(500, 0)], latitude_deg=52), [(0, 0), (500, -1200)]
    hours = evaluate(scenario, layout[:1]).flicker_hours[0]
    assert flicker.standstill_hours(scenario, layout, np.array([30])) == pytest.approx(
        [hours - 30, 0]
    )
    assert not flicker.standstill_hours(scenario, layout, np.array([np.inf])).any()


def test_the_view_is_to_scale():
    scenario, layout = scene([(0, 0)]), [(1000, 0), (0, -9000), (0, 11_000)]
    view = view_from(scenario, layout, (0, 0))
    assert view.bearing_deg.tolist() == [90, 180, 0]
    assert view.tip_deg[:2] == pytest.approx([8.415, 0.907], abs=0.002)
    assert view.width_deg[0] == pytest.approx(6.38, abs=0.01)
    assert evaluate(scenario, layout).turbines_in_view == (2,)
