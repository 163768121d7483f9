"""One layout's wake loss under each wake law."""

from core import wording
from core.charts.parts.description import BarChart, BarSeries
from core.charts.parts.style import BLUE, GREY
from core.studies.wake_laws import WakeLawStudy


def wake_law_bars(study: WakeLawStudy) -> list[BarChart]:
    """One chart. The scenario's own law is on top, in grey."""
    own, *others = (trial.name for trial in study.trials)
    losses = [trial.evaluation.wake_loss_pct for trial in study.trials]
    bars = BarSeries("", losses, [GREY] + [BLUE] * len(others), [*map(wording.percent, losses)])
    rows = [f"{own} (in use)", *others]
    return [BarChart("Wake loss under each law", "Per cent of the energy", rows, [bars])]
