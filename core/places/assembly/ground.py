"""Fetched heights as a scenario's terrain: thinned, and with the sea's floor left out."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats
from core.formats.maps.common.projection import to_lon_lat
from core.places.land import MARGIN_M, Land
from core.places.services.heights import Heights
from core.scenario import Terrain

_FINEST_M = 50
_NODES = 12_000
_SHALLOW_M = -10  # No polder lies lower, and a sea that is no deeper does the wind no harm.


def terrain(
    land: Land, heights: Heights, sea: BaseGeometry, homes: Floats, scale: float
) -> tuple[Terrain, list[str]]:
    """The ground round the land, and notes. `scale` multiplies the number of nodes."""
    low, high = np.reshape(land.shape.bounds, (2, 2)) + np.array([[-MARGIN_M], [MARGIN_M]])
    step_m = max(_FINEST_M, 5 * math.ceil(math.sqrt(np.prod(high - low) / scale / _NODES) / 5))
    x_m, y_m = (
        step_m * np.arange(math.ceil(first / step_m), math.floor(last / step_m) + 1)
        for first, last in zip(low, high, strict=True)
    )
    east, north = (axis.ravel() for axis in np.meshgrid(x_m, y_m))
    metres = heights.at(to_lon_lat(np.column_stack([east, north]), land.crs))
    metres[shapely.contains_xy(sea, east, north)] = 0
    notes = []
    # Height alone cannot tell the sea from low land, but nobody lives on the sea's floor.
    is_lived_on = len(homes) and (heights.at(to_lon_lat(homes, land.crs)) < _SHALLOW_M).mean() > 0.2
    if metres.min() < _SHALLOW_M and not is_lived_on:
        if (metres[shapely.contains_xy(land.shape, east, north)] < _SHALLOW_M).any():
            notes.append(
                "Some of the land lies well below sea level. It is taken as the sea's surface, "
                "but is not kept clear: if it is sea, draw it off limits."
            )
        metres = np.maximum(metres, 0)
    grid = {"x_m": x_m.tolist(), "y_m": y_m.tolist()}
    grid["height_m"] = np.maximum(metres, -500).round().reshape(len(y_m), len(x_m))
    return Terrain.from_dict(grid | {"source": f"Terrain Tiles, Mapzen, every {step_m} m"}), notes
