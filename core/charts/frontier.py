"""The frontier as a chart: every layout's energy against one other criterion."""

from typing import Any

import plotly.graph_objects as go

from core import wording
from core.charts.parts import style
from core.charts.parts.style import BLUE, GREY, ORANGE, faded, plain
from core.solving.frontier import FrontierPoint
from core.studies.acceptable import Ceilings, figure, is_within
from core.studies.tradeoffs import TradeoffsStudy

_X_TITLES = {
    "noise": "← Quieter · Loudest home, dB(A)",
    "flicker": "← Less · Worst flicker, hours a year",
    "cable": "← Shorter · Cable, km",
    "value": "Value, {currency} million · More →",
}


def place_of(point: FrontierPoint, criterion: str) -> tuple[float, float]:
    """Where a layout stands in the chart."""
    return figure(point, criterion) / (1e6 if criterion == "value" else 1), point.aep_gwh


def axis_title(study: TradeoffsStudy, criterion: str) -> str:
    return _X_TITLES[criterion].format(currency=study.scenario.costs.currency)


def frontier_chart(
    study: TradeoffsStudy, criterion: str, picked: FrontierPoint, ceilings: Ceilings
) -> go.Figure:
    """Proposals are named, the picked layout is ringed, and unacceptable ones are hollow."""
    names = {point.layout: name for name, point in study.proposals}

    def dots(name: str, points: list[FrontierPoint], **marker: Any) -> dict[str, Any]:
        places = [place_of(point, criterion) for point in points]
        return {
            "type": "scatter",
            "name": name,
            "x": [x for x, _ in places],
            "y": [y for _, y in places],
            "mode": "markers",
            "marker": marker,
            "hoverinfo": "text",
            "hovertext": [plain(describe(study, point)).replace("; ", "<br>") for point in points],
        }

    others = [point for point in study.frontier if point.layout not in names]
    within = [point for point in others if is_within(point, ceilings)]
    beyond = [point for point in others if not is_within(point, ceilings)]
    proposed = [point for _, point in study.proposals]
    colours = [BLUE if is_within(point, ceilings) else GREY for point in proposed]
    traces = [
        dots("Over your limits", beyond, symbol="circle-open", size=7, color=GREY),
        dots("Other layouts", within, size=9, color=faded(BLUE, 0.4)),
        dots("Proposals", proposed, symbol="diamond", size=14, color=colours),
        dots("On the map", [picked], symbol="circle-open", size=24, color=ORANGE, line_width=3),
    ]
    x_title = plain(axis_title(study, criterion))
    chart = style.figure(
        traces,
        380,
        xaxis={"title": x_title, "fixedrange": True},
        yaxis={"title": "Energy, GWh a year", "fixedrange": True},
        hovermode="closest",
        showlegend=True,
        annotations=_labels(study, criterion),
    )
    if criterion in ceilings:
        chart.add_vline(ceilings[criterion], line={"color": GREY, "dash": "dot", "width": 1.5})
    return chart


def describe(study: TradeoffsStudy, point: FrontierPoint) -> str:
    """A layout's figures on one line, after its name if it is a proposal."""
    figures = {
        "energy": f"{wording.significant(point.aep_gwh, 4)} GWh",
        "value": wording.money(point.npv, study.scenario.costs.currency),
        "noise": f"{wording.number(point.loudest_db, 1)} dB",
        "flicker": f"{wording.number(point.worst_flicker_hours)} h of flicker",
        "cable": f"{wording.number(point.cable_km, 1)} km of cable",
    }
    named = [name for name, proposed in study.proposals if proposed.layout == point.layout]
    return "; ".join([*named, *(figures[criterion] for criterion in study.criteria)])


def _labels(study: TradeoffsStudy, criterion: str) -> list[dict[str, Any]]:
    """Each proposal's name on a short line, turned inwards, and below if another is just above."""
    xs, ys = zip(*(place_of(point, criterion) for point in study.frontier), strict=True)
    width, height = max(xs) - min(xs) or 1, max(ys) - min(ys) or 1
    labels: list[dict[str, Any]] = []
    for name, point in sorted(study.proposals, key=lambda proposal: -proposal.point.aep_gwh):
        x, y = place_of(point, criterion)
        across = (x - min(xs)) / width
        crowded = any(
            abs(other["x"] - x) < 0.3 * width and other["y"] - y < 0.09 * height and other["ay"] < 0
            for other in labels
        )
        labels.append(
            {
                "text": f"<b>{plain(name)}</b>",
                "x": x,
                "y": y,
                "ax": 50 * (0.5 - across),
                "ay": 28 if crowded else -28,
                "arrowcolor": GREY,
                "arrowwidth": 1,
                "standoff": 7,
            }
        )
    return labels
