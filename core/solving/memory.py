"""What a problem will need in memory, told before it is built."""

import math

from core import limits
from core.arrays import Floats
from core.problem.candidates import candidates, cell_size_m
from core.problem.deficit_table import DeficitTable
from core.problem.loss_curves import LossCurves
from core.scenario import Scenario
from core.solving.run import Refusal

# A worker with its solvers and kernels loaded, and room to work on a small problem.
WORKER_MB = 250

# A pair of candidates has a table index, a conflict flag and a cost, with one copy in passing.
_PAIR_BYTES = 4 + 1 + 2 * 4
# A table entry has a direction and a square; the table is copied once as it is built.
_ENTRY_BYTES = 2 * (2 + 4)
_MOST_ENTRIES = 2**31 - 1


def problem_mb(scenario: Scenario, curves: LossCurves, points: Floats) -> float:
    entries = len(points) ** 2 * DeficitTable.entries_per_pair(points, curves)
    if entries > _MOST_ENTRIES:
        return math.inf
    heard = len(points) * len(scenario.site.homes) * bool(scenario.site.noise_limit_db)
    return (len(points) ** 2 * _PAIR_BYTES + entries * _ENTRY_BYTES + 24 * heard) / limits.MB


def spare_mb(scenario: Scenario, needed_mb: float, memory_mb: float) -> float:
    """What is left of a worker's memory beside `needed_mb`, or a Refusal with what to change."""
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
        f"{len(candidates(scenario)):,} candidate positions need about "
        f"{WORKER_MB + needed_mb:,.0f} MB of memory and the limit leaves the solver "
        f"{memory_mb:,.0f} MB: use a cell size of {enough_m} m or more, or the free model.",
    )
