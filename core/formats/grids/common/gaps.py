"""Values for the places that a file has none for."""

import numpy as np
import shapely

from core.arrays import Floats, distances_m

_MOST_WEIGHED = 1000


def filled(values: Floats) -> Floats:
    """values[layer, y, x] with each gap closed from its rim inwards, by its neighbours' mean."""
    padded = np.ascontiguousarray(np.pad(np.nan_to_num(values), ((0, 0), (1, 1), (1, 1))))
    flat, width = padded.reshape(len(values), -1), padded.shape[2]
    is_gap = np.isnan(values).any(axis=0)
    known, wanted = np.pad(~is_gap, 1).ravel(), np.pad(is_gap, 1).ravel()
    steps, rim = np.array([[-1], [1], [-width], [width]]), np.flatnonzero(wanted)
    rim = rim[known[rim + steps].any(axis=0)]
    while len(rim):
        weights = known[rim + steps]
        flat[:, rim] = (flat[:, rim + steps] * weights).sum(axis=1) / weights.sum(axis=0)
        known[rim], wanted[rim] = True, False
        rim = np.unique((rim + steps)[wanted[rim + steps]])
    return padded[:, 1:-1, 1:-1]


def between(points: Floats, values: Floats, x: Floats, y: Floats) -> Floats:
    """values[point, layer] spread over a grid, as [layer, y, x]: weighted by the inverse square of
    the distance or, among very many points, the nearest one's."""
    rows = []
    tree = shapely.STRtree(shapely.points(points)) if len(points) > _MOST_WEIGHED else None
    for north in y:
        nodes = np.column_stack([x, np.full(len(x), north)])
        if tree:
            rows.append(values[tree.nearest(shapely.points(nodes))])
        else:
            weights = 1 / np.maximum(distances_m(nodes, points), 1e-4) ** 2
            rows.append(weights @ values / weights.sum(axis=1, keepdims=True))
    return np.array(rows).transpose(2, 0, 1)
