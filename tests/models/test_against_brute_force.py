"""On sites small enough to try every layout, each model finds the best and proves no less."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.solving.registry import MODELS
from tests.models.small_sites import DERATED, RATED, brute_force_kw, random_site, rectangle, run

EXACT_MODELS = ["lsom1", "lsom2", "som1", "som2", "som3"]
both_modes = pytest.mark.parametrize("as_published", [True, False], ids=["published", "default"])


def check(scenario, model, as_published):
    objective = MODELS[model].superposition
    optimum_kw = brute_force_kw(scenario, objective)
    answer = run(scenario, model, as_published=as_published)
    layout = answer["layout"]
    assert len(layout) == scenario.turbines
    assert evaluate(scenario, layout).violations == []
    assert all(list(pin) in layout for pin in scenario.site.pinned)
    assert answer["model_power_kw"] == pytest.approx(optimum_kw, rel=1e-5)
    assert answer["model_power_kw"] == pytest.approx(predicted_kw(scenario, layout)[objective])
    assert min(answer["bounds"]) >= optimum_kw
    assert answer["bound_kw"] == pytest.approx(optimum_kw, rel=1e-4)
    return answer


@both_modes
@pytest.mark.parametrize("model", [*EXACT_MODELS, "hybrid"])
@settings(max_examples=settings.default.max_examples // 5)
@given(seed=st.integers(0, 10_000), rules=st.booleans())
def test_random_sites_with_and_without_pins_and_noise_limits(model, as_published, seed, rules):
    check(random_site(seed, rules), model, as_published)


@both_modes
@pytest.mark.parametrize("model", EXACT_MODELS)
def test_one_long_row_along_the_wind(model, as_published):
    """Linear power goes negative here, which LSOM2 as printed gets wrong."""
    check(rectangle(10, 1, 60, turbines=7), model, as_published)


@both_modes
@pytest.mark.parametrize("model", EXACT_MODELS)
def test_a_noise_limit_and_a_pin_change_the_optimum(model, as_published):
    free = rectangle(4, 3, 100, turbines=5)
    ruled = free.with_site(homes=[{"x_m": -150, "y_m": 150}], noise_limit_db=46, pinned=[[250, 50]])
    objective = MODELS[model].superposition
    unpinned_kw = brute_force_kw(ruled.with_site(pinned=[]), objective)
    assert brute_force_kw(ruled, objective) < unpinned_kw < brute_force_kw(free, objective)
    check(ruled, model, as_published)


@pytest.mark.parametrize("turbine", [RATED, DERATED], ids=["plateau", "derated"])
@pytest.mark.parametrize("model", ["som1", "som2", "som3"])
def test_a_loss_that_is_not_concave(model, turbine):
    """Above rated speed the first wakes cost nothing, and later ones do."""
    wind = {"states": [{"from_deg": 270, "speed_ms": 14, "share": 1}]}
    answer = check(rectangle(8, 1, 60, turbines=5, turbine=turbine, wind=wind), model, True)
    assert answer["found_by"] == "solver"


def test_som1_on_a_curve_whose_chord_starts_a_rounding_error_below_zero():
    check(random_site(6), "som1", as_published=True)


@pytest.mark.parametrize("model", [*EXACT_MODELS, "hybrid", "search"])
@pytest.mark.parametrize("turbines", [1, 4], ids=["one turbine", "every cell"])
def test_nothing_to_choose(model, turbines):
    check(rectangle(2, 2, 200, turbines), model, as_published=False)
