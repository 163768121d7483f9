"""What a problem will need in memory, told before it is built."""

import math

from core import limits
from core.arrays import Floats
from core.physics.home_limits import home_limits
from core.physics.local_wind import is_even
from core.problem.candidates import cell_size_m
from core.problem.deficit_table import DeficitTable
from core.problem.local_curves import LocalCurves
from core.problem.loss_curves import LossCurves
from core.scenario import Scenario
from core.solving.run import Refusal

# A worker with its solvers and kernels loaded, and room to work on a small problem.
WORKER_MB = 250

# A pair of candidates has a table index, a conflict flag and a cost, with one copy in passing.
_PAIR_BYTES = 4 + 1 + 2 * 4
# A table entry has a direction and a square; the table is copied once as it is built.
_ENTRY_BYTES = 2 * (2 + 4)
# Where the wind varies: for each candidate and direction at the peak, and the local loss curves
# with their concave and quick forms.
_EXPOSURE_BYTES, _CURVE_COPIES = 80, 2.25
_MOST_ENTRIES = 2**31 - 1


def problem_mb(scenario: Scenario, points: Floats) -> float:
    """About the most that building the scenario's problem on these points will take."""
    curves = LossCurves.of(scenario)
    entries = len(points) ** 2 * DeficitTable.entries_per_pair(points, curves)
    if entries > _MOST_ENTRIES:
        return math.inf
    shares = len(points) * len(scenario.site.homes) * len(home_limits(scenario))
    needed = len(points) ** 2 * _PAIR_BYTES + entries * _ENTRY_BYTES + 24 * shares
    if scenario.site.other_turbines or not is_even(scenario):
        needed += len(points) * len(curves.from_deg) * _EXPOSURE_BYTES
    if not is_even(scenario):
        needed += _CURVE_COPIES * LocalCurves.of(scenario, curves).rows.loss_kw.nbytes
    return needed / limits.MB


def spare_mb(scenario: Scenario, points: Floats, memory_mb: float, other_mb: float = 0) -> float:
    """What is left of a worker's memory beside the problem on these points and `other_mb`. Raises
    a Refusal that says what to change, if they do not fit."""
    needed_mb = problem_mb(scenario, points) + other_mb
    room_mb = memory_mb - WORKER_MB
    if needed_mb <= room_mb:
        return room_mb - needed_mb
    if room_mb < 10:
        raise Refusal(
            "too_large",
            f"The solver needs at least {WORKER_MB + 10} MB of memory and the limit leaves it "
            f"{memory_mb:,.0f} MB: raise WAKEWISE_MEMORY_MB or WAKEWISE_SOLVE_MEMORY_MB.",
        )
    # Memory goes with the square of the candidates, so with the fourth power of the cell size.
    needed_mb = min(needed_mb, 1e6)
    enough_m = math.ceil(1.1 * cell_size_m(scenario) * (needed_mb / room_mb) ** 0.25)
    raise Refusal(
        "too_large",
        f"{len(points):,} candidate positions need about "
        f"{WORKER_MB + needed_mb:,.0f} MB of memory and the limit leaves the solver "
        f"{memory_mb:,.0f} MB: use a cell size of {enough_m} m or more, or the free model.",
    )
