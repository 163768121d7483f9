"""Energy and money against the number of turbines."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go

from core.charts.parts import style
from core.charts.parts.style import BLUE, GREEN, GREY, PURPLE, plain
from core.studies.count import CountPoint, CountStudy

_FROM_ZERO = {"GWh a year": {"rangemode": "tozero"}}


def count_curves(study: CountStudy) -> dict[str, go.Figure]:
    """By title. In every trace, x is the count."""
    costs = study.scenario.costs
    currency = plain(costs.currency)

    def line(name: str, value: Callable[[CountPoint], float | None], **look: Any) -> dict[str, Any]:
        return {
            "type": "scatter",
            "name": name,
            "x": [point.turbines for point in study.points],
            "y": [value(point) for point in study.points],
            "mode": "lines+markers",
            "line": {"color": BLUE},
            "marker": {"size": 8},
            "hovertemplate": f"{name}<br>%{{x}} turbines: %{{y:,.3r}}<extra></extra>",
        } | look

    after_wakes = line("After wakes", lambda point: point.finance.aep_gwh)
    delivered = line(
        "Delivered",
        lambda point: point.finance.delivered_gwh,
        line={"color": GREEN, "dash": "dash"},
        marker={"size": 7, "symbol": "square"},
    )
    gain = line("After wakes", lambda point: point.gain_gwh)
    cost = line("Cost of energy", lambda point: point.finance.lcoe_per_mwh)
    value = line("Net present value", lambda point: point.finance.npv / 1e6)
    price = {
        "type": "scatter",
        "name": "Price",
        "x": cost["x"],
        "y": [costs.price_per_mwh] * len(cost["x"]),
        "mode": "lines",
        "line": {"color": GREY, "dash": "dot"},
        "hoverinfo": "skip",
    }
    charts = {
        "Energy a year": ("GWh a year", [after_wakes, delivered]),
        "What the last turbine adds": ("GWh a year", [gain]),
        "Cost of energy": (
            f"{currency} per MWh",
            [price, cost, *_star(cost, study.cheapest, "Cheapest")],
        ),
        "Net present value": (
            f"{currency} million",
            [value, *_star(value, study.most_valuable, "Highest")],
        ),
    }
    counts = study.inputs.counts
    x_axis: dict[str, Any] = {"title": "Turbines", "tickformat": "d", "fixedrange": True}
    if len(counts) <= 12:
        x_axis["tickvals"] = counts
    return {
        title: style.figure(
            traces,
            290,
            xaxis=x_axis,
            yaxis={"title": unit, "fixedrange": True} | _FROM_ZERO.get(unit, {}),
            showlegend=True,
            hovermode="closest",
        )
        for title, (unit, traces) in charts.items()
    }


def _star(line: dict[str, Any], best: CountPoint | None, name: str) -> list[dict[str, Any]]:
    if best is None:
        return []
    star = {
        "name": f"{name}: {best.turbines}",
        "x": [best.turbines],
        "y": [line["y"][line["x"].index(best.turbines)]],
        "mode": "markers",
        "marker": {"symbol": "star", "size": 18, "color": PURPLE},
    }
    return [line | star]
