"""How far each assumption moves the value, widest first."""

import plotly.graph_objects as go

from core import wording
from core.charts.parts import style
from core.charts.parts.style import BLUE, GREY, PURPLE, faded, plain
from core.studies.sensitivity import Sensitivity


def tornado(study: Sensitivity) -> go.Figure:
    currency = study.scenario.costs.currency
    sides = (
        ("If higher", [swing.raised_npv for swing in study.swings], faded(BLUE, 0.75), ""),
        ("If lower", [swing.lowered_npv for swing in study.swings], PURPLE, "/"),
    )
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": [swing.label for swing in study.swings],
            "x": [(npv - study.npv) / 1e6 for npv in values],
            "base": study.npv / 1e6,
            "marker": {"color": colour, "pattern": {"shape": pattern, "solidity": 0.5}},
            "hoverinfo": "text",
            "hovertext": [plain(f"{name}: {wording.money(npv, currency)}") for npv in values],
        }
        for name, values, colour, pattern in sides
    ]
    now = {"x0": study.npv / 1e6, "x1": study.npv / 1e6, "y0": 0, "y1": 1, "yref": "y domain"}
    # The hatched bars lie on top, so both show where both changes move the value the same way.
    return style.figure(
        bars,
        340,
        barmode="overlay",
        xaxis={"title": f"Net present value ({plain(currency)} million)", "showgrid": True},
        yaxis={"autorange": "reversed"},
        shapes=[now | {"type": "line", "line": {"color": GREY, "width": 1.5}}],
    )
