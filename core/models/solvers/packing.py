"""The most turbines that a grid holds, as a MIP: it finds tight fits, or proves there are none."""

import math
import time
from dataclasses import replace

from core.arrays import Ints
from core.models.solvers.highs import Mip, total
from core.problem.constraints import Constraints
from core.search.capacity import Packing, pack_grid
from core.solving.incumbent import report_disproved

# Once the count is proven too high, this long goes on finding how many do fit.
COUNTING_S = 2.0
_MOST_CONFLICTS = 400_000


def find_room(constraints: Constraints, deadline: float) -> Packing:
    """The quick packing of these candidates, and the solver's if that does not settle it."""
    packing = pack_grid(constraints, deadline)
    return packing if packing.is_settled else packed_by_solver(packing, deadline, COUNTING_S)


def packed_by_solver(packing: Packing, deadline: float, counting_s: float) -> Packing:
    """A packing with more turbines, or a lower proven count. Once the wanted count is proven too
    high, it goes on for no more than `counting_s` in all."""
    constraints, began = packing.constraints, time.monotonic()
    if constraints.conflict.sum() > _MOST_CONFLICTS:
        return packing
    mip = Mip(constraints, exactly=False)
    mip.maximise(total(mip.x))

    def found(cells: Ints) -> None:
        nonlocal packing
        if len(cells) > len(packing.cells) and constraints.allows(cells):
            packing = replace(packing, cells=cells)

    def proved(bound: float) -> None:
        nonlocal packing
        if (most := math.floor(bound + 1e-4)) < len(packing.cells):
            report_disproved(most, len(packing.cells), "turbines")
        else:
            packing = replace(packing, most=min(packing.most, most))

    def carry_on() -> bool:
        return not packing.is_too_full or time.monotonic() < began + counting_s

    mip.run(deadline, packing.cells, found, proved, carry_on)
    return packing
