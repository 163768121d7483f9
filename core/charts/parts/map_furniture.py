"""What every map carries besides its content: a scale, north, and the wind's arrow."""

import math
from collections.abc import Sequence
from typing import Any

from core import wording
from core.charts.parts.map_geometry import scale_bar_m
from core.charts.parts.style import GREY
from core.physics.wind_rose import WindRose
from core.scenario import Scenario

Item = dict[str, Any]

_ROW_PX = 16  # From the map's edge to the middle of the wind's row above it, or the scale's inside.
# The arrow's corners, in pixels along the wind and across it.
_ARROW = ((-12, 2), (2, 2), (2, 6.5), (13, 0), (2, -6.5), (2, -2), (-12, -2))


def furniture(scenario: Scenario, bounds: Sequence[float], from_deg: float | None) -> Item:
    """The scale, north and wind arrow, as shapes and annotations for a figure's layout."""
    from_deg, words = wind_caption(scenario, from_deg)
    fixed = scale_and_north(bounds[0], bounds[2])
    arrows = [] if from_deg is None else [_arrow(from_deg)]
    wind = _label(words, x=0, y=1, xshift=32 * len(arrows))
    return {"shapes": [*fixed["shapes"], *arrows], "annotations": [*fixed["annotations"], wind]}


def wind_caption(scenario: Scenario, from_deg: float | None = None) -> tuple[float | None, str]:
    """The direction of a map's wind arrow and its words: `from_deg`, or the prevailing wind."""
    if from_deg is not None:
        return from_deg, f"Wind from the {wording.compass(from_deg)}"
    if (from_deg := WindRose.of(scenario).prevailing_deg) is None:
        return None, "Wind from all round"
    return from_deg, f"Wind mostly from the {wording.compass(from_deg)}"


def scale_and_north(west: float, east: float) -> Item:
    """A scale bar and a north label, as shapes and annotations for a figure's layout."""
    bar, bar_label = _scale(west, east)
    north = _label("↑ North", x=1, xanchor="right", xshift=-6)
    return {"shapes": [bar], "annotations": [bar_label, north]}


def _label(text: str, **place: Any) -> Item:
    usual = {"xref": "paper", "yref": "paper", "y": 0, "xanchor": "left", "yanchor": "middle"}
    return usual | {"text": text, "showarrow": False, "yshift": _ROW_PX} | place


def _scale(west: float, east: float) -> tuple[Item, Item]:
    length_m, begin = scale_bar_m(east - west), west + (east - west) / 40
    bar = {
        "type": "line",
        "x0": begin,
        "x1": begin + length_m,
        "yref": "paper",
        "ysizemode": "pixel",
        "yanchor": 0,
        "y0": _ROW_PX,
        "y1": _ROW_PX,
        "line": {"color": GREY, "width": 3},
    }
    return bar, _label(wording.length(length_m), xref="x", x=begin + length_m, xshift=4)


def _arrow(from_deg: float) -> Item:
    """An arrow shape that points the way that the wind blows."""
    east, north = -math.sin(math.radians(from_deg)), -math.cos(math.radians(from_deg))
    corners = [
        f"{15 + along * east + across * north:.1f},{_ROW_PX + along * north - across * east:.1f}"
        for along, across in _ARROW
    ]
    return {
        "type": "path",
        "path": f"M{'L'.join(corners)}Z",
        "xref": "paper",
        "yref": "paper",
        "xsizemode": "pixel",
        "ysizemode": "pixel",
        "xanchor": 0,
        "yanchor": 1,
        "fillcolor": GREY,
        "opacity": 1,
        "line": {"width": 0},
    }
