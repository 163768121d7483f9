"""Lays out one site under linear and under sum-of-squares wakes, from one turbine to a full site.

Each kind of wakes is shown the other's layout, and takes it only if it is better by its own
physics. A difference that remains is therefore not one search's bad luck."""

import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import numpy as np

from core import limits, settings
from core.arrays import Ints, as_layout
from core.errors import InputError
from core.money.finance import Finance, Forecast
from core.physics.flow import annual_gwh
from core.physics.superposition import SUPERPOSITIONS
from core.problem.candidates import candidates
from core.problem.problem import Problem
from core.search.capacity import pack_grid
from core.search.grid.anneal import HOT, WARM
from core.search.grid.packing import plain_start, snapped
from core.search.grid.rounds import search_once
from core.search.shortfall import check_site
from core.solving.incumbent import Incumbent
from core.solving.memory import spare_mb
from core.solving.run import Refusal, Run, part_way

# The message of the results whose count fills the site.
FULL = "No room was found on the grid for more turbines."

_FIRST_ANSWER_S = 0.25
_EVENLY_SPREAD = 7
_PACKING_EFFORT = 0.5
_LINEAR_SHARE = 0.3  # Its moves are several times as quick.


def search_both(runs: Sequence[Run]) -> None:
    """The runs share one scenario and come in pairs, linear first. The first pair gets the
    scenario's own count. The others get counts spread up to a full grid, and then those near where
    each kind of wakes forecasts the highest value. Pairs that are left over stay empty."""
    run = runs[0]
    try:
        check_site(run.scenario)
        crowded = run.scenario.changed(turbines=limits.TURBINES)
        spare_mb(crowded, candidates(crowded), run.memory_mb)
        problem = Problem.of(crowded, "squares")
    except (Refusal, InputError) as error:
        refusal = error if isinstance(error, Refusal) else Refusal("too_large", str(error))
        run.emit(refusal.to_event())
        return
    with ThreadPoolExecutor(min(2, settings.cores())) as pool:
        _Sweep(runs, problem, pool).run()


class _Pair:
    """One count's best layout under each kind of wakes."""

    def __init__(self, runs: Sequence[Run], problem: Problem, cells: Ints) -> None:
        self.runs, self.count, self.is_searched = runs, len(cells), False
        sized = problem.with_count(self.count)
        self.bests = [
            Incumbent(replace(sized, superposition=kind), cells, run.deadline, run.emit)
            for kind, run in zip(SUPERPOSITIONS, runs, strict=True)
        ]

    def search(self, seconds: float, heat: float, seed: int, near: Iterable["_Pair"] = ()) -> None:
        """Searches under each physics in turn, starting also from the layouts of other counts."""
        until = min(time.monotonic() + seconds, self.bests[0].deadline)
        for kind, (best, share) in enumerate(zip(self.bests, (_LINEAR_SHARE, 1), strict=True)):
            for other in best.while_open(near):
                layout = best.problem.points[other.bests[kind].cells]
                best.offer(snapped(best.problem, layout), "search")
            if best.open:
                search_once(best, best.cells, part_way(until, share), heat, seed)
            self.bests[1 - kind].offer(best.cells, "search")
        for best in self.bests:
            best.announce()
        self.is_searched = True


class _Sweep:
    """The counts that have been taken up, and the order of work on them."""

    def __init__(self, runs: Sequence[Run], problem: Problem, pool: ThreadPoolExecutor) -> None:
        self.scenario, self.deadline = runs[0].scenario, runs[0].deadline
        self.problem, self.pool = problem, pool
        self.spare = [runs[at : at + 2] for at in range(0, len(runs), 2)]
        self.pairs: dict[int, _Pair] = {}
        self.seed = runs[0].options.seed

    def run(self) -> None:
        own, constraints = self.scenario.turbines, self.problem.constraints
        start = np.sort(plain_start(constraints.with_count(own)))
        if len(start) == own:
            self._add([own], start)[0].search(_FIRST_ANSWER_S, HOT, self.seed)
        packed = pack_grid(constraints, part_way(self.deadline, 0.3), _PACKING_EFFORT).cells
        room = np.sort(max(packed, start, key=len))
        fewest = max(1, self.problem.pins)
        if len(room) < fewest:
            return
        spread = np.linspace(fewest, len(room), _EVENLY_SPREAD).round().astype(int).tolist()
        added = self._add([len(room), min(own, len(room)), *spread], room)
        if len(room) in self.pairs and len(room) < limits.TURBINES:
            self.pairs[len(room)].runs[0].remark(FULL)
        self._search(added, HOT, 0.25)
        while time.monotonic() < self.deadline and (added := self._add(self._wanted(), room)):
            self._search(added, HOT, 0.1)
        for heat, share in ((HOT, 0.5), (WARM, 0.9)):
            self._search(list(self.pairs.values()), heat, share)

    def _add(self, counts: Iterable[int], room: Ints) -> list[_Pair]:
        """Takes up those of the counts that are new, while there are runs to spare."""
        new = [count for count in dict.fromkeys(counts) if count not in self.pairs]
        new = new[: len(self.spare)]
        for count in new:
            self.pairs[count] = _Pair(self.spare.pop(0), self.problem, room[:count])
        return [self.pairs[count] for count in new]

    def _search(self, pairs: list[_Pair], heat: float, share: float) -> None:
        """Shares out this much of the time that is left, by the number of turbines."""
        work_s = min(2, settings.cores()) * share * (self.deadline - time.monotonic())
        turbines = sum(pair.count for pair in pairs)
        self.seed += 1

        def step(pair: _Pair) -> None:
            if time.monotonic() < self.deadline:
                seconds = work_s * min(pair.count / turbines, 0.5)
                pair.search(seconds, heat, self.seed, self._nearest(pair))

        # If time runs short, the fullest site and the quick ones are those that have been done.
        ordered = sorted(pairs, key=lambda pair: pair.count)
        list(self.pool.map(step, ordered[-1:] + ordered[:-1]))

    def _nearest(self, pair: _Pair) -> list[_Pair]:
        """The nearest other count that has been searched, if there is one."""
        others = [other for other in self.pairs.values() if other.is_searched and other is not pair]
        return sorted(others, key=lambda other: abs(other.count - pair.count - 0.1))[:1]

    def _wanted(self) -> list[int]:
        """The counts that may be worth most under either wakes, or else one in the widest gap."""
        counts = sorted(self.pairs)
        peaks = (count_near_peak(counts, self._value(kind)) for kind in range(2))
        low, high = max(pairwise(counts), key=lambda ends: ends[1] - ends[0], default=counts * 2)
        return [count for count in peaks if count] or [(low + high) // 2]

    def _value(self, kind: int) -> Callable[[int], float]:
        def npv(count: int) -> float:
            best = self.pairs[count].bests[kind]
            forecast = Forecast(
                as_layout(best.problem.points[best.cells]), annual_gwh(best.power_kw)
            )
            return Finance.of(self.scenario, forecast).npv

        return npv


def count_near_peak(counts: Sequence[int], value: Callable[[int], float]) -> int | None:
    """The most promising count between the best of these sorted counts and its neighbours, by a
    parabola through the three. None if the neighbours are next to it already."""
    values = [value(count) for count in counts]
    at = int(np.argmax(values))
    low, high = counts[max(at - 1, 0)], counts[min(at + 1, len(counts) - 1)]
    untried = [count for count in range(low + 1, high) if count != counts[at]]
    if not untried:
        return None
    first = max(min(at - 1, len(counts) - 3), 0)
    x, y = counts[first : first + 3], values[first : first + 3]
    return untried[int(np.polyval(np.polyfit(x, y, len(x) - 1), untried).argmax())]
