"""What a map gives up on a phone, where it is a third as wide and its words are not."""

import plotly.graph_objects as go

# Values of a trace's `meta`.
LAND_NAMES, TURBINES, BLADES = "land-names", "turbines", "blades"

_MOST_HEIGHT_PX = 440  # A map is only as wide as the screen, so any more would stay empty.
_MOST_TURBINE_PX = 13


def narrow(figure: go.Figure) -> None:
    """Drops the colour bar and the names on the land, and keeps turbines from hiding the site."""
    figure.layout.height = min(figure.layout.height, _MOST_HEIGHT_PX)
    figure.data = [trace for trace in figure.data if trace.meta != LAND_NAMES]
    sizes = [trace.marker.size for trace in figure.data if trace.meta == TURBINES]
    scale = min(1, _MOST_TURBINE_PX / min(sizes, default=1))
    for trace in figure.data:
        if trace.meta in (TURBINES, BLADES):
            trace.marker.size *= scale
        elif trace.type == "heatmap" and sizes:
            trace.showscale = False
