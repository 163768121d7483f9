"""A loss curve in whole numbers, for SOM1: never above the curve, and on it where that is asked."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.problem.exposure import Exposure

# The windiest cell's wake-free power, and a squared deficit of 1, in the solver's whole units.
POWER_UNITS = 100_000_000
SQUARE_UNITS = 1_000_000_000

# A curve this close to its concave minorant, as a share of that power, needs no step there.
_CLOSE = 1e-7
_ROUGHLY = 0.02


@dataclass(frozen=True)
class Chords:
    """With turbines on the sources for which x is 1, the loss is at least

        the minimum over m of  intercepts[m] + slopes[m]·x,

    which follows the curve's concave minorant; and, where the curve rises above that minorant,
    at least `loss` for each (threshold, loss) of `steps` with weights·x ≥ threshold."""

    intercepts: list[int]
    slopes: list[list[int]]
    weights: list[int]
    steps: list[tuple[int, int]]
    top: int

    @classmethod
    def of(
        cls,
        exposure: Exposure,
        cell: int,
        direction: int,
        scale: float,
        base: float,
        squares: Floats,
        most_on: int,
        count: int,
        exact: Collection[tuple[bool, ...]],
    ) -> "Chords":
        """The chords of a cell's curve in one direction, times `scale` units a kW.

        `base` is what pinned turbines add to the sum, at most `most_on` of the sources are chosen,
        about `count` chords are wanted, and `exact` lists choices to be exact at."""
        chosen = np.array(list(exact), dtype=np.float64).reshape(-1, len(squares))
        spread = _spread(squares, most_on, count)
        knots = np.unique(np.concatenate([spread, chosen @ squares]))
        knots = knots[np.diff(knots, prepend=-1) > 1e-13]
        concave = scale * exposure.loss_kw(cell, direction, base + knots, concave=True)
        top = scale * float(exposure.loss_kw(cell, direction, base + knots[-1]))
        slopes = np.maximum(np.diff(concave) / np.diff(knots), 0)

        weights = whole(squares * SQUARE_UNITS)
        thresholds = np.concatenate([whole(chosen @ weights), whole(spread * SQUARE_UNITS)])
        thresholds[len(exact) :] = np.maximum(thresholds[len(exact) :] - len(squares), 0)
        at = base + thresholds / SQUARE_UNITS
        losses = scale * exposure.loss_kw(cell, direction, at)
        above = losses - scale * exposure.loss_kw(cell, direction, at, concave=True)
        above[len(exact) :] -= _ROUGHLY * losses[len(exact) :]
        needed = above > _CLOSE * POWER_UNITS
        return cls(
            intercepts=whole(np.maximum(concave[:-1] - slopes * knots[:-1], 0)).tolist(),
            slopes=whole(np.minimum(np.outer(slopes, squares), top)).tolist(),
            weights=weights.tolist(),
            steps=sorted(
                {*zip(thresholds[needed].tolist(), whole(losses[needed]).tolist(), strict=True)}
            ),
            top=int(top) + 1,
        )


def whole(values: Floats) -> Ints:
    """Rounded down, which keeps the solver's bound valid."""
    return np.floor(values).astype(np.int64)


def _spread(squares: Floats, most_on: int, count: int) -> Floats:
    """Every sum that can occur if there are few; else steps of equal ratio from the least to the
    most, which keeps the chords equally close to a curve that starts as √s."""
    if 2 ** len(squares) <= count + 1:
        sums = np.zeros(1)
        for square in squares:
            sums = np.append(sums, sums + square)
        return sums
    most = np.sort(squares)[-most_on:].sum()
    return np.append(0, np.geomspace(max(squares.min(), 1e-5 * most), most, count))
