"""The slowed wind behind each turbine, as a layer to go under a site map."""

import math
from typing import Any

import numpy as np

from core.arrays import Floats, Points
from core.charts.parts.map_geometry import Bounds
from core.charts.parts.style import faded
from core.physics.flow import speeds_at_ms, turbine_speeds_ms
from core.physics.local_wind import is_even, speed_ups
from core.scenario import Scenario

_WAKE = "#6A5ACD"
_PIXELS = 34_000
_WIDEST = 1.9  # A map's width over its height, on a large screen.
_PAIRS = 1_200_000  # Of a turbine and a pixel: a large farm gets a coarser picture.
_SLOWEST = 0.6  # The colours run from this share of the free wind up to all of it.


def wake_layer(
    scenario: Scenario, layout: Points, bounds: Bounds, from_deg: float, speed_ms: float
) -> dict[str, Any]:
    """A heat map of wind speed. It reaches past `bounds`, as a map does on a wide screen."""
    low, high = np.reshape(bounds, (2, 2))
    width_m, height_m = high - low
    beyond = np.array([max(0.1 * width_m, (_WIDEST * height_m - width_m) / 2), 0.12 * height_m])
    if scenario.wake.model == "turbopark":  # Its wakes reach the top of a phone's tall map.
        beyond[1] = max(beyond[1], (1.3 * width_m - height_m) / 2)
    low, high = low - beyond, high + beyond
    pixels = min(
        _PIXELS, max(_PAIRS / max(len(layout) + len(scenario.site.other_turbines), 1), 8000)
    )
    step_m = math.sqrt(np.prod(high - low) / pixels)
    east, north = np.meshgrid(*(np.arange(a, b, step_m) for a, b in zip(low, high, strict=True)))
    points = np.column_stack([east.ravel(), north.ravel()])
    speeds = speeds_at_ms(scenario, layout, points, from_deg, speed_ms)
    free, unit, hover = speed_ms, "Wind<br>m/s", "Wind here: about %{z:.1f} m/s"
    if not is_even(scenario):  # Or a sheltered valley would look like a wake.
        free_ms = speed_ms * speed_ups(scenario, points, np.array([float(from_deg)]))[:, 0]
        speeds, free = 100 * speeds / free_ms, 100
        unit, hover = "Wind left<br>%", "Wakes leave about %{z:.0f} % of the wind here"
    speeds = speeds.reshape(east.shape)
    return {
        "type": "heatmap",
        "z": _softened(_softened(speeds).T).T.astype(np.float32),
        "x0": low[0],
        "y0": low[1],
        "dx": step_m,
        "dy": step_m,
        "zmin": _SLOWEST * free,
        "zmax": free,
        "zsmooth": "fast",
        "colorscale": [(0, _WAKE), (0.75, faded(_WAKE, 0.34)), (1, faded(_WAKE, 0))],
        "colorbar": {
            "title": {"text": unit, "font": {"size": 11}},
            "thickness": 8,
            "len": 0.55,
            "x": 1,
            "xpad": 4,
            "outlinewidth": 0,
            "nticks": 4,
        },
        "hovertemplate": f"{hover}<extra></extra>",
    }


def wake_columns(
    scenario: Scenario, layout: Points, from_deg: float, speed_ms: float
) -> list[dict[str, float]]:
    """The wind speed at each turbine, as one more column for the map's table."""
    speeds = turbine_speeds_ms(scenario, layout, from_deg, speed_ms)
    return [{"Wind it sees, as drawn (m/s)": round(speed, 1)} for speed in speeds.tolist()]


def _softened(grid: Floats) -> Floats:
    """Blends each row with its neighbours: a sharp-edged wake would be drawn as a staircase."""
    padded = np.pad(grid, ((1, 1), (0, 0)), mode="edge")
    return (padded[:-2] + 2 * grid + padded[2:]) / 4
