"""The farm's output while the wind is from each direction, with wakes and without."""

from typing import Any

import plotly.graph_objects as go

from core.charts.parts import style
from core.studies.directions import OutputByDirection

_FEW_DIRECTIONS = 40


def output_by_direction(output: OutputByDirection, height: int = 280) -> go.Figure:
    # Nothing is known between a benchmark's exact directions, so those are not joined up.
    joined = len(output.from_deg) > _FEW_DIRECTIONS
    shared = {
        "type": "scatter",
        "x": output.from_deg,
        "mode": "lines" if joined else "markers",
        "hovertemplate": "%{y:.3~r} MW",
    }
    wake_free = {
        "name": "Without wakes",
        "y": output.wake_free_kw / 1000,
        "line": {"color": style.GREY, "dash": "dot", "width": 1.5},
        "marker": {"symbol": "circle-open", "size": 8},
    }
    waked = {
        "name": "With wakes",
        "y": output.power_kw / 1000,
        "line": {"color": style.BLUE, "width": 2},
        "marker": {"size": 7},
    }
    return style.figure(
        [shared | wake_free, shared | waked],
        height,
        hovermode="x unified",
        xaxis={
            "range": (-8, 368),
            "tickvals": list(range(0, 361, 90)),
            "ticktext": ["North", "East", "South", "West", "North"],
            "hoverformat": ".0f",
        },
        yaxis={"title": {"text": "Mean power (MW)"}, "rangemode": "tozero"},
    )


def direction_rows(output: OutputByDirection) -> list[dict[str, Any]]:
    """The chart's numbers, as rows for a table."""
    columns = {
        "From (°)": output.from_deg,
        "With wakes (kW)": output.power_kw,
        "Without (kW)": output.wake_free_kw,
        "Lost (%)": output.loss_pct,
    }
    rows = zip(*((column.round(1) + 0.0).tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]
