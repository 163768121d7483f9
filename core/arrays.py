"""Array and point types that the whole package shares."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

Layout = tuple[tuple[float, float], ...]
Points = Sequence[Sequence[float]] | Floats


def as_points(points: Points) -> Floats:
    """An (n, 2) array of east and north metres."""
    return np.asarray(points, dtype=np.float64).reshape(-1, 2)


def as_layout(points: Points) -> Layout:
    """Points as a tuple of (east, north) pairs, which can be hashed and compared."""
    return tuple((x, y) for x, y in as_points(points).tolist())


def distances_m(a: Floats, b: Floats) -> Floats:
    """The distance from each point of `a` (rows) to each point of `b` (columns)."""
    return np.hypot(a[:, :1] - b[:, 0], a[:, 1:] - b[:, 1])


def expand_ranges(first: Ints, counts: Ints) -> Ints:
    """The ranges first[i] … first[i] + counts[i] − 1, end to end."""
    return np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())


def sum_by(index: Ints, values: Floats, size: int = 0) -> Floats:
    """The values added up by their index, with at least `size` sums."""
    return np.bincount(index, values, size).astype(np.float64, copy=False)


def in_reading_order(layout: Points, spacing_m: float) -> Layout:
    """In rows from the north, each from the west. A row is under half a spacing deep."""
    rows: list[list[tuple[float, float]]] = []
    for x, y in sorted(as_layout(layout), key=lambda point: -point[1]):
        if not rows or rows[-1][0][1] - y > 0.49 * spacing_m:
            rows.append([])
        rows[-1].append((x, y))
    return tuple(point for row in rows for point in sorted(row))
