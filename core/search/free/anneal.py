"""Simulated annealing of one layout off the grid."""

import math
import time
from collections.abc import Callable

import numpy as np

from core.arrays import Floats
from core.search.free import kernels
from core.search.free.reporter import Reporter, ScoredLayout, scored
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeLookup, farm_state

_STAGES = 16
_LEAST_STAGE_S, _STAGE_S = 0.0005, 0.03
# The last part of a run takes only gains, in short steps.
_SETTLING = 0.12
# The share of tries that go anywhere on the land.
_JUMPS = 0.1
# What is kept, at each stage, of the earlier ones' timings.
_MEMORY = 0.9

_Manner = tuple[Floats, float, float]  # The steps, the share of jumps and the temperature.


class FreeAnnealer:
    """Anneals one layout at a time in one thread, and offers the reporter its best as it goes."""

    def __init__(
        self, space: SearchSpace, lookup: WakeLookup, rng: np.random.Generator, reporter: Reporter
    ) -> None:
        self.space, self.rng, self.reporter = space, rng, reporter
        self.use(lookup)
        self._strides = space.steps(0.01, 1.5, rng)
        self._nudges = space.steps(0.0005, 0.1, rng)
        self._touches = space.steps(0.00003, 0.01, rng)

    def use(self, lookup: WakeLookup) -> None:
        """Anneal on these tables from now on."""
        self.lookup, self._lifts, self._spent_s = lookup, 0.0, 1e-6

    @property
    def lifts_per_s(self) -> float:
        """Over many stages, since the plan must not hang on one that was held up."""
        return self._lifts / self._spent_s

    def cool(self, layout: Floats, hot_kw: float, deadline: float) -> ScoredLayout:
        """The best layout met while the temperature falls from `hot_kw`. With no heat at all,
        most of the time goes on short steps."""

        def manner(done: float) -> _Manner:
            heat = 1 - done / (1 - _SETTLING)
            if heat > 0 and (hot_kw > 0 or done < 0.25):
                return self._strides, _JUMPS, heat * hot_kw
            return self._nudges, 0.0, 0.0

        return self._run(layout, manner, deadline)

    def polish(self, layout: Floats, deadline: float) -> ScoredLayout:
        """The layout after gains in the very shortest steps."""
        return self._run(layout, lambda _: (self._touches, 0.0, 0.0), deadline)

    def _run(
        self, layout: Floats, manner: Callable[[float], _Manner], deadline: float
    ) -> ScoredLayout:
        space, lookup, began = self.space, self.lookup, time.monotonic()
        farm = farm_state(layout, lookup, space.rules)
        loss_kw = kernels.tally(lookup, space.rules, farm)
        best = ScoredLayout(loss_kw, layout)
        seconds, done = max(deadline - began, 1e-6), 0.0
        while done < 1:
            stage_s = min(_STAGE_S, max(seconds / _STAGES, _LEAST_STAGE_S), (1 - done) * seconds)
            lifts = 1 + int(stage_s * self.lifts_per_s)
            timer = time.perf_counter()
            moves = space.moves(space.count, lifts, *manner(done), self.rng)
            loss_kw += kernels.anneal(lookup, space.land, space.rules, farm, moves)
            self._lifts = _MEMORY * self._lifts + lifts
            self._spent_s = _MEMORY * self._spent_s + time.perf_counter() - timer
            if loss_kw < best.loss_kw:
                best = ScoredLayout(loss_kw, farm.xy.T.copy())
            self.reporter.offer(best)
            done = 1 if self.reporter.is_wake_free else (time.monotonic() - began) / seconds
        return best

    def order_kw(self, entry: ScoredLayout) -> float:
        """What a turbine of a settled layout gains by standing just where it does: the unit of
        temperature. It is measured by shaking the layout."""
        space, pins = self.space, len(self.space.pins)
        shakes, losses_kw = math.ceil(200 / (space.count - pins)), []
        for _ in range(min(shakes, 20)):
            loose = entry.layout[pins:]
            shaken = space.onto_land(loose + self.rng.normal(0, space.pitch_m / 5, loose.shape))
            losses_kw.append(scored(space, self.lookup, np.vstack([space.pins, shaken])).loss_kw)
        gain_kw = (float(np.median(losses_kw)) - entry.loss_kw) / (space.count - pins)
        return max(gain_kw, 0.02 * entry.loss_kw / space.count, 0.0)
