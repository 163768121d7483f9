"""Simulated annealing on the grid, for either objective."""

import math
import time
from collections.abc import Callable

import numpy as np

from core.arrays import Floats, Ints
from core.problem.problem import Problem
from core.search.grid import kernels

# Temperatures, in units of `GridAnnealer.scale_kw`.
HOT, WARM, COLD = 0.8, 0.3, 0.05

_THOROUGH = 15  # Lifts for each pair of a turbine and a candidate.
_SCATTERING, _SCATTERING_LIFTS = 1e3, 6  # So hot that every allowed move is taken.
_STAGES = 40
_STAGE_S = 0.02


class GridAnnealer:
    """Simulated annealing of one problem, which holds a current layout and the best one met.

    With a seed and a number of moves, `cool` is repeatable; `cool_until` goes by the clock."""

    def __init__(self, problem: Problem, cells: Ints, seed: int | tuple[int, ...]) -> None:
        self.problem = problem
        self._rng = np.random.SeedSequence(seed).generate_state(1, np.uint64)
        self._handicap_kw = problem.handicap_kw
        self._lifts_per_s = self._top_lifts_per_s = 1.0
        self.restart(cells)
        for _ in range(4):
            self._run(0.0, 3 * problem.count)
        self.scale_kw = self._scale_kw()

    @property
    def thorough_s(self) -> float:
        """How long one round should last: past this, a second round does more than a longer one."""
        return _THOROUGH * self.problem.size * self.problem.count / self._top_lifts_per_s

    def restart(self, cells: Ints) -> None:
        """Go on from this layout, and forget the best."""
        self.cells = np.sort(cells).astype(np.int64)  # Sorting puts the pins first.
        self.best = self.cells.copy()
        self._least_loss = np.array([self.problem.ceiling_kw - self.problem.power_kw(cells)])

    def scatter(self) -> bool:
        """Go on from a random layout. False if the turbines are too jammed to forget this one."""
        pins, size = self.problem.pins, self.problem.size
        before = self.cells[pins:].copy()
        self._run(_SCATTERING * self.problem.ceiling_kw, _SCATTERING_LIFTS * len(before))
        self.restart(self.cells)
        by_chance = len(before) / max(size - pins, 1)
        return bool(np.isin(before, self.cells).sum() <= len(before) * (1 + by_chance) / 2)

    def cool(self, moves: int, heat: float = HOT) -> Ints:
        for temperature in np.geomspace(heat, COLD, _STAGES) * self.scale_kw:
            self._run(temperature, 1 + moves // (_STAGES * kernels.TRIES))
        return self._settle()

    def cool_until(self, deadline: float, heat: float, carry_on: Callable[[Ints], bool]) -> Ints:
        """`carry_on` is shown the best layout after each stage, and may end the run."""
        began = time.monotonic()
        stage_s = min(_STAGE_S, (deadline - began) / _STAGES)
        while (now := time.monotonic()) < deadline and carry_on(self.best):
            done = (now - began) / (deadline - began)
            lifts = max(self.problem.count, int(stage_s * self._lifts_per_s))
            self._run(self.scale_kw * heat * (COLD / heat) ** done, lifts)
        return self._settle()

    def _settle(self) -> Ints:
        self.cells = self.best.copy()
        self._run(0.0, 4 * self.problem.count)
        return self.best.copy()

    def _scale_kw(self) -> float:
        """The typical cost of a turbine's cheaper moves, from the problem's own pair costs."""
        constraints, pair_kw, cells = (
            self.problem.constraints,
            self.problem.wakes.pair_kw,
            self.best,
        )
        field: Floats = pair_kw[cells].sum(axis=0, dtype=np.float64) + self._handicap_kw
        blocks = constraints.conflict[cells].sum(axis=0)
        blocks[cells] = 2
        typical = []
        for cell in cells[constraints.pins :]:
            changes = np.abs(field - pair_kw[cell] - field[cell])[
                blocks <= constraints.conflict[cell]
            ]
            changes = np.sort(changes[changes > 1e-6 * self.problem.top_kw])
            typical += changes[:3].tolist()
        return float(np.median(typical)) if typical else 1e-4 * self.problem.top_kw

    def _run(self, temperature: float, lifts: int) -> None:
        constraints, wakes = self.problem.constraints, self.problem.wakes
        if constraints.pins == len(self.cells):
            return
        shared = (
            self.cells,
            self.best,
            self._least_loss,
            self._rng,
            float(temperature),
            lifts,
            constraints.pins,
            constraints.conflict,
            constraints.neighbours,
            constraints.shares,
            np.zeros(constraints.size, dtype=np.int16),
            np.zeros(constraints.shares.shape[1]),
        )
        began = time.perf_counter()
        if self.problem.superposition == "linear":
            kernels.anneal_linear(*shared, wakes.pair_kw, self._handicap_kw.copy())
        else:
            table, exposure = wakes.table, wakes.exposure
            shape = len(self.cells), len(wakes.curves.from_deg)
            kernels.anneal_squares(
                *shared,
                table.starts,
                table.direction,
                table.square,
                table.is_mirrored,
                exposure.rows.quick_kw,
                exposure.is_even,
                exposure.place,
                exposure.row,
                exposure.factor,
                exposure.background,
                exposure.background_kw,
                self._handicap_kw,
                np.zeros(shape),
                np.zeros(shape),
                np.zeros(shape[1]),
            )
        if temperature > self.problem.ceiling_kw:  # Scattering tells nothing of a search's pace.
            return
        self._lifts_per_s = lifts / max(time.perf_counter() - began, math.ulp(1))
        self._top_lifts_per_s = max(self._top_lifts_per_s, self._lifts_per_s)
