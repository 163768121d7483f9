"""The free search's tables and kernels, against the referee and shapely."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core.physics import noise
from core.problem.loss_curves import LossCurves
from core.referee import evaluate
from core.scenario import catalogue
from core.search.capacity import most_by_area
from core.search.free import kernels
from core.search.free.reporter import scored
from core.search.free.space import SearchSpace
from core.search.free.symmetries import best_images, symmetries
from core.search.free.tables import WakeTables, farm_state, land_raster, wake_lookup

SEEDS = st.integers(0, 2**32)
WAKES = [
    {"model": "paper", "roughness_m": 0.3},
    {"model": "jensen", "decay": 0.04},
    {"model": "jensen", "decay": 0.9},
    {"model": "gaussian"},
]


@pytest.mark.parametrize("wake", WAKES, ids=str)
@settings(max_examples=6)
@given(seed=SEEDS)
def test_fine_tables_give_the_referees_power_at_a_constant_ct(wake, seed):
    rng = np.random.default_rng(seed)
    # Winds that blow along the compass points as well, where the windows of directions wrap.
    directions = [0, 90, 180, *rng.uniform(0, 360, 9).tolist()]
    states = [{"from_deg": d, "speed_ms": 9, "share": 1 / 12} for d in directions]
    scenario = catalogue.scenario("iea37-16").changed(wake=wake, wind={"states": states})
    curves = LossCurves.of(scenario, 1)
    layout = rng.uniform(-1, 1, (16, 2)) * rng.choice([60, 900, 9000])
    loss_kw = scored(SearchSpace.of(scenario), wake_lookup(curves, exact=True), layout).loss_kw
    expected_kw = evaluate(scenario, layout).power_kw
    assert 16 * curves.wake_free_kw - loss_kw == pytest.approx(expected_kw, abs=2e-5 * 16 * 3350)


@pytest.mark.parametrize("wake", [*WAKES, {"model": "turbopark"}], ids=str)
def test_rough_tables_stay_close_to_the_referee(wake):
    scenario = catalogue.scenario("lillgrund").changed(wake=wake)
    space = SearchSpace.of(scenario)
    tables, layout = (
        WakeTables.of(scenario, space.origin),
        space.scattered(np.random.default_rng(0)),
    )
    rough_kw, fine_kw = (
        scored(space, x, layout).loss_kw for x in (tables.fine.roughly(), tables.fine)
    )
    assert rough_kw == pytest.approx(fine_kw, rel=0.005)
    assert len(layout) * tables.wake_free_kw - rough_kw == pytest.approx(
        evaluate(scenario, space.on_map(layout)).power_kw, rel=0.03
    )
    # Only the Gaussian is smooth enough to do without the referee's own directions.
    assert len(tables.fine.loss_kw) == (120 if wake["model"] == "gaussian" else 360)


@pytest.mark.parametrize(
    ("area", "count"),
    [
        ({"centre": [7000, 300], "radius_m": 1300}, 31),
        ([[0, 0], [2400, 0], [2400, 2400], [0, 2400]], 7),
        ([[0, 0], [4000, 0], [4000, 1600], [0, 1600]], 3),
        ([[0, 0], [4000, 0], [900, 3000]], 0),
    ],
    ids=["circle", "square", "oblong", "triangle"],
)
def test_a_site_has_its_own_symmetries_and_images_keep_the_rules(area, count):
    scenario = catalogue.scenario("iea37-16").with_site(areas=[area])
    space, lookup = SearchSpace.of(scenario), wake_lookup(LossCurves.of(scenario))
    matrices = symmetries(space, lookup)
    assert len(matrices) == count
    images = best_images(space, lookup, matrices, space.scattered(np.random.default_rng(0)), 3)
    verdicts = [evaluate(scenario, space.on_map(image.layout)) for image in images]
    assert len(images) == min(count, 3)
    assert not any(verdict.violations for verdict in verdicts)
    assert verdicts == sorted(verdicts, key=lambda verdict: -verdict.power_kw)


def test_running_totals_stay_true_through_annealing():
    scenario = catalogue.scenario("community").with_site(noise_limit_db=40)
    space, lookup, rng = (
        SearchSpace.of(scenario),
        wake_lookup(LossCurves.of(scenario)),
        np.random.default_rng(0),
    )
    layout = max((space.scattered(rng) for _ in range(20)), key=len)
    farm = farm_state(layout, lookup, space.rules)
    loss_kw = kernels.tally(lookup, space.rules, farm)
    moves = space.moves(len(layout), 3000, space.steps(0.01, 1, rng), 0.1, 2.0, rng)
    loss_kw += kernels.anneal(lookup, space.land, space.rules, farm, moves)

    assert (layout != farm.xy.T).any(axis=1).all()
    assert loss_kw == pytest.approx(scored(space, lookup, farm.xy.T).loss_kw, rel=1e-6)
    levels_db = noise.levels_db(scenario.turbine, farm.xy.T, space.rules.homes)
    assert 40 + 10 * np.log10(farm.load[0]) == pytest.approx(levels_db + 1e-4, abs=1e-4)
    assert not evaluate(scenario, space.on_map(farm.xy.T)).violations


def _awkward_land(rng):
    """Crossed outlines, holes and boxes whose edges run along the axes."""
    parts = [shapely.make_valid(shapely.Polygon(rng.uniform(0, 1000, (9, 2))), method="structure")]
    parts += [shapely.box(*c, *(c + 100)) for c in rng.integers(-20, 20, (3, 2)) * 100.0]
    hole = shapely.Point(rng.uniform(0, 1000, 2)).buffer(rng.uniform(1, 200))
    return shapely.union_all(parts).difference(hole)


@settings(max_examples=12)
@given(SEEDS)
def test_points_on_the_land_stay_and_others_go_to_an_edge_close_by(seed):
    rng = np.random.default_rng(seed)
    permitted = _awkward_land(rng)
    land = land_raster(permitted)
    near_edges = land.edges[:, :2] + rng.normal(0, 5, (len(land.edges), 2))
    points = np.vstack([rng.uniform(-2200, 2200, (500, 2)), near_edges, [[1e7, -1e7]]])
    moved = np.empty_like(points)
    kernels.onto_land(land, points, moved)

    gaps_m = shapely.distance(permitted, shapely.points(points))
    assert np.array_equal((moved == points).all(axis=1), gaps_m == 0)
    assert shapely.distance(permitted, shapely.points([*moved, *land.spots[:200]])).max() < 1e-6
    in_raster = (
        np.abs(points - [land.west, land.south] - 48 * land.cell_m).max(1) < 48 * land.cell_m
    )
    assert (np.hypot(*(moved - points).T) <= gaps_m + 3 * land.cell_m)[in_raster].all()


@pytest.mark.parametrize(
    ("land", "known_to_fit"),
    [
        (shapely.box(0, 0, 100, 100), 4),
        (shapely.box(0, 0, 1000, 0.01), 11),
        (shapely.Point(0, 0).buffer(100), 7),
        (shapely.Polygon([(0, 0), (400, 0), (200, 200 * 3**0.5)]), 15),
        (shapely.box(0, 0, 1, 1) | shapely.box(5000, 0, 5001, 1), 2),
    ],
)
def test_the_count_proven_too_high_is_just_above_a_known_packing(land, known_to_fit):
    assert known_to_fit <= most_by_area(land, 100) <= known_to_fit + 1
