"""What each model predicted for its layout, beside what the referee finds."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from core.charts.parts import style
from core.charts.site_map import MapLayout

Entry = tuple[MapLayout, float | None]  # A layout, and its model's own prediction in kW.


def predictions_chart(entries: Sequence[Entry]) -> go.Figure:
    """One row for each layout: a hollow mark for the prediction, a filled one for the referee."""
    traces: list[dict[str, Any]] = []
    for row, (layout, predicted_kw) in enumerate(entries):
        look, power_mw = layout.look, layout.evaluation.power_kw / 1000
        symbol = look.symbol.removesuffix("-open")
        marks = [(power_mw, symbol, "re-evaluated")]
        if predicted_kw is not None:
            marks.insert(0, (predicted_kw / 1000, f"{symbol}-open", "own prediction"))
        traces.append(
            {
                "type": "scatter",
                "x": [mark[0] for mark in marks],
                "y": [row] * len(marks),
                "mode": "lines+markers",
                "marker": {
                    "symbol": [mark[1] for mark in marks],
                    "size": 14,
                    "line": {"width": 2, "color": look.colour},
                },
                "line": {"color": look.colour, "width": 1.5, "dash": "dot"},
                "hovertext": [f"{1000 * mw:,.1f} kW, {what}" for mw, _, what in marks],
                "hoverinfo": "text",
                "showlegend": False,
            }
        )
    for name, symbol in (
        ("Hollow: own prediction", "circle-open"),
        ("Filled: re-evaluated", "circle"),
    ):
        marker = {"symbol": symbol, "color": style.GREY, "size": 11}
        traces.append({"x": [None], "y": [None], "mode": "markers", "name": name, "marker": marker})
    powers_mw = [mw for trace in traces[: len(entries)] for mw in trace["x"]]
    low, high = min(powers_mw), max(powers_mw)
    # At least 2 % wide, so that a difference that does not matter does not look large.
    margin = max(0.08 * (high - low), (0.02 * high - (high - low)) / 2, 1e-6)
    return style.figure(
        traces,
        130 + 36 * len(entries),
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        xaxis={
            "title": {"text": "Mean power (MW)"},
            "range": (low - margin, high + margin),
            "showgrid": True,
        },
        yaxis={
            "tickvals": list(range(len(entries))),
            "ticktext": [style.plain(layout.name[:24]) for layout, _ in entries],
            "range": (len(entries) - 0.5, -0.5),
            "zeroline": False,
        },
    )
