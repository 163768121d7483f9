"""Compiled look-ups of the wind and the other turbines' wakes at a place."""

import numpy as np

from core.arrays import Floats, Ints
from core.compiled import lean_helper
from core.search.free.kernels.limits import ONE
from core.search.free.local_tables import Raster


@lean_helper
def _cell(raster: Raster, x: float, y: float) -> tuple[np.uint32, np.uint32, float, float]:
    """The node to the south-west of a point, and how far the point is towards the next ones."""
    columns, rows, _ = raster.values.shape
    u = min(max((x - raster.west) * raster.columns_per_m, 0.0), columns - 1.000001)
    v = min(max((y - raster.south) * raster.rows_per_m, 0.0), rows - 1.000001)
    return np.uint32(u), np.uint32(v), u - int(u), v - int(v)


@lean_helper
def read_value(raster: Raster, x: float, y: float) -> float:
    """A raster's first channel at a point."""
    (i, j, u, v), values = _cell(raster, x, y), raster.values
    west = values[i, j, 0] + v * (values[i, j + ONE, 0] - values[i, j, 0])
    east = values[i + ONE, j, 0] + v * (values[i + ONE, j + ONE, 0] - values[i + ONE, j, 0])
    return west + u * (east - west)


@lean_helper
def read_channels(raster: Raster, x: float, y: float, channel: Ints, into: Floats) -> None:
    """These channels of a raster at a point."""
    (i, j, u, v), values = _cell(raster, x, y), raster.values
    for d in range(len(channel)):
        c = channel[d]
        west = values[i, j, c] + v * (values[i, j + ONE, c] - values[i, j, c])
        east = values[i + ONE, j, c] + v * (values[i + ONE, j + ONE, c] - values[i + ONE, j, c])
        into[d] = west + u * (east - west)
