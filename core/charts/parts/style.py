"""One palette, after Okabe and Ito's for colour-blind readers, and what every figure shares."""

import html
from typing import Any, NamedTuple

import plotly.graph_objects as go

from core.physics.superposition import Superposition
from core.solving import named_layout
from core.solving.named_layout import NamedLayout
from core.solving.registry import MODELS

BLUE, ORANGE, GREEN, PURPLE = "#1C82C7", "#D97C00", "#009E73", "#C4699E"
RED, GREY, AMBER = "#D5482B", "#7F8C94", "#F2B705"
CLEAR = "rgba(0,0,0,0)"


class Look(NamedTuple):
    """A colour with its marker and dash, so that nothing depends on colour alone."""

    colour: str
    symbol: str
    dash: str


LOOKS: dict[Superposition, Look] = {
    "linear": Look(ORANGE, "diamond", "dash"),
    "squares": Look(BLUE, "circle", "solid"),
}
ACCURATE = LOOKS["squares"]
TO_BEAT = Look(GREY, "square-open", "dot")
KEPT = Look(PURPLE, "hexagon", "dashdot")
HOME = Look(RED, "pentagon", "dot")
OTHER = Look(GREY, "triangle-up", "dot")  # Turbines that are not ours.


def look_of(model: str) -> Look:
    """A model's look, which follows from how it adds wakes."""
    return LOOKS[MODELS[model].superposition]


def look_of_layout(layout: NamedLayout) -> Look:
    """The look of a layout's model, or that of kept layouts or of the one to beat."""
    if layout.result:
        return look_of(layout.result.model)
    return TO_BEAT if layout.name == named_layout.TO_BEAT else KEPT


def plain(text: str) -> str:
    """Text that Plotly shows as it stands: no tags, no `%{templates}` and no `$maths$`."""
    escaped = html.escape(" ".join(text.split()), quote=False)
    return escaped.replace("%{", "%&#123;").replace("$", "&#36;")


def shortened(name: str, letters: int = 20) -> str:
    """The name, cut with an ellipsis if it is longer than this."""
    return name if len(name) <= letters else name[: letters - 1] + "…"


def faded(colour: str, opacity: float) -> str:
    """A hex colour as rgba(), with this opacity."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def figure(traces: list[Any], height: int = 340, **layout: Any) -> go.Figure:
    """A Plotly figure in the house style.

    With the legend below, where it can wrap on a phone, and no zooming by a stray finger. The paper
    takes the page's colour, so that a downloaded picture has a background."""
    shared = {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 24, "b": 8},
        "plot_bgcolor": CLEAR,
        "dragmode": False,
        "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0},
    }
    return go.Figure(traces, shared | layout)
