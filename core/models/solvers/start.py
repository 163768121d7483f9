"""From a scenario to a problem with a first layout, refusing the impossible before building."""

from collections.abc import Callable

from core.models.solvers.packing import first_layout
from core.problem.candidates import candidates
from core.problem.constraints import Constraints
from core.problem.loss_curves import LossCurves
from core.problem.problem import Problem
from core.problem.wakes import Wakes
from core.search.grid.start import announce_start, given_start
from core.solving.incumbent import Incumbent
from core.solving.memory import problem_mb, spare_mb
from core.solving.registry import MODELS
from core.solving.run import Run


def set_up(
    run: Run, reserved_mb: Callable[[Constraints], float] = lambda _: 0
) -> tuple[Incumbent, float]:
    """The incumbent, and the memory that is left beside the problem and `reserved_mb`."""
    scenario, superposition = run.scenario, MODELS[run.options.model].superposition
    curves = LossCurves.of(scenario)
    spare_mb(scenario, problem_mb(scenario, curves, candidates(scenario)), run.memory_mb)
    constraints, cells = first_layout(run)
    needed_mb = problem_mb(scenario, curves, constraints.points) + reserved_mb(constraints)
    left_mb = spare_mb(scenario, needed_mb, run.memory_mb)
    # A large table can take longer to build than a short limit allows.
    announce_start(run, constraints.points[cells], curves, superposition)
    problem = Problem(constraints, Wakes.of(constraints.points, curves), superposition)
    best = Incumbent(problem, cells, run.deadline, run.emit)
    if (start := given_start(run, problem)) is not None:
        best.offer(start, "start")
    return best, left_mb
