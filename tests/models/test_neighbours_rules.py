"""Flicker limits, homes' own limits, closed parcels and clearance, against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from core.problem.constraints import Constraints
from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.scenario import catalogue
from core.solving.registry import MODELS
from tests.models.small_sites import layouts, rectangle, run

COMMON = catalogue.scenario("community")


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


def summed_hours(scenario, layout):
    return np.sum([evaluate(scenario, [point]).flicker_hours for point in layout], axis=0)


def ruled_site(seed):
    """Its limits are just above what some layout causes, so that they bind."""
    rng = np.random.default_rng(seed)
    homes = [{"x_m": x_m, "y_m": rng.uniform(0, 400)} for x_m in (-90, 480)]
    parcels = [{"name": "Closed", "outline": box(100, 0, 200, 200), "allowed": False}]
    scenario = rectangle(4, 3, 100, int(rng.integers(2, 5))).with_site(
        homes=homes, parcels=parcels, latitude_deg=rng.choice([54, -35, 2])
    )
    some = (known := layouts(scenario))[rng.integers(len(known))]
    hours, levels_db = summed_hours(scenario, some), evaluate(scenario, some).noise_db
    homes[0] |= {"flicker_limit_hours": hours[0] + 0.1, "noise_limit_db": levels_db[0] + 0.5}
    return scenario.with_site(homes=homes, flicker_limit_hours=hours[1] + 0.1)


@settings(max_examples=5)
@given(st.integers(0, 10_000), st.booleans())
def test_each_model_equals_brute_force_under_the_summed_rule(seed, as_published):
    scenario = ruled_site(seed)
    limits = scenario.site.home_rule("flicker_limit_hours")
    allowed = [
        predicted_kw(scenario, layout)
        for layout in layouts(scenario)
        if not evaluate(scenario, layout).violations
        and (summed_hours(scenario, layout) <= limits).all()
    ]
    for model in ("lsom1", "lsom2", "som1", "som2", "som3"):
        optimum_kw = max(power[MODELS[model].superposition] for power in allowed)
        answer = run(scenario, model, as_published=as_published)
        assert answer["model_power_kw"] == pytest.approx(optimum_kw, rel=1e-5)
        assert min(answer["bounds"]) >= optimum_kw
        assert not evaluate(scenario, answer["layout"]).violations


@pytest.mark.parametrize("model", ["search", "free"])
@pytest.mark.parametrize("hours", [0, 8])
def test_the_searches_keep_a_flicker_limit_and_the_clearance(model, hours):
    scenario = COMMON.with_site(flicker_limit_hours=hours, edge_clearance_m=56)
    answer = run(scenario, model, 1)
    found = evaluate(scenario, answer["layout"])
    assert len(found.layout) == 12 and not found.violations
    assert max(found.flicker_hours) <= hours


def test_a_limit_that_cannot_be_met_names_the_home_and_the_summed_rule():
    homes = [{"name": "Mill", "x_m": 450, "y_m": 250}, {"name": "Far", "x_m": 9000, "y_m": 0}]
    scenario = rectangle(4, 3, 100, 11).with_site(
        homes=homes, latitude_deg=54, flicker_limit_hours=5
    )
    answer = run(scenario, "som3")
    assert answer["refusal"] == "infeasible" and 0 < answer["known_to_fit"] < 11
    assert "flicker limit of 5 hours a year at Mill, adding up each turbine's" in answer["message"]


def test_a_homes_own_limits_replace_the_sites():
    own = {"name": "Own", "x_m": 0, "y_m": 0, "setback_m": 100, "noise_limit_db": 60}
    other = {"name": "Other", "x_m": 400, "y_m": 0}
    scenario = rectangle(4, 3, 100, 1).with_site(
        homes=[own, other], setback_m=260, noise_limit_db=40
    )
    found = evaluate(scenario, [(150, 0)])
    assert [(b.rule, b.home) for b in found.breaches] == [("setback", 1), ("noise", 1)]
    assert scenario.site.permitted.area == pytest.approx(
        120_000 - np.pi / 4 * (100**2 + 260**2), 1e-3
    )
    with pytest.raises(InputError, match=r"flicker_limit_hours must be at least 0, not -1"):
        scenario.with_site(homes=[own | {"flicker_limit_hours": -1}])


def test_overlapping_parcels_go_to_the_closed_one_and_then_the_first():
    parcels = [
        {"name": "First", "outline": box(0, 0, 250, 300)},
        {"name": "Second", "outline": box(150, 0, 350, 300)},
        {"name": "Closed", "outline": box(0, 200, 400, 299.9), "allowed": False},
    ]
    scenario = rectangle(4, 3, 100, 1).with_site(parcels=parcels)
    found = evaluate(scenario, [(200, 50), (300, 50), (380, 50), (50, 250), (50, 200)])
    assert found.turbine_parcel == ("First", "Second", None, "Closed", "First")
    assert found.violations == ["Turbine 4 is on Closed, which is closed."]
    assert scenario.site.permitted.bounds == pytest.approx((0, 0, 400, 200))


def test_clearance_is_kept_from_every_edge():
    closed = {"outline": box(300, 0, 400, 300), "allowed": False}
    scenario = rectangle(4, 3, 100, 1).with_site(
        parcels=[closed], exclusions=[box(0, 250, 400, 300)], edge_clearance_m=20
    )
    found = evaluate(scenario, [(20, 20), (10, 100), (290, 100), (150, 240), (280, 230)])
    assert [(b.rule, *b.turbines) for b in found.breaches] == [("clearance", i) for i in (1, 2, 3)]
    assert (
        "clearance of 200 m leaves no land"
        in run(scenario.with_site(edge_clearance_m=200), "free")["message"]
    )


def test_a_village_of_500_needs_few_rows():
    homes = [{"x_m": 4100 + 25 * (i % 20), "y_m": 700 + 25 * (i // 20)} for i in range(500)]
    scenario = COMMON.with_site(homes=homes, noise_limit_db=38, flicker_limit_hours=30)
    assert 0 < Constraints.of(scenario).shares.shape[1] < 150
