"""Searches several related scenarios on their grids, within one time limit. Each starts again from
its neighbours' layouts, so that differences between them are physics and not the search's luck."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from core import settings
from core.arrays import Ints
from core.errors import InputError
from core.problem.candidates import candidates
from core.problem.constraints import Constraints
from core.problem.problem import Problem
from core.problem.wakes import Wakes
from core.search.capacity import Packing
from core.search.grid.anneal import HOT, WARM
from core.search.grid.packing import snapped
from core.search.grid.rounds import search_once
from core.search.grid.start import announce_start, first_incumbent
from core.search.shortfall import check_site, shortfall
from core.solving.incumbent import Incumbent
from core.solving.memory import problem_mb, spare_mb
from core.solving.run import Refusal, Run, part_way

# Packs as many turbines as it can by a deadline.
FindRoom = Callable[[Constraints, float], Packing]

# Each pass takes this share of the time that is left.
_PASSES = ((HOT, 0.1), (HOT, 0.35), (WARM, 0.35), (WARM, 0.5), (WARM, 0.97))


def search_series(runs: Sequence[Run], fewer_if_needed: bool, find_room: FindRoom) -> None:
    """As `free.series.search_series`, on each scenario's grid."""
    starts = _first_layouts(runs, fewer_if_needed, find_room)
    line = [first_incumbent(runs[at], *starts[at], announce=False) for at in sorted(starts)]
    deadline, threads = runs[0].deadline, min(2, settings.cores())
    with ThreadPoolExecutor(threads) as pool:
        for turn, (heat, share) in enumerate(_PASSES):
            seed = runs[0].options.seed * len(_PASSES) + turn
            step = _step(line, heat, threads * share * (deadline - time.monotonic()), seed)
            list(pool.map(step, range(len(line))[:: -1 if turn % 2 else 1]))


def _step(line: list[Incumbent], heat: float, work_s: float, seed: int) -> Callable[[int], None]:
    """One pass, as a function of a scenario's index. `work_s` is shared out by turbine count."""
    turbines = sum(best.problem.count for best in line if best.open)

    def step(index: int) -> None:
        best = line[index]
        if best.open:
            seconds = work_s * min(best.problem.count / turbines, 0.5)
            # The seed goes up by one with each pass, so its own layout competes in every other.
            start = best.cells if heat == HOT else _borrowed(line, index, with_own=seed % 2 == 1)
            search_once(best, start, time.monotonic() + seconds, heat, seed)

    return step


def _borrowed(line: list[Incumbent], index: int, with_own: bool) -> Ints:
    """The better of the neighbours' layouts fitted to this problem, or its own if that competes."""
    best = line[index]
    problem, options = best.problem, [best.cells] * with_own
    for other in line[max(index - 1, 0) : index + 2]:
        if other is not best:
            options.append(snapped(problem, other.problem.points[other.cells]))
    return max(filter(problem.is_layout, options), key=problem.power_kw, default=best.cells)


def _first_layouts(
    runs: Sequence[Run], fewer_if_needed: bool, find_room: FindRoom
) -> dict[int, tuple[Problem, Ints]]:
    """Each run's problem and first layout, by its index; the others are sent a refusal. Those that
    differ only in their count share one problem's arrays, and one packing."""
    known_wakes: dict[object, Wakes] = {}
    problems: dict[object, Problem] = {}
    packings: dict[object, Packing] = {}
    tables_mb, starts = 0.0, {}
    # The largest counts go first: room for them is room for the smaller ones.
    for index in np.argsort([-run.scenario.turbines for run in runs], kind="stable").tolist():
        run, scenario = runs[index], runs[index].scenario
        land = scenario.site, scenario.turbine  # The turbine sets the spacing and the noise.
        try:
            check_site(scenario)
            if (key := (*land, scenario.wind, scenario.wake)) not in problems:
                tables = len(known_wakes)
                spare_mb(scenario, candidates(scenario), run.memory_mb, tables_mb)
                problems[key] = Problem.of(scenario, "squares", known_wakes=known_wakes)
                if len(known_wakes) > tables:  # Once built, a table takes half as much.
                    tables_mb += problem_mb(scenario, candidates(scenario)) / 2
            if land not in packings:
                until = part_way(run.deadline, 0.15)
                packings[land] = find_room(problems[key].constraints, until)
            cells = _cells_for(run, packings[land], fewer_if_needed)
        except Refusal as refusal:
            run.emit(refusal.to_event())
        except InputError as error:
            run.emit(Refusal("too_large", str(error)).to_event())
        else:
            starts[index] = problems[key].with_count(len(cells)), cells
            announce_start(run, *starts[index])
    return starts


def _cells_for(run: Run, packing: Packing, fewer_if_needed: bool) -> Ints:
    count = run.scenario.turbines
    if len(packing.cells) < count:
        refusal = shortfall(run.scenario, packing.layout, run.deadline, True, packing.most < count)
        if not (fewer_if_needed and len(packing.cells)):
            raise refusal
        run.remark(refusal.message)
    return np.sort(packing.cells)[:count]
