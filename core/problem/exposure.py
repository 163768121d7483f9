"""What the wind gives at each position, and what wakes would take from it, in each direction."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints
from core.physics.local_wind import is_even
from core.problem.background import background_sums
from core.problem.local_curves import LocalCurves
from core.problem.loss_curves import STEPS, LossCurves, LossRows
from core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Exposure:
    """Each position's loss curves. In direction d, a turbine at a place p whose neighbours' squared
    deficits add up to s loses

        factor[p, d] · (L(background[p, d] + s) − L(background[p, d])),  L being curve row[p, d].

    In an even wind with no other turbines, all the positions are one place."""

    rows: LossRows
    place: Ints  # [position]
    row: Ints  # [place, direction], as are the next two.
    factor: Floats
    background: Floats  # The squared deficits that the other turbines leave.
    unwaked_kw: Floats  # [place]: the power in no wake at all.
    is_even: bool  # Whether each direction has its own row and every factor is 1, which is quicker.

    @classmethod
    def even(cls, curves: LossCurves, size: int) -> "Exposure":
        row = np.arange(len(curves.from_deg), dtype=np.uint16)[None]
        factor, background = np.ones(row.shape, np.float32), np.zeros(row.shape, np.float32)
        place = np.zeros(size, dtype=np.uint32)
        return cls(curves, place, row, factor, background, np.full(1, curves.wake_free_kw), True)

    @classmethod
    def of(cls, scenario: Scenario, curves: LossCurves, points: Floats) -> "Exposure":
        even = cls.even(curves, len(points))
        sums = background_sums(scenario, curves, points) if len(points) else None
        if not len(points) or (sums is None and is_even(scenario)):
            return even
        rows, at = even.rows, even.place
        row, factor, unwaked_kw = even.row[at], even.factor[at], even.unwaked_kw[at]
        if not is_even(scenario):
            local = LocalCurves.of(scenario, curves)
            rows, (row, factor, unwaked_kw) = local.rows, local.at(scenario, points)
        background = even.background[at]
        if sums is not None:
            # Only from one of a curve's own steps does its concave minorant stay below it.
            background[:] = (np.round(np.sqrt(sums.clip(0, 1)) * STEPS) / STEPS) ** 2
        place = np.arange(len(points), dtype=np.uint32)
        return cls(rows, place, row, factor, background, unwaked_kw, is_even(scenario))

    def restricted(self, cells: Ints) -> "Exposure":
        """Of these positions only. It shares this one's arrays."""
        fewer = replace(self, place=self.place[cells])
        vars(fewer).update(background_kw=self.background_kw, blowing=self.blowing)
        return fewer

    @cached_property
    def background_kw(self) -> Floats:
        """[place]: what the other turbines take from a turbine that stands alone."""
        return (self.factor * self.rows.loss(self.row, self.background)).sum(axis=1)

    @cached_property
    def blowing(self) -> Ints:
        """The directions in which a wake can cost anything."""
        return np.flatnonzero((self.factor * self.rows.loss_kw[self.row, -1] > 0).any(axis=0))

    @cached_property
    def lone_kw(self) -> Floats:
        """[position]: the power of a turbine that has none of its own farm beside it."""
        return np.maximum(self.unwaked_kw - self.background_kw, 0)[self.place]

    def loss_kw(
        self, cells: Ints | int, direction: Ints | int, s: Floats | float, concave: bool = False
    ) -> Floats:
        """What turbines on these cells lose in these directions, on top of the background, to
        squared deficits that add up to s. `concave` gives a concave curve below that one."""
        at = self.place[cells], direction
        row, before = self.row[at], self.background[at].astype(np.float64)
        loss = self.rows.concave_loss if concave else self.rows.loss
        return self.factor[at] * (
            loss(row, before + s) - (loss(row, before) if before.any() else 0)
        )

    def linear_loss_kw(self, cells: Ints, direction: Ints, square: Floats) -> Floats:
        """What each would lose to one wake, were that the only one."""
        if self.is_even:
            return self.rows.loss(direction, square)
        at = self.place[cells], direction
        return self.factor[at] * self.rows.loss(self.row[at], square)
