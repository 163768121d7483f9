"""Wind that varies, turbines that differ and TurbOPark, against PyWake 2.6.20's figures."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.physics import flow, local_wind
from core.physics.air import in_air
from core.physics.farm import Farm
from core.physics.laws import turbopark, wake_law
from core.problem.background import background_sums
from core.problem.loss_curves import LossCurves
from core.scenario import Turbine, catalogue

ROSE = [(0, 15, 6.5, 2.0), (90, 15, 6.0, 2.1), (180, 30, 7.5, 2.2), (270, 40, 8.2, 2.2)]
KEYS = ("from_deg", "share", "weibull_a", "weibull_k")
EIGHT = [
    *[(150, 700), (620, 740), (1130, 690), (1760, 760)],
    *[(400, 220), (980, 1280), (1480, 310), (1850, 1390)],
]
AXES = {"x_m": [0, 500, 1000, 1500, 2000], "y_m": [0, 500, 1000, 1500]}
HILL = [
    [0.91, 0.96, 1.03, 0.99, 0.92],
    [0.92, 1.01, 1.16, 1.08, 0.94],
    [0.92, 1.02, 1.18, 1.1, 0.94],
    [0.91, 0.97, 1.06, 1.01, 0.92],
]
OURS = [(0, 0), (1120, 30), (560, 500), (1700, 480)]
THEIRS = [(560, 0), (0, 520), (1120, 540)]
JENSEN = {"model": "jensen", "decay": 0.075}
SPACING = {"min_spacing_diameters": 3}


def scenario(wake=JENSEN, wind=None, turbine="v80-2mw", **site):
    return core.load_scenario(
        {
            "turbines": 4,
            "site": {"areas": [{"centre": [900, 700], "radius_m": 2000}], **SPACING, **site},
            "turbine": turbine,
            "wind": wind or {"sectors": [dict(zip(KEYS, row, strict=True)) for row in ROSE]},
            "wake": wake,
        }
    )


def mixed(wake=JENSEN, shift_m=0):
    others = [
        {"x_m": x + shift_m, "y_m": y, "turbine": "v112-3mw", "hub_height_m": 119}
        for x, y in THEIRS
    ]
    flat = scenario(wake, other_turbines=others)
    return flat.changed(wind=flat.wind.changed(height_m=80, shear_exponent=0.2))


def test_a_speed_up_matches_pywake():
    hilly = scenario(speed_up=AXES | {"factor": HILL})
    found = core.evaluate(hilly, EIGHT)
    assert (found.gross_aep_gwh, found.aep_gwh) == pytest.approx((41.97972, 40.21953), rel=1e-4)
    assert flow.turbine_speeds_ms(hilly, EIGHT, 268, 12) == pytest.approx(
        [11.3784, 11.08962, 12.57159, 10.98422, 11.62176, 13.29562, 11.98412, 11.12197], abs=1e-3
    )
    assert all(0 < loss < 10 for loss in found.turbine_loss_pct)


@pytest.mark.parametrize(
    ("wake", "waked_ms", "by_turbine_gwh"),
    [
        (
            JENSEN,
            [7.78918, 6.1785, 6.25055, 6.43442, 7.83651, 8.66127, 7.66209],
            [4.55156, 4.36251, 4.32547, 4.40715],
        ),
        (
            {"model": "turbopark", "turbulence": 0.1},
            [7.78918, 5.87916, 6.30512, 5.78477, 7.6507, 8.66127, 6.52392],
            [4.55426, 4.34768, 4.34245, 4.35907],
        ),
    ],
)
def test_turbines_of_two_types_and_heights_match_pywake(wake, waked_ms, by_turbine_gwh):
    both = mixed(wake)
    farm = Farm.with_others(both, np.array(OURS, float))
    speeds = flow.farm_speeds_ms(both, farm, 270, 8 * (70 / 80) ** 0.2)
    assert speeds == pytest.approx(waked_ms, abs=1e-3)
    found = core.evaluate(both, OURS)
    assert np.array(found.turbine_power_kw) * 8760e-6 == pytest.approx(by_turbine_gwh, rel=3e-3)
    # One more rotor, where the last of ours stands, sees what that one does.
    probe = flow.speeds_at_ms(both, OURS[:3], OURS[3:], 270, 8 * (70 / 80) ** 0.2)
    assert probe == pytest.approx(speeds[3])


def test_a_twin_of_horns_rev_5_km_upwind_matches_pywake():
    built = catalogue.scenario("horns-rev")
    twin = [{"x_m": x - 10040, "y_m": y, "turbine": built.turbine} for x, y in built.layout]
    pair = built.changed(wake={"model": "turbopark", "turbulence": 0.07})
    found = core.evaluate(pair.with_site(other_turbines=twin), built.layout)
    assert found.aep_gwh == pytest.approx(619.47281, rel=1e-4)
    assert found.lost_to_other_farms_gwh == pytest.approx(629.77399 - 619.47281, rel=1e-2)


def test_what_one_farm_loses_is_what_the_other_takes():
    def beside(points):
        return scenario(
            other_turbines=[{"x_m": x, "y_m": y, "turbine": "v80-2mw"} for x, y in points]
        )

    ours, theirs = core.evaluate(beside(THEIRS), OURS), core.evaluate(beside(OURS), THEIRS)
    alone = core.evaluate(scenario(), OURS)
    assert ours.lost_to_other_farms_gwh == pytest.approx(alone.aep_gwh - ours.aep_gwh)
    assert ours.lost_to_other_farms_gwh == pytest.approx(theirs.taken_from_other_farms_gwh)
    assert alone.lost_to_other_farms_gwh is alone.to_dict()["taken_from_other_farms_gwh"] is None


def test_no_speed_up_and_a_far_neighbour_change_nothing():
    far = mixed({"model": "turbopark"}, shift_m=-500_000)
    plain = core.evaluate(far.with_site(other_turbines=[]), OURS)
    ones = far.with_site(speed_up=AXES | {"factor": np.ones((4, 5))}, air_density=1.225)
    found = core.evaluate(ones, OURS)
    assert found.turbine_power_kw == pytest.approx(plain.turbine_power_kw, rel=1e-12)
    assert found.gross_aep_gwh == pytest.approx(plain.gross_aep_gwh, rel=1e-12)
    assert found.lost_to_other_farms_gwh == found.taken_from_other_farms_gwh == 0
    assert core.evaluate(ones, []).aep_gwh == core.evaluate(mixed(), []).aep_gwh == 0


def two_roses():
    """A grid with ROSE along its western edge, and a stronger, turned one along its eastern."""
    west = np.array(ROSE)
    east = np.column_stack([west[:, 0], np.roll(west[:, 1], 1), 1.5 * west[:, 2], west[:, 3] + 2])
    tables = {key: np.stack([west[:, i], east[:, i]], -1)[:, None] for i, key in enumerate(KEYS)}
    grid = tables | {"from_deg": west[:, 0].tolist(), "x_m": [0, 1000], "y_m": [0]}
    roses = ([dict(zip(KEYS, row, strict=True)) for row in rose.tolist()] for rose in (west, east))
    return {"grid": grid}, *({"sectors": rose} for rose in roses)


@pytest.mark.parametrize("blended", [False, True])
def test_on_a_resource_grid_each_turbine_has_its_own_rose(blended):
    gust = {"states": [{"from_deg": 270, "speed_ms": 9.3, "share": 1}]}

    def found(wind):
        blend = {"blend": [{"share": 0.7, "wind": wind}, {"share": 0.3, "wind": gust}]}
        return core.evaluate(scenario(wind=blend if blended else wind), [(0, 0), (1000, 30)])

    grid, west, east = map(found, two_roses())
    assert grid.turbine_power_kw == pytest.approx(
        (west.turbine_power_kw[0], east.turbine_power_kw[1])
    )
    assert grid.turbine_wake_free_kw == pytest.approx((west.lone_power_kw, east.lone_power_kw))
    assert (
        east.uncertainty.sensitivity < grid.uncertainty.sensitivity < west.uncertainty.sensitivity
    )


def test_a_resource_grid_wins_over_a_speed_up():
    grid = two_roses()[0]
    both = scenario(wind=grid, speed_up=AXES | {"factor": HILL})
    assert core.evaluate(both, EIGHT).aep_gwh == core.evaluate(scenario(wind=grid), EIGHT).aep_gwh


@settings(max_examples=15)
@given(st.integers(0, 10_000))
def test_wake_free_power_is_that_of_a_turbine_alone(seed):
    rng = np.random.default_rng(seed)
    by_sector = {"from_deg": [10, 100, 250], "factor": rng.uniform(0.6, 1.5, (3, 4, 5))}
    hilly = scenario(speed_up=AXES | by_sector, air_density=rng.uniform(0.9, 1.35))
    point = rng.uniform(-300, 2300, (1, 2))
    alone_kw = core.evaluate(hilly, point).power_kw
    assert local_wind.wake_free_kw(hilly, point) == pytest.approx(alone_kw, rel=1e-7)


@pytest.mark.parametrize("density", [0.9, 1.35])
@pytest.mark.parametrize("name", ["paper", "iea37-16", "horns-rev"])
def test_air_density_moves_the_curves_and_not_the_cut_out(name, density):
    turbine: Turbine = catalogue.scenario(name).turbine
    corrected, speeds = in_air(turbine, density), np.arange(0.05, 22, 0.1)
    read_at = speeds * (density / 1.225) ** (1 / 3)
    assert corrected.power_kw(speeds) == pytest.approx(turbine.power_kw(read_at))
    assert corrected.ct(speeds) == pytest.approx(turbine.ct(read_at))
    if not turbine.cubic:
        assert corrected.power_kw([25, 25.01]).tolist() == [turbine.rated_power_kw, 0]


@given(st.floats(0.25, 5), st.floats(0.1, 2), st.floats(0, 4))
def test_the_rotor_mean_is_the_mean_over_the_disc(sigma, radius, apart):
    rings = radius * np.sqrt((np.arange(300) + 0.5) / 300)[:, None]
    squared = rings**2 + apart**2 - 2 * rings * apart * np.cos(np.arange(200) * np.pi / 100)
    mean = turbopark.rotor_mean(turbopark.rotor_means(), sigma, radius, apart)
    assert mean == pytest.approx(np.exp(-squared / (2 * sigma**2)).mean(), abs=3e-4)


@given(st.floats(0.01, 0.5), st.floats(0.01, 1), st.floats(1, 50_000))
def test_turbopark_has_no_wake_beyond_its_reach(turbulence, ct, down_m):
    law = wake_law(mixed({"model": "turbopark", "turbulence": turbulence}))
    width_m, slope = law.reach(1e-9)
    assert law.deficit(ct, np.full(1, down_m), np.full(1, width_m + slope * down_m)) < 1e-5


@pytest.mark.parametrize("wake", [JENSEN, {"model": "turbopark"}])
def test_the_background_costs_a_lone_turbine_what_the_referee_finds(wake):
    both, points = mixed(wake), np.array([*OURS, (2500, 300)], float)
    curves = LossCurves.of(both)
    sums = background_sums(both, curves, points)
    loss_kw = curves.loss(np.arange(sums.shape[1]), sums).sum(axis=1)
    true_kw = [core.evaluate(both, [point]).lost_to_other_farms_gwh / 8760e-6 for point in points]
    assert loss_kw == pytest.approx(true_kw, rel=0.12)


def test_the_parque_ficticio_grid_matches_pywake(samples):
    east = [263655, 263891, 264022, 264059, 264096, 264022, 264022, 263936]
    north = [6506601, 6506394, 6506124, 6505891, 6505585, 6505365, 6505145, 6504802]
    ridge = scenario(areas=[{"centre": [263900, 6505700], "radius_m": 920}])
    ridge = core.load_scenario(ridge, wind=str(samples / "grids/parque-ficticio-70m.wrg"))
    found = core.evaluate(ridge, list(zip(east, north, strict=True)))
    assert (found.gross_aep_gwh, found.aep_gwh) == pytest.approx((55.97539, 54.79633), rel=1e-3)
