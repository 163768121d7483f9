"""Where things go on the report's charts: curves, bars and the wind rose."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from core import wording
from core.physics.wind_rose import WindRose
from core.scenario import Scenario
from core.studies import Study
from core.studies.count import CountStudy
from core.studies.rule_cost import TradeOff
from core.studies.sensitivity import Sensitivity
from core.studies.wind import WindStudy

_TICKS = 5


@dataclass(frozen=True)
class Axis:
    """Runs between round numbers, and places a value from 0 at one end to 1 at the other."""

    title: str
    step: float
    low: float
    high: float

    @classmethod
    def around(cls, title: str, values: Sequence[float], least_step: float = 0.01) -> "Axis":
        rough = max((max(values) - min(values)) / _TICKS, least_step)
        decade = 10 ** math.floor(math.log10(rough))
        step = next(n * decade for n in (1, 2, 5, 10) if n * decade >= rough)
        low = math.floor(min(values) / step) * step
        return cls(title, step, low, max(math.ceil(max(values) / step) * step, low + step))

    def at(self, value: float) -> float:
        return round((value - self.low) / (self.high - self.low), 4)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        decimals = max(0, -math.floor(math.log10(self.step)))
        values = (
            self.low + n * self.step for n in range(round(1 / self.at(self.low + self.step)) + 1)
        )
        return [(self.at(value), wording.number(value, decimals)) for value in values]


class Curve(NamedTuple):
    x: Axis
    y: Axis
    points: list[tuple[float, float]]
    kind: str = "curve"


class Bar(NamedTuple):
    label: str
    value: float
    other: float | None = None  # A second bar in the same row, drawn open.


class Bars(NamedTuple):
    x: Axis
    base: float  # Where every bar starts.
    rows: list[Bar]
    key: str = ""
    kind: str = "bars"


def of_study(study: Study[Any]) -> list[Curve | Bars]:
    currency = study.scenario.costs.currency
    value = f"Net present value ({currency} million)"
    if isinstance(study, CountStudy):
        energy = [(point.turbines, point.evaluation.aep_gwh) for point in study.points]
        worth = [(point.turbines, point.finance.npv / 1e6) for point in study.points]
        return [
            *_curve("Turbines", "GWh a year, after wakes", energy),
            *_curve("Turbines", value, worth),
        ]
    if isinstance(study, TradeOff):
        found = [(point.level, point.result.aep_gwh) for point in study.points]
        known = [(level, gwh) for level, gwh in found if level is not None and gwh is not None]
        return [*_curve(study.heading(), "GWh a year, after wakes", known)]
    if isinstance(study, WindStudy):
        rows = [Bar(trial.wind, trial.aep_gwh) for trial in study.trials[0]]
        return [
            _bars(
                "GWh a year, after wakes", 0, rows, f"“{study.trials[0][0].layout}” in each wind."
            )
        ]
    if isinstance(study, Sensitivity):
        rows = [Bar(s.label, s.raised_npv / 1e6, s.lowered_npv / 1e6) for s in study.swings]
        return [_bars(value, study.npv / 1e6, rows, "Solid bars: if higher. Open bars: if lower.")]
    return []


def rose(scenario: Scenario) -> list[tuple[float, float, float, str]]:
    """Each sector's direction, width in degrees, length from 0 to 1, and share in words."""
    drawn = WindRose.of(scenario)
    shares = drawn.shares.sum(axis=1)
    return [
        (from_deg, 360 / len(shares), share / shares.max(), wording.percent(100 * share))
        for from_deg, share in zip(drawn.from_deg.tolist(), shares.tolist(), strict=True)
        if share > 0
    ]


def _curve(x_title: str, y_title: str, points: Sequence[tuple[float, float]]) -> list[Curve]:
    """Nothing, where there are too few points to make a curve."""
    if len(points) < 2:
        return []
    xs, ys = zip(*sorted(points), strict=True)
    # The least step keeps the scatter of a search from being drawn as if it were a trend.
    x, y = Axis.around(x_title, xs, 1), Axis.around(y_title, ys, max(max(map(abs, ys)) / 200, 0.01))
    return [Curve(x, y, [(x.at(a), y.at(b)) for a, b in zip(xs, ys, strict=True)])]


def _bars(title: str, base: float, rows: list[Bar], key: str) -> Bars:
    ends = [end for row in rows for end in (row.value, row.other) if end is not None]
    return Bars(Axis.around(title, [base, *ends]), base, rows, key)
