"""The incumbent that a solve on the grid starts with."""

import numpy as np

from core.arrays import Ints, as_points
from core.problem.problem import Problem
from core.problem.wakes import Wakes
from core.search.grid.packing import snapped
from core.solving.incumbent import Incumbent
from core.solving.run import Run


def announce_start(run: Run, problem: Problem, cells: Ints) -> None:
    """Reports a first layout without the problem's table of wakes, which can take longer to build
    than a short time limit allows."""
    layout = problem.points[cells]
    wakes = Wakes.on_site(run.scenario, layout)
    run.emit(
        {
            "layout": layout.tolist(),
            "model_power_kw": wakes.power_kw(np.arange(len(cells)), problem.superposition),
            "bound_kw": problem.ceiling_kw,
            "found_by": "start",
        }
    )


def first_incumbent(run: Run, problem: Problem, cells: Ints, announce: bool = True) -> Incumbent:
    """Holds these cells, or the run's own start moved onto the candidates if that is better."""
    if announce:
        announce_start(run, problem, cells)
    best = Incumbent(problem, cells, run.deadline, run.emit)
    if run.options.start:
        best.offer(snapped(problem, as_points(run.options.start)), "start")
    return best
