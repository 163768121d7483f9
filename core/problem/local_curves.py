"""Loss curves for a wind that varies over the site.

A curve for every position and direction would not fit in memory. So there is one for each kind of
direction at each of a few speed-ups, and a position takes the nearest, scaled to cost what a usual
wake really costs there. The curves follow from the scenario alone, so a layout has one power
whichever candidates it is among."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.physics.air import running_turbine
from core.physics.cases import WindCases, wind_cases
from core.physics.local_wind import case_weights, speed_up_grid, speed_ups, wake_free_kw
from core.problem.coarse_wind import coarse_cases, speed_up_range
from core.problem.loss_curves import LossCurves, LossRows, by_direction, waked_power_kw
from core.scenario import Scenario

# Neighbouring speed-ups differ by this share, or by more where the curves would be too many. A
# wind of few speeds does not smooth the power curve's corners, so it needs the finer steps.
_STEP, _FINE_STEP, _FEW_SPEEDS = 0.05, 0.005, 4
_MOST_ROWS, _MOST_SPEEDS = 500, 1500
_USUAL_DEFICIT = 0.12
_BETWEEN = 257
_MOST_SCALING = 2.0
_NUMBERS_AT_ONCE = 400_000

_LAST: dict[object, "LocalCurves"] = {}


@dataclass(frozen=True, eq=False)
class LocalCurves:
    """Row `level · kinds + kind` is for directions of that kind at that level of speed-up. Two
    directions are of one kind if their speeds are spread alike."""

    rows: LossRows
    from_deg: Floats
    kind: Ints  # [direction]
    share: Floats  # [direction]: its share of the year.
    levels: Floats
    speeds_ms: Floats
    chances: Floats  # [kind, speed]
    gain_kw: Floats  # [row]: what the curve adds to the wake-free power, so as never to fall.

    @classmethod
    def of(cls, scenario: Scenario, curves: LossCurves) -> "LocalCurves":
        """The last answer is kept."""
        turbine, reach = running_turbine(scenario), speed_up_range(scenario)
        key = turbine, scenario.wind, scenario.wake, curves.step_deg, reach
        if (local := _LAST.get(key)) is None:
            local = cls._worked_out(scenario, curves, *reach)
            _LAST.clear()
            _LAST[key] = local
        return local

    @classmethod
    def _worked_out(
        cls, scenario: Scenario, curves: LossCurves, least: float, most: float
    ) -> "LocalCurves":
        speeds, weights = by_direction(coarse_cases(scenario, curves.step_deg), curves.from_deg)
        share = weights.sum(axis=1)
        weights /= np.maximum(share, 1e-300)[:, None]
        _, first, kind = np.unique(weights.round(9), axis=0, return_index=True, return_inverse=True)
        chances = weights[first]
        count = max(2, min(_MOST_ROWS // len(chances), _MOST_SPEEDS // max(len(speeds), 1)))
        step = _FINE_STEP if len(speeds) <= _FEW_SPEEDS else _STEP
        step = max(step, math.log(most / least) / count)
        low, high = (round(math.log(end) / step) for end in (least, most))
        levels = np.exp(step * np.arange(low, high + 1))
        losses, gains = [], []
        for level in levels:
            power_kw = chances @ waked_power_kw(
                scenario, curves.law, curves.typical_ct, level * speeds
            )
            rows, top_kw = LossRows.below(power_kw)
            losses.append(rows)
            gains.append(top_kw - power_kw[:, 0])
        every = LossRows(np.vstack(losses))
        return cls(
            every, curves.from_deg, kind.ravel(), share, levels, speeds, chances, np.hstack(gains)
        )

    def at(self, scenario: Scenario, points: Floats) -> tuple[Ints, Floats, Floats]:
        """Each point's row and factor, by direction, and its wake-free power."""
        local = self._sped_up if speed_up_grid(scenario) else self._in_roses
        speed_up, share, usual_kw = local(scenario, points)
        level = np.searchsorted(np.sqrt(self.levels[1:] * self.levels[:-1]), speed_up)
        row = level * len(self.chances) + self.kind
        own_kw = self._usual_kw(scenario, self.levels).ravel()[row]
        scaling = np.divide(usual_kw, own_kw, out=np.ones(row.shape), where=own_kw > 0)
        factor = share * scaling.clip(0, _MOST_SCALING)
        unwaked_kw = wake_free_kw(scenario, points) + (share * self.gain_kw[row]).sum(axis=1)
        # The models rely on it that no turbine loses more than it has.
        most_kw = (factor * self.rows.loss_kw[row, -1]).sum(axis=1)
        factor *= np.minimum((1 - 1e-7) * unwaked_kw / np.maximum(most_kw, 1e-300), 1)[:, None]
        return row.astype(np.uint16, order="C"), factor.astype(np.float32, order="C"), unwaked_kw

    def _usual_kw(self, scenario: Scenario, speed_up: Floats) -> Floats:
        """[speed-up, kind]: what a usual wake costs."""
        return _usual_loss_kw(scenario, np.outer(speed_up, self.speeds_ms)) @ self.chances.T

    def _sped_up(self, scenario: Scenario, points: Floats) -> tuple[Floats, Floats, Floats]:
        """By point and direction: the speed-up, the share of the year, and a usual wake's cost."""
        speed_up = speed_ups(scenario, points, self.from_deg)
        known = np.union1d(np.linspace(*speed_up_range(scenario), _BETWEEN), self.levels)
        known_kw = self._usual_kw(scenario, known)
        usual_kw = [
            np.interp(speed_up[:, d], known, known_kw[:, k]) for d, k in enumerate(self.kind)
        ]
        return speed_up, self.share, np.column_stack(usual_kw)

    def _in_roses(self, scenario: Scenario, points: Floats) -> tuple[Floats, Floats, Floats]:
        """As `_sped_up`, from each point's own rose set against the grid's mean rose."""
        cases = wind_cases(scenario.wind, scenario.turbine.hub_height_m)
        apart_deg = np.abs((self.from_deg[:, None] - cases.directions_deg + 180) % 360 - 180)
        nearest_deg = cases.directions_deg[apart_deg.argmin(axis=1)]
        cases = cases.where(np.isin(cases.from_deg, nearest_deg))
        column = np.searchsorted(cases.directions_deg, nearest_deg)
        loss_kw = _usual_loss_kw(scenario, cases.speed_ms)

        def means(weight: Floats) -> Floats:
            """[share, mean speed or usual wake's cost; point; direction]."""
            share, speed, usual = (
                _by_direction(cases, weight * x) for x in (1, cases.speed_ms, loss_kw)
            )
            share = np.maximum(share, 1e-300)
            return np.stack([share, speed / share, usual / share])[..., column]

        batches = np.array_split(points, 1 + len(points) * len(cases.weight) // _NUMBERS_AT_ONCE)
        local = np.hstack([means(case_weights(scenario, at, cases)) for at in batches if len(at)])
        share, speed_up, usual = local / np.maximum(means(cases.weight[None]), 1e-12)
        return (
            speed_up,
            share * self.share,
            usual * self._usual_kw(scenario, np.ones(1))[0, self.kind],
        )


def _by_direction(cases: WindCases, values: Floats) -> Floats:
    return np.add.reduceat(values, cases.starts[:-1], axis=1)


def _usual_loss_kw(scenario: Scenario, speed_ms: Floats) -> Floats:
    power_kw = running_turbine(scenario).power_kw
    return np.maximum(power_kw(speed_ms) - power_kw((1 - _USUAL_DEFICIT) * speed_ms), 0)
