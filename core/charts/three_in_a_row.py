"""Three turbines in a row, and what each makes under both ways of adding wakes."""

from typing import Any

import plotly.graph_objects as go

from core import wording
from core.charts.parts import style
from core.charts.parts.wake_overlay import wake_layer
from core.charts.site_map import MapLayout, site_map
from core.physics.superposition import SUPERPOSITIONS
from core.referee import evaluate
from core.studies.three_in_a_row import NAMES, ThreeInARow


def row_map(row: ThreeInARow) -> go.Figure:
    """The three turbines from above, with their wakes."""
    scenario, (wind,) = row.scenario, row.scenario.wind.states
    bounds = scenario.site.boundary.bounds
    wakes = wake_layer(scenario, row.layout, bounds, wind.from_deg, wind.speed_ms)
    turbines = MapLayout("In a row", evaluate(scenario, row.layout), numbered=True)
    figure = site_map(
        scenario, [turbines], under=[wakes], from_deg=wind.from_deg, bounds=bounds, height=240
    )
    return figure.update_traces({"visible": False}, {"name": "Site"}).update_layout(
        showlegend=False
    )


def row_chart(row: ThreeInARow) -> go.Figure:
    """Bars of what each turbine makes, under each way of adding wakes."""
    traces = [
        {
            "type": "bar",
            "name": SUPERPOSITIONS[superposition].capitalize(),
            "x": NAMES,
            "y": shares,
            "text": [f"{wording.number(share)} %" for share in shares],
            "textposition": "outside",
            "cliponaxis": False,
            "hoverinfo": "skip",
            "marker": {
                "color": style.LOOKS[superposition].colour,
                "pattern": {"shape": "/" if superposition == "linear" else "", "solidity": 0.75},
            },
        }
        for superposition, shares in row.output_pct.items()
    ]
    return style.figure(
        traces, 260, barcornerradius=4, yaxis={"title": {"text": "% of what it could make"}}
    )


def row_rows(row: ThreeInARow) -> list[dict[str, Any]]:
    """The bars' numbers, as rows for a table."""
    return [
        {"Turbine": name}
        | {
            SUPERPOSITIONS[superposition].capitalize(): wording.percent(shares[index])
            for superposition, shares in row.output_pct.items()
        }
        for index, name in enumerate(NAMES)
    ]
