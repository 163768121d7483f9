"""The frontier for print: energy against each other criterion, with the proposals marked."""

from collections.abc import Sequence
from itertools import cycle

from core.charts.frontier import axis_title, place_of
from core.charts.parts.description import LineChart, Series
from core.charts.parts.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, Look
from core.solving.frontier import FrontierPoint
from core.studies.tradeoffs import TradeoffsStudy

_MARKS = (
    (BLUE, "circle"),
    (ORANGE, "diamond"),
    (GREEN, "square"),
    (RED, "hexagon"),
    (PURPLE, "star"),
)


def frontier_dots(study: TradeoffsStudy) -> list[LineChart]:
    """One chart for each criterion other than energy; none if there is only one layout."""
    criteria = [name for name in ("noise", "flicker", "cable", "value") if name in study.criteria]
    return [_chart(study, criterion) for criterion in criteria] if study.frontier[1:] else []


def _chart(study: TradeoffsStudy, criterion: str) -> LineChart:
    def dots(name: str, points: Sequence[FrontierPoint], colour: str, symbol: str) -> Series:
        xs, ys = zip(*(place_of(point, criterion) for point in points), strict=True)
        return Series(name, xs, ys, look=Look(colour, symbol, "solid"), mode="markers")

    proposed = {point for _, point in study.proposals}
    rest = [point for point in study.frontier if point not in proposed]
    series = [dots("Other layouts", rest, GREY, "circle")._replace(small=True)] if rest else []
    for (name, point), mark in zip(study.proposals, cycle(_MARKS)):
        series.append(dots(name, [point], *mark))
    title = f"Energy against {criterion}"
    return LineChart(title, axis_title(study, criterion), "Energy, GWh a year", series)
