"""A scenario as the tables that the free search's kernels read. Positions in them are measured
from the middle of the site."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Flags, Floats, Ints
from core.physics.air import running_turbine
from core.physics.cases import wind_cases
from core.physics.geometry import downwind_vectors
from core.physics.laws import WakeLaw, wake_law
from core.physics.local_wind import is_even
from core.problem.loss_curves import MODEL_STEP_DEG, LossCurves
from core.scenario import Scenario
from core.search.free.limit_tables import Rules
from core.search.free.local_tables import EVEN, LocalRasters, LocalTables

# The coarse and the fine tables' steps of direction. The fine is the referee's own, so that the
# finished layout hides no wake between directions, unless wakes are too smooth for that.
_STEPS_DEG, _SMOOTH_STEPS_DEG = (MODEL_STEP_DEG, 1), (2 * MODEL_STEP_DEG, MODEL_STEP_DEG)
ROUGH_ROWS, ROUGH_COLUMNS = 256, 96
_ROWS_AT_ONCE = 8  # Few enough to be worked out within the processor's cache.
_SLOTS_PER_TURN = 4096

_RASTER = 96
_SPOTS = 6000


class WakeShape(NamedTuple):
    """The deficit anywhere behind a turbine. It reaches width_m + slope · down to either side."""

    width_m: float
    slope: float
    deficits: Floats  # In equal steps of width_m / reach (rows) and across / reach (columns).
    # Squared deficits, to be read at the nearest cell if `is_rough`. The rows are equal steps of
    # 1 / √distance, and the columns of the angle off the wind, over the widest that is in reach.
    rough: Floats
    is_rough: bool
    # The directions over two turns of the compass, so that no window of them has to wrap.
    along: Floats
    bearing: Floats  # Where each blows to, in radians from north.
    row: Ints  # Each one's row of the loss curves.
    before: Ints  # How many of them come before each slot.


class WakeLookup(NamedTuple):
    """Wakes, and the power that they cost."""

    shape: WakeShape
    loss_kw: Floats  # By direction, in equal steps of the total deficit.
    local: LocalTables

    def roughly(self) -> "WakeLookup":
        """Nearly twice as quick, and good enough while a layout is hot."""
        return self._replace(shape=self.shape._replace(is_rough=True))


class WakeTables(NamedTuple):
    """One turbine in one wind, at several levels of detail. Any count can share them, and so can
    scenarios with the same `tables_key`."""

    coarse: WakeLookup
    fine: WakeLookup
    exact: WakeLookup
    wake_free_kw: float  # At the windiest place.
    # Whether the wind has more exact directions than the coarse tables, for wakes to pass between.
    has_gaps: bool
    good_lattices: list[Floats]  # The shapes that have suited this wind so far.

    @classmethod
    def of(cls, scenario: Scenario, origin: Floats) -> "WakeTables":
        is_smooth = _is_smooth(wake_law(scenario))
        coarse_deg, fine_deg = _SMOOTH_STEPS_DEG if is_smooth else _STEPS_DEG
        coarse = fine = LossCurves.of(scenario, coarse_deg)
        cases = wind_cases(scenario.wind, scenario.turbine.hub_height_m)
        if len(cases.directions_deg) > len(coarse.from_deg):
            fine = LossCurves.of(scenario, fine_deg)
        local = LocalRasters.of(scenario, coarse, origin)
        has_more = len(fine.from_deg) > len(coarse.from_deg)
        return cls(
            wake_lookup(coarse, local),
            wake_lookup(fine, local),
            wake_lookup(fine, local, exact=not local.tables.is_uneven),
            local.most_kw if local.tables.is_uneven else fine.wake_free_kw,
            has_more and not (is_smooth or scenario.wind.is_spread),
            [],
        )


def _is_smooth(law: WakeLaw) -> bool:
    """Whether a distant wake has no detail that the models' steps of direction would miss."""
    angles = np.radians(np.arange(-30, 30, 0.1))
    down_m, across_m = 30 * law.diameter_m * np.array([np.cos(angles), np.abs(np.sin(angles))])
    width_m, slope = law.reach(1e-6)
    within, deficits = across_m <= width_m + slope * down_m, 0 * angles
    deficits[within] = law.deficit(0.8, down_m[within], across_m[within])
    spectrum = np.abs(np.fft.rfft(deficits))
    return bool(spectrum[60 // MODEL_STEP_DEG :].max() < 1e-4 * spectrum[0])


def tables_key(scenario: Scenario) -> object:
    """All that a scenario's `WakeTables` depend on."""
    site, key = scenario.site, (running_turbine(scenario), scenario.wind, scenario.wake)
    if is_even(scenario) and not site.other_turbines:
        return key
    return (
        *key,
        site.speed_up,
        site.terrain,
        site.other_turbines,
        site.air_density,
        scenario.permitted,
    )


class LandRaster(NamedTuple):
    """The permitted land on a square raster, whose cells along its edge list the edges there."""

    west: float
    south: float
    cell_m: float
    inside: Flags  # Whether each cell's centre is on the land.
    edge_cell: Ints  # −1, or the index in `starts` of the nearest cell that has edges.
    starts: Ints
    edges: Floats  # x and y of both ends.
    spots: Floats  # Points all over the land and along its edges, in random order.


class FarmState(NamedTuple):
    """A layout with its running totals, and room to work."""

    xy: Floats  # A row of x and a row of y.
    sums: Floats  # Squared deficits, by turbine and direction.
    losses_kw: Floats
    load: Floats  # How much of each row of the rules is used, and a spare copy.
    stakes: Floats  # By turbine and direction; empty where all places are alike.
    # By direction, at the place that was last priced: wakes cast, the background, and the stake.
    own: Floats
    # By turbine, as seen from the place that was last priced: its window of directions' slots,
    first: Ints
    last: Ints
    # and its bearing, its columns per radian and its row's start in `WakeShape.rough`.
    seen: Floats
    # By wake.
    target: Ints
    direction: Ints
    square: Floats


class PushState(NamedTuple):
    """Working arrays for when turbines are pushed apart."""

    push: Floats  # East and north, for each turbine.
    slope: Floats  # Of one home's share of its limit, per metre east and north.
    load: Floats  # How far each home is over its limit.
    pairs: Ints  # Turbines that stand near each other.


class Moves(NamedTuple):
    """The random part of some annealing, drawn beforehand. Lifting a turbine out costs as much
    as trying it somewhere, so each lift (row) serves several tries (columns)."""

    slots: Ints  # Which turbine to lift.
    picks: Ints  # Which step to take or, if negative, which of the land's spots to jump to.
    slack: Floats  # How much worse a try may be, and still be taken.
    steps: Floats


def wake_lookup(
    curves: LossCurves, local: LocalRasters | None = None, exact: bool = False
) -> WakeLookup:
    """Tables small enough for the processor's cache or, if `exact`, fine enough to report from."""
    width_m, slope = curves.reach if exact else curves.law.reach(1e-3)
    rows, columns = (512, 1024) if exact else (64, 96)
    deficits = np.empty((rows + 1, columns + 1), np.float32)
    reaches_m = width_m / np.maximum(np.linspace(0, 1, rows + 1), 1e-9)[:, None]
    for first in range(0, rows + 1, _ROWS_AT_ONCE):
        reach_m = reaches_m[first : first + _ROWS_AT_ONCE]
        across_m = reach_m * np.linspace(0, 1, columns + 1)
        down_m = (reach_m - width_m) / slope + np.zeros_like(across_m)
        deficits[first : first + _ROWS_AT_ONCE] = curves.law.deficit(
            curves.typical_ct, down_m, across_m
        )

    # The slots begin half a turn before north, and a wind blows away from where it comes from.
    turns_deg = np.concatenate([curves.from_deg, curves.from_deg + 360])
    before = np.searchsorted(turns_deg, np.arange(2 * _SLOTS_PER_TURN) * 360 / _SLOTS_PER_TURN)
    shape = WakeShape(
        float(width_m),
        float(slope),
        deficits,
        np.zeros(0, np.float32) if exact else _rough_squares(curves, width_m, slope),
        False,
        np.column_stack(downwind_vectors(turns_deg)),
        np.radians(turns_deg - 180).astype(np.float32),
        np.tile(np.arange(len(curves.from_deg), dtype=np.uint32), 2),
        before.astype(np.uint32),
    )
    loss_kw = np.ascontiguousarray(curves.loss_kw[:, :: 1 if exact else 8], dtype=np.float32)
    return WakeLookup(shape, loss_kw, local.facing(curves.from_deg) if local else EVEN)


def _rough_squares(curves: LossCurves, width_m: float, slope: float) -> Floats:
    """The squared deficit in the middle of each cell of `WakeShape.rough`."""
    sine = ((np.arange(ROUGH_ROWS)[:, None] + 0.5) / ROUGH_ROWS) ** 2
    half = np.minimum(math.atan(slope) + 0.001 + sine * (1 + 0.571 * sine * sine), 1.572)
    angle = half * (np.arange(ROUGH_COLUMNS) + 0.5) / ROUGH_COLUMNS
    apart_m = width_m / math.hypot(1, slope) / sine
    down_m, across_m = apart_m * np.cos(angle), apart_m * np.sin(angle)
    within = (down_m > 0) & (across_m <= width_m + slope * down_m)
    within[:, -1] = False
    squares = np.zeros(angle.shape, np.float32)
    squares[within] = curves.squares(down_m[within], across_m[within])
    return squares.ravel()


def land_raster(permitted: BaseGeometry) -> LandRaster:
    west, south, east, north = permitted.bounds
    cell_m = max(east - west, north - south) / (_RASTER - 4)
    # A rim of cells that are off the land, by odd amounts so that no centre falls on an edge.
    corner = np.array([west, south]) - cell_m * np.array([np.sqrt(2), np.sqrt(3)])
    edges = _edges(shapely.segmentize(permitted, 0.99 * cell_m))

    # An edge shorter than a cell touches at most the four cells at its bounding box's corners.
    ends = ((edges - np.tile(corner, 2)) // cell_m).astype(np.int64)
    touched = ends[:, [0, 0, 2, 2]] * _RASTER + ends[:, [1, 3, 1, 3]]
    cell, edge = np.divmod(np.unique(touched.T * len(edges) + np.arange(len(edges))), len(edges))
    with_edges, starts = np.unique(cell, return_index=True)

    centres = corner + cell_m * (np.indices((_RASTER, _RASTER)).reshape(2, -1).T + 0.5)
    shapely.prepare(permitted)
    inside = shapely.contains_xy(permitted, centres)
    edge_cell = np.full(len(centres), -1)
    tree = shapely.STRtree(shapely.points(centres[with_edges]))
    edge_cell[~inside] = tree.query_nearest(shapely.points(centres[~inside]), all_matches=False)[1]
    edge_cell[with_edges] = np.arange(len(with_edges))

    rng = np.random.default_rng(0)
    cells = centres[rng.choice(np.union1d(np.flatnonzero(inside), with_edges), _SPOTS)]
    within = cells + rng.uniform(-cell_m / 2, cell_m / 2, cells.shape)
    spots = [within[shapely.contains_xy(permitted, within)], _along(edges, _SPOTS // 3, rng)]
    return LandRaster(
        float(corner[0]),
        float(corner[1]),
        cell_m,
        inside.reshape(_RASTER, _RASTER),
        edge_cell.reshape(_RASTER, _RASTER),
        np.append(starts, len(edge)),
        edges[edge],
        rng.permutation(np.vstack(spots)),
    )


def farm_state(layout: Floats, lookup: WakeLookup, rules: Rules) -> FarmState:
    count, directions = len(layout), len(lookup.loss_kw)
    most_wakes = count * directions + 4
    return FarmState(
        np.array(layout.T, order="C"),
        np.zeros((count, directions)),
        np.zeros((count, directions)),
        np.zeros((2, len(rules.homes))),
        np.empty((count * lookup.local.is_uneven, directions)),
        np.zeros((3, directions)),
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.empty((3, count), np.float32),
        np.empty(most_wakes, np.uint32),
        np.empty(most_wakes, np.uint32),
        np.empty(most_wakes),
    )


def push_state(count: int, rules: Rules) -> PushState:
    pairs = np.empty((count * count // 2, 2), np.uint32)
    return PushState(np.empty((count, 2)), np.empty((count, 2)), np.empty(len(rules.homes)), pairs)


def _edges(land: BaseGeometry) -> Floats:
    points, ring = shapely.get_coordinates(
        shapely.get_rings(shapely.get_parts(land)), return_index=True
    )
    real = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
    return np.hstack([points[:-1], points[1:]])[real]


def _along(edges: Floats, count: int, rng: np.random.Generator) -> Floats:
    lengths_m = np.hypot(*(edges[:, 2:] - edges[:, :2]).T)
    chosen = edges[rng.choice(len(edges), count, p=lengths_m / lengths_m.sum())]
    return chosen[:, :2] + rng.random((count, 1)) * (chosen[:, 2:] - chosen[:, :2])
