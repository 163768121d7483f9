"""A chart as plain data, which the pages draw with Plotly and the report as SVG.

All text is plain: whatever draws it escapes it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from core.charts.parts.style import BLUE, GREY, PURPLE, Look

CURVE = Look(BLUE, "circle", "solid")
REFERENCE = Look(GREY, "circle", "dot")
HIGHLIGHT = Look(PURPLE, "star", "solid")


class Series(NamedTuple):
    """One entry in a line chart's legend. A y of None is not drawn."""

    name: str
    x: Sequence[float]
    y: Sequence[float | None]
    hover: Sequence[str] = ()  # One for each point. Without it, a point cannot be clicked.
    look: Look = CURVE
    mode: Literal["lines+markers", "lines", "markers"] = "lines+markers"
    small: bool = False  # For a cloud of markers behind a few that matter.


class LineChart(NamedTuple):
    """Curves and marked points on two numeric axes."""

    title: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    y_from_zero: bool = False
    whole_x: Sequence[int] = ()  # If x counts things: every count, drawn yet or not.


class BarSeries(NamedTuple):
    """One bar for each row of a bar chart. A series without a name stays out of the legend."""

    name: str
    ends: Sequence[float]
    colours: Sequence[str]
    labels: Sequence[str] = ()  # Written beside the bars.
    hover: Sequence[str] = ()
    hatched: bool = False


class BarChart(NamedTuple):
    """Horizontal bars, with later series lying over earlier ones."""

    title: str
    x_title: str
    rows: Sequence[str]
    series: Sequence[BarSeries]
    baseline: float | None = None  # A line at which the bars start, in place of zero.


Chart = LineChart | BarChart


def reference_line(name: str, x: Sequence[float], y: float) -> Series:
    """A dotted level to compare a curve with."""
    return Series(name, x, [y] * len(x), look=REFERENCE, mode="lines")
