"""Compiled sums of wakes off the grid, updated one turbine at a time."""

import math

import numpy as np

from core.compiled import lean_helper, lean_kernel
from core.search.free.kernels.limits import ONE, add_load, read_curve
from core.search.free.limit_tables import Rules
from core.search.free.tables import FarmState, WakeLookup


@lean_helper
def find_wakes(
    lookup: WakeLookup, farm: FarmState, slot: int, x: float, y: float, spacing_m: float
) -> int:
    """Lists the wakes that a turbine here would cast on all but the one in `slot`, and returns
    their number, or −1 if it would stand too close to one."""
    xs, ys, first, last = farm.xy[0], farm.xy[1], farm.first, farm.last
    width_m, slope = lookup.width_m, lookup.slope
    cone, hub_m = math.atan(slope) + 0.001, width_m / math.sqrt(1 + slope * slope)
    slots_per_radian, crowded = len(lookup.before) / (2 * math.tau), 0
    # The window of directions round each pair's bearing. With no branch and no library call, this
    # loop is vectorised: the arctangent is good to 0.001, and the arcsine errs on the wide side.
    for other in range(len(xs)):
        east, north = xs[other] - x, ys[other] - y
        square = east * east + north * north
        crowded += (square < spacing_m * spacing_m) & (other != slot)
        e, n = np.float32(abs(east) + 1e-9), np.float32(abs(north))
        t = (e - n) / (e + n)
        angle = math.pi / 4 + t * (0.995354 + t * t * (0.079331 * t * t - 0.288679))
        angle = math.pi - angle if north < 0 else angle
        angle = 2 * math.pi - angle if east < 0 else angle
        sine = np.float32(hub_m) / np.sqrt(e * e + n * n)
        half = cone + sine * (1 + 0.571 * sine * sine)
        half = half if half < 1.572 else 1.572
        first[other] = np.int32((angle - half + math.pi) * slots_per_radian)
        last[other] = np.int32((angle + half + math.pi) * slots_per_radian + 1)
    if crowded:
        return -1
    last[slot] = first[slot]

    target, direction, found = farm.target, farm.direction, np.uint32(0)
    for other in range(len(xs)):
        begin = lookup.before[np.uint32(first[other])]
        count = np.uint32(lookup.before[np.uint32(last[other])] - begin)
        # Four at a time, needed or not: mispredicted loop ends cost more than spare writes.
        done = np.uint32(0)
        while True:
            for extra in range(4):
                at = np.uint32(found + done + extra)
                target[at], direction[at] = other, begin + done + extra
            done = np.uint32(done + 4)
            if done >= count:
                break
        found = np.uint32(found + count)

    deficits = lookup.deficits
    rows, columns = deficits.shape[0] - 1.000001, deficits.shape[1] - 1.000001
    for hit in range(found):
        east, north = xs[target[hit]] - x, ys[target[hit]] - y
        along_east, along_north = lookup.along[direction[hit], 0], lookup.along[direction[hit], 1]
        down = east * along_east + north * along_north
        inverse = 1 / (width_m + slope * abs(down))
        across = abs(east * along_north - north * along_east) * inverse
        u, v = width_m * inverse * rows, min(across, 1.0) * columns
        i, j = np.uint32(u), np.uint32(v)
        far = deficits[i, j] + (v - j) * (deficits[i, j + ONE] - deficits[i, j])
        i1 = i + ONE
        near = deficits[i1, j] + (v - j) * (deficits[i1, j + ONE] - deficits[i1, j])
        deficit = far + (u - i) * (near - far)
        # The margin keeps a turbine that the search has put just clear of a wake truly clear.
        farm.square[hit] = deficit * deficit * ((across < 1.000001) & (down > 1e-6))
        direction[hit] = lookup.row[direction[hit]]
    return int(found)


@lean_helper
def price(lookup: WakeLookup, farm: FarmState, found: int, most_kw: float) -> float:
    """What a lifted turbine with the listed wakes would cost the others and lose itself.
    Every term is a loss, so the sum is dropped once it passes `most_kw`."""
    own, curves, cost = farm.own, lookup.loss_kw, 0.0
    for d in range(len(own)):
        own[d] = 0.0
    for hit in range(found):
        other, d, square = farm.target[hit], farm.direction[hit], farm.square[hit]
        own[d] += square
        cost += read_curve(curves, d, farm.sums[other, d] + square) - farm.losses_kw[other, d]
    if cost > most_kw:
        return cost
    # A wake cast from one direction is also one received from the opposite.
    half = np.uint32(len(own) // 2)
    for d in range(half):
        cost += read_curve(curves, d, own[d + half]) + read_curve(curves, d + half, own[d])
    return cost


@lean_helper
def cast(lookup: WakeLookup, farm: FarmState, slot: int, sign: float) -> float:
    """Adds or removes a turbine's wakes on the others; returns the change in their losses."""
    change = 0.0
    for hit in range(find_wakes(lookup, farm, slot, farm.xy[0, slot], farm.xy[1, slot], 0.0)):
        other, d = farm.target[hit], farm.direction[hit]
        farm.sums[other, d] += sign * farm.square[hit]
        loss = read_curve(lookup.loss_kw, d, farm.sums[other, d])
        change += loss - farm.losses_kw[other, d]
        farm.losses_kw[other, d] = loss
    return change


@lean_kernel
def tally(lookup: WakeLookup, rules: Rules, farm: FarmState) -> float:
    """Fills the farm's totals, which come in as zeros, and returns its loss."""
    loss = 0.0
    for slot in range(farm.xy.shape[1]):
        loss += cast(lookup, farm, slot, 1.0)
        add_load(rules, farm.xy[0, slot], farm.xy[1, slot], 1.0, farm.load[0], farm.load[0])
    return loss


@lean_helper
def lift_out(lookup: WakeLookup, farm: FarmState, slot: int) -> float:
    """Takes a turbine's wakes off the others; returns what it cost them and lost itself."""
    cost = -cast(lookup, farm, slot, -1.0)
    for d in range(len(farm.own)):
        cost += farm.losses_kw[slot, d]
    return cost


@lean_helper
def take_priced(lookup: WakeLookup, farm: FarmState, slot: int) -> None:
    """Gives a lifted turbine the wakes of the place that was last priced."""
    half = len(farm.own) // 2
    for d in range(2 * half):
        farm.sums[slot, d] = farm.own[d + half if d < half else d - half]
        farm.losses_kw[slot, d] = read_curve(lookup.loss_kw, d, farm.sums[slot, d])
