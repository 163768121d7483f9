"""The first layout: any that keeps the rules, or the proof that there is none."""

import math
import time
from collections.abc import Callable

from core.arrays import Ints
from core.models.incumbent import report_disproved
from core.models.mip import Mip, total
from core.models.run import Refusal, Run, part_way
from core.problem.ground import Ground
from core.problem.room import Room, check_pins, most_by_counting
from core.search.packing import plain_start, squeezed

# Once the count is proven too high, this long goes on finding how many do fit.
_COUNTING_S = 2.0
_MOST_CONFLICTS = 400_000


def first_layout(run: Run, ground: Ground) -> Ints:
    """Raises a Refusal that says how many fit."""
    check_pins(run.scenario)

    def so_far(room: Room) -> None:
        try:
            room.take(run.scenario)
        except Refusal as refusal:
            proven = refusal.status == "infeasible"
            run.emit(refusal.to_event() if proven else {"message": refusal.message})

    room = find_room(ground, run.deadline, not run.options.as_published, so_far)
    run.emit({"message": ""})
    return room.take(run.scenario)


def find_room(
    ground: Ground,
    deadline: float,
    scattered: bool = True,
    so_far: Callable[[Room], None] = lambda _: None,
) -> Room:
    """`so_far` is told what is known before the solver starts, which may overrun and be killed."""
    cells = plain_start(ground, scattered)
    if len(cells) >= ground.count:
        return Room(ground, cells, ground.size)
    most = most_by_counting(ground)
    if most < ground.count:
        deadline = min(deadline, time.monotonic() + _COUNTING_S)
    room = Room(ground, cells, most)
    if not _is_settled(room):
        room = Room(
            ground, squeezed(ground, cells, part_way(deadline, 0.3), 20 * ground.size), most
        )
    if not _is_settled(room) and ground.conflict.sum() <= _MOST_CONFLICTS:
        so_far(room)
        room = _packed_by_solver(room, part_way(deadline, 0.8))
    if not _is_settled(room) and room.most >= ground.count:
        room = Room(ground, squeezed(ground, room.cells, part_way(deadline, 0.9)), room.most)
    return room


def _is_settled(room: Room) -> bool:
    return len(room.cells) >= min(room.most, room.ground.count)


def _packed_by_solver(room: Room, deadline: float) -> Room:
    ground, began = room.ground, time.monotonic()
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
        return room.most >= ground.count or time.monotonic() < began + _COUNTING_S

    mip.run(deadline, room.cells, found, proved, carry_on)
    return room
