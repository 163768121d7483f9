"""What wakes cost among a set of positions, under both ways of adding them up."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints, Points, as_points, sum_by
from core.physics.superposition import Superposition
from core.problem.deficit_table import DeficitTable
from core.problem.loss_curves import LossCurves
from core.scenario import Scenario

_PAIRS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class Wakes:
    """The wake-free power at each of some positions, and what turbines there cost each other."""

    curves: LossCurves
    # Each position's wake-free power, and its loss to any wakes, are the curves' times this.
    yield_factor: Floats
    make_table: Callable[[], DeficitTable]

    @classmethod
    def of(cls, points: Floats, curves: LossCurves) -> "Wakes":
        return cls(curves, np.ones(len(points)), lambda: DeficitTable.of(points, curves))

    def restricted(self, cells: Ints) -> "Wakes":
        """Among these positions only."""
        return Wakes(self.curves, self.yield_factor[cells], lambda: self.table.restricted(cells))

    @cached_property
    def table(self) -> DeficitTable:
        return self.make_table()

    @cached_property
    def wake_free_kw(self) -> Floats:
        return self.curves.wake_free_kw * self.yield_factor

    def sums(self, sources: Ints, targets: Ints) -> Floats:
        """s[target, direction]: the squared deficits that the sources leave, added up."""
        _, target, direction, square = self.table.between(sources, targets)
        width = len(self.curves.from_deg)
        return sum_by(target * width + direction, square, len(targets) * width).reshape(
            len(targets), width
        )

    def loss_to_sums_kw(self, cells: Ints | int, sums: Floats, concave: bool = False) -> Floats:
        """What turbines on these cells lose to each row of sums of squares, by direction."""
        loss = self.curves.concave_loss if concave else self.curves.loss
        return self.yield_factor[cells] * loss(np.arange(sums.shape[1]), sums).sum(axis=1)

    def losses_kw(self, cells: Ints, superposition: Superposition) -> Floats:
        """What each of these turbines loses to the others: the paper's eq. 4, or eq. 2 and 3."""
        if superposition == "squares":
            return self.loss_to_sums_kw(cells, self.sums(cells, cells))
        _, target, direction, square = self.table.between(cells, cells)
        alone_kw = self.curves.loss(direction, square)
        return self.yield_factor[cells] * sum_by(target, alone_kw, len(cells))

    def power_kw(self, cells: Ints, superposition: Superposition) -> float:
        return float((self.wake_free_kw[cells] - self.losses_kw(cells, superposition)).sum())

    @cached_property
    def cost_kw(self) -> Floats:
        """c[j, i]: what a turbine at i loses to one at j alone."""
        return self._costs()

    @cached_property
    def pair_kw(self) -> Floats:
        """c[j, i] + c[i, j]: what the two cost each other."""
        cost = self._costs()
        cost += cost.T
        return cost

    def _costs(self) -> Floats:
        table = self.table
        cost: Floats = np.zeros(table.size**2, dtype=np.float32)
        for first in range(0, len(cost), _PAIRS_AT_ONCE):
            starts = table.starts[first : first + _PAIRS_AT_ONCE + 1]
            span, counts = slice(starts[0], starts[-1]), np.diff(starts)
            loss = self.curves.loss(table.direction[span], table.square[span])
            pair = np.repeat(np.arange(len(counts)), counts)
            cost[first : first + len(counts)] = sum_by(pair, loss, len(counts))
        cost = cost.reshape(table.size, table.size)
        cost *= self.yield_factor
        return cost


def predicted_kw(scenario: Scenario, layout: Points) -> dict[Superposition, float]:
    """Any layout's power as the models see it. The two figures share one table, so their
    difference is the fault of linear wakes alone."""
    points = as_points(layout)
    wakes, cells = Wakes.of(points, LossCurves.of(scenario)), np.arange(len(points))
    return {"linear": wakes.power_kw(cells, "linear"), "squares": wakes.power_kw(cells, "squares")}
