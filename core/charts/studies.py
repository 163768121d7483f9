"""From any what-if study to its figures."""

from typing import Any

import plotly.graph_objects as go

from core.charts.count_curves import count_curves
from core.charts.tornado import tornado
from core.charts.tradeoff_curve import tradeoff_curve
from core.charts.wind_trials import wind_bars
from core.studies import Study
from core.studies.count import CountStudy
from core.studies.rule_cost import TradeOff
from core.studies.sensitivity import Sensitivity
from core.studies.wind import WindStudy


def study_figures(study: Study[Any]) -> dict[str, go.Figure]:
    """By title, which is plain text. The study's table holds the figures of all of them."""
    searched = any(result.layout for result in study.results)
    match study:
        case CountStudy() if searched:
            return count_curves(study)
        case TradeOff() if searched:
            return {f"Energy against {study.rule}": tradeoff_curve(study)}
        case Sensitivity():
            return {"Net present value, with one thing changed": tornado(study)}
        case WindStudy():
            return {f"“{study.inputs.layouts[0].name}” in each wind": wind_bars(study)}
    return {}
