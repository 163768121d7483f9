"""A picture of a grid: as its file has it, or under the site's boundary."""

import math
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats
from core.charts.parts import style
from core.charts.parts.map_geometry import outline
from core.formats.grids.common import rose_layers
from core.formats.maps.common import projection
from core.formats.parsed.content import ParsedWind
from core.formats.parsed.raster import ParsedGrid
from core.scenario import Scenario
from core.scenario.grids import SpeedUp

_MOST_CELLS_ACROSS = 150
_TITLES = {"terrain": "Ground (m)", "mean_speed": "Mean wind (m/s)", "speed_up": "Speed-up"}


class Picture(NamedTuple):
    """One figure over the ground, as values[y, x]."""

    holds: str
    x: Floats
    y: Floats
    values: Floats
    is_degrees: bool = False


def of_file(part: ParsedGrid | ParsedWind) -> Picture:
    assert part.raster
    x, y, layers = part.raster.overview
    is_degrees = bool(part.raster.crs and projection.is_degrees(part.raster.crs))
    if isinstance(part, ParsedWind):
        return Picture("mean_speed", x, y, rose_layers.mean_speed_ms(layers)[0], is_degrees)
    return Picture(part.holds, x, y, layers[0], is_degrees)


def of_scenario(scenario: Scenario) -> Picture | None:
    """Its resource grid; or else its speed-up; or else its terrain."""
    site = scenario.site
    if roses := scenario.wind.grid:
        speeds = rose_layers.mean_speed_ms(rose_layers.stacked(roses))[0]
        return Picture("mean_speed", np.array(roses.x_m), np.array(roses.y_m), speeds)
    if isinstance(up := site.speed_up, SpeedUp) and not up.from_deg:
        return Picture("speed_up", np.array(up.x_m), np.array(up.y_m), up.factor.array)
    if ground := site.terrain:
        return Picture("terrain", np.array(ground.x_m), np.array(ground.y_m), ground.height_m.array)
    return None


def grid_map(picture: Picture, boundary: BaseGeometry | None = None) -> go.Figure:
    """The values in colour. With a boundary, only the land round it."""
    x, y, values = picture.x, picture.y, picture.values
    traces = []
    if boundary:
        west, south, east, north = boundary.bounds
        size_m = max(east - west, north - south)
        across, up = _near(x, west, east, size_m / 3), _near(y, south, north, size_m / 3)
        x, y, values = x[across], y[up], values[up, across]
        line = {"mode": "lines", "name": "Site", "line": {"color": style.RED, "width": 2.5}}
        traces = [{"type": "scatter", "hoverinfo": "skip"} | line | outline(boundary, size_m / 500)]
    step = math.ceil(max(values.shape) / _MOST_CELLS_ACROSS)
    title = _TITLES[picture.holds]
    colours = {
        "type": "heatmap",
        "x": x[::step],
        "y": y[::step],
        "z": values[::step, ::step].astype(np.float32),
        "colorscale": "Cividis" if picture.holds == "terrain" else "Viridis",
        "colorbar": {"title": {"text": title, "side": "right"}, "thickness": 12},
        "hovertemplate": f"{title}: %{{z:.4~g}}<extra></extra>",
    }
    ratio = 1 / max(math.cos(math.radians(y.mean())), 0.05) if picture.is_degrees else 1
    axis = {"showgrid": False, "zeroline": False, "constrain": "domain", "nticks": 4}
    axis |= {"ticksuffix": "°"} if picture.is_degrees else {"tickformat": ",.0f"}
    return style.figure(
        [colours, *traces],
        380,
        xaxis=axis,
        yaxis=axis | {"scaleanchor": "x", "scaleratio": ratio},
        showlegend=bool(boundary),
    )


def grid_rows(picture: Picture) -> list[dict[str, Any]]:
    """The lowest and the highest value, and where they are, as rows for a table."""
    rows = []
    for name, find in (("Lowest", np.nanargmin), ("Highest", np.nanargmax)):
        row, column = np.unravel_index(find(picture.values), picture.values.shape)
        figures = picture.values[row, column], picture.x[column], picture.y[row]
        titles = _TITLES[picture.holds], "East", "North"
        rows.append({"Point": name} | dict(zip(titles, np.round(figures, 3).tolist(), strict=True)))
    return rows


def _near(axis: Floats, low: float, high: float, margin: float) -> slice:
    first, last = np.searchsorted(axis, [low - margin, high + margin]).tolist()
    return slice(max(first - 1, 0), last + 1)
