"""Every solver keeps off steep land and away from other turbines, and keeps the homes' limits as
the referee counts them on hills and beside other turbines."""

from itertools import combinations

import numpy as np
import pytest

from core.physics.home_limits import FlickerLimit
from core.problem.candidates import candidates
from core.problem.constraints import Constraints
from core.referee import evaluate
from core.search.capacity import pack_land
from core.search.free.space import SearchSpace
from core.search.quick_layout import quick_layout
from core.search.tradeoffs.tables import exposure_background, exposure_rules
from tests.models.small_sites import CUBIC, rectangle, run

OTHER = {"x_m": -60, "y_m": 40, "turbine": CUBIC | {"diameter_m": 60, "sound_power_db": 100}}
HILL = rectangle(5, 3, 100, turbines=3, spacing=2).with_site(
    terrain={"x_m": [-200, 0, 200, 300, 500], "y_m": [0], "height_m": [[0, 40, 50, 90, 95]]},
    max_slope_pct=20,
    other_turbines=[OTHER],
    homes=[{"name": "Mill", "x_m": -200, "y_m": 200}, {"x_m": 640, "y_m": 230}],
    latitude_deg=50,
    flicker_limit_hours=70,
    noise_limit_db=48,
)


def test_the_models_rows_allow_what_the_referee_does():
    scenario = HILL.with_site(flicker_limit_hours=None, noise_limit_db=47)
    rules = Constraints.of(scenario)
    assert rules.size == 11  # Less a column on the slope, and one cell by the other turbine.
    verdicts = [
        (rules.allows(np.array(cells)), not evaluate(scenario, rules.points[list(cells)]).breaches)
        for cells in combinations(range(rules.size), 3)
    ]
    assert set(verdicts) == {(True, True), (False, False)}


def test_doses_on_a_hill_are_the_referees_and_not_those_of_level_ground():
    scenario = HILL.with_site(other_turbines=())
    points, homes = candidates(scenario), np.arange(2)
    doses = FlickerLimit(scenario).doses(points, homes)
    assert doses == pytest.approx(np.array([evaluate(scenario, [p]).flicker_hours for p in points]))
    assert (
        abs(doses - FlickerLimit(scenario.with_site(terrain=None)).doses(points, homes)).max() > 3
    )


@pytest.mark.parametrize("homes", [0, 100])
def test_the_free_searchs_tables_keep_flicker_on_a_hill(homes):
    more = [{"x_m": 650 + n, "y_m": 200} for n in range(homes)]
    scenario = HILL.with_site(homes=[*HILL.site.homes, *more], noise_limit_db=None)
    space, rng = SearchSpace.of(scenario), np.random.default_rng(0)
    layouts = [space.on_map(space.scattered(rng)) for _ in range(20)]
    assert max(map(len, layouts)) == 3
    assert not any(evaluate(scenario, layout).breaches for layout in layouts)


@pytest.mark.parametrize("model", ["som3", "lsom2", "search", "free", "quick", "packing"])
def test_every_solver_keeps_the_rules(model):
    if model in ("quick", "packing"):
        layout = quick_layout(HILL).layout if model == "quick" else pack_land(HILL, np.inf)
    else:
        layout = run(HILL, model, seconds=0.5 if model in ("search", "free") else 60)["layout"]
    assert len(layout) == 3
    assert not evaluate(HILL, layout).violations


def test_the_frontier_counts_from_what_the_other_turbines_give():
    origin, theirs = np.array([10.0, 20]), evaluate(HILL, [])
    background = exposure_background(HILL, exposure_rules(HILL, origin), origin)
    assert 1 + 10 * np.log10(background[:2]) == pytest.approx(theirs.noise_db)
    assert background[2:] == pytest.approx(theirs.flicker_hours)


def test_a_home_that_others_already_overload_still_gets_a_layout_or_that_reason():
    far = {"name": "Mill", "x_m": -900, "y_m": 0}
    scenario = HILL.with_site(homes=[far], other_turbines=[OTHER | {"x_m": -800, "y_m": -60}])
    scenario = scenario.with_site(noise_limit_db=40, flicker_limit_hours=10)
    found = quick_layout(scenario).evaluation
    assert len(found.layout) == 3 and not found.breaches
    assert [said.startswith("Other turbines alone give Mill") for said in found.violations] == [
        1,
        1,
    ]
    refused = quick_layout(scenario.with_site(noise_limit_db=15))
    assert "other turbines alone break that limit" in refused.message


@pytest.mark.parametrize(
    ("rules", "turbines", "blamed"),
    [
        ({"max_slope_pct": 1}, 3, "A slope limit of 1 % leaves no land"),
        ({"min_spacing_diameters": 20}, 1, "The spacing from other turbines leaves no land"),
        ({"max_slope_pct": 3}, 12, "off slopes of over 3 %"),
        ({"other_turbines": [OTHER | {"x_m": 100, "y_m": 150}]}, 12, "clear of the other turbines"),
    ],
)
def test_the_rule_that_takes_the_land_is_blamed(rules, turbines, blamed):
    scenario = HILL.with_site(homes=(), **rules).changed(turbines=turbines)
    assert blamed in quick_layout(scenario).message
