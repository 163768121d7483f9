"""What a worker does with a request."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

from core import referee
from core.compiled import announcing_compilation
from core.jobs.request import Request
from core.models.bounds.semidefinite import Relaxation
from core.models.solvers.packing import find_room
from core.problem.problem import Problem
from core.scenario import catalogue
from core.search.free import series as free_series
from core.search.grid import series as grid_series
from core.search.grid.anneal import GridAnnealer
from core.search.grid.packing import plain_start
from core.solving.registry import MODELS
from core.solving.run import Refusal, Run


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


def perform(
    request: Request, deadline: float, memory_mb: float, emit: Callable[[int, dict[str, Any]], None]
) -> None:
    runs = [
        Run(scenario, request.options, deadline, memory_mb, partial(emit, index))
        for index, scenario in enumerate(request.scenarios)
    ]
    if request.task == "series":
        if MODELS[request.options.model].on_grid:
            grid_series.search_series(runs, request.fewer_if_needed, find_room)
        else:
            free_series.search_series(runs, request.fewer_if_needed)
        return
    try:
        _module(request.options.model).solve(runs[0])
    except Refusal as refusal:
        runs[0].emit(refusal.to_event())


def _module(model: str) -> ModuleType:
    return import_module(f"core.models.{model}")
