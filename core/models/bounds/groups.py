"""A bound, and often the best layout, where the candidates fall into groups with nothing between.

With no wake, spacing or limit from one group to another, a layout's power is the sum of its
groups'. Each group's layouts are all tried, a count at a time, and dynamic programming shares the
turbines out. A count that has not been tried stands at a ceiling, so every round gives a bound.
"""

import time
from collections.abc import Sequence

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.problem.constraints import SHARE_TOLERANCE
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent
from core.solving.run import part_way

_TIME_SHARE = 0.3
# The most layouts times cells that a group may hold, and the numbers worked on at a time.
_MOST_FLAGS, _AT_ONCE = 5_000_000, 250_000
_MOST_WAKES = 2_000_000


def prove_by_groups(best: Incumbent) -> None:
    """Leaves a tiny problem to its model's own solver."""
    problem, deadline = best.problem, part_way(best.deadline, _TIME_SHARE)
    if problem.constraints.is_tiny or not best.open:
        return
    groups = [Group(problem, cells) for cells in independent_groups(problem)]
    while len(groups) > 1 and best.open and time.monotonic() < deadline:
        bound_kw, counts = share_out([group.ceilings_kw() for group in groups], problem.count)
        shares = list(zip(groups, counts, strict=True))
        untried = [group for group, count in shares if count not in group.best]
        if not untried:
            best.offer(np.concatenate([group.best[count][1] for group, count in shares]), "search")
        best.prove(bound_kw)
        if not sum(group.try_one_more(deadline) for group in untried):
            return


def independent_groups(problem: Problem) -> list[Ints]:
    """The candidates, split as far as they can be. If the limits alone tie them all together, they
    are split all the same: holding each group to the limits by itself still gives a bound."""
    constraints, wakes = problem.constraints, problem.wakes
    linked = (wakes.pair_kw > 0) | constraints.conflict
    if len(groups := _connected(linked)) == 1:
        return groups
    if problem.superposition == "squares":  # Wakes that cost nothing alone may add up to a loss.
        every = np.arange(problem.size)
        for cell in every:
            _, target, direction, _ = wakes.table.between(every[[cell]], every)
            reached = target[np.isin(direction, wakes.exposure.blowing)]
            linked[cell, reached] = linked[reached, cell] = True
    apart = _connected(linked)
    for shares in constraints.shares.T:
        users = np.flatnonzero((shares > 0) & (shares <= 1 + SHARE_TOLERANCE))
        linked[users[:1], users] = linked[users, users[:1]] = True
    return groups if len(groups := _connected(linked)) > 1 else apart


def share_out(powers_kw: Sequence[Floats], count: int) -> tuple[float, list[int]]:
    """The most power from `count` turbines, and each group's count, given each group's power by
    its count."""
    totals, choices = np.append(0.0, np.full(count, -np.inf)), []
    for power_kw in powers_kw:
        left = np.arange(count + 1) - np.arange(len(power_kw))[:, None]
        options = np.where(left >= 0, totals[left.clip(0)] + power_kw[:, None], -np.inf)
        totals = options.max(axis=0)
        choices.append(options.argmax(axis=0))
    counts: list[int] = []
    for choice in reversed(choices):
        counts.append(int(choice[count - sum(counts)]))
    return float(totals[count]), counts[::-1]


class Group:
    """One group's best layout for each count that has been tried, from its pins upwards."""

    def __init__(self, problem: Problem, cells: Ints) -> None:
        self._problem, self._cells = problem, cells
        self._layouts: Flags = (cells < problem.pins)[None]  # All those of the last count tried.
        self._pins = self._count = int(self._layouts.sum())
        pins = cells[: self._pins]
        self.best: dict[int, tuple[float, Ints]] = {self._count: (0.0, pins)}
        if self._pins:
            self.best[self._count] = problem.power_kw(pins), pins

    def ceilings_kw(self) -> Floats:
        """By count, the best power or a limit above it; −∞ where there is no layout."""
        most = min(len(self._cells), self._problem.count) if len(self._layouts) else self._count
        power_kw = np.full(most + 1, -np.inf)
        for count, (best_kw, _) in self.best.items():
            power_kw[count] = best_kw
        # Taking a turbine away costs the rest nothing, so the mean power never rises with count.
        each_kw = float(self._problem.wake_free_kw[self._cells].max())
        if self._count and not self._pins:
            each_kw = power_kw[self._count] / self._count
        power_kw[self._count :] = power_kw[self._count] + each_kw * np.arange(
            most + 1 - self._count
        )
        return power_kw

    def try_one_more(self, deadline: float) -> bool:
        """Tries every layout with one more turbine; false if there are too many for that."""
        size, width = len(self._cells), len(self._problem.wakes.exposure.blowing)
        if size * size * width > _MOST_WAKES or (layouts := self._extended()) is None:
            return False
        if len(layouts):
            squares, powers_kw = self._squares(), []
            step = max(1, _AT_ONCE // max(size * width, 1))
            for first in range(0, len(layouts), step):
                if time.monotonic() > deadline:
                    return False
                powers_kw.append(self._powers_kw(layouts[first : first + step], squares))
            power_kw = np.concatenate(powers_kw)
            self._count += 1
            self.best[self._count] = float(power_kw.max()), self._cells[layouts[power_kw.argmax()]]
        self._layouts = layouts
        return True

    def _extended(self) -> Flags | None:
        """Each layout with each later cell that may join it; None if they are too many."""
        constraints, cells, size = self._problem.constraints, self._cells, len(self._cells)
        barred = constraints.conflict[np.ix_(cells, cells)] | np.tri(size, dtype=bool)
        layout, cell = np.nonzero(self._layouts.astype(np.float32) @ barred.astype(np.float32) == 0)
        if len(layout) * size > _MOST_FLAGS:
            return None
        layouts = self._layouts[layout]
        layouts[np.arange(len(layout)), cell] = True
        for shares in constraints.shares[cells].T:
            layouts = layouts[np.einsum("lc,c->l", layouts, shares) <= 1 + SHARE_TOLERANCE]
        return layouts

    def _squares(self) -> Floats:
        """q[source, target, direction], for the directions that the wind comes from."""
        wakes, size = self._problem.wakes, len(self._cells)
        source, target, direction, square = wakes.table.between(self._cells, self._cells)
        felt = np.isin(direction, wakes.exposure.blowing)
        column = np.searchsorted(wakes.exposure.blowing, direction[felt])
        squares = np.zeros((size, size, len(wakes.exposure.blowing)))
        squares[source[felt], target[felt], column] = square[felt]
        return squares

    def _powers_kw(self, layouts: Flags, squares: Floats) -> Floats:
        wakes, cells, chosen = self._problem.wakes, self._cells, layouts.astype(np.float64)
        if self._problem.superposition == "linear":
            loss_kw = chosen @ wakes.pair_kw[np.ix_(cells, cells)] / 2
        else:
            sums = np.tensordot(chosen, squares, 1)
            loss_kw = wakes.exposure.loss_kw(cells[:, None], wakes.exposure.blowing, sums).sum(2)
        return np.asarray((chosen * (wakes.wake_free_kw[cells] - loss_kw)).sum(axis=1))


def _connected(linked: Flags) -> list[Ints]:
    groups: list[Ints] = []
    unseen = np.ones(len(linked), dtype=bool)
    while unseen.any():
        before, edge = unseen.copy(), np.flatnonzero(unseen)[:1]
        while len(edge):
            unseen[edge] = False
            edge = np.flatnonzero(linked[edge].any(axis=0) & unseen)
        groups.append(np.flatnonzero(before & ~unseen))
    return groups
