"""Annealing against the clock, in rounds, for a solve's incumbent."""

import time

from core.arrays import Ints
from core.search.grid.anneal import HOT, WARM, GridAnnealer
from core.solving.incumbent import Incumbent

# Offering a layout holds the GIL and sends it to the parent, so it is done only this often.
_OFFER_EVERY_S = 0.1
_BRIEF_SHARE = 0.04
_HEATS = (HOT, 2 * HOT, WARM)


def search_once(best: Incumbent, start: Ints, deadline: float, heat: float, seed: int) -> None:
    annealer = GridAnnealer(best.problem, start, seed)
    _round(best, annealer, deadline, heat)


def search_briefly(best: Incumbent, seed: int) -> None:
    """A good layout soon: one short round."""
    annealer = GridAnnealer(best.problem, best.cells, seed)
    seconds = min(_BRIEF_SHARE * (best.deadline - time.monotonic()), annealer.thorough_s + 0.02)
    _round(best, annealer, time.monotonic() + seconds, HOT)


def search(best: Incumbent, deadline: float, seed: int | tuple[int, ...]) -> None:
    """A round starts from a random layout, and counts as a search of its own; or it only loosens
    the best one."""
    if not best.open:
        return
    annealer = GridAnnealer(best.problem, best.cells, seed)
    turn = 0
    while best.open and (left_s := deadline - time.monotonic()) > 0:
        rounds = max(1, int(left_s / annealer.thorough_s))
        annealer.restart(best.cells)
        heat, until = _HEATS[turn % len(_HEATS)], time.monotonic() + left_s / rounds
        is_afresh = heat >= HOT and annealer.scatter()
        cells = _round(best, annealer, until, heat)
        if is_afresh and time.monotonic() >= until:
            best.count_search(cells)
        turn += 1


def _round(best: Incumbent, annealer: GridAnnealer, deadline: float, heat: float) -> Ints:
    offered = time.monotonic()

    def carry_on(cells: Ints) -> bool:
        nonlocal offered
        if time.monotonic() - offered > _OFFER_EVERY_S:
            best.offer(cells, "search")
            offered = time.monotonic()
        return best.open

    cells = annealer.cool_until(deadline, heat, carry_on)
    best.offer(cells, "search")
    return cells
