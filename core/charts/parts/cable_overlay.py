"""The substation and a layout's cables, as traces for a site map."""

from typing import Any

from core.arrays import Layout
from core.charts.parts.style import GREY
from core.money.cables import cable_lines
from core.scenario import Scenario

CABLE = "Cable (straight, follows no road)"


def cable_traces(scenario: Scenario, layout: Layout, compact: bool) -> list[dict[str, Any]]:
    """Nothing without a substation. Clicks pass through both."""
    if (substation := scenario.site.substation) is None:
        return []
    common = {"type": "scatter", "hoverinfo": "skip"}
    square = {"symbol": "square-x", "size": 8 if compact else 13, "color": "white"}
    marker = square | {"line": {"width": 1.6, "color": GREY}}
    place = {"x": [substation[0]], "y": [substation[1]]}
    traces = [common | place | {"name": "Substation", "mode": "markers", "marker": marker}]
    if lines := cable_lines(scenario, layout):
        ends = [end for line in lines for end in (*line, (None, None))]
        x_m, y_m = zip(*ends, strict=True)
        look = {"mode": "lines", "line": {"color": GREY, "width": 1 if compact else 1.5}}
        traces.insert(0, common | look | {"name": CABLE, "x": x_m, "y": y_m})
    return traces
