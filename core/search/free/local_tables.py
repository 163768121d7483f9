"""What differs from place to place before our own wakes, as rasters for the free search's kernels:
the wind, and the other turbines' wakes. Positions are measured from the search's origin."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely

from core.arrays import Floats, Ints, sum_by
from core.physics import local_wind
from core.physics.air import running_turbine
from core.physics.cases import WindCases, wind_cases
from core.physics.farm import Farm
from core.problem.background import background_sums
from core.problem.loss_curves import LossCurves
from core.scenario import Scenario, Turbine
from core.scenario.grids import Grid, nearest_sector

# The most nodes of each raster, and the most steps between two nodes of the wind's own grid.
_HANDICAP_NODES, _STAKE_NODES, _BACKGROUND_NODES = 20_000, 2500, 8000
_FINER = 4
# The other turbines' raster is worked out from about this many wakes, or has this many nodes.
_BACKGROUND_WAKES, _FEWEST_NODES = 1_500_000, 150
# A place's stake is measured by what these deficits cost there.
_DEFICITS = np.array([0.06, 0.12, 0.3])
_FACTORS = 48


class Raster(NamedTuple):
    """Values that are read bilinearly between nodes, and are the edge's beyond them."""

    west: float
    south: float
    columns_per_m: float
    rows_per_m: float
    values: Floats  # [column, row, channel], with at least two columns and rows.


class LocalTables(NamedTuple):
    """A turbine loses its handicap and, in each direction, its stake times what the loss curves
    give for our own wakes and the background together."""

    is_uneven: bool  # If not, the rest is never read.
    handicap_kw: Raster  # How much less it makes here than at the windiest place, without wakes.
    stake: Raster  # By direction.
    background: Raster  # The other turbines' total deficit, by direction.
    channel: Ints  # Each of the search's directions' place in those two.


class LocalRasters(NamedTuple):
    """A scenario's rasters, for loss curves with any directions."""

    tables: LocalTables
    from_deg: Floats  # Of the channels.
    most_kw: float  # The wake-free power at the windiest place.

    @classmethod
    def of(cls, scenario: Scenario, curves: LossCurves, origin: Floats) -> "LocalRasters":
        handicap, stake = _uniform(0, 1), _uniform(1, len(curves.from_deg))
        most_kw = curves.wake_free_kw
        if not local_wind.is_even(scenario):
            power = _on_wind_grid(
                scenario, origin, _HANDICAP_NODES, lambda at: local_wind.wake_free_kw(scenario, at)
            )
            most_kw = float(power.values.max())
            handicap = power._replace(values=power.values.max() - power.values)
            stake = _on_wind_grid(
                scenario, origin, _STAKE_NODES, lambda at: _stakes(scenario, curves.from_deg, at)
            )
        background = _background(scenario, curves, origin)
        is_uneven = bool(
            handicap.values.any()
            or background.values.any()
            or np.abs(stake.values - 1).max() > 1e-5
        )
        tables = LocalTables(is_uneven, handicap, stake, background, EVEN.channel)
        return cls(tables, curves.from_deg, most_kw if is_uneven else curves.wake_free_kw)

    def facing(self, from_deg: Floats) -> LocalTables:
        """For a search in these directions."""
        if not self.tables.is_uneven:
            return EVEN
        channel = nearest_sector(self.from_deg, from_deg)
        return self.tables._replace(channel=channel.astype(np.uint32))


def _uniform(value: float, channels: int) -> Raster:
    return Raster(0.0, 0.0, 0.0, 0.0, np.full((2, 2, channels), value, np.float32))


EVEN = LocalTables(False, _uniform(0, 1), _uniform(1, 1), _uniform(0, 1), np.zeros(0, np.uint32))


def _sampled(x_m: Floats, y_m: Floats, origin: Floats, at: Callable[[Floats], Floats]) -> Raster:
    nodes = np.stack(np.meshgrid(x_m, y_m, indexing="ij"), axis=-1).reshape(-1, 2)
    values = np.ascontiguousarray(at(nodes), np.float32).reshape(len(x_m), len(y_m), -1)
    west, south = (x_m[0], y_m[0]) - origin
    return Raster(west, south, 1 / (x_m[1] - x_m[0]), 1 / (y_m[1] - y_m[0]), values)


def _bounds(scenario: Scenario) -> Floats:
    """[low or high, x or y] of the land."""
    return np.reshape(scenario.permitted.bounds, (2, 2))


def _cell_m(scenario: Scenario, nodes: float) -> float:
    """The cell of a raster of the land with about this many nodes."""
    width_m, depth_m = np.ptp(_bounds(scenario), axis=0)
    return float(max(math.sqrt(width_m * depth_m / nodes), 4 * max(width_m, depth_m) / nodes, 0.01))


def _on_wind_grid(
    scenario: Scenario, origin: Floats, nodes: int, at: Callable[[Floats], Floats]
) -> Raster:
    """The wind is best at its own grid's nodes, so the raster's fall on them where they can."""
    grids: list[Grid | None] = [local_wind.speed_up_grid(scenario), *scenario.wind.grids]
    grid = max(filter(None, grids), key=lambda each: each.value_count)
    least_m, axes = _cell_m(scenario, nodes), []
    for own_m, (low, high) in zip((grid.x_m, grid.y_m), _bounds(scenario).T, strict=True):
        gaps_m, step_m = np.diff(own_m), least_m
        if len(gaps_m) and gaps_m.mean() > least_m:
            parts = gaps_m.mean() // least_m
            is_regular = np.ptp(gaps_m) < 1e-3 * gaps_m.mean() and gaps_m.mean() < (high - low) / 8
            step_m = gaps_m.mean() / (min(parts, _FINER) if is_regular else parts)
        first = math.floor((low - own_m[0]) / step_m)
        axes.append(own_m[0] + step_m * np.arange(first, (high - own_m[0]) // step_m + 2))
    return _sampled(axes[0], axes[1], origin, at)


def _stakes(scenario: Scenario, from_deg: Floats, points: Floats) -> Floats:
    """[point, direction]: what a wake costs there, over its cost in the scenario's own wind."""
    turbine = running_turbine(scenario)
    cases = wind_cases(scenario.wind, turbine.hub_height_m)
    cases = cases.where(cases.speed_ms < 2 * turbine.thrust_table[0][-1])
    if not len(cases.weight):
        return np.ones((len(points), len(from_deg)))
    if scenario.wind.grids:
        return _by_sector(scenario, cases, from_deg, points)
    factor = local_wind.speed_ups(scenario, points, from_deg)
    known = np.unique(np.append(np.linspace(factor.min(), factor.max(), _FACTORS), 1))
    row = np.repeat(nearest_sector(from_deg, cases.directions_deg), np.diff(cases.starts))
    speeds_ms, column = np.unique(cases.speed_ms, return_inverse=True)
    costs_kw = np.array(
        [
            sum_by(row, cases.weight * _cost_kw(turbine, f * speeds_ms)[column], len(from_deg))
            for f in known
        ]
    )
    table = _ratios(costs_kw, costs_kw[known == 1])
    return np.column_stack(
        [np.interp(at, known, stakes) for at, stakes in zip(factor.T, table.T, strict=True)]
    )


def _cost_kw(turbine: Turbine, free_ms: Floats) -> Floats:
    """What some typical wakes cost at these speeds."""
    waked_kw = turbine.power_kw(free_ms[..., None] * (1 - _DEFICITS))
    return np.maximum(turbine.power_kw(free_ms)[..., None] - waked_kw, 0).sum(axis=-1)


def _ratios(local_kw: Floats, own_kw: Floats) -> Floats:
    least_kw = 1e-6 * own_kw.max() + 1e-12
    return (local_kw + least_kw) / (own_kw + least_kw)


def _by_sector(scenario: Scenario, cases: WindCases, from_deg: Floats, points: Floats) -> Floats:
    """Under resource grids, one direction stands for all that share its sectors."""
    sectors = [nearest_sector(grid.from_deg, from_deg) for grid in scenario.wind.grids]
    _, group = np.unique(np.column_stack(sectors), axis=0, return_inverse=True)
    local_kw, own_kw = [], []
    for members in (from_deg[group == each] for each in range(group.max() + 1)):
        some = cases.where(cases.from_deg == members[len(members) // 2] // 1 + 0.5)
        costs_kw = _cost_kw(running_turbine(scenario), some.speed_ms)
        local_kw.append(local_wind.case_weights(scenario, points, some) @ costs_kw)
        own_kw.append(some.weight @ costs_kw)
    return _ratios(np.column_stack(local_kw), np.array(own_kw))[:, group]


def _background(scenario: Scenario, curves: LossCurves, origin: Floats) -> Raster:
    """Finer the nearer the other turbines are, and coarser the more there are."""
    bounds, channels = _bounds(scenario), len(curves.from_deg)
    others = Farm.with_others(scenario, bounds[:0], near=bounds).points
    if not len(others):
        return _uniform(0, channels)
    turns = 360 if scenario.wind.is_spread else channels
    wakes_each = len(others) * (1 + turns * math.atan(curves.law.reach(1e-4)[1]) / math.pi)
    nodes = min(max(_BACKGROUND_WAKES / wakes_each, _FEWEST_NODES), _BACKGROUND_NODES)
    gap_m = shapely.distance(scenario.permitted, shapely.multipoints(others))
    cell_m = max(_cell_m(scenario, nodes), scenario.turbine.diameter_m / 4, gap_m / 40)
    x_m, y_m = (np.linspace(a, b + 1, 2 + int((b - a) / cell_m)) for a, b in bounds.T)

    def roots(nodes: Floats) -> Floats:
        sums = background_sums(scenario, curves, nodes)
        return np.zeros((len(nodes), channels)) if sums is None else np.sqrt(sums)

    return _sampled(x_m, y_m, origin, roots)
