"""The master problem of SOM2 and SOM3, and the cuts that teach it sum-of-squares wakes.

x[i] is 1 where a turbine stands, z[i] is its power, w[i] its wake-free power, and w[i, S] its power
with turbines on the set S. No cut forces z below zero, so none punishes an empty cell.
"""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Ints
from core.models.cuts.chains import chain_kw
from core.models.solvers.budget import MOST_MASTER_TERMS
from core.models.solvers.highs import Expression, Mip, dot, total
from core.problem.problem import Problem


class Master:
    """maximise Σ z[i], subject to 0 ≤ z[i] ≤ w[i]·x[i] and the cuts added so far."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.mip = problem, Mip(problem.constraints, seed=seed)
        self.w: list[float] = problem.wake_free_kw.tolist()
        self.x = self.mip.x
        self.z = [self.mip.variable(0, w_i) for w_i in self.w]
        self._terms = 0
        for w_i, x_i, z_i in zip(self.w, self.x, self.z, strict=True):
            self.mip.add(z_i <= w_i * x_i)
        self.mip.maximise(total(self.z))

    @property
    def has_room(self) -> bool:
        """Whether its memory allows more than the no-good cuts."""
        return self._terms < MOST_MASTER_TERMS

    def no_good_cut(self, i: int, sources: Sequence[int], loss_kw: float) -> None:
        """Eq. 5: z[i] ≤ w[i, S] + M·(|S| − Σ x[j]), with the least M that will do: the loss."""
        self._add_cut(i, dict.fromkeys(sources, loss_kw), loss_kw * (len(sources) - 1))

    def three_cuts(self, i: int, sources: Ints, squares: Floats) -> None:
        """Eq. 6: z[i] ≤ w[i] + (w[i, j] − w[i])·x[j] + (w[i, jk] − w[i, j])·x[k], for each pair of
        sources with the costlier as j. They are valid only on a concave loss, so they use the
        concave curve below the true one."""
        wakes = self.problem.wakes
        alone_kw = wakes.loss_to_sums_kw(i, squares, concave=True)
        order = np.argsort(-alone_kw)
        for rank, j in enumerate(order.tolist()):
            later = order[rank + 1 :]
            both_kw = wakes.loss_to_sums_kw(i, squares[j] + squares[later], concave=True)
            for k, extra_kw in zip(sources[later], both_kw - alone_kw[j], strict=True):
                self._add_cut(i, {int(sources[j]): float(alone_kw[j]), int(k): float(extra_kw)}, 0)

    def chain_cuts(self, targets: Ints, layout: Ints) -> None:
        """z[i] ≤ w[i]·x[i] − Σ c[j]·x[j] + M·(1 − x[i]), with the chain that starts with `layout`:
        the 4-cut, the 5-cut and so on, all in one row. M is the most that Σ c[j]·x[j] can be."""
        problem, x, pins = self.problem, self.x, self.problem.pins
        priority = problem.wakes.pair_kw[targets].astype(np.float64)
        priority[:, layout] += 1 + priority.max(initial=0)
        for i, c in zip(targets.tolist(), chain_kw(problem, targets, priority), strict=True):
            to_pins_kw, c = float(c[:pins].sum()), c[pins:]
            m_i = float(np.sort(c)[::-1][: problem.count - pins].sum())
            power = (self.w[i] - to_pins_kw) * x[i] + m_i * (1 - x[i])
            self.mip.add(dot(c, x[pins:]) + self.z[i] <= power)
            self._terms += int(np.count_nonzero(c))

    def sources_of(self, i: int, among: Ints) -> tuple[Ints, Floats]:
        """Those of `among` that may stand with cell i and wake it, and their squared deficits
        there, by direction."""
        wakes = self.problem.wakes
        source, _, direction, square = wakes.table.between(among, np.array([i]))
        squares = np.zeros((len(among), len(wakes.curves.from_deg)))
        squares[source, direction] = square
        felt = squares[:, wakes.exposure.blowing].any(axis=1)
        felt &= ~self.problem.constraints.conflict[i, among]
        return among[felt], squares[felt]

    def _add_cut(self, i: int, charges_kw: dict[int, float], slack_kw: float) -> None:
        """z[i] + Σ charge[j]·x[j] ≤ w[i] + slack."""
        row = Expression({self.x[j]: charge for j, charge in charges_kw.items()})
        row[self.z[i]] = 1
        self.mip.add(row <= self.w[i] + slack_kw)
        self._terms += len(row)
