"""The frontier of a scenario, and its most valuable layout, from many short weighted annealings.

Each run takes an aim, starts from the layout in the archive that suits it best, and offers the
archive the layout that it ends at."""

import itertools
import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from core import settings
from core.arrays import Floats, as_points, distances_m
from core.physics.rules import ALLOWANCE_M
from core.problem.wakes import predicted_kw
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
from core.search.free.search import is_valid_start, without_pins
from core.search.tradeoffs.aims import ENERGY, VALUE, Aim, spread_aim
from core.search.tradeoffs.anneal import WeightedAnnealer
from core.search.tradeoffs.archive import Archive
from core.solving.frontier import ENERGY_STEP, FrontierPoint, criteria_of, stand_ins
from core.solving.registry import MODELS
from core.solving.run import Run

_REPORT_S = 0.5
_MOST_POINTS = 150
# A run lasts between these shares of the time, from the first runs to the last.
_FIRST_SHARE, _LAST_SHARE = 0.001, 0.003
# Its temperature is between these, in steps of energy for each turbine and for each time that the
# run can move that turbine: a short run cannot mend what a high temperature undoes.
_COOLEST, _HOTTEST, _MOST_MOVES = 0.03, 0.8, 100
# Trying every layout of a tiny grid may take this share of the time.
_LISTING_SHARE = 0.7


class WeightedSearch:
    """A search for the frontier or the most value, from a first layout that keeps the rules."""

    def __init__(self, run: Run, first: Floats) -> None:
        self._run, self._scenario = run, run.scenario
        pins = as_points(run.scenario.site.pinned)
        first = np.vstack([pins, without_pins(first, pins)])
        self._archive = Archive(run.scenario, evaluate(run.scenario, first))
        self._annealer = WeightedAnnealer(run.scenario, MODELS[run.options.model].on_grid, first)
        self._reported: dict[int, Evaluation] = {ENERGY: self._archive.held[0][0]}
        self._reported[VALUE] = self._reported[ENERGY]
        # The search for energy may have left behind a start that was better in something else.
        if is_valid_start(run):
            loose = without_pins(as_points(run.options.start), pins)
            if not self._annealer.on_grid or not len(without_pins(loose, self._annealer.spots)):
                self._archive.offer(evaluate(run.scenario, np.vstack([pins, loose])))

    def map_frontier(self, deadline: float) -> None:
        """Reports the frontier as it fills in, and the layout with the most energy."""
        criteria = criteria_of(self._scenario)
        if criteria[1:] and time.monotonic() >= deadline:
            return  # A frontier of one would say that others were tried.

        def aim(turn: int, rng: np.random.Generator) -> Aim:
            if turn % 12 < 2:
                return Aim(for_value=turn % 12 == 0 and "value" in criteria)
            return spread_aim(turn, criteria, self._archive.held[1], rng)

        def report() -> None:
            layouts, badness = self._archive.held
            points = [FrontierPoint.of(layouts[row]) for row in stand_ins(badness, _MOST_POINTS)]
            self._run.emit({"frontier": points})
            self._report_best(ENERGY)

        self._search(aim, report, deadline, 1)

    def maximise_value(self, deadline: float) -> None:
        """Reports each layout that is worth more."""
        aim = Aim(for_value=True, tie_break=0)
        self._search(lambda *_: aim, lambda: self._report_best(VALUE), deadline, 4)

    def _search(
        self,
        aim: Callable[[int, np.random.Generator], Aim],
        report: Callable[[], None],
        deadline: float,
        patience: float,
    ) -> None:
        """Anneals towards one aim after another, in two threads, and reports now and then.
        `patience` multiplies the length of each annealing."""
        began, turns, scenario = time.monotonic(), itertools.count(), self._scenario
        total_s, reported = deadline - began, -math.inf

        def now_and_then() -> None:
            nonlocal reported
            if time.monotonic() - reported > _REPORT_S:
                report()
                reported = time.monotonic()

        def work(rng: np.random.Generator, between_runs: Callable[[], None]) -> None:
            overhead_s = 0.0
            while (left_s := deadline - time.monotonic() - 2 * overhead_s) > 0:
                between_runs()
                share = _LAST_SHARE - (_LAST_SHARE - _FIRST_SHARE) * left_s / total_s
                seconds = min(max(patience * share * total_s, overhead_s), left_s)
                timer = time.monotonic()
                self._one_run(aim(next(turns), rng), seconds, rng)
                overhead_s += 0.3 * (max(time.monotonic() - timer - seconds, 0) - overhead_s)

        if scenario.turbines > len(scenario.site.pinned) and not self._try_all(
            deadline, now_and_then
        ):
            mine, other = np.random.default_rng(self._run.options.seed).spawn(2)
            with ThreadPoolExecutor(1) as pool:
                helper = pool.submit(work, other, lambda: None) if settings.cores() > 1 else None
                work(mine, now_and_then)
                if helper:
                    helper.result()
        report()

    def _one_run(self, aim: Aim, seconds: float, rng: np.random.Generator) -> None:
        layouts, badness = self._archive.held
        start = layouts[int(aim.scores(badness).argmin())]
        heat = _COOLEST * (_HOTTEST / _COOLEST) ** rng.random()
        heat *= min(seconds / self._annealer.lift_s / len(start.layout), _MOST_MOVES)
        hot_kw = heat * ENERGY_STEP * start.power_kw / len(start.layout)
        weights = aim.weights(self._scenario, start, rng)
        self._archive.offer(self._annealer.cool(start, weights, hot_kw, seconds, rng))

    def _try_all(self, deadline: float, now_and_then: Callable[[], None]) -> bool:
        """Offers every layout of a grid that is small enough; true if it came to the last."""
        if not self._annealer.on_grid:
            return False
        scenario, pins = self._scenario, as_points(self._scenario.site.pinned)
        spots, loose = without_pins(self._annealer.spots, pins), scenario.turbines - len(pins)
        timer = time.monotonic()
        for _ in range(3):
            self._archive.badness(evaluate(scenario, self._reported[ENERGY].layout))
        each_s = (time.monotonic() - timer) / 3
        if math.comb(len(spots), loose) > _LISTING_SHARE * (deadline - timer) / each_s:
            return False
        for chosen in itertools.combinations(spots, loose):
            if time.monotonic() > deadline:
                return False
            layout = np.vstack([pins, *chosen])
            crowded = distances_m(layout, layout) < scenario.min_spacing_m - ALLOWANCE_M
            if crowded.sum() <= len(layout):
                self._archive.offer(evaluate(scenario, layout))
            now_and_then()
        return True

    def _report_best(self, column: int) -> None:
        layouts, badness = self._archive.held
        best = layouts[int(badness[:, column].argmin())]
        if best is not self._reported[column]:
            self._reported[column] = best
            power_kw = predicted_kw(self._scenario, best.layout)["squares"]
            self._run.emit(
                {"layout": best.layout, "model_power_kw": power_kw, "found_by": "search"}
            )


def warm_up(scenario: Scenario, layout: Floats) -> None:
    """Load the kernel, or compile it, on any small scenario and layout."""
    start, rng = evaluate(scenario, layout), np.random.default_rng(0)
    weights = Aim().weights(scenario, start, rng)
    WeightedAnnealer(scenario, False, layout).cool(start, weights, 0.0, 0.0, rng)
