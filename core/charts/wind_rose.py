"""The wind rose: how often the wind comes from each direction, and how hard."""

from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

from core import wording
from core.charts.parts import style
from core.physics.wind_rose import SPEED_BANDS_MS, WindRose

_BANDS = [f"{low}–{high}" for low, high in pairwise(SPEED_BANDS_MS)] + [f"{SPEED_BANDS_MS[-1]}+"]
_COLOURS = ("#BFE3D6", "#5DBFA2", "#12917A", "#0B5F63")


def wind_rose(rose: WindRose, height: int = 280) -> go.Figure:
    traces = [
        {
            "type": "barpolar",
            "name": band,
            "theta": rose.from_deg,
            "r": 100 * shares,
            "marker": {"color": colour, "line": {"width": 0.5, "color": style.GREY}},
            "hovertemplate": f"From %{{theta}} at {band} m/s:<br>%{{r:.1f}} % of the time"
            "<extra></extra>",
        }
        for band, colour, shares in zip(_BANDS, _COLOURS, rose.shares.T, strict=True)
        if shares.any()
    ]
    lines = {"gridcolor": style.faded(style.GREY, 0.25), "showline": False, "ticks": ""}
    compass = {"tickvals": list(range(0, 360, 90)), "ticktext": list("NESW")}
    return style.figure(
        traces,
        height,
        margin={"l": 24, "r": 24, "t": 24, "b": 24},
        showlegend=True,
        legend={"title": {"text": "m/s"}, "x": 1.12, "y": 0.5, "traceorder": "reversed"},
        polar={
            "bgcolor": style.CLEAR,
            "angularaxis": lines | compass | {"direction": "clockwise", "rotation": 90},
            "radialaxis": lines | {"showticklabels": False, "nticks": 4},
        },
    )


def rose_rows(rose: WindRose) -> list[dict[str, Any]]:
    """The rose's numbers, as rows for a table."""
    return [
        {"From": f"{from_deg:g}°, {wording.compass(from_deg)}"}
        | {"Time (%)": round(100 * sum(shares), 1)}
        | {f"{band} m/s": round(100 * s, 1) for band, s in zip(_BANDS, shares, strict=True)}
        for from_deg, shares in zip(rose.from_deg.round(1), rose.shares.tolist(), strict=True)
        if any(shares)
    ]
