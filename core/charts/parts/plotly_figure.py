"""Draws a chart's description as a Plotly figure."""

from typing import Any

import plotly.graph_objects as go

from core.charts.parts import style
from core.charts.parts.description import BarChart, BarSeries, Chart, LineChart, Series
from core.charts.parts.style import plain, shortened

_MARKER_PX = {"star": 18, "square-open": 15, "square": 7}
_MOST_TICKS = 12
_ROW_PX = 32


def plotly_figure(chart: Chart) -> go.Figure:
    """Everything but the title, which the page writes above it."""
    return _line_chart(chart) if isinstance(chart, LineChart) else _bar_chart(chart)


def _line_chart(chart: LineChart) -> go.Figure:
    x_axis: dict[str, Any] = {"title": plain(chart.x_title), "fixedrange": bool(chart.whole_x)}
    y_axis = x_axis | {"title": plain(chart.y_title)}
    if chart.y_from_zero:
        y_axis["rangemode"] = "tozero"
    if chart.whole_x:
        few = len(chart.whole_x) <= _MOST_TICKS
        x_axis |= {"tickformat": "d", "tickvals": chart.whole_x if few else None}
    traces = [_line(series) for series in chart.series]
    return style.figure(
        traces, 300, xaxis=x_axis, yaxis=y_axis, showlegend=True, hovermode="closest"
    )


def _line(series: Series) -> dict[str, Any]:
    colour, symbol, dash = series.look
    return _hover(series) | {
        "type": "scatter",
        "name": plain(series.name),
        "x": series.x,
        "y": series.y,
        "mode": series.mode,
        "line": {"color": colour, "dash": dash},
        "marker": {"color": colour, "symbol": symbol, "size": _MARKER_PX.get(symbol, 8)},
    }


def _bar_chart(chart: BarChart) -> go.Figure:
    x_axis: dict[str, Any] = {"title": plain(chart.x_title)}
    y_axis = {
        "tickvals": list(range(len(chart.rows))),
        "ticktext": [plain(shortened(row, 26)) for row in chart.rows],
        "autorange": "reversed",
        "showgrid": False,
        "zeroline": False,
    }
    shapes = []
    if chart.baseline is None:  # With room for the labels.
        x_axis["range"] = 0, 1.7 * (max(max(series.ends) for series in chart.series) or 1)
    else:
        x_axis["showgrid"] = True
        upright = {"x0": chart.baseline, "x1": chart.baseline, "y0": 0, "y1": 1, "yref": "y domain"}
        shapes.append(upright | {"type": "line", "line": {"color": style.GREY, "width": 1.5}})
    has_legend = any(series.name for series in chart.series)
    return style.figure(
        [_bars(series, chart.baseline or 0) for series in chart.series],
        80 + _ROW_PX * (len(chart.rows) + has_legend),
        barmode="overlay",
        showlegend=has_legend,
        xaxis=x_axis,
        yaxis=y_axis,
        shapes=shapes,
    )


def _bars(series: BarSeries, base: float) -> dict[str, Any]:
    pattern = {"shape": "/" * series.hatched, "solidity": 0.5}
    return _hover(series) | {
        "type": "bar",
        "orientation": "h",
        "name": plain(series.name),
        "x": [end - base for end in series.ends],
        "base": base,
        "marker": {"color": series.colours, "pattern": pattern},
        "text": [plain(label) for label in series.labels],
        "textposition": "outside",
        "cliponaxis": False,
    }


def _hover(series: Series | BarSeries) -> dict[str, Any]:
    texts = [plain(text) for text in series.hover]
    return {"hoverinfo": "text" if texts else "skip", "hovertext": texts}
