"""A picture of outlines on two axes as plain data, and its Plotly figure. The report draws the same
data as SVG. All text is plain: whatever draws it escapes it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from core.arrays import Floats
from core.charts.parts import style
from core.charts.parts.style import CLEAR, plain


class Outlines(NamedTuple):
    """Polygons that look alike. Those with a name are in the legend."""

    rings: Sequence[Floats] | Floats  # Each is rows of x and y.
    fill: str
    edge: str = CLEAR
    name: str = ""


class TextAt(NamedTuple):
    x: float
    y: float
    text: str


class Drawing(NamedTuple):
    """Outlines from the bottom up, with labels. Ticks are labels by their place on the axis."""

    title: str
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    x_ticks: dict[float, str]
    y_ticks: dict[float, str]
    layers: Sequence[Outlines]
    labels: Sequence[TextAt] = ()  # Each stands on its point.
    hover: Sequence[TextAt] = ()
    to_scale: bool = False  # Whether a unit is as long on one axis as on the other.

    @property
    def aspect(self) -> float:
        """Height over width, if it is drawn to scale."""
        return (self.y_range[1] - self.y_range[0]) / (self.x_range[1] - self.x_range[0])


def box(left: float, bottom: float, right: float, top: float) -> Floats:
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)], dtype=float)


def drawing_figure(drawing: Drawing, height: int) -> go.Figure:
    """Everything but the title, which the page writes above it."""
    x_axis = _axis(drawing.x_range, drawing.x_ticks) | {"ticks": "outside", "tickangle": 0}
    y_axis = _axis(drawing.y_range, drawing.y_ticks)
    if drawing.to_scale:  # Spare height goes to the top.
        y_axis |= {"scaleanchor": "x", "constraintoward": "bottom"}
    hover = {
        "type": "scatter",
        "mode": "markers",
        "x": [point.x for point in drawing.hover],
        "y": [point.y for point in drawing.hover],
        "marker": {"color": CLEAR},
        "hovertext": [plain(point.text) for point in drawing.hover],
        "hoverinfo": "text",
        "hoverlabel": {"bgcolor": "white", "font": {"color": "#16262F"}},
        "showlegend": False,
    }
    words = {"showarrow": False, "yanchor": "bottom", "font": {"size": 11}}
    return style.figure(
        [*map(_trace, drawing.layers), hover],
        height,
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        xaxis=x_axis,
        yaxis=y_axis,
        annotations=[words | {"x": x, "y": y, "text": plain(t)} for x, y, t in drawing.labels],
        showlegend=any(layer.name for layer in drawing.layers),
        hovermode="closest",
    )


def _axis(span: tuple[float, float], ticks: dict[float, str]) -> dict[str, Any]:
    labels = {"tickvals": list(ticks), "ticktext": [plain(label) for label in ticks.values()]}
    return labels | {"range": span, "zeroline": False, "showgrid": True}


def _trace(layer: Outlines) -> dict[str, Any]:
    gap = np.full((1, 2), np.nan)
    closed = [part for ring in layer.rings for part in (ring, ring[:1], gap)]
    x, y = np.vstack([np.empty((0, 2)), *closed]).astype(np.float32).T
    return {
        "type": "scatter",
        "mode": "lines",
        "name": plain(layer.name),
        "showlegend": bool(layer.name),
        "x": x,
        "y": y,
        "fill": "toself",
        "fillcolor": layer.fill,
        "line": {"color": layer.edge, "width": 0.8, "simplify": False},
        "hoverinfo": "skip",
    }
