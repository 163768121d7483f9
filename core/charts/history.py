"""A solve's progress over time: the best layout so far, and the bound closing in on it."""

import math
from typing import Any

import plotly.graph_objects as go

from core import wording
from core.charts.parts import style
from core.solving.result import Result, gap_pct


def history_chart(result: Result, height: int = 380) -> go.Figure:
    """Power and bound against seconds, both under the model's own physics."""
    running = result.status == "running"
    steps, look = result.history, style.look_of(result.model)

    def line(name: str, powers_kw: list[Any], colour: str, dash: str) -> dict[str, Any]:
        return {
            "type": "scatter",
            "name": name,
            "x": [step.seconds for step in steps],
            "y": [None if kw is None else kw / 1000 for kw in powers_kw],
            "mode": "lines+markers",
            "marker": {"size": [0] * (len(steps) - 1) + [9], "opacity": 1},
            "line": {"color": colour, "dash": dash, "shape": "hv", "width": 2.5},
            "hovertemplate": "%{y:.5~r} MW",
        }

    traces = [line("Best layout so far", [s.model_power_kw for s in steps], look.colour, "solid")]
    if result.bound_kw is not None:
        name = f"{'Reported' if result.reported else 'Proven'} ceiling"
        gap = {"fill": "tonexty", "fillcolor": style.faded(style.GREY, 0.12)}
        bound = line(name, [step.bound_kw for step in steps], style.GREY, "dash")
        traces.append(bound | (gap if steps and steps[0].bound_kw is not None else {}))
    end_s = result.seconds
    if running:  # The axis grows by doubling.
        end_s = min(result.options.seconds, 2 ** math.ceil(math.log2(max(end_s, 16))))
    return style.figure(
        traces,
        height,
        hovermode="x unified",
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        xaxis={"title": {"text": "Seconds"}, "range": (0, 1.03 * end_s), "hoverformat": ".1f"},
        yaxis={"title": {"text": "Own prediction (MW)"}},
    )


def history_rows(result: Result) -> list[dict[str, Any]]:
    """The chart's numbers, as rows for a table."""
    return [
        {
            "Seconds": round(step.seconds, 2),
            "Own prediction (kW)": round(step.model_power_kw, 1),
            "Ceiling (kW)": None if step.bound_kw is None else round(step.bound_kw, 1),
            "Own gap": wording.gap(gap_pct(step.model_power_kw, step.bound_kw)),
        }
        for step in result.history
    ]
