"""The frontier as a chart: every layout's energy against one other criterion."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from core import wording
from core.arrays import Floats, Points, as_points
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
_PLOT_PX = np.array([270, 230])  # About what the dots span on a phone.
_OFFSETS_PX = np.array([(right, up) for up in (28, -28, 46, -46) for right in (0, -30, 30)])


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
        dots("Other layouts", within, size=9, color=faded(BLUE, 0.5)),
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
    """Each proposal's name on a short line, on the side where it covers least."""
    places = np.array([place_of(point, criterion) for point in study.frontier])
    low, span = places.min(axis=0), np.ptp(places, axis=0)

    def in_px(at: Points) -> Floats:
        return (as_points(at) - low) / np.where(span > 0, span, 1) * _PLOT_PX

    anchors = in_px([place_of(point, criterion) for _, point in study.proposals])
    taken, labels = anchors, []
    for (name, point), anchor in zip(study.proposals, anchors, strict=True):
        spots, reach = anchor + _OFFSETS_PX, np.array([3.5 * len(name) + 8, 14])
        covered = [(abs(in_px(places) - spot) < reach).all(axis=1).sum() for spot in spots]
        clashes = [(abs(taken - spot) < reach + 4).all(axis=1).sum() for spot in spots]
        outside = abs(spots[:, 0] - _PLOT_PX[0] / 2) + reach[0] > _PLOT_PX[0] / 2 + 35
        best = int((100 * outside + 20 * np.array(clashes) + covered).argmin())
        taken = np.vstack([taken, spots[best] + np.outer([-1, 0, 1], [0.7 * reach[0], 0])])
        (x, y), (right, up) = place_of(point, criterion), _OFFSETS_PX[best].tolist()
        line = {"ax": right, "ay": -up, "arrowcolor": GREY, "arrowwidth": 1, "standoff": 7}
        labels.append({"text": f"<b>{plain(name)}</b>", "x": x, "y": y} | line)
    return labels
