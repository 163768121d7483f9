"""What wakes cost among a set of positions, under both ways of adding them up."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints, Points, as_points, sum_by
from core.physics.local_wind import speed_up_grid, speed_ups
from core.physics.superposition import Superposition
from core.problem.deficit_table import DeficitTable
from core.problem.exposure import Exposure
from core.problem.loss_curves import LossCurves
from core.scenario import Scenario

_PAIRS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class Wakes:
    """The wake-free power at each of some positions, and what turbines there cost each other."""

    curves: LossCurves
    make_exposure: Callable[[], Exposure]
    make_table: Callable[[], DeficitTable]

    @classmethod
    def of(cls, points: Floats, curves: LossCurves) -> "Wakes":
        """In an even wind, with no other turbines."""
        size = len(points)
        return cls(
            curves, lambda: Exposure.even(curves, size), lambda: DeficitTable.of(points, curves)
        )

    @classmethod
    def on_site(cls, scenario: Scenario, points: Floats) -> "Wakes":
        """In the wind that each point has, behind the site's other turbines."""
        curves = LossCurves.of(scenario)

        def table() -> DeficitTable:
            varies = speed_up_grid(scenario) is not None and len(points) > 0
            speed_up = speed_ups(scenario, points, curves.from_deg) if varies else None
            return DeficitTable.of(points, curves, speed_up)

        return cls(curves, lambda: Exposure.of(scenario, curves, points), table)

    @staticmethod
    def key(scenario: Scenario) -> object:
        """All that `on_site` reads of a scenario."""
        site = scenario.site
        ground = speed_up_grid(scenario), site.other_turbines, site.air_density
        return scenario.turbine, scenario.wind, scenario.wake, ground

    def restricted(self, cells: Ints) -> "Wakes":
        """Among these positions only."""
        return Wakes(
            self.curves,
            lambda: self.exposure.restricted(cells),
            lambda: self.table.restricted(cells),
        )

    @cached_property
    def exposure(self) -> Exposure:
        return self.make_exposure()

    @cached_property
    def table(self) -> DeficitTable:
        return self.make_table()

    @property
    def wake_free_kw(self) -> Floats:
        """In no wake of our own turbines: what the other turbines take is already taken off."""
        return self.exposure.lone_kw

    def sums(self, sources: Ints, targets: Ints) -> Floats:
        """s[target, direction]: the squared deficits that the sources leave, added up."""
        _, target, direction, square = self.table.between(sources, targets)
        width = len(self.curves.from_deg)
        return sum_by(target * width + direction, square, len(targets) * width).reshape(
            len(targets), width
        )

    def loss_to_sums_kw(self, cells: Ints | int, sums: Floats, concave: bool = False) -> Floats:
        """What turbines on these cells lose to each row of sums of squares, by direction."""
        column, directions = np.reshape(cells, (-1, 1)), np.arange(sums.shape[1])
        return self.exposure.loss_kw(column, directions, sums, concave).sum(axis=1)

    def losses_kw(self, cells: Ints, superposition: Superposition) -> Floats:
        """What each of these turbines loses to the others: the paper's eq. 4, or eq. 2 and 3."""
        if superposition == "squares":
            return self.loss_to_sums_kw(cells, self.sums(cells, cells))
        _, target, direction, square = self.table.between(cells, cells)
        alone_kw = self.exposure.linear_loss_kw(cells[target], direction, square)
        return sum_by(target, alone_kw, len(cells))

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
            pair = np.repeat(np.arange(len(counts)), counts)
            target = np.repeat((first + np.arange(len(counts))) % table.size, counts)
            loss = self.exposure.linear_loss_kw(target, table.direction[span], table.square[span])
            cost[first : first + len(counts)] = sum_by(pair, loss, len(counts))
        return cost.reshape(table.size, table.size)


def predicted_kw(scenario: Scenario, layout: Points) -> dict[Superposition, float]:
    """Any layout's power as the models see it. The two figures share one table, so their
    difference is the fault of linear wakes alone."""
    points = as_points(layout)
    wakes, cells = Wakes.on_site(scenario, points), np.arange(len(points))
    return {"linear": wakes.power_kw(cells, "linear"), "squares": wakes.power_kw(cells, "squares")}
