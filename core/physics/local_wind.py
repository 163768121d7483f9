"""The wind before any wake, where it varies over the site.

A speed-up multiplies the speed of each of the wind's cases. A resource grid leaves the speeds as
they are, and gives each place its own chance of each case."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from core.arrays import Floats, Points, as_points
from core.physics.air import running_turbine
from core.physics.cases import (
    WHOLE_SPEEDS_MS,
    WindCases,
    direction_shares,
    speed_chances,
    wind_cases,
)
from core.physics.terrain_speed_up import estimated_speed_up
from core.scenario import Scenario, Wind
from core.scenario.grids import SpeedUp, nearest_sector

# Points are taken in batches of about this many numbers, to bound the memory.
_BATCH = 400_000

_estimated = lru_cache(maxsize=4)(estimated_speed_up)


def is_even(scenario: Scenario) -> bool:
    """Whether every place on the site has the same wind."""
    return scenario.site.speed_up is None and not scenario.wind.grids


def speed_up_grid(scenario: Scenario) -> SpeedUp | None:
    """The speed-up in force. A resource grid has the hills in it already, so then there is none."""
    site = scenario.site
    if site.speed_up is None or scenario.wind.grids:
        return None
    if isinstance(site.speed_up, SpeedUp):
        return site.speed_up
    assert site.terrain
    return _estimated(site.terrain, scenario.turbine.hub_height_m)


def speed_ups(scenario: Scenario, points: Floats, from_deg: Floats) -> Floats:
    """[point, direction]: the free speed there over the speed of the wind's own case."""
    grid = speed_up_grid(scenario)
    return grid.factor_at(points, from_deg) if grid else np.ones((len(points), len(from_deg)))


def shear_ratio(scenario: Scenario, hub_height_m: float) -> float:
    """The free speed at a hub of this height over that at the scenario's own."""
    return float((hub_height_m / scenario.turbine.hub_height_m) ** _exponent(scenario.wind))


def case_weights(scenario: Scenario, points: Floats, cases: WindCases) -> Floats:
    """The share of the year of each of these cases: [point, case], or one row for all points."""
    if not scenario.wind.grids:
        return cases.weight[None]
    return _weights(scenario.wind, scenario.turbine.hub_height_m, points, cases)


def wake_free_kw(scenario: Scenario, points: Points) -> Floats:
    """The mean power of the scenario's turbine at each of these points, in nobody's wake."""
    return _yearly_mean(scenario, as_points(points), running_turbine(scenario).power_kw)


def mean_speed_ms(scenario: Scenario, points: Points) -> Floats:
    """The mean speed at the scenario's hub height at each of these points."""
    return _yearly_mean(scenario, as_points(points), lambda speed_ms: speed_ms)


def _exponent(wind: Wind) -> float:
    if wind.blend:
        return math.fsum(p.share * _exponent(p.wind) for p in wind.blend) / wind.total_share
    return wind.shear_exponent


def _weights(wind: Wind, hub_m: float, points: Floats, cases: WindCases) -> Floats:
    if wind.blend:
        parts = (p.share * _weights(p.wind, hub_m, points, cases) for p in wind.blend)
        return sum(parts, np.zeros((1, 1))) / wind.total_share
    if not wind.grid:
        own = wind_cases(wind, hub_m)
        keys, wanted = (each.from_deg + 1j * each.speed_ms for each in (own, cases))
        at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[at] == wanted, own.weight[at], 0.0)[None]
    degree, speed = cases.from_deg.astype(np.int64), cases.speed_ms.astype(np.int64)
    # In a blend, some cases are another wind's alone.
    own_case = (cases.from_deg == degree + 0.5) & (cases.speed_ms == speed)
    own_case &= speed < len(WHOLE_SPEEDS_MS)
    speed = speed * own_case
    degrees, slowest = cases.directions_deg.astype(np.int64), int(speed.min(initial=99))
    chances = _grid_chances(wind, hub_m, points, int(speed.max(initial=0)) + 1)[..., slowest:]
    speeds = chances.shape[2]
    by_degree = direction_shares(wind.grid.from_deg)[degrees] @ np.ascontiguousarray(chances)
    by_case = by_degree.reshape(len(points), len(degrees) * speeds)
    if own_case.all() and len(speed) == by_case.shape[1]:  # Every speed from every direction.
        return by_case
    row = np.repeat(np.arange(len(degrees)), np.diff(cases.starts))
    return by_case.take(row * speeds + speed - slowest, axis=1) * own_case


def _grid_chances(wind: Wind, hub_m: float, points: Floats, speeds: int) -> Floats:
    """[point, sector, speed]: the share of the year, for this many whole speeds from 0."""
    assert wind.grid
    share, scale, shape = wind.grid.roses_at(points)
    return share[..., None] * speed_chances(scale * wind.hub_factor(hub_m), shape, speeds)


def _yearly_mean(scenario: Scenario, points: Floats, of: Callable[[Floats], Floats]) -> Floats:
    """The mean of a function of the free speed, at each point."""
    hub_m, grid = scenario.turbine.hub_height_m, speed_up_grid(scenario)
    if not grid:
        return _rose_mean(scenario.wind, hub_m, points, of)
    # The directions of one sector have one speed-up, so they are taken together.
    cases, centres = wind_cases(scenario.wind, hub_m), np.array(grid.from_deg or (0.0,))
    sector_deg = centres[nearest_sector(centres, cases.directions_deg)]
    weight = cases.weight * (cases.weight > 1e-15)
    cases = WindCases.merged(np.repeat(sector_deg, np.diff(cases.starts)), cases.speed_ms, weight)
    means = []
    for batch in _batches(points, len(cases.weight)):
        factor = grid.factor_at(batch, cases.directions_deg)
        free_ms = np.repeat(factor, np.diff(cases.starts), axis=1) * cases.speed_ms
        means.append(of(free_ms) @ cases.weight)
    return np.concatenate(means)


def _rose_mean(wind: Wind, hub_m: float, points: Floats, of: Callable[[Floats], Floats]) -> Floats:
    if not wind.grids:
        cases = wind_cases(wind, hub_m)
        return np.full(len(points), (of(cases.speed_ms) * cases.weight).sum())
    if wind.blend:
        parts = (p.share * _rose_mean(p.wind, hub_m, points, of) for p in wind.blend)
        return sum(parts, np.zeros(1)) / wind.total_share
    values = of(WHOLE_SPEEDS_MS)
    values = values[: int(np.flatnonzero(values).max(initial=0)) + 1]
    return np.concatenate(
        [
            _grid_chances(wind, hub_m, batch, len(values)).sum(axis=1) @ values
            for batch in _batches(points, len(wind.sectors) * len(values))
        ]
    )


def _batches(points: Floats, numbers_each: int) -> list[Floats]:
    return np.array_split(points, 1 + min(len(points), len(points) * numbers_each // _BATCH))
