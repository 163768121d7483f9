"""From a scenario to a problem with a first layout, refusing the impossible before building."""

from collections.abc import Callable

import numpy as np

from core.arrays import Floats, Ints, as_points
from core.models.feasible import first_layout
from core.models.incumbent import Incumbent
from core.models.registry import MODELS, Objective
from core.models.run import Run
from core.problem.candidates import candidates
from core.problem.ground import Ground
from core.problem.memory import problem_mb, spare_mb
from core.problem.problem import Problem
from core.problem.response import Response
from core.problem.wakes import Wakes
from core.search.packing import snapped


def set_up(
    run: Run, reserved_mb: Callable[[Ground], float] = lambda _: 0
) -> tuple[Incumbent, float]:
    """The incumbent, and the memory that is left beside the problem and `reserved_mb`."""
    scenario, objective = run.scenario, MODELS[run.options.model].objective
    response = Response.of(scenario)
    spare_mb(scenario, problem_mb(scenario, response, candidates(scenario)), run.memory_mb)
    ground, cells = first_layout(run)
    needed_mb = problem_mb(scenario, response, ground.points) + reserved_mb(ground)
    left_mb = spare_mb(scenario, needed_mb, run.memory_mb)
    # A large table can take longer to build than a short limit allows.
    announce_start(run, ground.points[cells], response, objective)
    problem = Problem(ground, Wakes.of(ground.points, response), objective)
    best = Incumbent(problem, cells, run.deadline, run.emit)
    if (start := given_start(run, problem)) is not None:
        best.offer(start, "start")
    return best, left_mb


def announce_start(run: Run, layout: Floats, response: Response, objective: Objective) -> None:
    power_kw = Wakes.of(layout, response).power_kw(np.arange(len(layout)), objective)
    run.emit(
        {
            "layout": layout.tolist(),
            "model_power_kw": power_kw,
            "bound_kw": len(layout) * response.lone_kw,
            "found_by": "start",
        }
    )


def given_start(run: Run, problem: Problem) -> Ints | None:
    if not run.options.start:
        return None
    return snapped(problem.ground, as_points(run.options.start), problem.wakes.pair_kw)
