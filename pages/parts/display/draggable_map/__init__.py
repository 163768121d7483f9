"""A site map whose turbines can be dragged, by mouse or finger, and which reports every click.

Plotly drags no markers, so a small script beside the chart follows the pointer."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import streamlit as st
from plotly.graph_objects import Figure
from pydantic import BaseModel, Field, FiniteFloat, ValidationError

from core.charts.parts.style import PURPLE
from pages.parts.display import show

_FOLDER = Path(__file__).parent
_POINTER = st.components.v2.component(
    "wakewise_drag",
    html='<div class="drag-ghost" hidden></div>\n<div class="drag-place" hidden></div>',
    css=(_FOLDER / "drag.css").read_text(encoding="utf-8"),
    js=(_FOLDER / "drag.js").read_text(encoding="utf-8"),
    isolate_styles=False,  # It sets the cursor over the chart.
)


class Gesture(BaseModel, frozen=True):
    """A click, or the end of a drag, in the map's own metres."""

    at: tuple[FiniteFloat, FiniteFloat]
    # Where the turbine under the pointer stood. Its number may have changed since it was drawn.
    turbine: tuple[FiniteFloat, FiniteFloat] | None = None
    dragged: bool = False
    reach_m: Annotated[FiniteFloat, Field(ge=0)] = 0  # How far a click may miss, at this zoom.


def draggable_map(
    figure: Figure,
    rows: show.Rows,
    *,
    key: str,
    alt: str,
    on_gesture: Callable[[Gesture], object],
    clickable: bool,
) -> None:
    """Shows a figure from `site_map`. A click is reported only if the map is `clickable`."""
    count = f"{key}-gestures"

    def report() -> None:
        st.session_state[count] = st.session_state.get(count, 0) + 1
        try:
            gesture = Gesture.model_validate(st.session_state[f"{key}-pointer"].get("gesture"))
        except ValidationError:
            return
        on_gesture(gesture)

    with st.container(key=f"draggable-{key}", gap=None):
        show.chart(figure, None, key=key, alt=alt)
        # The count tells the script that its gesture was answered, even if nothing has moved.
        data = {"clickable": clickable, "colour": PURPLE, "answered": st.session_state.get(count)}
        _POINTER(key=f"{key}-pointer", data=data, on_gesture_change=report)
    show.folded_table(rows, key=key, alt=alt)
