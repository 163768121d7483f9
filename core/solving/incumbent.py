"""The best layout and the lowest bound so far, which the solver, the search and the bound share."""

import logging
import threading
import time
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple, TypeVar

import numpy as np

from core.arrays import Ints
from core.problem.problem import Problem
from core.solving.result import OPTIMAL_GAP_PCT, Finder, is_optimal
from core.solving.run import Emit

T = TypeVar("T")

# Every bound is raised by this share of the wake-free power, to cover the table's single
# precision and the solvers' tolerances.
_PADDING = 3e-7
_TIE = 1e-9


def report_disproved(bound: float, reached: float, unit: str = "kW") -> None:
    """Log a bound that a layout exceeds. That is a fault in a cut, a relaxation or a solver, so
    the caller drops the bound, and any test in which this is called fails."""
    logging.getLogger(__name__).error(
        "A bound of %.10g %s was dropped, because a layout reaches %.10g.", bound, unit, reached
    )


class Outcome(NamedTuple):
    """What one run of a solver came to."""

    layouts: list[Ints]  # Those that it met, its best last.
    is_solved: bool  # Whether that one is proven the best of its model.


class Incumbent:
    """The best layout and the lowest bound found so far for one problem. It reports each
    improvement, and is safe to use from two threads."""

    def __init__(self, problem: Problem, cells: Ints, deadline: float, emit: Emit) -> None:
        self.problem = problem
        self.deadline = deadline
        self.cells = np.sort(cells)
        self.power_kw = problem.power_kw(self.cells)
        self.found_by: Finder = "start"
        self.finished = False  # Set when there is nothing left to look for.
        # On a tiny problem, closing the last hundredth of a percent costs next to nothing.
        self.enough_gap = 1e-6 if problem.constraints.is_tiny else 0.98 * OPTIMAL_GAP_PCT / 100
        self._bounds_kw = [problem.ceiling_kw]
        self._padding_kw = _PADDING * problem.ceiling_kw
        self._searches_kw: list[float] = []
        self._emit = emit
        self._lock = threading.Lock()
        self._whole: tuple[Incumbent, Ints] | None = None
        if problem.count in (problem.pins, problem.size):  # There is no other layout.
            self.prove(self.power_kw)

    @property
    def bound_kw(self) -> float:
        return self._bounds_kw[-1]

    @property
    def proven(self) -> bool:
        enough_kw = max(self.enough_gap * abs(self.power_kw), 2 * self._padding_kw)
        return self.bound_kw - self.power_kw <= enough_kw

    @property
    def open(self) -> bool:
        """Whether it is worth going on."""
        if self.finished or self.proven or time.monotonic() >= self.deadline:
            return False
        return self._whole is None or self._whole[0].open

    def while_open(self, items: Iterable[T]) -> Iterator[T]:
        """The items, until it is no longer worth going on."""
        return takewhile(lambda _: self.open, items)

    def offer(self, cells: Ints, found_by: Finder) -> bool:
        """Takes the layout if it keeps the rules and is better. A tie displaces only a start."""
        cells = np.sort(cells)
        known = self.found_by != "start" and np.array_equal(cells, self.cells)
        if known or not self.problem.is_layout(cells):
            return False
        power_kw = self.problem.power_kw(cells)
        with self._lock:
            tie_kw = _TIE * self.problem.ceiling_kw
            if power_kw <= self.power_kw + (-tie_kw if self.found_by == "start" else tie_kw):
                return False
            # A tie can be lower by a rounding error, and the history must never fall.
            self.cells, self.power_kw, self.found_by = cells, max(power_kw, self.power_kw), found_by
            while len(self._bounds_kw) > 1 and self.bound_kw < power_kw:
                report_disproved(self._bounds_kw.pop(), power_kw)
            self._announce_searches()
            self.announce()
        if self._whole:
            self._whole[0].offer(self._whole[1][cells], found_by)
        return True

    def prove(self, bound_kw: float) -> None:
        """No layout of this problem has more power than this."""
        padded_kw = bound_kw + self._padding_kw
        with self._lock:
            if not padded_kw >= self.power_kw:  # Written so, it catches NaN too.
                report_disproved(padded_kw, self.power_kw)
                return
            if padded_kw < self.bound_kw:
                self._bounds_kw.append(padded_kw)
                self._emit({"bound_kw": padded_kw})
        # A bound on some of the candidates is no bound on the rest.
        if self._whole and self._is_all_of(self._whole[0].problem):
            self._whole[0].prove(bound_kw)

    def count_search(self, cells: Ints) -> None:
        """A search that knew nothing of the others has ended on this layout."""
        power_kw = self.problem.power_kw(cells)
        with self._lock:
            self._searches_kw.append(power_kw)
            self._announce_searches()

    def announce(self) -> None:
        self._emit(
            {
                "layout": self.problem.points[self.cells].tolist(),
                "model_power_kw": self.power_kw,
                "bound_kw": self.bound_kw,
                "found_by": self.found_by,
            }
        )

    def within(self, fixed: Ints, choices: Ints, start: Ints, deadline: float) -> "Incumbent":
        """The incumbent of a part of the problem, whose better layouts are offered to this one.
        `fixed` is sorted and holds the pins, and `start` lies within it and `choices`."""
        problem, cells = self.problem.restricted(fixed, choices)
        part = Incumbent(problem, np.flatnonzero(np.isin(cells, start)), deadline, lambda _: None)
        part._whole = self, cells
        if np.array_equal(np.sort(start), self.cells):
            part.found_by = self.found_by
        return part

    def as_whole(self) -> Ints:
        """A part's layout, in the cells of the problem that it is a part of."""
        assert self._whole
        return self._whole[1][self.cells]

    def _announce_searches(self) -> None:
        if ends_kw := self._searches_kw:
            agreeing = sum(is_optimal(end_kw, self.power_kw) for end_kw in ends_kw)
            self._emit({"searches": len(ends_kw), "searches_agreeing": agreeing})

    def _is_all_of(self, whole: Problem) -> bool:
        return (self.problem.size, self.problem.pins) == (
            whole.size,
            whole.constraints.pins,
        )
