"""A compiled cable tree that follows the turbines as they move.

It is the search's estimate of the cable's length. The referee lays its own."""

import math

from core.arrays import Floats
from core.compiled import lean_helper
from core.search.tradeoffs.tables import SideState

_SUBSTATION, _LOOSE = -1, -2


@lean_helper
def _length_m(side: SideState, xy: Floats, node: int, x: float, y: float) -> float:
    """From a turbine, or the substation, to a point."""
    if node == _SUBSTATION:
        return math.sqrt((side.substation[0] - x) ** 2 + (side.substation[1] - y) ** 2)
    return math.sqrt((xy[0, node] - x) ** 2 + (xy[1, node] - y) ** 2)


@lean_helper
def label_feeders(side: SideState) -> None:
    """Names each feeder after its first turbine, and counts its turbines."""
    for turbine in range(len(side.parent)):
        side.feeder_size[turbine] = 0
    for turbine in range(len(side.parent)):
        first = turbine
        while side.parent[first] >= 0:
            first = side.parent[first]
        side.feeder[turbine] = first
        side.feeder_size[first] += 1


@lean_helper
def unplug(side: SideState, xy: Floats, slot: int) -> None:
    """Takes a turbine out of the tree. Each that hung on it goes to its parent, or to the last
    such turbine if that is nearer."""
    parent, last = side.parent[slot], side.parent[slot]
    side.parent[slot] = _LOOSE
    for child in range(len(side.parent)):
        if side.parent[child] == slot:
            x, y = xy[0, child], xy[1, child]
            is_nearer = _length_m(side, xy, last, x, y) < _length_m(side, xy, parent, x, y)
            side.parent[child], last = last if is_nearer else parent, child
    label_feeders(side)


@lean_helper
def best_plug(
    side: SideState, xy: Floats, slot: int, x: float, y: float
) -> tuple[float, int, bool]:
    """The least cable that would join an unplugged turbine here; the node that it would join; and
    whether it would go into that node's own cable, as against hanging on it."""
    least_m, node, is_inside = _length_m(side, xy, _SUBSTATION, x, y), _SUBSTATION, False
    for other in range(len(side.parent)):
        if other != slot and side.feeder_size[side.feeder[other]] < side.per_cable:
            added_m, parent = _length_m(side, xy, other, x, y), side.parent[other]
            detour_m = _length_m(side, xy, parent, x, y)
            detour_m -= _length_m(side, xy, parent, xy[0, other], xy[1, other])
            if added_m + min(detour_m, 0.0) < least_m:
                least_m, node, is_inside = added_m + min(detour_m, 0.0), other, detour_m < 0
    return least_m, node, is_inside


@lean_helper
def plug(side: SideState, xy: Floats, slot: int) -> None:
    """Joins an unplugged turbine to the tree, and hangs on it those of its feeder that it is nearer
    to than their parents are."""
    x, y = xy[0, slot], xy[1, slot]
    _, node, is_inside = best_plug(side, xy, slot, x, y)
    side.parent[slot] = side.parent[node] if is_inside else node
    if is_inside:
        side.parent[node] = slot
    for other in range(len(side.parent) if node != _SUBSTATION else 0):
        if other != slot and side.feeder[other] == side.feeder[node]:
            now_m = _length_m(side, xy, side.parent[other], xy[0, other], xy[1, other])
            if _length_m(side, xy, other, x, y) < now_m:
                above = slot
                while above >= 0 and above != other:
                    above = side.parent[above]
                if above != other:
                    side.parent[other] = slot
