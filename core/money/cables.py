"""The cables: a short tree of straight lines from the turbines to the substation."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.arrays import Floats, Ints, Layout, Points, as_layout, as_points
from core.scenario import Scenario

SUBSTATION = -1
CAVEAT = "Cables are straight lines: they follow no road and avoid no obstacle."

_NEIGHBOURS = 8  # A turbine is offered to the feeders of this many of its nearest.
_MOST_WORK = 60_000_000  # Moves, times the pairs of turbines that one move looks at.


@dataclass(frozen=True)
class Cables:
    """One link from each turbine towards the substation, by index from 0, and their length."""

    links: tuple[tuple[int, int], ...]
    length_m: float


def cables_of(scenario: Scenario, layout: Points) -> Cables | None:
    """A layout's cables, or None if the site has no substation."""
    if (substation := scenario.site.substation) is None:
        return None
    return _remembered(as_layout(layout), substation, scenario.costs.turbines_per_cable)


def cable_lines(scenario: Scenario, layout: Layout) -> list[Layout]:
    """The two ends of each turbine's cable: the turbine, then its next stop."""
    cables, substation = cables_of(scenario, layout), scenario.site.substation
    if cables is None or substation is None:
        return []
    stops = (*layout, substation)
    return [(stops[start], stops[end]) for start, end in cables.links]


def cabling_seconds(scenario: Scenario) -> float:
    """A rough guess at the time that one of the scenario's layouts takes to cable."""
    if scenario.site.substation is None:
        return 0.0
    capacity = min(scenario.costs.turbines_per_cable, scenario.turbines)
    moves, rounds = _effort(scenario.turbines, capacity)
    return 2.5e-9 * moves * rounds * (capacity + 4) ** 2 + 1e-9 * scenario.turbines**3


def cable_tree(layout: Points, substation: tuple[float, float], capacity: int) -> Cables:
    """A short tree with at most `capacity` turbines on a feeder: Esau–Williams, then annealing.

    The moves are fixed in number and the turbines are sorted first, so one layout always gets
    one tree, in whatever order it is given."""
    points = as_points(layout)
    if not len(points):
        return Cables((), 0.0)
    order = np.lexsort(points.T)
    places = np.vstack([points[order], substation]) @ np.array([1, 1j])
    metres = np.abs(places[:, None] - places)
    parent = _parents(metres, np.zeros(len(points), dtype=np.int64))
    if _fullest_feeder(parent) > capacity:  # Or else the spanning tree, which nothing beats.
        parent = _parents(metres, _groups(metres, capacity))
    towards = np.empty_like(order)
    towards[order] = np.append(order, SUBSTATION)[parent]
    length_m = float(metres[np.arange(len(points)), parent].sum())
    return Cables(tuple(enumerate(towards.tolist())), length_m)


def warm_up() -> None:
    """Load the kernels, or compile them, before anybody's clock starts."""
    cable_tree([(1, 0), (2, 0), (3, 0)], (0, 0), 2)


@lru_cache(maxsize=256)
def _remembered(layout: Layout, substation: tuple[float, float], capacity: int) -> Cables:
    return cable_tree(layout, substation, capacity)


def _groups(metres: Floats, capacity: int) -> Ints:
    """A number for each turbine, which at most `capacity` of them share."""
    # Imported here so that input is checked, and refused, before numba takes its time to load.
    from core.money.cable_kernels import OVERFILL, anneal, esau_williams

    count = len(metres) - 1
    group = np.zeros(count, dtype=np.int64)
    esau_williams(metres, capacity, group, np.zeros_like(group), np.zeros(count))
    apart_m = metres[:count, :count] + np.diag(np.full(count, np.inf))
    near = np.argsort(apart_m, axis=1, kind="stable")[:, : min(_NEIGHBOURS, count - 1)].copy()
    scale_m = max(float(apart_m.min(axis=1).mean()), 1.0)
    moves, rounds = _effort(count, capacity)
    members, parents = np.zeros((2, count + 2, capacity + OVERFILL), dtype=np.int64)
    work, lengths = np.zeros((3, count + 1), dtype=np.int64), np.zeros((2, count + OVERFILL))
    anneal(metres, near, capacity, moves, rounds, scale_m, group, members, parents, work, lengths)
    return group


def _effort(count: int, capacity: int) -> tuple[int, int]:
    """Moves in a round, and rounds. Small farms get few: a search cables hundreds of them."""
    moves = min(max(500 * count, count**4 // 60), _MOST_WORK // (capacity + 4) ** 2)
    return moves // 2, 2


def _parents(metres: Floats, group: Ints) -> Ints:
    """Each turbine's next stop, in the spanning tree of its group and the substation."""
    from core.money.cable_kernels import span

    parent, above, gap = np.zeros_like(group), np.zeros_like(group), np.zeros(len(group))
    for number in set(group.tolist()):
        members = np.flatnonzero(group == number)
        span(metres, members, len(members), above, gap)
        parent[members] = above[: len(members)]
    return parent


def _fullest_feeder(parent: Ints) -> int:
    """The most turbines that reach the substation through one link."""
    head = np.where(parent == len(parent), np.arange(len(parent)), parent)
    for _ in range(len(parent).bit_length()):
        head = head[head]
    return int(np.bincount(head).max())
