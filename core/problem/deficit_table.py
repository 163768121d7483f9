"""The deficit table: the squared deficit that each candidate leaves at each other one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints, expand_ranges
from core.physics.flow import speed_ratios
from core.physics.geometry import hits
from core.problem.loss_curves import LossCurves

_PAIRS_AT_ONCE = 40_000

_Block = tuple[Ints, Ints, Floats]  # The pair, direction and square of each entry.


@dataclass(frozen=True, eq=False)
class DeficitTable:
    """q[j, i, d]: the squared deficit that source j leaves at target i in direction d, sparsely.

    Source j and target i have the entries from starts[j · size + i] up to the next start."""

    size: int
    starts: Ints
    direction: Ints
    square: Floats
    # Whether j wakes i from each direction exactly as i wakes j from the opposite one, as it does
    # with one type of turbine in an even wind. The search is quicker if so.
    is_mirrored: bool

    @classmethod
    def of(
        cls, points: Floats, curves: LossCurves, speed_up: Floats | None = None
    ) -> "DeficitTable":
        """`speed_up` is by point and direction, where the free speed varies. A deficit is always
        a share of its target's free speed."""

        def block(rows: slice) -> _Block:
            found = hits(points[rows], points, curves.from_deg, curves.reach)
            square = curves.squares(found.down_m, found.across_m)
            if speed_up is not None:
                square *= speed_ratios(curves.law, found, speed_up[rows], speed_up) ** 2
            return found.pair, found.direction, square

        is_mirrored = speed_up is None or curves.law.scales_downwind
        return cls.from_blocks(len(points), block, is_mirrored)

    @staticmethod
    def entries_per_pair(points: Floats, curves: LossCurves) -> float:
        """Estimated from a few sources, to tell the table's memory before building it."""
        sources = points[:: max(1, len(points) // 8)]
        found = hits(sources, points, curves.from_deg, curves.reach)
        return len(found.pair) / max(len(sources) * len(points), 1)

    def between(self, sources: Ints, targets: Ints) -> tuple[Ints, Ints, Ints, Floats]:
        """(source, target, direction, square) of every entry; the first two index the arguments."""
        pairs = (sources[:, None].astype(np.int64) * self.size + targets).ravel()
        first = self.starts[pairs]
        counts = self.starts[pairs + 1] - first
        entries = expand_ranges(first, counts)
        source, target = np.divmod(np.repeat(np.arange(len(pairs)), counts), len(targets))
        return source, target, self.direction[entries], self.square[entries]

    def restricted(self, cells: Ints) -> "DeficitTable":
        def block(rows: slice) -> _Block:
            source, target, direction, square = self.between(cells[rows], cells)
            return source * len(cells) + target, direction, square

        return DeficitTable.from_blocks(len(cells), block, self.is_mirrored)

    @classmethod
    def from_blocks(
        cls, size: int, block: Callable[[slice], _Block], is_mirrored: bool
    ) -> "DeficitTable":
        """From `block`, which gives the entries of a few sources at a time, to bound the memory."""
        starts = np.zeros(size * size + 1, dtype=np.int32)
        directions, squares = [np.empty(0, np.int16)], [np.empty(0, np.float32)]
        rows = max(1, _PAIRS_AT_ONCE // max(size, 1))
        for first in range(0, size, rows):
            pair, direction, square = block(slice(first, first + rows))
            counts = np.bincount(pair, minlength=min(rows, size - first) * size)
            at = first * size
            starts[at + 1 : at + 1 + len(counts)] = starts[at] + np.cumsum(counts)
            directions.append(direction.astype(np.int16))
            squares.append(square.astype(np.float32))
        return cls(size, starts, np.concatenate(directions), np.concatenate(squares), is_mirrored)
