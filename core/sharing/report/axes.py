"""Axes with round ticks, for the report's SVG charts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core import wording
from core.charts.parts.description import BarChart, LineChart

_TICKS = 5


@dataclass(frozen=True)
class ChartAxis:
    """An axis between round numbers, which places a value from 0 at one end to 1 at the other."""

    title: str
    step: float
    low: float
    high: float

    @classmethod
    def around(cls, title: str, values: Sequence[float], least_step: float = 0.01) -> "ChartAxis":
        """The shortest axis of about five round steps that holds these values."""
        rough = max((max(values) - min(values)) / _TICKS, least_step)
        decade = 10 ** math.floor(math.log10(rough))
        step = next(n * decade for n in (1, 2, 5, 10) if n * decade >= rough)
        low = math.floor(min(values) / step) * step
        return cls(title, step, low, max(math.ceil(max(values) / step) * step, low + step))

    def at(self, value: float) -> float:
        return round((value - self.low) / (self.high - self.low), 4)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """Each tick's place, from 0 to 1, and its label."""
        decimals = max(0, -math.floor(math.log10(self.step)))
        values = (
            self.low + n * self.step for n in range(round(1 / self.at(self.low + self.step)) + 1)
        )
        return [(self.at(value), wording.number(value, decimals)) for value in values]


def line_axes(chart: LineChart) -> tuple[ChartAxis, ChartAxis]:
    """The x and y axes that hold every point of the chart."""
    xs = [x for series in chart.series for x in series.x] or [0]
    ys = [y for series in chart.series for y in series.y if y is not None] or [0]
    # The least step keeps the scatter of a search from being drawn as if it were a trend.
    least_step = max(max(map(abs, ys)) / 200, 0.01)
    y_axis = ChartAxis.around(chart.y_title, ys + [0] * chart.y_from_zero, least_step)
    return ChartAxis.around(chart.x_title, xs, 1), y_axis


def bar_axis(chart: BarChart) -> ChartAxis:
    """The axis that holds both ends of every bar."""
    ends = [end for series in chart.series for end in series.ends]
    return ChartAxis.around(chart.x_title, [chart.baseline or 0, *ends])
