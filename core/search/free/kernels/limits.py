"""Compiled look-ups of the home limits' tables."""

import math

import numpy as np

from core.arrays import Floats
from core.compiled import lean_helper
from core.search.free.limit_tables import Rules

ONE = np.uint32(1)  # Unsigned, which spares an index the check for a negative one.


@lean_helper
def read_curve(curves: Floats, row: int | np.uint32, square: float) -> float:
    """One row's curve at this value. It is linear in equal steps of √square, from 0 to 1."""
    at = math.sqrt(min(abs(square), 0.999999)) * (curves.shape[1] - 1)
    step = np.uint32(at)
    low = curves[row, step]
    return low + (at - step) * (curves[row, step + ONE] - low)


@lean_helper
def share_at(rules: Rules, row: int, x: float, y: float) -> float:
    """How much of one home's limit a turbine at this point uses."""
    east, north, table = x - rules.homes[row, 0], y - rules.homes[row, 1], rules.table[row]
    far = math.sqrt(east * east + north * north) / rules.reach_m[row]
    if row < rules.radial_rows:
        return rules.per_dose[row] * read_curve(rules.radial, table, far)
    doses, upward = rules.polar, north / (abs(east) + abs(north) + 1e-9)
    u = (1 - upward if east >= 0 else 3 + upward) * 0.2499999 * (doses.shape[1] - 1)
    v = math.sqrt(min(far, 0.999999)) * (doses.shape[2] - 1)
    i, j = np.uint32(u), np.uint32(v)
    left = doses[table, i, j] + (v - j) * (doses[table, i, j + ONE] - doses[table, i, j])
    right = doses[table, i + ONE, j]
    right += (v - j) * (doses[table, i + ONE, j + ONE] - right)
    return rules.per_dose[row] * (left + (u - i) * (right - left))


@lean_helper
def add_load(rules: Rules, x: float, y: float, sign: float, before: Floats, after: Floats) -> float:
    """Counts a turbine in or out of each home's load; returns the loads' excess over the limit."""
    excess = 0.0
    for home in range(len(before)):
        after[home] = before[home] + sign * share_at(rules, home, x, y)
        excess += max(after[home] - 1, 0.0)
    return excess
