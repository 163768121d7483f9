"""What a worker does with a request."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

from core import referee
from core.arrays import Floats, as_points
from core.compiled import announcing_compilation
from core.jobs.request import Request
from core.models.bounds.semidefinite import Relaxation
from core.models.solvers.packing import find_room
from core.problem.problem import Problem
from core.scenario import catalogue
from core.search.free import series as free_series
from core.search.grid import series as grid_series
from core.search.grid.anneal import GridAnnealer
from core.search.grid.both_wakes import search_both
from core.search.grid.packing import plain_start
from core.search.tradeoffs.search import WeightedSearch
from core.search.tradeoffs.search import warm_up as warm_up_weighted
from core.solving.frontier import criteria_of
from core.solving.registry import MODELS
from core.solving.run import Refusal, Run, part_way

# A search for value, or for the frontier, first spends this share of its time on energy alone.
_BEFORE_VALUE, _BEFORE_FRONTIER = 0.2, 0.1


def warm_up(on_compiling: Callable[[], None]) -> None:
    """Load every kernel, or compile it, so that no solve does so on its clock."""
    with announcing_compilation(on_compiling):
        referee.warm_up()
        for model in MODELS.values():
            if warm_up_model := getattr(_module(model.name), "warm_up", None):
                warm_up_model()
        small = catalogue.scenario("paper").changed(turbines=2).with_site(cell_size_m=1000)
        for superposition in ("linear", "squares"):
            problem = Problem.of(small, superposition)
            GridAnnealer(problem, plain_start(problem.constraints), 0)
        Relaxation(problem, plain_start(problem.constraints))
        warm_up_weighted(small, problem.points[:2])


def perform(
    request: Request, deadline: float, memory_mb: float, emit: Callable[[int, dict[str, Any]], None]
) -> None:
    """Works until the deadline, and tells `emit` of each scenario's progress, by its index."""
    runs = [
        Run(scenario, request.options, deadline, memory_mb, partial(emit, index))
        for index, scenario in enumerate(request.scenarios)
    ]
    criteria = criteria_of(request.scenarios[0])
    if request.task == "both-wakes":
        search_both(runs)
    elif request.task == "frontier":
        until = part_way(deadline, _BEFORE_FRONTIER if criteria[1:] else 0.95)
        for index, layout in _first_for_energy(request, runs, until).items():
            WeightedSearch(runs[index], layout).map_frontier(deadline if criteria[1:] else 0)
    elif request.options.objective == "value" and "value" in criteria:
        layouts = _first_for_energy(request, runs, part_way(deadline, _BEFORE_VALUE))
        for done, (index, layout) in enumerate(layouts.items()):
            until = part_way(deadline, 1 / (len(layouts) - done))
            WeightedSearch(runs[index], layout).maximise_value(until)
    else:
        _for_energy(request, runs)


def _for_energy(request: Request, runs: list[Run]) -> None:
    if request.task != "series":
        try:
            _module(request.options.model).solve(runs[0])
        except Refusal as refusal:
            runs[0].emit(refusal.to_event())
    elif MODELS[request.options.model].on_grid:
        grid_series.search_series(runs, request.fewer_if_needed, find_room)
    else:
        free_series.search_series(runs, request.fewer_if_needed)


def _first_for_energy(request: Request, runs: list[Run], deadline: float) -> dict[int, Floats]:
    """The layout with the most energy by the deadline, for each run that has one. Bounds and
    remarks on energy are not passed on, since they do not hold for what follows."""
    layouts: dict[int, Floats] = {}

    def emit(index: int, event: dict[str, Any]) -> None:
        if "layout" in event:
            layouts[index] = as_points(event["layout"])
        if "layout" in event or not len(layouts.get(index, ())):
            runs[index].emit(event | {"bound_kw": None})

    brief = [
        replace(run, deadline=deadline, emit=partial(emit, index), last_deadline=run.deadline)
        for index, run in enumerate(runs)
    ]
    _for_energy(request, brief)
    return {index: layouts[index] for index in sorted(layouts) if len(layouts[index])}


def _module(model: str) -> ModuleType:
    return import_module(f"core.models.{model}")
