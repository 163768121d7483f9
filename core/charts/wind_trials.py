"""One layout's energy in each wind."""

import plotly.graph_objects as go

from core import wording
from core.charts.parts import style
from core.charts.parts.map_geometry import shortened
from core.charts.parts.style import BLUE, GREY, plain
from core.studies.wind import WindStudy

_ROW_PX = 32


def wind_bars(study: WindStudy) -> go.Figure:
    """The first layout's energy in each wind."""
    now, *others = trials = study.trials[0]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [trial.aep_gwh for trial in trials],
        "marker": {"color": [GREY] + [BLUE] * len(others)},
        "text": [
            wording.significant(now.aep_gwh),
            *(
                f"{wording.significant(t.aep_gwh)} ({wording.percent(t.change_pct, signed=True)})"
                for t in others
            ),
        ],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    most_gwh = max(trial.aep_gwh for trial in trials) or 1
    x_axis = {"title": "GWh a year, after wakes", "range": (0, 1.7 * most_gwh)}
    y_axis = {
        "tickvals": list(range(len(trials))),
        "ticktext": [plain(shortened(wind, 26)) for wind in study.winds],
        "autorange": "reversed",
        "showgrid": False,
        "zeroline": False,
    }
    return style.figure([bars], 80 + _ROW_PX * len(trials), xaxis=x_axis, yaxis=y_axis)
