"""The semidefinite bound, for both objectives.

Lift x to Y = [1; x][1; x]ᵀ, so that the loss is at least ⟨C, Y⟩. Every layout's Y lies in

    P: 0 ≤ Y ≤ 1, Y₀₀ = 1, the diagonal equals the first row, zeros at conflicts
    R: Y ⪰ 0, Y·[−k, 1, …, 1] = 0, trace Y = k + 1

So for any matrix Z at all, loss ≥ min over layouts of ⟨C + Z, Y⟩ − max over R of ⟨Z, Y⟩, and the
first term is no less than each turbine's cheapest companions cost. ADMM on P and R looks for a
good Z, and since every Z gives a proof it can be stopped at any moment. Under sum-of-squares wakes
C is a blend of the charges in `cones.py`, drawn towards those that suit the current Y.
"""

import time

import numpy as np

from core import limits
from core.arrays import Floats, Ints
from core.models.bounds.cheapest import cheapest
from core.models.bounds.cones import ENTRY_BYTES, Cones
from core.problem.problem import Problem
from core.solving.incumbent import Incumbent

_MATRICES = 15
# One step's eigendecomposition takes about this long for each cell cubed.
_STEP_S = 1.5e-10
_FEWEST_STEPS = 25
_PROOF_EVERY = 6
# Fresh charges cost as much for each wake as a step does for so many cells cubed. Where they are
# the dearer part, they are taken at fewer steps.
_CHARGE_COST, _RAREST_CHARGES = 140, 3
_MOST_LIMITS = 32

# ADMM's penalty, in mean pair costs on a full grid, and the lengths of its steps. They affect only
# how soon the bound falls, never whether it holds.
_PENALTY = {"linear": 6.0, "squares": 20.0}
# A high penalty does best at first, and a low one later.
_PENALTY_HALVED_AT = {"linear": (90, 180), "squares": ()}
_MULTIPLIER_STEP = 1.6
_PRICE_STEP = 0.6
_FIRST_BLEND, _BLEND_HALVED_AFTER = 0.1, 45
_SMOOTHING = 0.6


def is_in_reach(problem: Problem, seconds: float, memory_mb: float) -> bool:
    """Whether the problem leaves time and memory for a useful bound."""
    size, entries = problem.size, len(problem.wakes.table.square)
    cones = ENTRY_BYTES * entries if problem.superposition == "squares" else 0
    needed_mb = (_MATRICES * 8 * size**2 + cones) / limits.MB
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

    Pinned turbines are folded into the costs, so Y covers only the cells left to choose. Costs
    are in units of the penalty. The steps are in single precision, and the proof in double."""

    def __init__(self, problem: Problem, layout: Ints) -> None:
        constraints = problem.constraints
        self._problem, self._pins = problem, np.arange(constraints.pins)
        self._cells = np.flatnonzero(constraints.spaced_cells(self._pins))
        self._count, size = constraints.count - constraints.pins, len(self._cells)
        self._steps = 0
        dearness = round(_CHARGE_COST * len(problem.wakes.table.square) / problem.size**3)
        self._charge_every = min(max(dearness, 1), _RAREST_CHARGES)

        self._choices = constraints.restricted(self._cells, 0)
        self._allowed = np.pad(~self._choices.conflict, (1, 0))
        np.fill_diagonal(self._allowed, False)
        normal = np.append(-self._count, np.ones(size))
        self._normal = normal / np.linalg.norm(normal)
        self._trace = self._count + 1

        # A home limit, multiplied through by x[j], gives a row for each cell.
        tightest = np.argsort(-constraints.shares[layout].sum(axis=0))[:_MOST_LIMITS]
        self._shares = constraints.shares[np.ix_(self._cells, tightest)]
        self._room = 1 + 1e-5 - constraints.shares[: constraints.pins, tightest].sum(axis=0)
        self._prices = np.zeros_like(self._shares)

        self._price_rate = _PRICE_STEP / (
            np.linalg.norm(self._shares, 2) ** 2 + 1 if self._shares.size else 1
        )

        chance = np.append(1, np.full(size, self._count / size)).astype(np.float32)
        self._y = self._into_p(np.outer(chance, chance))
        self._z, self._witness = np.zeros_like(self._y), np.zeros_like(self._y)
        self._chances, self._cones = self._y[1:, 1:].copy(), None
        if problem.superposition == "linear":
            self._charges: Floats = problem.wakes.pair_kw.astype(np.float64) / 2
        else:
            self._cones = Cones(problem, np.union1d(self._pins, self._cells))
            self._charges = self._fresh_charges(self._cones)
        self._unit_kw = 1.0
        self._fold()
        mean_kw = max(float(self._costs.sum()) / size**2, 1e-9 * problem.top_kw)
        self._unit_kw = _PENALTY[problem.superposition] * mean_kw * (size / self._count) ** 0.5
        self._fold()

    def step(self) -> None:
        if self._steps in _PENALTY_HALVED_AT[self._problem.superposition]:
            self._halve_penalty()
        if self._cones and self._steps and self._steps % self._charge_every == 0:
            blend = self._charge_every * _FIRST_BLEND / (1 + self._steps / _BLEND_HALVED_AFTER)
            self._charges += blend * (self._fresh_charges(self._cones) - self._charges)
            self._fold()
        target = self._y + self._z
        r = self._into_r(target)
        # What the projection took off is a Z that R cannot exploit, long before ADMM's own is.
        self._witness = target - r
        self._y = self._into_p(r - self._priced_costs().astype(np.float32) - self._z)
        self._z += _MULTIPLIER_STEP * (self._y - r)
        self._steps += 1
        together = self._y[1:, 1:]
        self._chances += _SMOOTHING * (together - self._chances)
        if self._shares.size:
            excess = together @ self._shares - np.outer(together.diagonal(), self._room)
            self._prices = np.maximum(self._prices + self._price_rate * excess, 0)

    def bound_kw(self) -> float:
        z = (self._witness.astype(np.float64) + self._witness.T) / 2
        weights = self._priced_costs() + z
        companions = np.where(self._allowed, weights, np.inf)[1:, 1:]
        each = weights.diagonal()[1:] + 2 * weights[0, 1:]
        each += cheapest(self._choices, companions, self._count - 1)
        over_layouts = weights[0, 0] + cheapest(self._choices, each[None], self._count)[0]
        over_r = self._trace * np.linalg.eigvalsh(self._on_face(z))[-1]
        loss_kw = self._pinned_kw + self._unit_kw * float(over_layouts - over_r)
        return self._problem.ceiling_kw - loss_kw

    def _halve_penalty(self) -> None:
        """Halves the unit of cost, and keeps what the multipliers are worth in kW."""
        self._unit_kw /= 2
        self._z *= 2
        self._prices *= 2
        self._fold()

    def _fold(self) -> None:
        """Sets the symmetric C, and the constant, from what each cell is charged for each other."""
        cells, pins, charges = self._cells, self._pins, self._charges
        costs = charges[np.ix_(cells, cells)]
        costs = (costs + costs.T) / 2
        with_pins = charges[np.ix_(cells, pins)] + charges[np.ix_(pins, cells)].T
        handicap_kw = self._problem.handicap_kw
        np.fill_diagonal(costs, with_pins.sum(axis=1) + handicap_kw[cells])
        self._costs = np.pad(costs / self._unit_kw, (1, 0))
        self._pinned_kw = float(charges[np.ix_(pins, pins)].sum() + handicap_kw[pins].sum())

    def _priced_costs(self) -> Floats:
        if not self._shares.size:
            return self._costs
        prices = self._shares @ self._prices.T
        prices = (prices + prices.T) / 2 - np.diag(self._prices @ self._room)
        return self._costs + np.pad(prices, (1, 0))

    def _fresh_charges(self, cones: Cones) -> Floats:
        """The charges that are highest for the recent Y."""
        chances = self._chances
        if len(self._pins):
            chances = np.ones((self._problem.size,) * 2, dtype=np.float32)
            chances[np.ix_(self._cells, self._cells)] = self._chances
            chances[np.ix_(self._pins, self._cells)] = self._chances.diagonal()
        return cones.charges_kw(chances)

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
        roots = vectors[:, -rank:] * np.sqrt(values[-rank:] - shifts[rank - 1], dtype=np.float32)
        return roots @ roots.T

    def _on_face(self, matrix: Floats) -> Floats:
        """The matrix on the plane at right angles to the normal, with the normal's own
        eigenvalue sunk below all the others and out of reach of the trace."""
        normal = self._normal.astype(matrix.dtype)
        pull = matrix @ normal
        sunk = 2 * np.linalg.norm(matrix) + self._trace
        pull -= (pull @ normal - sunk) / 2 * normal
        shift = np.outer(pull, normal)
        return matrix - shift - shift.T
