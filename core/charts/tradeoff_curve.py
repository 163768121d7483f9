"""Energy against a noise limit or a setback."""

from typing import Any

import plotly.graph_objects as go

from core import wording
from core.charts.parts import style
from core.charts.parts.style import BLUE, GREY, PURPLE
from core.studies.rule_cost import TradeOff, TradePoint


def tradeoff_curve(study: TradeOff) -> go.Figure:
    found = [point for point in study.points if point.result.layout and point.level is not None]
    short = [point for point in found if len(point.result.layout) < study.scenario.turbines]
    traces = [
        _points(study, found, "Best found", {"size": 8, "color": BLUE}) | {"mode": "lines+markers"}
    ]
    if short:
        hollow = {"size": 15, "symbol": "square-open", "color": GREY}
        traces.append(_points(study, short, "Fewer turbines", hollow))
    if asked := [point for point in found if point is study.asked]:
        star = {"size": 18, "symbol": "star", "color": PURPLE}
        traces.append(_points(study, asked, study.label(asked[0].level), star))
    own = next((point for point in study.points if point.level == study.own_level), None)
    if own and own.result.layout:
        level = {"mode": "lines", "line": {"color": GREY, "dash": "dot"}, "hoverinfo": "skip"}
        heights = {"y": [own.result.aep_gwh] * len(found)}
        traces.insert(0, _points(study, found, "As now", {}) | level | heights)
    return style.figure(
        traces,
        300,
        xaxis={"title": study.heading()},
        yaxis={"title": "GWh a year, after wakes"},
        showlegend=True,
    )


def _points(
    study: TradeOff, points: list[TradePoint], name: str, marker: dict[str, Any]
) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": name,
        "x": [point.level for point in points],
        "y": [point.result.aep_gwh for point in points],
        "mode": "markers",
        "marker": marker,
        "line": {"color": BLUE},
        "hoverinfo": "text",
        "hovertext": [
            f"{study.label(point.level)}: {wording.energy(point.result.aep_gwh)} a year from "
            f"{wording.count(len(point.result.layout), 'turbine')}"
            for point in points
        ],
    }
