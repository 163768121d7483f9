"""One layout's energy in each wind."""

from core import wording
from core.charts.parts.description import BarChart, BarSeries
from core.charts.parts.style import BLUE, GREY
from core.studies.wind import WindStudy


def wind_bars(study: WindStudy) -> list[BarChart]:
    """One chart, of the study's first layout. The scenario's own wind is on top, in grey."""
    now, *others = trials = study.trials[0]
    labels = [wording.significant(now.aep_gwh)] + [
        f"{wording.significant(trial.aep_gwh)} ({wording.percent(trial.change_pct, signed=True)})"
        for trial in others
    ]
    bars = BarSeries("", [trial.aep_gwh for trial in trials], [GREY] + [BLUE] * len(others), labels)
    title = f"“{study.inputs.layouts[0].name}” in each wind"
    return [BarChart(title, "GWh a year, after wakes", list(study.winds), [bars])]
