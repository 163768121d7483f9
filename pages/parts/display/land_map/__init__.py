"""A street map on which a visitor marks their land, and areas of it that are off limits.

The browser edits its own copy of the drawing, so that nothing waits for the server, and sends the
whole of it after each change. The page keeps the drawing, and may replace it at any time."""

import hashlib
import json
from collections.abc import Callable, Sequence
from pathlib import Path

import streamlit as st
from pydantic import BaseModel, Field, ValidationError

from core.charts.parts.style import BLUE, RED
from pages.parts.display import show
from pages.parts.display.land_map import drawing as bounds
from pages.parts.display.land_map.drawing import Circle, Drawing
from pages.parts.display.land_map.layers import Area, Layer, Line, Place, Spot

__all__ = ["Area", "Circle", "Drawing", "Layer", "Line", "Spot", "land_map"]


def _read(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


_MAP = st.components.v2.component(
    "wakewise_land_map",
    html=_read("map.html"),
    css=_read("map.css"),
    # Streamlit takes one module, so the scripts are joined and share their names.
    js=_read("view.js", "tiles.js", "overlays.js", "sketch.js", "pointers.js", "map.js"),
    isolate_styles=False,  # So that its text is the page's own, for search and screen readers.
)
_SETTINGS = {
    "landColour": BLUE,
    "offLimitsColour": RED,
    "mostCorners": bounds.MOST_CORNERS,
    "mostAreas": bounds.MOST_AREAS,
    "radiusM": (bounds.LEAST_RADIUS_M, bounds.MOST_RADIUS_M),
}
_UNREADABLE = "That change to the map could not be read, so it was left out. Draw it again."


class _Receipt(BaseModel):
    """What comes with each drawing."""

    token: str = Field("", max_length=64)  # Sent back, to say which change has been taken in.
    layers_held: str = Field("", max_length=64)


def land_map(
    drawing: Drawing,
    *,
    key: str,
    centre: Place,
    tiles_url: str | None,
    on_change: Callable[[Drawing], object],
    layers: Sequence[Layer] = (),
    height: int = 480,
) -> None:
    """Shows the map, and under it the drawing's `problem`, if it has one.

    `on_change` gets each new drawing before the page runs again, and must keep it: the map goes
    back to `drawing` otherwise. The view opens on the land, or else on `centre`, and follows when
    the page changes either. `tiles_url` has {z}, {x} and {y}; with None the browser asks nobody."""
    state = st.session_state

    def take() -> None:
        if (edit := state[key].get("edit")) is None:
            return
        try:
            receipt = _Receipt.model_validate(edit)
            state[f"{key}-token"], state[f"{key}-held"] = receipt.token, receipt.layers_held
            changed = Drawing.model_validate(edit["drawing"])
        except (KeyError, ValidationError):
            state[f"{key}-refusal"] = _UNREADABLE
        else:
            on_change(changed)

    overlays = json.dumps([layer.for_browser() for layer in layers], separators=(",", ":"))
    digest = hashlib.sha256(overlays.encode()).hexdigest()
    data = {
        "key": key,
        "drawing": drawing.model_dump(mode="json"),
        "token": state.get(f"{key}-token"),
        "centre": [float(degrees) for degrees in centre],
        "tilesUrl": tiles_url,
        # They can take a megabyte, which need not travel again in answer to each change.
        "layers": None if state.pop(f"{key}-held", None) == digest else overlays,
        "digest": digest,
        "height": height,
    }
    _MAP(key=key, data=data | _SETTINGS, on_edit_change=take)
    if problem := state.pop(f"{key}-refusal", "") or drawing.problem:
        show.problem(problem)
