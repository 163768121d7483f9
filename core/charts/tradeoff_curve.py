"""Energy against a setback, a noise limit or a flicker limit."""

from core import wording
from core.charts.parts.description import HIGHLIGHT, LineChart, Series, reference_line
from core.charts.parts.style import GREEN, GREY, Look
from core.studies.flicker_cost import FlickerStudy
from core.studies.rule_cost import TradeOff, TradePoint

_FEWER = Look(GREY, "square-open", "solid")
_STOPPING = Look(GREEN, "diamond", "dash")


def tradeoff_curve(study: TradeOff) -> list[LineChart]:
    """One chart of the best layout found at each level, or none before a layout is found."""
    if not any(result.layout for result in study.results):
        return []
    found = [point for point in study.points if point.result.layout and point.level is not None]
    series = [_series(study, "Best found", found)]
    if short := [point for point in found if len(point.result.layout) < study.scenario.turbines]:
        series.append(_series(study, "Fewer turbines", short)._replace(look=_FEWER, mode="markers"))
    if asked := [point for point in found if point is study.asked]:
        star = _series(study, study.label(asked[0].level), asked)
        series.append(star._replace(look=HIGHLIGHT, mode="markers"))
    own = next((point for point in study.points if point.level == study.own_level), None)
    if own and own.result.aep_gwh is not None:
        series.insert(0, reference_line("As now", series[0].x, own.result.aep_gwh))
        if isinstance(study, FlickerStudy) and study.standstills:
            series.append(_by_stopping(study, own.result.aep_gwh))
    title = f"Energy against {study.rule}"
    return [LineChart(title, study.heading(), "GWh a year, after wakes", series)]


def _by_stopping(study: FlickerStudy, own_gwh: float) -> Series:
    stops = {level: stop for level, stop in study.standstills.items() if level is not None}
    left_gwh = [own_gwh - stop.lost_gwh for stop in stops.values()]
    hover = [
        f"{study.label(level)}: turbines stand still for {wording.hours(stop.hours)}"
        for level, stop in stops.items()
    ]
    return Series("Stopping turbines instead", list(stops), left_gwh, hover, _STOPPING)


def _series(study: TradeOff, name: str, points: list[TradePoint]) -> Series:
    hover = [
        f"{study.label(point.level)}: {wording.energy(point.result.aep_gwh)} a year from "
        f"{wording.count(len(point.result.layout), 'turbine')}"
        for point in points
    ]
    levels = [point.level or 0 for point in points]
    return Series(name, levels, [point.result.aep_gwh for point in points], hover)
