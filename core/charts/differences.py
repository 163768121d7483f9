"""Marks on a map for where a layout differs from the best one."""

from typing import Any

from core.charts.parts.style import GREY, PURPLE
from core.studies.alike import Alike

KEY = "A ring marks a turbine that the best layout does not have, and × where that has one instead."


def difference_traces(alike: Alike) -> list[dict[str, Any]]:
    """Traces for `site_map`'s `over`."""
    size = 22 if len(alike.evaluation.layout) <= 30 else 14
    marks = (
        ("moved", alike.moved, {"symbol": "circle-open", "size": size, "color": PURPLE}),
        ("vacant", alike.vacant, {"symbol": "x-thin-open", "size": size / 3, "color": GREY}),
    )
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "meta": meta,
            "x": points[:, 0],
            "y": points[:, 1],
            "marker": marker | {"line": {"width": 1.8}},
            "hoverinfo": "skip",
            "showlegend": False,
        }
        for meta, points, marker in marks
        if len(points)
    ]
