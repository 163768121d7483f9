"""Energy and money against the number of turbines."""

from collections.abc import Callable

from core import wording
from core.charts.parts.description import HIGHLIGHT, LineChart, Series, reference_line
from core.charts.parts.style import GREEN, Look
from core.studies.count import CountPoint, CountStudy

_Value = Callable[[CountPoint], float | None]


def count_curves(study: CountStudy) -> list[LineChart]:
    """Four charts whose x is the count, or none before a layout is found."""
    if not study.points:
        return []
    costs = study.scenario.costs

    def curve(name: str, value: _Value, points: list[CountPoint] | None = None) -> Series:
        points = points or list(study.points)
        counts, values = [point.turbines for point in points], [value(point) for point in points]
        hover = [
            f"{name}, {wording.count(count, 'turbine')}: {wording.significant(y)}"
            for count, y in zip(counts, values, strict=True)
        ]
        return Series(name, counts, values, hover)

    def starred(name: str, value: _Value, best: CountPoint | None, why: str) -> list[Series]:
        if best is None:
            return [curve(name, value)]
        star = curve(name, value, [best])._replace(look=HIGHLIGHT, mode="markers")
        return [curve(name, value), star._replace(name=f"{why}: {best.turbines}")]

    def chart(title: str, unit: str, *series: Series, from_zero: bool = False) -> LineChart:
        return LineChart(title, "Turbines", unit, series, from_zero, study.inputs.counts)

    energy = curve("After wakes", lambda p: p.finance.aep_gwh)
    delivered = curve("Delivered", lambda p: p.finance.delivered_gwh)
    delivered = delivered._replace(look=Look(GREEN, "square", "dash"))
    gain = curve("After wakes", lambda p: p.gain_gwh)
    price = reference_line("Price", energy.x, costs.price_per_mwh)
    cost = starred("Cost of energy", lambda p: p.finance.lcoe_per_mwh, study.cheapest, "Cheapest")
    npv = starred(
        "Net present value", lambda p: p.finance.npv / 1e6, study.most_valuable, "Highest"
    )
    return [
        chart("Energy a year", "GWh a year", energy, delivered, from_zero=True),
        chart("What the last turbine adds", "GWh a year", gain, from_zero=True),
        chart("Cost of energy", f"{costs.currency} per MWh", price, *cost),
        chart("Net present value", f"{costs.currency} million", *npv),
    ]
