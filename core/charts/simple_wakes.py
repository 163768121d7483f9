"""The simple wake model's two errors, and each model's forecast of value, against the count."""

import math

from core import wording
from core.charts.parts.description import HIGHLIGHT, LineChart, Series
from core.charts.parts.style import GREEN, LOOKS, TO_BEAT, Look
from core.studies.finding import forecast_words, layout_words
from core.studies.simple_wakes import Choice, SimpleWakesStudy

_WHERE = Look(GREEN, "square", "solid")


def simple_wakes_charts(study: SimpleWakesStudy) -> list[LineChart]:
    """Both charts, or none before a layout is found."""
    return [errors_chart(study), value_chart(study)] if study.points else []


def errors_chart(study: SimpleWakesStudy) -> LineChart:
    """Both errors on one scale, so that the larger one is seen to be larger."""
    counts = [point.turbines for point in study.points]
    # Linear losses can add up to more than there is to lose; the table has those figures.
    forecast = [max(point.finding.forecast_pct, -100) for point in study.points]
    layout = [point.finding.layout_pct for point in study.points]

    def hover(said: list[str]) -> list[str]:
        return [f"With {count}, {words}" for count, words in zip(counts, said, strict=True)]

    series = [
        Series(
            "How much: its forecast",
            counts,
            forecast,
            hover(list(map(forecast_words, forecast))),
            LOOKS["linear"],
        ),
        Series(
            "Where: what its layout makes",
            counts,
            layout,
            hover(list(map(layout_words, layout))),
            _WHERE,
        ),
    ]
    if own := study.own:
        # At least 1 % long, so that errors that do not matter do not fill the chart.
        ends = [min(*forecast, *layout, -1), max(*forecast, *layout, 0)]
        name = f"Your {wording.count(own.turbines, 'turbine')}"
        series.append(Series(name, [own.turbines] * 2, ends, look=TO_BEAT, mode="lines"))
    title = "The simple model's two errors, as the site fills"
    return LineChart(
        title, "Turbines", "Against accurate wakes (%)", series, whole_x=_every(counts)
    )


def value_chart(study: SimpleWakesStudy) -> LineChart:
    """Each model's forecast of value, and what the layouts that they advise are worth."""
    currency, counts = study.scenario.costs.currency, [point.turbines for point in study.points]

    # The losses of an overfull site would flatten the peaks, which are what the chart is for.
    peaks = [choice.forecast_npv for choice in study.advice or ()]
    least = -math.inf
    if peaks and max(peaks) > 0:
        least = min(*peaks, 0, study.points[0].simple.forecast_npv) - 2 * max(peaks)

    def curve(name: str, choices: list[Choice], values: list[float], look: Look) -> Series:
        hover = [
            f"{name}, {wording.count(choice.turbines, 'turbine')}: {wording.money(value, currency)}"
            for choice, value in zip(choices, values, strict=True)
        ]
        shown = [value / 1e6 if value >= least else None for value in values]
        return Series(name, [choice.turbines for choice in choices], shown, hover, look)

    series = [
        curve(name, choices, [choice.forecast_npv for choice in choices], look)
        for name, choices, look in (
            ("Simple model's forecast", [point.simple for point in study.points], LOOKS["linear"]),
            (
                "Accurate model's forecast",
                [point.accurate for point in study.points],
                LOOKS["squares"],
            ),
        )
    ]
    if advised := [choice for choice in study.advice or () if choice.forecast_npv > 0]:
        values = [choice.npv for choice in advised]
        stars = curve("As advised, re-evaluated", advised, values, HIGHLIGHT)
        series.append(stars._replace(mode="markers"))
    title = "What each model thinks the farm is worth"
    unit = f"Net present value ({currency} million)"
    return LineChart(title, "Turbines", unit, series, whole_x=_every(counts))


def _every(counts: list[int]) -> list[int]:
    return list(range(counts[0], counts[-1] + 1))
