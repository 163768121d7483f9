"""The searches off the grid, where the wind varies and other turbines cast wakes."""

import time

import numpy as np
import pytest

from core.models import free
from core.problem.loss_curves import LossCurves
from core.referee import evaluate
from core.scenario import catalogue
from core.search.free import kernels
from core.search.free.reporter import scored
from core.search.free.series import search_series
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeTables, farm_state, tables_key
from core.search.quick_layout import quick_layout
from core.search.tradeoffs.aims import Aim
from core.search.tradeoffs.anneal import WeightedAnnealer
from core.solving.options import Options
from core.solving.run import Run

EAST, NORTH = 500_000, 6_000_000
AXES = {"x_m": [EAST + 250 * i for i in range(9)], "y_m": [NORTH + 500 * i for i in range(4)]}
SECTORS = [0, 90, 180, 270]
V80 = catalogue.scenario("horns-rev").turbine
FLAT = catalogue.scenario("horns-rev").changed(
    turbines=6,
    layout=(),
    site={
        "min_spacing_diameters": 4,
        "areas": [(np.array([[0, 0], [2, 0], [2, 1.5], [0, 1.5]]) * 1e3 + [EAST, NORTH]).tolist()],
    },
)


def ridge(column):
    factor = np.tile(1.25 - 0.06 * np.abs(np.arange(9) - column), (4, 1))
    return FLAT.with_site(speed_up=AXES | {"factor": factor.tolist()})


def neighbours(scenario, east_m=-400):
    others = [{"x_m": EAST + east_m, "y_m": NORTH + 300 * i, "turbine": V80} for i in range(6)]
    return scenario.with_site(other_turbines=others)


def _cases():
    rng, shape = np.random.default_rng(0), (4, 4, 9)
    by_sector = AXES | {"from_deg": SECTORS, "factor": rng.uniform(0.8, 1.2, shape).tolist()}
    roses = {
        name: rng.uniform(*ends, shape).tolist()
        for name, ends in (("share", (0.3, 2)), ("weibull_a", (6, 11)), ("weibull_k", (1.7, 2.8)))
    }
    return {
        "speed-up": FLAT.with_site(speed_up=by_sector),
        "resource": FLAT.changed(wind={"grid": AXES | {"from_deg": SECTORS} | roses}),
        "neighbours": neighbours(FLAT),
        "all, in thin air": neighbours(ridge(2)).with_site(air_density=1.0),
        "turbopark": neighbours(FLAT.changed(wake={"model": "turbopark"}), -3000),
    }


CASES = _cases()


def layouts(scenarios, search):
    last = {}
    deadline = time.monotonic() + 0.5 * len(scenarios)

    def run(at):
        emit = lambda event: last.update({at: event} if "layout" in event else {})  # noqa: E731
        return Run(scenarios[at], Options(model="free"), deadline, 1000, emit)

    search([run(at) for at in range(len(scenarios))])
    return [last[at] for at in range(len(scenarios))]


def off_ridge_m(layout, column):
    return np.abs(np.array(layout)[:, 0] - EAST - 250 * column).mean()


@pytest.mark.parametrize("name", CASES)
def test_the_tables_follow_the_referee_and_their_totals_stay_true(name):
    scenario, rng = CASES[name].changed(turbines=12), np.random.default_rng(1)
    space = SearchSpace.of(scenario)
    tables = WakeTables.of(scenario, space.origin)
    farm = farm_state(start := space.scattered(rng), tables.fine, space.rules)
    loss_kw = kernels.tally(tables.fine, space.rules, farm)
    moves = space.moves(12, 600, space.steps(0.01, 1, rng), 0.1, 0.1, rng)
    loss_kw += kernels.anneal(tables.fine, space.land, space.rules, farm, moves)
    assert loss_kw == pytest.approx(scored(space, tables.fine, farm.xy.T).loss_kw, rel=1e-6)
    for layout in (start, farm.xy.T):
        power_kw = 12 * tables.wake_free_kw - scored(space, tables.fine, layout).loss_kw
        expected_kw = evaluate(scenario, space.on_map(layout)).power_kw
        assert power_kw == pytest.approx(expected_kw, rel=0.007)


@pytest.mark.parametrize(
    "same",
    [FLAT.with_site(speed_up=AXES | {"factor": [[1] * 9] * 4}), neighbours(FLAT, -500_000)],
    ids=["a speed-up of 1", "neighbours 500 km away"],
)
def test_what_changes_no_wind_changes_no_table(same):
    tables = WakeTables.of(same, SearchSpace.of(same).origin)
    assert not tables.coarse.local.is_uneven
    assert tables.wake_free_kw == LossCurves.of(FLAT, 1).wake_free_kw


def test_tables_are_shared_only_where_the_wind_and_wakes_are_the_same():
    thin = FLAT.with_site(air_density=1.0)
    assert len({tables_key(s) for s in (FLAT, thin, ridge(2), ridge(6), *CASES.values())}) == 9
    assert tables_key(ridge(2)) == tables_key(ridge(2).changed(turbines=3))


def until_on_ridges(scenarios, columns, search):
    """A loaded machine gets more tries."""
    for _ in range(20):
        found = layouts(scenarios, search)
        if all(off_ridge_m(e["layout"], c) < 150 for e, c in zip(found, columns, strict=True)):
            return found
    pytest.fail(f"The turbines stood at {found}")


def test_free_climbs_the_ridge_and_proves_nothing_of_a_lone_turbine():
    scenario = ridge(2).changed(turbines=1)
    [last] = until_on_ridges([scenario], [2], lambda runs: free.solve(runs[0]))
    assert last["model_power_kw"] == pytest.approx(evaluate(scenario, last["layout"]).power_kw)
    assert "bound_kw" not in last


def test_each_scenario_of_a_series_climbs_its_own_ridge():
    scenarios = [ridge(column).changed(turbines=3) for column in (2, 6)]
    assert until_on_ridges(scenarios, [2, 6], lambda runs: search_series(runs, False))


def test_the_quick_layout_follows_the_ridge_when_it_moves():
    for column in (2, 6):
        assert off_ridge_m(quick_layout(ridge(column).changed(turbines=3)).layout, column) < 200


@pytest.mark.parametrize("on_grid", [False, True])
def test_the_weighted_annealing_climbs_the_ridge(on_grid):
    scenario, rng = ridge(6).changed(turbines=3), np.random.default_rng(0)
    first = np.array([[EAST, NORTH + 700.0 * i] for i in range(3)])
    annealer, found = WeightedAnnealer(scenario, on_grid, first), evaluate(scenario, first)
    for _ in range(3):
        annealer.lift_s = 1e-4
        found = annealer.cool(found, Aim().weights(scenario, found, rng), 1.0, 0.02, rng)
    assert off_ridge_m(found.layout, 6) < 200
