"""A turbine's power and thrust at each wind speed."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from core.charts.parts import style
from core.scenario import Turbine

_TOP_MS = 30


def power_curve(turbine: Turbine, is_thrust_assumed: bool = False) -> go.Figure:
    speed_ms = np.arange(10 * _TOP_MS + 1) / 10
    line = {"type": "scatter", "mode": "lines", "x": speed_ms}
    power = line | {
        "name": "Power",
        "y": turbine.power_kw(speed_ms),
        "line": {"color": style.BLUE, "width": 2.5},
        "hovertemplate": "%{y:,.0f} kW at %{x} m/s<extra></extra>",
    }
    thrust = line | {
        "name": "Thrust (assumed)" if is_thrust_assumed else "Thrust",
        "y": turbine.ct(speed_ms),
        "yaxis": "y2",
        "line": {"color": style.GREY, "dash": "dash"},
        "hovertemplate": "Thrust coefficient %{y:.2f} at %{x} m/s<extra></extra>",
    }
    beside = {"overlaying": "y", "side": "right", "range": (0, 1.05), "showgrid": False}
    return style.figure(
        [power, thrust],
        300,
        xaxis={"title": "Wind speed (m/s)"},
        yaxis={"title": "Power (kW)", "rangemode": "tozero"},
        yaxis2=beside | {"title": "Thrust coefficient", "tickmode": "linear", "dtick": 0.25},
    )


def curve_rows(turbine: Turbine) -> list[dict[str, Any]]:
    """The chart's numbers at each whole m/s, as rows for a table."""
    return [
        {
            "Wind speed (m/s)": speed_ms,
            "Power (kW)": round(float(turbine.power_kw(speed_ms)), 1),
            "Thrust coefficient": round(float(turbine.ct(speed_ms)), 3),
        }
        for speed_ms in range(1, _TOP_MS + 1)
    ]
