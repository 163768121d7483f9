"""The limits on z[i], a cell's sum-of-squares power, that SOM2 and SOM3 are made of.

w is a lone turbine's power, and w[S] cell i's power with turbines on the set S. No cut forces z
below zero, so none punishes an empty cell.
"""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Ints
from core.models.cuts.chains import chain_kw
from core.models.solvers.highs import Expression, Mip, dot, total
from core.problem.problem import Problem


class Master:
    """maximise Σ z[i], subject to 0 ≤ z[i] ≤ w·x[i] and the cuts added so far."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem = problem
        self.mip = Mip(problem.constraints, seed=seed)
        self.z = [self.mip.variable(0, problem.lone_kw) for _ in self.mip.x]
        self.terms = 0
        for x_i, z_i in zip(self.mip.x, self.z, strict=True):
            self.mip.add(z_i <= problem.lone_kw * x_i)
        self.mip.maximise(total(self.z))

    def no_good(self, i: int, sources: Sequence[int], loss_kw: float) -> None:
        """Eq. 5: z[i] ≤ w[S] + M·(|S| − Σ x[j]), with the least M that is enough, w − w[S]."""
        self._cut(i, dict.fromkeys(sources, loss_kw), loss_kw * (len(sources) - 1))

    def three_cuts(self, i: int, sources: Ints, squares: Floats) -> None:
        """Eq. 6: z[i] ≤ w + (w[j] − w)·x[j] + (w[j, k] − w[j])·x[k], for each pair of sources with
        the costlier as j. They are valid only on a concave loss, so they use its minorant."""
        curves = self.problem.wakes.curves
        directions = np.arange(squares.shape[1])
        alone = curves.concave_loss(directions, squares).sum(axis=1)
        order = np.argsort(-alone)
        for rank, j in enumerate(order.tolist()):
            later = order[rank + 1 :]
            both = curves.concave_loss(directions, squares[j] + squares[later]).sum(axis=1)
            for k, extra in zip(sources[later].tolist(), (both - alone[j]).tolist(), strict=True):
                self._cut(i, {int(sources[j]): float(alone[j]), k: extra}, 0)

    def chain_cuts(self, targets: Ints, layout: Ints) -> None:
        """z[i] ≤ w·x[i] − Σ c[j]·x[j] + M·(1 − x[i]), with the chain that starts with `layout`:
        the 4-cut, the 5-cut and so on, all in one row. M is the most that Σ c[j]·x[j] can be."""
        problem, x = self.problem, self.mip.x
        pins = problem.constraints.pins
        urgency = problem.wakes.pair_kw[targets].astype(np.float64)
        urgency[:, layout] += 1 + urgency.max(initial=0)
        for i, c in zip(targets.tolist(), chain_kw(problem, targets, urgency), strict=True):
            pinned_kw, c = float(c[:pins].sum()), c[pins:]
            most = float(np.sort(c)[::-1][: problem.count - pins].sum())
            power = (problem.lone_kw - pinned_kw) * x[i] + most * (1 - x[i])
            self.mip.add(dot(c, x[pins:]) + self.z[i] <= power)
            self.terms += int(np.count_nonzero(c))

    def _cut(self, i: int, charges_kw: dict[int, float], slack_kw: float) -> None:
        """z[i] + Σ charge[j]·x[j] ≤ w + slack."""
        row = Expression({self.mip.x[j]: charge for j, charge in charges_kw.items()})
        row[self.z[i]] = 1
        self.mip.add(row <= self.problem.lone_kw + slack_kw)
        self.terms += len(row)


def wakers(problem: Problem, i: int, among: Ints) -> tuple[Ints, Floats]:
    """Those of `among` that can stand with cell i and wake it, and their squares by direction."""
    curves = problem.wakes.curves
    source, _, direction, square = problem.wakes.table.between(among, np.array([i]))
    squares = np.zeros((len(among), len(curves.from_deg)))
    squares[source, direction] = square
    felt = squares[:, curves.blowing].any(axis=1) & ~problem.constraints.conflict[i, among]
    return among[felt], squares[felt]
