import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.money.finance import Finance, rated_power_kw
from core.referee import evaluate
from core.scenario import Costs, Scenario, catalogue

LOSSLESS = {"availability_loss_pct": 0, "electrical_loss_pct": 0}


def test_a_worked_example():
    """10 MW at 1,000 a kW and 1 million fixed; the annuity of 20 years at 8 % is 9.818147."""
    costs = Costs(
        fixed_cost=1e6,
        build_cost_per_kw=1000,
        running_cost_per_kw_year=30,
        price_per_mwh=60,
        discount_rate_pct=8,
        lifetime_years=20,
        availability_loss_pct=5,
        electrical_loss_pct=2,
        home_kwh_per_year=3500,
        co2_kg_per_mwh=400,
    )
    finance = Finance(costs, capacity_kw=10_000, aep_gwh=30)
    assert finance.delivered_gwh == pytest.approx(27.93)
    assert finance.capacity_factor_pct == pytest.approx(31.8836, abs=1e-4)
    assert finance.homes == pytest.approx(7980)
    assert finance.co2_tonnes == pytest.approx(11_172)
    assert finance.npv == pytest.approx(2_507_807, abs=1)
    assert finance.lcoe_per_mwh == pytest.approx(50.8548, abs=1e-4)
    assert finance.payback_years == pytest.approx(7.9953, abs=1e-4)


def test_the_cost_of_energy_in_wisdems_plant_finance_tutorial():
    """It prints 0.04709575 USD/kWh for a fixed charge rate of 0.07921664."""
    charge, rate = 0.07921664, 0.06
    for _ in range(60):  # The rate at which 25 years recover the capital at that charge.
        rate = charge * (1 - (1 + rate) ** -25)
    costs = Costs(
        fixed_cost=0,
        build_cost_per_kw=1093 + 517,
        running_cost_per_kw_year=43.56,
        discount_rate_pct=100 * rate,
        **LOSSLESS,
    )
    finance = Finance(costs, capacity_kw=87 * 2320, aep_gwh=733.284502)
    assert finance.lcoe_per_mwh == pytest.approx(47.09575, abs=1e-4)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.floats(0, 30), st.integers(1, 60), st.floats(0.1, 500))
def test_value_is_zero_at_a_price_equal_to_the_cost_of_energy(rate, years, aep_gwh):
    costs = Costs(discount_rate_pct=rate, lifetime_years=years)
    price = Finance(costs, 20_000, aep_gwh).lcoe_per_mwh
    assert Finance(costs.changed(price_per_mwh=price), 20_000, aep_gwh).npv == pytest.approx(
        0, abs=1e-3
    )


def test_a_farm_without_energy_has_no_cost_of_energy_and_never_pays_back():
    finance = Finance(Costs(), 3000, 0)
    assert finance.lcoe_per_mwh is None
    assert finance.payback_years is None
    assert finance.npv < 0


def test_payback_beyond_the_lifetime_is_no_payback():
    finance = Finance(Costs(), 3000, 9)
    assert finance.payback_years == pytest.approx(19.6, abs=0.1)
    assert Finance(Costs(lifetime_years=19), 3000, 9).payback_years is None


def test_a_cubic_turbines_rating_does_not_follow_the_wind():
    paper = catalogue.scenario("paper")
    assert rated_power_kw(paper) == pytest.approx(0.3 * 17**3)
    assert rated_power_kw(paper.changed(wind=catalogue.wind("wr36"))) == rated_power_kw(paper)
    assert rated_power_kw(paper.changed(costs={"rated_power_kw": 630})) == 630


def test_a_layout_is_priced_by_its_own_count():
    community = catalogue.scenario("community")
    finance = Finance.of(community, evaluate(community, [(800, 800), (3000, 800)]))
    assert finance.capacity_kw == 2 * community.turbine.rated_power_kw


def test_costs_are_stored_but_need_no_new_solve(hamlet):
    dearer = hamlet.changed(costs={"price_per_mwh": 90, "currency": "EUR"})
    assert dearer.fingerprint == hamlet.fingerprint
    assert Scenario.from_dict(dearer.to_dict()) == dearer != hamlet


def test_a_misspelt_cost_suggests_the_right_one(hamlet):
    with pytest.raises(InputError, match="did you mean 'price_per_mwh'"):
        hamlet.changed(costs={"price_per_kwh": 0.1})


def test_equal_sites_compare_equal_once_their_arrays_are_cached(hamlet):
    one, other = hamlet.site.changed(), hamlet.site.changed()
    assert one.home_points.shape == other.home_points.shape
    assert one == other
