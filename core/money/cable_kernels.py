"""Compiled search for a short tree of cables, with a limited number of turbines on each feeder.

Turbines are 0 to n − 1 and the substation is n. A solution puts each turbine in a group, and a
group is cabled by the spanning tree of its turbines and the substation."""

import math

import numpy as np

from core.arrays import Floats, Ints
from core.compiled import lean_helper, lean_kernel

# A group may hold this many too many, at a price, so that full feeders can trade turbines.
OVERFILL = 2


@lean_kernel
def span(metres: Floats, members: Ints, size: int, parent: Ints, gap: Floats) -> float:
    """Prim's tree of the first `size` members and the substation, and its length.

    It reorders the members, parents first, and writes each one's parent at the same place."""
    root = len(metres) - 1
    nearest, least = 0, np.inf
    for k in range(size):
        gap[k], parent[k] = metres[root, members[k]], root
        if gap[k] < least:
            nearest, least = k, gap[k]
    length = 0.0
    for done in range(size):
        length += least
        joined, above = members[nearest], parent[nearest]
        members[nearest], parent[nearest], gap[nearest] = members[done], parent[done], gap[done]
        members[done], parent[done] = joined, above
        least = np.inf
        for k in range(done + 1, size):
            direct = metres[joined, members[k]]
            parent[k] = joined if direct < gap[k] else parent[k]
            gap[k] = min(direct, gap[k])
            nearest = k if gap[k] < least else nearest
            least = min(gap[k], least)
    return length


@lean_kernel
def esau_williams(metres: Floats, capacity: int, group: Ints, size: Ints, gate: Floats) -> None:
    """From one feeder a turbine, joins the two feeders that save most, until none can be joined."""
    count = len(group)
    for i in range(count):
        group[i], size[i], gate[i] = i, 1, metres[count, i]
    while True:
        most, leaving, staying = 0.0, -1, -1
        for i in range(count):
            own = group[i]
            for j in range(count):
                saving, other = gate[own] - metres[i, j], group[j]
                if saving > most and own != other and size[own] + size[other] <= capacity:
                    most, leaving, staying = saving, own, other
        if leaving < 0:
            return
        size[staying] += size[leaving]
        for i in range(count):
            if group[i] == leaving:
                group[i] = staying


@lean_kernel
def anneal(
    metres: Floats,
    near: Ints,
    capacity: int,
    moves: int,
    rounds: int,
    scale_m: float,
    best: Ints,
    members: Ints,
    parents: Ints,
    work: Ints,
    lengths: Floats,
) -> None:
    """Improves the groups in `best` by moving and swapping turbines and branches between them.

    The arrays after `best` are working space. The last two rows of `members` and `parents` hold
    the two groups that a move would make."""
    count = len(best)
    group, size, moving = work[0], work[1], work[2]
    length, gap = lengths[0], lengths[1]
    state = 1
    for _ in range(rounds):
        total, over = 0.0, 0
        for i in range(count):
            size[i] = 0
        for i in range(count):
            group[i] = best[i]
            members[best[i], size[best[i]]] = i
            size[best[i]] += 1
        for i in range(count):
            length[i] = span(metres, members[i], size[i], parents[i], gap)
            total += length[i]
        shortest = total
        heat, cooling = 0.35 * scale_m, math.exp(math.log(0.15) / moves)
        price = scale_m
        for _ in range(moves):
            heat *= cooling
            # The price of overfilling follows need, so that about half of all states are valid.
            price = min(price * 1.002, 50 * scale_m) if over else max(price / 1.002, 0.1 * scale_m)
            state = state * 48271 % 2147483647
            i = state % count
            j = near[i, (state >> 9) % near.shape[1]]
            kind = (state >> 20) % 16
            one, two = group[i], group[j]
            if kind == 0:  # To a feeder of its own.
                two = 0
                while two < count - 1 and size[two]:
                    two += 1
            if one == two:
                continue
            going = _mark(members[one], parents[one], size[one], i, kind % 2 == 0, moving)
            back = j if kind >= 6 else -1
            if kind >= 12:
                back = members[two, (state >> 24) % size[two]]
            coming = _mark(members[two], parents[two], size[two], back, kind % 2 == 0, moving)
            first, second = size[one] - going + coming, size[two] + going - coming
            if max(first, second) > capacity + OVERFILL:
                continue
            more = max(first - capacity, 0) + max(second - capacity, 0)
            more -= max(size[one] - capacity, 0) + max(size[two] - capacity, 0)
            _gather(members, size, moving, one, two, count)
            _gather(members, size, moving, two, one, count + 1)
            first_m = span(metres, members[count], first, parents[count], gap)
            second_m = span(metres, members[count + 1], second, parents[count + 1], gap)
            change = first_m + second_m - length[one] - length[two]
            state = state * 48271 % 2147483647
            if change + price * more > -heat * math.log(state / 2147483647):
                continue
            size[one], size[two], length[one], length[two] = first, second, first_m, second_m
            for target, source in ((one, count), (two, count + 1)):
                for k in range(size[target]):
                    members[target, k], parents[target, k] = members[source, k], parents[source, k]
                    group[members[source, k]] = target
            total, over = total + change, over + more
            if over == 0 and total < shortest - 1e-6:
                shortest = total
                for k in range(count):
                    best[k] = group[k]


@lean_helper
def _mark(members: Ints, parent: Ints, size: int, head: int, branch: bool, moving: Ints) -> int:
    """Marks `head`, and with `branch` all beyond it, as moving. Returns how many that is."""
    marked = 0
    for k in range(size):
        moving[members[k]] = members[k] == head or (branch and moving[parent[k]] == 1)
        marked += moving[members[k]]
    return marked


@lean_helper
def _gather(members: Ints, size: Ints, moving: Ints, own: int, other: int, row: int) -> None:
    """Writes to this row those who stay in one group, and those who come from the other."""
    filled = 0
    for source, wanted in ((own, 0), (other, 1)):
        for k in range(size[source]):
            if moving[members[source, k]] == wanted:
                members[row, filled] = members[source, k]
                filled += 1
