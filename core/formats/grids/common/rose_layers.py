"""A resource grid as a raster's layers: the ground; then each sector's share; its A; and its k."""

import math
from typing import Any

import numpy as np

from core.arrays import Floats
from core.scenario.grids import ResourceGrid

_gamma = np.vectorize(math.gamma, otypes=[float])


def tables(layers: Floats) -> dict[str, Any]:
    """The fields of a `ResourceGrid`, other than its axes."""
    share, a_ms, k = np.split(layers[1:], 3)
    from_deg = (np.arange(len(share)) * 360 / len(share)).round(6).tolist()
    return {"from_deg": from_deg, "share": share, "weibull_a": a_ms, "weibull_k": k}


def stacked(grid: ResourceGrid) -> Floats:
    """A scenario's grid as layers, on level ground."""
    share = grid.share.array
    return np.concatenate([0 * share[:1], share, grid.weibull_a.array, grid.weibull_k.array])


def ground_m(layers: Floats) -> Floats:
    return layers[:1]


def mean_speed_ms(layers: Floats) -> Floats:
    """As one layer."""
    share, a_ms, k = np.split(layers[1:], 3)
    weighted = share * a_ms * _gamma(1 + 1 / np.nan_to_num(k, nan=2))
    return weighted.sum(axis=0, keepdims=True) / share.sum(axis=0)
