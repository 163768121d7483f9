"""The semidefinite bound, for both objectives.

Lift x to Y = [1; x][1; x]ᵀ, so that the loss is at least ⟨C, Y⟩. Every layout's Y lies in

    P: 0 ≤ Y ≤ 1, Y₀₀ = 1, the diagonal equals the first row, zeros at conflicts
    R: Y ⪰ 0, Y·[−k, 1, …, 1] = 0, trace Y = k + 1

So for any matrix Z at all, loss ≥ min over P of ⟨C + Z, Y⟩ − max over R of ⟨Z, Y⟩. ADMM looks for
a good Z, and since every Z gives a proof it can be stopped at any moment. Under sum-of-squares
wakes C is a blend of chain coefficients, drawn towards the chain that suits the current Y.
"""

import time

import numpy as np

from core import limits
from core.arrays import Floats, Ints
from core.models.cuts.chains import chain_kw
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent

_MATRICES = 18
# One step's eigendecomposition takes about this long for each cell cubed.
_STEP_S = 1.5e-10
_FEWEST_STEPS = 25
_PROOF_EVERY = 10
_MOST_LIMITS = 32

# ADMM's penalty, in mean pair costs, and the lengths of its steps. They affect only how soon the
# bound falls, never whether it holds.
_PENALTY = {"linear": 10.0, "squares": 30.0}
_MULTIPLIER_STEP = 1.6
_PRICE_STEP = 0.6
_LEAST_BLEND = 0.005


def is_in_reach(size: int, seconds: float, memory_mb: float) -> bool:
    """Whether so many candidates leave time and memory for a useful bound."""
    needed_mb = _MATRICES * 8 * size**2 / limits.MB
    return needed_mb <= memory_mb and _FEWEST_STEPS * _STEP_S * size**3 <= seconds


def prove_by_semidefinite(best: Incumbent) -> None:
    """Lowers the incumbent's bound, until time is up or it has stopped falling."""
    problem = best.problem
    if not best.open:
        return
    relaxation = Relaxation(problem, best.cells)
    bounds_kw: list[float] = []
    while best.open:
        for _ in range(_PROOF_EVERY):
            began = time.monotonic()
            relaxation.step()
            ended = time.monotonic()
            # A proof takes less than a step, and the last one must arrive in time.
            if last := not best.open or ended + 2 * (ended - began) > best.deadline:
                break
        bounds_kw.append(min([relaxation.bound_kw(), *bounds_kw[-1:]]))
        best.prove(bounds_kw[-1])
        gain_kw = bounds_kw[len(bounds_kw) // 2] - bounds_kw[-1]
        if last or (len(bounds_kw) >= 40 and gain_kw <= 0.01 * (bounds_kw[-1] - best.power_kw)):
            return


class Relaxation:
    """ADMM on the semidefinite relaxation of one problem.

    Pinned turbines are folded into the costs, so Y covers only the cells left to choose."""

    def __init__(self, problem: Problem, layout: Ints) -> None:
        constraints = problem.constraints
        self._problem, self._pins = problem, np.arange(constraints.pins)
        self._cells = np.flatnonzero(constraints.spaced_cells(self._pins))
        self._count, size = constraints.count - constraints.pins, len(self._cells)
        self._steps = 0

        self._allowed = np.pad(~constraints.conflict[np.ix_(self._cells, self._cells)], (1, 0))
        np.fill_diagonal(self._allowed, False)
        normal = np.append(-self._count, np.ones(size))
        self._normal = normal / np.linalg.norm(normal)
        self._trace = self._count + 1

        # A home limit, multiplied through by x[j], gives a row for each cell.
        tightest = np.argsort(-constraints.shares[layout].sum(axis=0))[:_MOST_LIMITS]
        self._shares = constraints.shares[np.ix_(self._cells, tightest)]
        self._room = 1 + 1e-5 - constraints.shares[: constraints.pins, tightest].sum(axis=0)
        self._prices = np.zeros_like(self._shares)

        chance = np.append(1, np.full(size, self._count / size))
        self._y = self._into_p(np.outer(chance, chance))
        self._z = np.zeros_like(self._y)
        if problem.superposition == "linear":
            self._fold(problem.wakes.pair_kw.astype(np.float64) / 2)
        else:
            self._charges = self._chain(problem.wakes.pair_kw.astype(np.float64))
            self._fold(self._charges)
        mean_kw = max(float(self._costs.sum()) / size**2, 1e-9 * problem.top_kw)
        self._beta = _PENALTY[problem.superposition] * mean_kw

    def step(self) -> None:
        costs = self._priced_costs()
        r = self._into_r(self._y + self._z / self._beta)
        self._y = self._into_p(r - (costs + self._z) / self._beta)
        self._z += _MULTIPLIER_STEP * self._beta * (self._y - r)
        self._steps += 1
        if self._shares.size:
            together = self._y[1:, 1:]
            excess = together @ self._shares - np.outer(together.diagonal(), self._room)
            rate = _PRICE_STEP * self._beta / (np.linalg.norm(self._shares, 2) ** 2 + 1)
            self._prices = np.maximum(self._prices + rate * excess, 0)
        if self._problem.superposition == "squares":
            blend = max(1 / (self._steps + 3), _LEAST_BLEND)
            self._charges += blend * (self._chain(self._together(r)) - self._charges)
            self._fold(self._charges)

    def bound_kw(self) -> float:
        weights = self._priced_costs() + self._z
        ties = weights.diagonal()[1:] + 2 * weights[0, 1:]
        over_p = weights[0, 0] + np.minimum(ties, 0).sum()
        over_p += np.minimum(weights[self._allowed], 0).sum()
        over_r = self._trace * np.linalg.eigvalsh(self._on_face(self._z))[-1]
        return self._problem.ceiling_kw - self._pinned_kw - float(over_p - over_r)

    def _fold(self, charges: Floats) -> None:
        """Sets the symmetric C, and the constant, from what each cell is charged for each other."""
        cells, pins = self._cells, self._pins
        costs = charges[np.ix_(cells, cells)]
        costs = (costs + costs.T) / 2
        with_pins = charges[np.ix_(cells, pins)] + charges[np.ix_(pins, cells)].T
        handicap_kw = self._problem.handicap_kw
        np.fill_diagonal(costs, with_pins.sum(axis=1) + handicap_kw[cells])
        self._costs = np.pad(costs, (1, 0))
        self._pinned_kw = float(charges[np.ix_(pins, pins)].sum() + handicap_kw[pins].sum())

    def _priced_costs(self) -> Floats:
        if not self._shares.size:
            return self._costs
        prices = self._shares @ self._prices.T
        prices = (prices + prices.T) / 2 - np.diag(self._prices @ self._room)
        return self._costs + np.pad(prices, (1, 0))

    def _chain(self, priority: Floats) -> Floats:
        """A group's cells go together, so that none is charged less for coming after a cell that
        it excludes; the nudge keeps groups of equal priority apart."""
        constraints = self._problem.constraints
        by_group = constraints.reduced(np.add, priority)
        by_group += 1e-12 * np.arange(by_group.shape[1])
        return chain_kw(self._problem, np.arange(constraints.size), by_group[:, constraints.groups])

    def _together(self, y: Floats) -> Floats:
        """How likely each pair of the problem's cells is to be chosen together."""
        if not len(self._pins):
            return y[1:, 1:]
        together = np.zeros((self._problem.size,) * 2)
        together[np.ix_(self._cells, self._cells)] = y[1:, 1:]
        together[np.ix_(self._pins, self._cells)] = y.diagonal()[1:]
        return together

    def _into_p(self, target: Floats) -> Floats:
        x = np.clip((target.diagonal()[1:] + 2 * target[0, 1:]) / 3, 0, 1)
        y = np.clip(target, 0, 1) * self._allowed
        np.fill_diagonal(y, np.append(1, x))
        y[0, 1:] = y[1:, 0] = x
        return y

    def _into_r(self, target: Floats) -> Floats:
        values, vectors = np.linalg.eigh(self._on_face(target))
        # The nearest eigenvalues that are not negative and add up to the trace.
        shifts = (values[::-1].cumsum() - self._trace) / np.arange(1, len(values) + 1)
        rank = np.count_nonzero(values[::-1] > shifts)
        roots = vectors[:, -rank:] * np.sqrt(values[-rank:] - shifts[rank - 1])
        return roots @ roots.T

    def _on_face(self, matrix: Floats) -> Floats:
        """The matrix on the plane at right angles to the normal, with the normal's own
        eigenvalue sunk below all the others and out of reach of the trace."""
        normal = self._normal
        pull = matrix @ normal
        sunk = 2 * np.linalg.norm(matrix) + self._trace
        pull -= (pull @ normal - sunk) / 2 * normal
        shift = np.outer(pull, normal)
        return matrix - shift - shift.T
