"""A limit that the product does not know is a few lines, and every model and search obeys it."""

import math

import numpy as np
import pytest

from core.physics import home_limits
from core.referee import evaluate
from core.search.capacity import pack_land
from core.search.quick_layout import quick_layout
from core.solving.registry import MODELS
from tests.models.small_sites import brute_force_kw, rectangle, run


class GlareLimit(home_limits.HomeLimit):
    """A turbine dazzles a home the more, the nearer it is, but only from the north-east."""

    name, unit = "glare", "lux"

    def levels(self):
        return np.full(len(self.scenario.site.homes), 3.0)

    def dose(self, east_m, north_m):
        return 600 / (1 + np.hypot(east_m, north_m)) * ((east_m > 0) & (north_m > 0))


SITE = rectangle(4, 3, 100, turbines=6).with_site(homes=[{"name": "Mill", "x_m": -90, "y_m": 90}])


@pytest.fixture
def glare(monkeypatch):
    """Turns the limit on, and gives the best layout's glare without it."""
    unlimited = run(SITE, "som3")["layout"]
    monkeypatch.setattr(home_limits, "KINDS", [*home_limits.KINDS, GlareLimit])
    return evaluate(SITE, unlimited)


def test_the_referee_checks_it(glare):
    assert [breach.rule for breach in glare.breaches] == ["glare"]
    assert glare.violations[0].endswith("lux; the glare limit is 3 lux.")


@pytest.mark.parametrize("model", MODELS)
def test_every_model_obeys_it(glare, model):
    answer = run(SITE, model, seconds=0.5 if model in ("search", "free") else 60)
    assert len(answer["layout"]) == 6
    assert GlareLimit(SITE).measure(np.array(answer["layout"]))[0] <= 3
    if MODELS[model].on_grid:
        optimum_kw = brute_force_kw(SITE, MODELS[model].superposition)
        assert answer["model_power_kw"] == pytest.approx(optimum_kw, rel=1e-5)
        assert min(answer["bounds"]) >= optimum_kw


def test_the_quick_layout_and_the_packing_obey_it(glare):
    crowded = SITE.changed(turbines=60).with_site(edge_positions=True)
    for layout in (quick_layout(SITE).layout, pack_land(crowded, math.inf, 0.1)):
        assert len(layout) >= 6 and not evaluate(SITE, layout).violations


def test_it_is_blamed_when_it_binds(glare):
    message = run(SITE.changed(turbines=9), "som3")["message"]
    assert "within the glare limit of 3 lux at Mill," in message
