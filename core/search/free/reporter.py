"""The best layout that the free search has met, and when to tell of it."""

import math
import threading
import time
from typing import NamedTuple

from core.arrays import Floats
from core.physics.flow import mean_power_kw, working_cases
from core.referee import evaluate
from core.search.free import kernels
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeLookup, farm_state
from core.solving.result import Finder
from core.solving.run import Run

_REPORT_S = 0.3
# Checking and reporting may take this share of one thread's time.
_REPORT_SHARE = 0.05
# Differences below this share of the wake-free power are rounding.
_TIE = 1e-9


class ScoredLayout(NamedTuple):
    """A layout, and the power that it loses to wakes and poor places, by the search's tables."""

    loss_kw: float
    layout: Floats


def scored(space: SearchSpace, lookup: WakeLookup, layout: Floats) -> ScoredLayout:
    return ScoredLayout(
        kernels.tally(lookup, space.rules, farm_state(layout, lookup, space.rules)), layout
    )


class Reporter:
    """Keeps the free search's best layout, and sends it on. It is safe to use from two threads.

    The search's own tables are rough, so a layout is reported only if fine ones agree that it is
    better and, where the visitor's own layout is `to_beat`, the referee does too. Where places
    differ in their wind or in other turbines' wakes, the referee takes the fine tables' place."""

    def __init__(
        self,
        run: Run,
        space: SearchSpace,
        exact: WakeLookup,
        turbine_kw: float,
        first: Floats,
        to_beat: Floats | None,
    ) -> None:
        self._run, self._space, self._lookup = run, space, exact
        self._wake_free_kw = space.count * turbine_kw
        self.best = first
        self._lock = threading.Lock()
        self._offered, self._checked = ScoredLayout(math.inf, first), first
        began = time.monotonic()
        self._loss_kw = self._true_loss_kw(first)
        self._emit(space.on_map(first) if to_beat is None else to_beat, "start")
        self._to_beat_kw = None if to_beat is None else evaluate(run.scenario, to_beat).power_kw
        self._check_s = time.monotonic() - began
        self._next_report = began + min(self._check_s / _REPORT_SHARE, _REPORT_S)

    @property
    def is_wake_free(self) -> bool:
        """Never where places differ: no raster proves which of them is the windiest."""
        return self._loss_kw <= _TIE * self._wake_free_kw and not self._lookup.local.is_uneven

    def seconds_left(self) -> float:
        """The time left to search in, with some kept back for the last check."""
        if self.is_wake_free:
            return 0.0
        return self._run.deadline - time.monotonic() - 1.5 * self._check_s

    def offer(self, entry: ScoredLayout) -> None:
        with self._lock:
            if entry.loss_kw < self._offered.loss_kw:
                self._offered = entry
            due = time.monotonic() >= self._next_report and self.seconds_left() > self._check_s
            if due:
                self._next_report = math.inf  # The other thread searches on meanwhile.
        if due:
            self.report()

    def change_tables(self) -> None:
        """Losses offered from now on come from other tables. Call it from the only thread."""
        self.offer(self._offered)
        self._offered = self._offered._replace(loss_kw=math.inf)

    def report(self) -> None:
        began, layout = time.monotonic(), self._offered.layout
        if layout is not self._checked:
            self._checked, loss_kw = layout, self._true_loss_kw(layout)
            if loss_kw < self._loss_kw - _TIE * self._wake_free_kw and self._is_sound(layout):
                self._loss_kw, self.best = loss_kw, layout
                self._emit(self._space.on_map(layout), "search")
        took_s = time.monotonic() - began
        self._next_report = began + max(_REPORT_S, took_s / _REPORT_SHARE)

    def _true_loss_kw(self, layout: Floats) -> float:
        if not self._lookup.local.is_uneven:
            return max(scored(self._space, self._lookup, layout).loss_kw, 0.0)
        scenario = self._run.scenario
        power_kw = mean_power_kw(scenario, self._space.on_map(layout), working_cases(scenario))
        return self._wake_free_kw - float(power_kw.sum())

    def _is_sound(self, layout: Floats) -> bool:
        """Whether the referee agrees, where the tables alone cannot be trusted."""
        if self._to_beat_kw is None:
            return len(self._space.within_limits(layout)) == len(layout)
        verdict = evaluate(self._run.scenario, self._space.on_map(layout))
        return verdict.power_kw > self._to_beat_kw and not verdict.breaches

    def _emit(self, layout: Floats, found_by: Finder) -> None:
        power_kw = self._wake_free_kw - self._loss_kw
        event = {"layout": layout.tolist(), "model_power_kw": power_kw, "found_by": found_by}
        # The one bound that holds off the grid: in the model, no wake ever adds power.
        self._run.emit(event | ({"bound_kw": self._wake_free_kw} if self.is_wake_free else {}))
