"""Searches several related scenarios within one time limit. Each starts again from its
neighbours' layouts, so that differences between them are physics and not the search's luck."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from core import settings
from core.arrays import Ints, as_points
from core.errors import InputError
from core.problem.candidates import candidates, cell_size_m
from core.problem.constraints import Constraints
from core.problem.loss_curves import LossCurves
from core.problem.problem import Problem
from core.problem.wakes import Wakes
from core.search.capacity import Packing
from core.search.grid.anneal import HOT, WARM
from core.search.grid.packing import snapped
from core.search.grid.rounds import search_once
from core.search.grid.start import announce_start, given_start
from core.search.shortfall import check_site, shortfall
from core.solving.incumbent import Incumbent
from core.solving.memory import problem_mb, spare_mb
from core.solving.run import Refusal, Run, part_way

# Packs as many turbines as it can by a deadline.
FindRoom = Callable[[Constraints, float], Packing]

# Each pass takes this share of the time that is left.
_PASSES = ((HOT, 0.1), (HOT, 0.35), (WARM, 0.35), (WARM, 0.5), (WARM, 0.97))


@dataclass
class _Member:
    run: Run
    constraints: Constraints
    cells: Ints
    curves: LossCurves
    best: Incumbent | None = None


def search_series(runs: Sequence[Run], fewer_if_needed: bool, find_room: FindRoom) -> None:
    """As `free.series.search_series`, on each scenario's grid."""
    members = _members(runs, fewer_if_needed, find_room)
    deadline, threads = runs[0].deadline, min(2, settings.cores())
    tables: dict[tuple[int, bytes], Wakes] = {}
    for member in members:
        key = id(member.curves), member.constraints.points.tobytes()
        if key not in tables:
            tables[key] = Wakes.of(member.constraints.points, member.curves)
        problem = Problem(member.constraints, tables[key], "squares")
        member.best = Incumbent(problem, member.cells, deadline, member.run.emit)
        if (start := given_start(member.run, problem)) is not None:
            member.best.offer(start, "start")
    line = [member.best for member in members if member.best]
    with ThreadPoolExecutor(threads) as pool:
        for turn, (heat, share) in enumerate(_PASSES):
            seed = runs[0].options.seed * len(_PASSES) + turn
            step = _step(line, heat, threads * share * (deadline - time.monotonic()), seed)
            list(pool.map(step, range(len(line))[:: -1 if turn % 2 else 1]))


def _step(line: list[Incumbent], heat: float, work_s: float, seed: int) -> Callable[[int], None]:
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
            layout = as_points(other.problem.constraints.points[other.cells])
            options.append(snapped(problem.constraints, layout, problem.wakes.pair_kw))
    return max(filter(problem.is_layout, options), key=problem.power_kw, default=best.cells)


def _members(runs: Sequence[Run], fewer_if_needed: bool, find_room: FindRoom) -> list[_Member]:
    """Gives every scenario a first layout or a refusal. Those alike share their arrays."""
    rooms: dict[object, Packing] = {}
    responses: dict[object, LossCurves] = {}
    tables_mb: dict[object, float] = {}
    members = {}
    # The largest counts go first: room for them is room for the smaller ones.
    for index in np.argsort([-run.scenario.turbines for run in runs], kind="stable").tolist():
        run, scenario = runs[index], runs[index].scenario
        try:
            check_site(scenario)
            physics = scenario.turbine, scenario.wind, scenario.wake
            if physics not in responses:
                responses[physics] = LossCurves.of(scenario)
            table = physics, candidates(scenario).tobytes()
            if table not in tables_mb:
                needed_mb = problem_mb(scenario, responses[physics], candidates(scenario))
                # A finished table takes half of what it does while it is built.
                spare_mb(scenario, needed_mb + sum(tables_mb.values()) / 2, run.memory_mb)
                tables_mb[table] = needed_mb
            place = scenario.site, scenario.turbine, cell_size_m(scenario)
            if place not in rooms:
                until = part_way(run.deadline, 0.15)
                rooms[place] = find_room(Constraints.of(scenario), until)
            room = rooms[place]
            cells = np.sort(room.cells)[: scenario.turbines]
            if len(cells) < scenario.turbines:
                is_full = room.most < scenario.turbines
                refusal = shortfall(scenario, room.layout, run.deadline, True, is_full)
                if not (fewer_if_needed and len(cells)):
                    raise refusal
                run.emit({"message": refusal.message})
        except Refusal as refusal:
            run.emit(refusal.to_event())
        except InputError as error:
            run.emit(Refusal("too_large", str(error)).to_event())
        else:
            constraints = room.constraints.with_count(len(cells))
            announce_start(run, constraints.points[cells], responses[physics], "squares")
            members[index] = _Member(run, constraints, cells, responses[physics])
    return [members[index] for index in sorted(members)]
