"""A grid model's candidates and first layout: any that keeps the rules, or the reason for none."""

import math
import time
from dataclasses import dataclass

import numpy as np

from core import wording
from core.arrays import Floats, Ints, as_points
from core.models.incumbent import report_disproved
from core.models.mip import Mip, total
from core.models.run import Refusal, Run, part_way
from core.problem.ground import Ground
from core.search.capacity import effort_for, most_on_grid, pack_grid, pack_land, with_packings
from core.search.packing import plain_start
from core.search.shortfall import check_site, shortfall

# Once the count is proven too high, this long goes on finding how many do fit.
_COUNTING_S = 2.0
_MOST_CONFLICTS = 400_000


@dataclass(frozen=True)
class Room:
    ground: Ground
    cells: Ints  # The largest layout known, pins first.
    most: int  # Proven: no more than this many fit.

    @property
    def layout(self) -> Floats:
        return self.ground.points[self.cells]


def first_layout(run: Run) -> tuple[Ground, Ints]:
    """If the grid has no room and the scenario is not held to it, positions off the grid are
    added. Raises a Refusal that says how many fit."""
    scenario = run.scenario
    check_site(scenario)
    ground, on_grid = Ground.of(scenario), not scenario.site.edge_positions
    cells = plain_start(ground, scattered=not run.options.as_published)
    if len(cells) == ground.count:
        return ground, np.sort(cells)

    effort, free = effort_for(run.options.seconds), as_points(())
    if not on_grid:
        free = pack_land(scenario, run.patient_deadline, effort)
    free_fits = len(free) == ground.count
    deadline = part_way(run.deadline, 0.3 if free_fits else 0.8)
    room = Room(ground, pack_grid(ground, deadline), most_on_grid(ground))

    def refusal() -> Refusal:
        most = max(free, room.layout, key=len)
        return shortfall(scenario, most, run.patient_deadline, on_grid, room.most < ground.count)

    # The solver is for a fit or a proof and, on a grid that is all there is, for the count.
    if len(room.cells) < min(room.most, ground.count) and (on_grid or room.most >= ground.count):
        if not free_fits:  # It may overrun, and be killed.
            run.emit(refusal().to_event() | {"refusal": None})
        room = packed_by_solver(room, deadline, _COUNTING_S * on_grid)
    if len(room.cells) == ground.count:
        run.emit({"message": ""})
        return ground, np.sort(room.cells)
    if not free_fits:
        raise refusal()
    points, cells = with_packings(scenario, ground.points, free)
    added = wording.count(len(points) - ground.size, "position")
    message = f"No room for them all was found on the grid, so {added} off it were added to it."
    run.emit({"message": message})
    return Ground.of(scenario, points), cells


def packed_by_solver(room: Room, deadline: float, counting_s: float = _COUNTING_S) -> Room:
    """More turbines, or a lower proven count. Once the ground's count is proven too high, it goes
    on for no more than `counting_s` in all."""
    ground, began = room.ground, time.monotonic()
    if ground.conflict.sum() > _MOST_CONFLICTS:
        return room
    mip = Mip(ground, exactly=False)
    mip.maximise(total(mip.x))

    def found(cells: Ints) -> None:
        nonlocal room
        if len(cells) > len(room.cells) and ground.allows(cells):
            room = Room(ground, cells, room.most)

    def proved(bound: float) -> None:
        nonlocal room
        if (most := math.floor(bound + 1e-4)) < len(room.cells):
            report_disproved(most, len(room.cells), "turbines")
        else:
            room = Room(ground, room.cells, min(room.most, most))

    def carry_on() -> bool:
        return room.most >= ground.count or time.monotonic() < began + counting_s

    mip.run(deadline, room.cells, found, proved, carry_on)
    return room


def find_room(ground: Ground, deadline: float) -> Room:
    """On this grid alone."""
    room = Room(ground, pack_grid(ground, deadline), most_on_grid(ground))
    if len(room.cells) < min(room.most, ground.count):
        return packed_by_solver(room, deadline)
    return room
