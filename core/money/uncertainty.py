"""How sure a yield is: P50, P90 and the assumptions between them."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np

from core.arrays import Layout, as_points
from core.physics.flow import mean_power_kw, working_cases
from core.scenario import Scenario, Wind
from core.scenario.grid_values import GridValues

YEARS = 10  # Lenders ask for the mean of ten years.
# Assumed standard deviations of the long-term mean speed, in per cent, by the wind's origin.
SPEED_PCT = {"mast": 5.0, "atlas": 10.0, "reanalysis": 15.0, None: 10.0}

_STEP = 0.03
# Beside a large farm, every seventh degree of a rose gives nearly the same ratio, far sooner.
_MANY_OTHERS, _EVERY = 20, 7


@dataclass(frozen=True)
class Uncertainty:
    """A normal spread of delivered energy. Each term is a standard deviation, in per cent."""

    p50_gwh: float
    sensitivity: float  # Per cent of energy for each per cent of speed.
    speed_pct: float
    yearly_speed_pct: float
    energy_pct: float

    @classmethod
    def of(cls, scenario: Scenario, p50_gwh: float, sensitivity: float) -> "Uncertainty":
        costs = scenario.costs
        given = costs.speed_uncertainty_pct
        speed_pct = usual_speed_pct(scenario.wind) if given is None else given
        return cls(
            p50_gwh, sensitivity, speed_pct, costs.yearly_speed_pct, costs.energy_uncertainty_pct
        )

    def sigma_pct(self, years: int = YEARS) -> float:
        """The standard deviation of the mean energy of this many years."""
        speed = self.speed_pct**2 + self.yearly_speed_pct**2 / years
        return math.sqrt(self.sensitivity**2 * speed + self.energy_pct**2)

    def exceeded_gwh(self, chance_pct: float, years: int = YEARS) -> float:
        """The yearly energy that the mean of this many years exceeds with this chance."""
        deviations = NormalDist().inv_cdf(chance_pct / 100)
        return self.p50_gwh * max(1 - deviations * self.sigma_pct(years) / 100, 0.0)

    @property
    def p90_gwh(self) -> float:
        return self.exceeded_gwh(90)


def usual_speed_pct(wind: Wind) -> float:
    """How uncertain the mean speed of a wind of this origin is taken to be."""
    if wind.speed_error_ms:
        return 100 * wind.speed_error_ms / max(wind.mean_speed_ms(), wind.speed_error_ms)
    if wind.blend and not wind.origin:
        return sum(p.share * usual_speed_pct(p.wind) for p in wind.blend) / wind.total_share
    return SPEED_PCT[wind.origin]


def speed_sensitivity(scenario: Scenario, layout: Layout, power_kw: float) -> float:
    """Per cent of energy for each per cent of speed, from the farm's power at ±3 %."""
    if power_kw <= 0:
        return 0.0

    def power_at(factor: float) -> float:
        # Scaled without validation: the fastest wind that may be given must be scalable too.
        scaled = scenario.model_copy(update={"wind": _scaled(scenario.wind, factor)})
        cases = working_cases(scaled)
        if is_sampled:
            cases = cases.where(np.isin(cases.from_deg, cases.directions_deg[::_EVERY]))
        return float(mean_power_kw(scaled, as_points(layout), cases).sum())

    is_sampled = len(scenario.site.other_turbines) > _MANY_OTHERS and bool(scenario.wind.sectors)
    if is_sampled and (power_kw := power_at(1)) <= 0:
        return 0.0
    return (power_at(1 + _STEP) - power_at(1 - _STEP)) / (2 * _STEP * power_kw)


def _scaled(wind: Wind, factor: float) -> Wind:
    states = (s.model_copy(update={"speed_ms": s.speed_ms * factor}) for s in wind.states)
    sectors = (s.model_copy(update={"weibull_a": s.weibull_a * factor}) for s in wind.sectors)
    blend = (p.model_copy(update={"wind": _scaled(p.wind, factor)}) for p in wind.blend)
    fields: dict[str, Any] = {"states": (*states,), "sectors": (*sectors,), "blend": (*blend,)}
    if grid := wind.grid:
        scaled = GridValues(grid.weibull_a.array * factor)
        fields["grid"] = grid.model_copy(update={"weibull_a": scaled})
    return wind.model_copy(update=fields)
