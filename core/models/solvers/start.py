"""From a scenario to its problem and a first layout, or to the reason why there is none."""

from collections.abc import Callable

import numpy as np

from core import wording
from core.arrays import Ints, as_points
from core.models.solvers.packing import COUNTING_S, packed_by_solver
from core.problem.candidates import candidates
from core.problem.problem import Problem
from core.search.capacity import Packing, effort_for, pack_grid, pack_land, with_packings
from core.search.grid.packing import plain_start
from core.search.grid.start import first_incumbent
from core.search.shortfall import check_site, shortfall
from core.solving.incumbent import Incumbent
from core.solving.memory import spare_mb
from core.solving.registry import MODELS
from core.solving.run import Refusal, Run, part_way


def set_up(
    run: Run, reserved_mb: Callable[[int, int], float] = lambda size, count: 0
) -> tuple[Incumbent, float]:
    """The incumbent, and the memory that is left beside its problem. `reserved_mb` is what the
    solver will need for so many candidates and turbines. Raises a Refusal before building what
    would not fit."""
    scenario, points = run.scenario, candidates(run.scenario)
    left_mb = spare_mb(scenario, points, run.memory_mb, reserved_mb(len(points), scenario.turbines))
    problem, cells = _first_layout(run)
    if problem.size > len(points):
        needed_mb = reserved_mb(problem.size, problem.count)
        left_mb = spare_mb(scenario, problem.points, run.memory_mb, needed_mb)
    return first_incumbent(run, problem, cells), left_mb


def _first_layout(run: Run) -> tuple[Problem, Ints]:
    """If the grid has no room and the scenario is not held to it, positions off it are added."""
    scenario, superposition = run.scenario, MODELS[run.options.model].superposition
    check_site(scenario)
    problem, on_grid = Problem.of(scenario, superposition), not scenario.site.edge_positions
    cells = plain_start(problem.constraints, scattered=not run.options.as_published)
    if len(cells) == problem.count:
        return problem, np.sort(cells)

    effort = effort_for(run.options.seconds)
    free = as_points(()) if on_grid else pack_land(scenario, run.patient_deadline, effort)
    free_fits = len(free) == problem.count
    deadline = part_way(run.deadline, 0.3 if free_fits else 0.8)
    packing = pack_grid(problem.constraints, deadline)

    def refusal(known: Packing) -> Refusal:
        most = max(free, known.layout, key=len)
        return shortfall(scenario, most, run.patient_deadline, on_grid, known.is_too_full)

    # The solver is for a fit or a proof and, on a grid that is all there is, for the count.
    if not packing.is_settled and (on_grid or not packing.is_too_full):
        if not free_fits:  # It may overrun, and be killed.
            run.emit(refusal(packing).to_event() | {"refusal": None})
        packing = packed_by_solver(packing, deadline, COUNTING_S * on_grid)
    if len(packing.cells) == problem.count:
        run.emit({"message": ""})
        return problem, np.sort(packing.cells)
    if not free_fits:
        raise refusal(packing)
    points, cells = with_packings(scenario, problem.points, free)
    added = wording.count(len(points) - problem.size, "position")
    run.remark(f"No room for all the turbines was found on the grid, so {added} off it were added.")
    return Problem.of(scenario, superposition, points), cells
