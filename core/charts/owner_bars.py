"""The farm's energy with and without one owner's land."""

from core import wording
from core.charts.parts.description import BarChart, BarSeries
from core.charts.parts.style import BLUE, GREY
from core.studies.owners import OwnerStudy


def owner_bars(study: OwnerStudy) -> list[BarChart]:
    """One chart of two bars, once both variants have a layout."""
    if study.cost_pct is None:
        return []
    energies = [result.aep_gwh or 0.0 for result in study.results]
    labels = [wording.significant(gwh, 4) for gwh in energies]
    labels[1] += f" ({wording.percent(-study.cost_pct, signed=True)})"
    bars = BarSeries("", energies, [GREY, BLUE], labels)
    return [BarChart("The best layouts found", "GWh a year, after wakes", study.labels, [bars])]
