"""The referee's wind cases, merged into fewer directions and speeds for the models and searches."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Floats, sum_by
from core.physics.air import running_turbine
from core.physics.cases import WindCases, wind_cases
from core.physics.flow import working
from core.physics.local_wind import speed_up_grid
from core.scenario import Scenario, Wind

_MANY_DIRECTIONS = 360
_MOST_SPEEDS = 400
# Even among many exact directions, one with this share of them all stays where it is.
_MAIN_SHARE = 0.02
_TURN_STEP_DEG = 0.25
_LEAST_RATIO = 0.3


def coarse_cases(scenario: Scenario, step_deg: float) -> WindCases:
    """Spread directions are gathered into steps of `step_deg`. Exact directions and speeds stay as
    they are unless there are very many, and that holds for the exact part of a blend too."""
    parts = list(_ingredients(scenario.wind, scenario.turbine.hub_height_m))
    spread, exact = (
        _working(scenario, _joined([cases for kind, cases in parts if kind == is_spread]))
        for is_spread in (True, False)
    )
    spread = WindCases(_stepped_deg(spread, step_deg), spread.speed_ms, spread.weight)
    cases = _joined([spread, _fewer_exact(exact, step_deg)])
    if len(np.unique(cases.speed_ms)) <= _MOST_SPEEDS:
        return cases
    # A bin's mean speed, unlike its middle, never lies beyond a cut-in or cut-out.
    _, speed_bin = np.unique(np.round(cases.speed_ms, 1), return_inverse=True)
    mean_ms = sum_by(speed_bin, cases.weight * cases.speed_ms) / sum_by(speed_bin, cases.weight)
    mean_ms = np.clip(mean_ms, cases.speed_ms.min(), cases.speed_ms.max())
    return WindCases.merged(cases.from_deg, mean_ms[speed_bin], cases.weight)


def speed_up_range(scenario: Scenario) -> tuple[float, float]:
    """The least and the most that a place's speeds are of the scenario's own wind's."""
    if grid := speed_up_grid(scenario):
        return float(grid.factor.array.min()), float(grid.factor.array.max())
    scales = [grid.weibull_a.array for grid in scenario.wind.grids]
    ratios = [scale / np.maximum(scale.mean(axis=(1, 2), keepdims=True), 1e-9) for scale in scales]
    least = min((float(ratio.min()) for ratio in ratios), default=1.0)
    return max(least, _LEAST_RATIO), max([1.0, *(float(ratio.max()) for ratio in ratios)])


def _working(scenario: Scenario, cases: WindCases) -> WindCases:
    """Those of the cases in which a turbine runs, somewhere on the site."""
    turbine, (least, most) = running_turbine(scenario), speed_up_range(scenario)
    if least == most == 1:
        return working(turbine, cases)
    ends_ms = turbine.thrust_table[0]
    return cases.where(
        (cases.speed_ms * most >= ends_ms[0]) & (cases.speed_ms * least <= ends_ms[-1])
    )


def _ingredients(wind: Wind, hub_m: float, share: float = 1) -> Iterator[tuple[bool, WindCases]]:
    """Each unblended wind in this one: whether it is spread, and its cases."""
    for part in wind.blend:
        yield from _ingredients(part.wind, hub_m, share * part.share / wind.total_share)
    if not wind.blend:
        cases = wind_cases(wind, hub_m)
        yield wind.is_spread, WindCases(cases.from_deg, cases.speed_ms, share * cases.weight)


def _joined(parts: list[WindCases]) -> WindCases:
    columns = [np.empty((3, 0)), *(np.array([p.from_deg, p.speed_ms, p.weight]) for p in parts)]
    return WindCases.merged(*np.hstack(columns))


def _fewer_exact(cases: WindCases, step_deg: float) -> WindCases:
    count = len(cases.directions_deg)
    if count < _MANY_DIRECTIONS or count <= 360 / step_deg:
        return cases
    direction = np.searchsorted(cases.directions_deg, cases.from_deg)
    minor = sum_by(direction, cases.weight)[direction] < _MAIN_SHARE * cases.weight.sum()
    from_deg = cases.from_deg.copy()
    from_deg[minor] = _stepped_deg(cases.where(minor), step_deg)
    return WindCases(from_deg, cases.speed_ms, cases.weight)


def _stepped_deg(cases: WindCases, step_deg: float) -> Floats:
    """Each direction's step, all shifted alike so that the rose as a whole is not turned: 0°, 1°
    and 2° become 1°, not 1.5°. One shift for all keeps opposite directions opposite."""
    if not len(cases.weight):
        return cases.from_deg
    middle_deg = (cases.from_deg // step_deg + 0.5) * step_deg
    turn_deg = float(np.average(middle_deg - cases.from_deg, weights=cases.weight))
    return middle_deg - _TURN_STEP_DEG * round(turn_deg / _TURN_STEP_DEG)
