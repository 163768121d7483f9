"""A grid model's candidates and first layout: any that keeps the rules, or the reason for none."""

import math
import time

import numpy as np

from core import wording
from core.arrays import Ints, as_points
from core.models.solvers.highs import Mip, total
from core.problem.constraints import Constraints
from core.search.capacity import (
    Packing,
    effort_for,
    most_on_grid,
    pack_grid,
    pack_land,
    with_packings,
)
from core.search.grid.packing import plain_start
from core.search.shortfall import check_site, shortfall
from core.solving.incumbent import report_disproved
from core.solving.run import Refusal, Run, part_way

# Once the count is proven too high, this long goes on finding how many do fit.
_COUNTING_S = 2.0
_MOST_CONFLICTS = 400_000


def first_layout(run: Run) -> tuple[Constraints, Ints]:
    """If the grid has no room and the scenario is not held to it, positions off the grid are
    added. Raises a Refusal that says how many fit."""
    scenario = run.scenario
    check_site(scenario)
    constraints, on_grid = Constraints.of(scenario), not scenario.site.edge_positions
    cells = plain_start(constraints, scattered=not run.options.as_published)
    if len(cells) == constraints.count:
        return constraints, np.sort(cells)

    effort, free = effort_for(run.options.seconds), as_points(())
    if not on_grid:
        free = pack_land(scenario, run.patient_deadline, effort)
    free_fits = len(free) == constraints.count
    deadline = part_way(run.deadline, 0.3 if free_fits else 0.8)
    room = Packing(constraints, pack_grid(constraints, deadline), most_on_grid(constraints))

    def refusal() -> Refusal:
        most = max(free, room.layout, key=len)
        return shortfall(
            scenario, most, run.patient_deadline, on_grid, room.most < constraints.count
        )

    # The solver is for a fit or a proof and, on a grid that is all there is, for the count.
    if len(room.cells) < min(room.most, constraints.count) and (
        on_grid or room.most >= constraints.count
    ):
        if not free_fits:  # It may overrun, and be killed.
            run.emit(refusal().to_event() | {"refusal": None})
        room = packed_by_solver(room, deadline, _COUNTING_S * on_grid)
    if len(room.cells) == constraints.count:
        run.emit({"message": ""})
        return constraints, np.sort(room.cells)
    if not free_fits:
        raise refusal()
    points, cells = with_packings(scenario, constraints.points, free)
    added = wording.count(len(points) - constraints.size, "position")
    message = f"No room for them all was found on the grid, so {added} off it were added to it."
    run.emit({"message": message})
    return Constraints.of(scenario, points), cells


def packed_by_solver(room: Packing, deadline: float, counting_s: float = _COUNTING_S) -> Packing:
    """More turbines, or a lower proven count. Once the count is proven too high, it goes
    on for no more than `counting_s` in all."""
    constraints, began = room.constraints, time.monotonic()
    if constraints.conflict.sum() > _MOST_CONFLICTS:
        return room
    mip = Mip(constraints, exactly=False)
    mip.maximise(total(mip.x))

    def found(cells: Ints) -> None:
        nonlocal room
        if len(cells) > len(room.cells) and constraints.allows(cells):
            room = Packing(constraints, cells, room.most)

    def proved(bound: float) -> None:
        nonlocal room
        if (most := math.floor(bound + 1e-4)) < len(room.cells):
            report_disproved(most, len(room.cells), "turbines")
        else:
            room = Packing(constraints, room.cells, min(room.most, most))

    def carry_on() -> bool:
        return room.most >= constraints.count or time.monotonic() < began + counting_s

    mip.run(deadline, room.cells, found, proved, carry_on)
    return room


def find_room(constraints: Constraints, deadline: float) -> Packing:
    """On this grid alone."""
    room = Packing(constraints, pack_grid(constraints, deadline), most_on_grid(constraints))
    if len(room.cells) < min(room.most, constraints.count):
        return packed_by_solver(room, deadline)
    return room
