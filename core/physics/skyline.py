"""The compiled loop that finds how high the ground stands between an eye and what it looks at."""

import math

import numpy as np

from core.arrays import Floats
from core.compiled import inlined, kernel

# Besides each line of the grid, for wide cells and the earth's curve. They crowd near the eye.
_MORE_STEPS = 40


@inlined
def _bracket(axis: Floats, at: float) -> tuple[int, int, float]:
    high = min(int(np.searchsorted(axis, at)), len(axis) - 1)
    low = max(high - 1, 0)
    return low, high, min((at - axis[low]) / (axis[high] - axis[low]), 1.0) if high else 0.0


@kernel
def ground_slopes(
    x_m: Floats,
    y_m: Floats,
    heights: Floats,
    eye: Floats,
    targets: Floats,
    earth_radius_m: float,
    slopes: Floats,
) -> None:
    """Sets slopes[target] to the tangent of the ground's highest elevation on the way to it, as
    seen from `eye`, which is x, y and a height."""
    for target in range(len(targets)):
        east, north = targets[target, 0] - eye[0], targets[target, 1] - eye[1]
        far_m, most = max(math.sqrt(east * east + north * north), 1e-9), -math.inf
        column = np.searchsorted(x_m, min(eye[0], eye[0] + east))
        row = np.searchsorted(y_m, min(eye[1], eye[1] + north))
        columns = np.searchsorted(x_m, max(eye[0], eye[0] + east)) - column
        rows = np.searchsorted(y_m, max(eye[1], eye[1] + north)) - row
        for step in range(columns + rows + _MORE_STEPS):
            if step < columns:
                part = (x_m[column + step] - eye[0]) / east
            elif step < columns + rows:
                part = (y_m[row + step - columns] - eye[1]) / north
            else:
                part = ((step - columns - rows + 1) / _MORE_STEPS) ** 3
            if part <= 0:
                continue
            left, right, u = _bracket(x_m, eye[0] + part * east)
            below, above, v = _bracket(y_m, eye[1] + part * north)
            ground_m = (1 - v) * ((1 - u) * heights[below, left] + u * heights[below, right])
            ground_m += v * ((1 - u) * heights[above, left] + u * heights[above, right])
            away_m = part * far_m
            most = max(most, (ground_m - eye[2]) / away_m - away_m / (2 * earth_radius_m))
        slopes[target] = most
