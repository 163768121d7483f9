"""The list of each study's charts. The pages and the report both draw whatever is listed here."""

from collections.abc import Callable, Sequence
from typing import Any

import plotly.graph_objects as go

from core.charts.count_curves import count_curves
from core.charts.frontier_dots import frontier_dots
from core.charts.owner_bars import owner_bars
from core.charts.parts.description import Chart
from core.charts.parts.plotly_figure import plotly_figure
from core.charts.simple_wakes import simple_wakes_charts
from core.charts.tornado import tornado
from core.charts.tradeoff_curve import tradeoff_curve
from core.charts.wake_law_bars import wake_law_bars
from core.charts.wind_bars import wind_bars
from core.studies import Study

# By the study's kind.
CHARTS: dict[str, Callable[[Any], Sequence[Chart]]] = {
    "count": count_curves,
    "flicker": tradeoff_curve,
    "noise": tradeoff_curve,
    "setback": tradeoff_curve,
    "owner": owner_bars,
    "sensitivity": tornado,
    "simple-wakes": simple_wakes_charts,
    "tradeoffs": frontier_dots,
    "wake-laws": wake_law_bars,
    "wind": wind_bars,
}


def study_charts(study: Study[Any]) -> Sequence[Chart]:
    """The descriptions of a study's charts. The study's table holds the numbers of them all."""
    return CHARTS[study.kind](study) if study.kind in CHARTS else []


def study_figures(study: Study[Any]) -> dict[str, go.Figure]:
    """A study's charts as Plotly figures, by title, which is plain text."""
    return {chart.title: plotly_figure(chart) for chart in study_charts(study)}
