"""Cables, towers, access and rent in the value; the rate of return; P90; whose costs count."""

from dataclasses import replace

import pytest

from core import load_scenario
from core.jobs.job import Job
from core.jobs.request import Request
from core.money.finance import Finance, value_rates
from core.money.uncertainty import Uncertainty
from core.referee import Evaluation, evaluate
from core.scenario import Costs, catalogue
from core.search.quick_layout import quick_layout

ROW = [(100, 100), (100, 600), (100, 1100)]
PLAIN = catalogue.scenario("paper").changed(turbines=3)


def with_costs(scenario, **costs):
    return scenario.changed(costs=scenario.costs.changed(**costs))


def field(south, north, cost):
    return {"outline": [[0, south], [900, south], [900, north], [0, north]], "access_cost": cost}


def test_cables_towers_and_each_used_parcel_add_to_the_building_cost():
    parcels = [field(0, 700, 50_000), field(700, 1200, 7_000), field(1200, 2000, 1e6)]
    scenario = with_costs(
        PLAIN.with_site(substation=(100, -400), parcels=parcels),
        tower_reference_m=50,
        tower_cost_per_m=1000,
        cable_cost_per_km=200_000,
    )
    found = evaluate(scenario, ROW)
    assert found.cables == ((0, -1), (1, 0), (2, 1))
    assert found.cable_km == pytest.approx(1.5)
    assert evaluate(PLAIN, ROW).npv - found.npv == pytest.approx(300_000 + 30_000 + 57_000)


def test_without_a_substation_there_are_no_cables():
    figures = evaluate(PLAIN, ROW).to_dict()
    assert (figures["cable_km"], figures["cables"]) == (None, [])
    assert value_rates(PLAIN).per_cable_m == 0


def test_the_rates_give_the_difference_in_value_between_two_layouts():
    scenario = with_costs(PLAIN.with_site(substation=(0, 0)), rent_pct=4)
    one, two = evaluate(scenario, ROW), evaluate(scenario, [(y, x) for x, y in ROW[:2]] + [ROW[2]])
    per_kw, per_m = value_rates(scenario)
    change = per_kw * (two.power_kw - one.power_kw) - per_m * 1000 * (two.cable_km - one.cable_km)
    assert two.npv - one.npv == pytest.approx(change)


def test_with_rent_the_cost_of_energy_is_still_the_price_that_breaks_even():
    finance = Finance(Costs(rent_pct=10), 10_000, 30)
    assert finance.rent == pytest.approx(0.1 * 30 * 0.97 * 0.98 * 68_000)
    even = replace(finance, costs=Costs(rent_pct=10, price_per_mwh=finance.lcoe_per_mwh))
    assert even.npv == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("build", "years", "irr_pct"),
    # 1,000 a year. The annuity tables give 6.144567 for 10 years at 10 %, 9.818147 for 20 at 8 %.
    [(6144.567, 10, 10), (9818.147, 20, 8), (800, 1, 25), (10_001, 10, None), (0, 10, None)],
)
def test_the_rate_of_return(build, years, irr_pct):
    lossless = {"availability_loss_pct": 0, "electrical_loss_pct": 0}
    costs = Costs(fixed_cost=build, price_per_mwh=1, lifetime_years=years, **lossless)
    assert Finance(costs, 0, 1).irr_pct == pytest.approx(irr_pct, abs=1e-4)


@pytest.mark.parametrize(
    ("years", "expected"),
    [(1, (16.202, 89.072, 79.237, 62.309)), (10, (12.551, 91.535, 83.916, 70.803))],
)
def test_a_worked_example_of_p75_p90_and_p99(years, expected):
    speed = sum(term**2 for term in (2.04, 3.0, 2.22, 2.14, 1.7)) ** 0.5
    energy = sum(term**2 for term in (3.0, 4.5, 4.5, 2.5, 2.7)) ** 0.5
    spread = Uncertainty(100, 1.8, speed, 6, energy)
    found = spread.sigma_pct(years), *(spread.exceeded_gwh(p, years) for p in (75, 90, 99))
    assert found == pytest.approx(expected, abs=1e-3)


def test_a_cubic_turbine_gains_three_per_cent_for_each_of_speed():
    found = evaluate(with_costs(PLAIN, speed_uncertainty_pct=4), ROW)
    assert found.uncertainty.sensitivity == pytest.approx(3, abs=1e-3)
    share = 1 - 1.2816 * (9 * (16 + 3.6) + 64) ** 0.5 / 100
    assert found.p90_gwh == pytest.approx(found.aep_gwh * 0.97 * 0.98 * share, rel=1e-4)


def test_a_mast_is_trusted_more_than_a_reanalysis():
    mast, unknown, reanalysis = (
        evaluate(PLAIN.changed(wind=PLAIN.wind.changed(origin=origin)), ROW).p90_gwh
        for origin in ("mast", None, "reanalysis")
    )
    assert mast > unknown > reanalysis


def test_shared_layouts_carry_the_askers_own_costs_and_substation():
    dear = with_costs(PLAIN.with_site(substation=(0, 0)), price_per_mwh=500)
    assert dear.fingerprint == PLAIN.fingerprint
    job = Job(Request.solve(PLAIN))
    job.record(0, {"layout": ROW})
    for scenario in (PLAIN, dear, PLAIN):
        moved = replace(quick_layout(dear), scenario=scenario)
        for result in (quick_layout(scenario), job.result(job.snapshot(), 0, scenario), moved):
            assert result.evaluation.to_dict() == evaluate(scenario, result.layout).to_dict()


def test_an_evaluation_made_by_hand_has_no_money():
    assert Evaluation(((0, 0),), (1.0,), 1.0, (), ()).to_dict()["npv"] is None


@pytest.mark.parametrize(
    ("above", "origin"),
    [("latitude,longitude,utc_offset_seconds\n44.0,-95.2,0\n\n", "reanalysis"), ("", None)],
)
def test_a_weather_models_file_is_known_for_one(above, origin, tmp_path):
    rows = "".join(f"2023-01-01T{hour:02}:00,{5 + hour % 7},{15 * hour}\n" for hour in range(24))
    header = "time,wind_speed_100m (m/s),wind_direction_100m (°)\n"
    (path := tmp_path / "wind.csv").write_text(above + header + rows, encoding="utf-8")
    assert load_scenario(PLAIN, wind=str(path)).wind.origin == origin
