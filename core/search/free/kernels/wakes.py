"""Compiled sums of wakes off the grid, updated one turbine at a time."""

import math

import numpy as np

from core.arrays import Floats
from core.compiled import inlined, lean_helper, lean_kernel
from core.search.free.kernels.limits import ONE, add_load, read_curve
from core.search.free.kernels.local import read_channels, read_value
from core.search.free.limit_tables import Rules
from core.search.free.local_tables import LocalTables
from core.search.free.tables import ROUGH_COLUMNS, ROUGH_ROWS, FarmState, WakeLookup, WakeShape

_CAST, _BACKGROUND, _STAKE = range(3)  # The rows of `FarmState.own`.


@lean_helper
def find_wakes(
    shape: WakeShape, farm: FarmState, slot: int, x: float, y: float, spacing_m: float
) -> int:
    """Lists the wakes that a turbine here would cast on all but the one in `slot`, and returns
    their number, or −1 if it would stand too close to one."""
    xs, ys, first, last = farm.xy[0], farm.xy[1], farm.first, farm.last
    width_m, slope = shape.width_m, shape.slope
    cone, hub_m = math.atan(slope) + 0.001, width_m / math.sqrt(1 + slope * slope)
    bearings, columns_per_radian, row_starts = farm.seen[0], farm.seen[1], farm.seen[2]
    slots_per_radian, crowded = len(shape.before) / (2 * math.tau), 0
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
        bearings[other] = angle
        columns_per_radian[other] = np.float32(ROUGH_COLUMNS) / np.float32(half)
        row = np.sqrt(sine) * np.float32(ROUGH_ROWS)
        row_starts[other] = (
            np.int32(row if row < ROUGH_ROWS - 1 else ROUGH_ROWS - 1) * ROUGH_COLUMNS
        )
    if crowded:
        return -1
    last[slot] = first[slot]

    target, direction, found = farm.target, farm.direction, np.uint32(0)
    for other in range(len(xs)):
        begin = shape.before[np.uint32(first[other])]
        count = np.uint32(shape.before[np.uint32(last[other])] - begin)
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

    if shape.is_rough:
        for hit in range(found):
            at, d = target[hit], direction[hit]
            column = abs(bearings[at] - shape.bearing[d]) * columns_per_radian[at]
            cell = row_starts[at] + min(column, np.float32(ROUGH_COLUMNS - 1))
            farm.square[hit], direction[hit] = shape.rough[np.uint32(cell)], shape.row[d]
        return int(found)

    deficits = shape.deficits
    rows, columns = deficits.shape[0] - 1.000001, deficits.shape[1] - 1.000001
    for hit in range(found):
        east, north = xs[target[hit]] - x, ys[target[hit]] - y
        along_east, along_north = shape.along[direction[hit], 0], shape.along[direction[hit], 1]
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
        direction[hit] = shape.row[direction[hit]]
    return int(found)


@lean_helper
def _cost_to_others(curves: Floats, farm: FarmState, found: int) -> float:
    """What the listed wakes would cost the turbines that they reach."""
    own, cost, is_uneven = farm.own, 0.0, len(farm.stakes) > 0
    for d in range(own.shape[1]):
        own[_CAST, d] = 0.0
    for hit in range(found):
        other, d, square = farm.target[hit], farm.direction[hit], farm.square[hit]
        own[_CAST, d] += square
        more = read_curve(curves, d, farm.sums[other, d] + square) - farm.losses_kw[other, d]
        cost += more * farm.stakes[other, d] if is_uneven else more
    return cost


@lean_helper
def _own_loss(curves: Floats, own: Floats, is_uneven: bool) -> float:
    """A wake cast in one direction is also one received in the opposite."""
    half, cost = np.uint32(own.shape[1] // 2), 0.0
    if is_uneven:
        for d in range(own.shape[1]):
            square = own[_CAST, d + half if d < half else d - half] + own[_BACKGROUND, d] ** 2
            cost += own[_STAKE, d] * read_curve(curves, d, square)
    else:
        for d in range(half):
            cost += read_curve(curves, d, own[_CAST, d + half])
            cost += read_curve(curves, d + half, own[_CAST, d])
    return cost


@lean_helper
def _survey(local: LocalTables, own: Floats, x: float, y: float) -> None:
    read_channels(local.background, x, y, local.channel, own[_BACKGROUND])
    read_channels(local.stake, x, y, local.channel, own[_STAKE])


@inlined
def price(
    lookup: WakeLookup,
    farm: FarmState,
    slot: int,
    x: float,
    y: float,
    spacing_m: float,
    most_kw: float,
) -> float:
    """What a lifted turbine put down here would cost the others and lose itself: infinite if it is
    too close to one. Every term is a loss, so the sum is dropped once it passes `most_kw`."""
    is_uneven = lookup.local.is_uneven
    cost = read_value(lookup.local.handicap_kw, x, y) if is_uneven else 0.0
    if cost <= most_kw:
        found = find_wakes(lookup.shape, farm, slot, x, y, spacing_m)
        cost += _cost_to_others(lookup.loss_kw, farm, found) if found >= 0 else math.inf
    if cost <= most_kw:
        if is_uneven:
            _survey(lookup.local, farm.own, x, y)
        cost += _own_loss(lookup.loss_kw, farm.own, is_uneven)
    return cost


@lean_helper
def take_priced(curves: Floats, farm: FarmState, slot: int) -> None:
    """Gives a lifted turbine the wakes of the place that was last priced."""
    own, half = farm.own, farm.own.shape[1] // 2
    for d in range(2 * half):
        square = own[_CAST, d + half if d < half else d - half] + own[_BACKGROUND, d] ** 2
        farm.sums[slot, d], farm.losses_kw[slot, d] = square, read_curve(curves, d, square)
        if len(farm.stakes):
            farm.stakes[slot, d] = own[_STAKE, d]


@lean_helper
def cast(lookup: WakeLookup, farm: FarmState, slot: int, sign: float) -> float:
    """Adds or removes a turbine's wakes on the others; returns the change in their losses."""
    change, is_uneven = 0.0, lookup.local.is_uneven
    for hit in range(find_wakes(lookup.shape, farm, slot, farm.xy[0, slot], farm.xy[1, slot], 0.0)):
        other, d = farm.target[hit], farm.direction[hit]
        farm.sums[other, d] += sign * farm.square[hit]
        loss = read_curve(lookup.loss_kw, d, farm.sums[other, d])
        more = loss - farm.losses_kw[other, d]
        change += more * farm.stakes[other, d] if is_uneven else more
        farm.losses_kw[other, d] = loss
    return change


@lean_helper
def _loss_of(local: LocalTables, farm: FarmState, slot: int) -> float:
    """What one of the farm's turbines loses."""
    is_uneven = local.is_uneven
    loss = read_value(local.handicap_kw, farm.xy[0, slot], farm.xy[1, slot]) if is_uneven else 0.0
    for d in range(farm.own.shape[1]):
        loss += farm.losses_kw[slot, d] * (farm.stakes[slot, d] if is_uneven else 1.0)
    return loss


@lean_kernel
def tally(lookup: WakeLookup, rules: Rules, farm: FarmState) -> float:
    """Fills the farm's totals, which come in as zeros, and returns its loss."""
    loss = 0.0
    for slot in range(len(farm.stakes)):
        _survey(lookup.local, farm.own, farm.xy[0, slot], farm.xy[1, slot])
        take_priced(lookup.loss_kw, farm, slot)
        loss += _loss_of(lookup.local, farm, slot)
    for slot in range(farm.xy.shape[1]):
        loss += cast(lookup, farm, slot, 1.0)
        add_load(rules, farm.xy[0, slot], farm.xy[1, slot], 1.0, farm.load[0], farm.load[0])
    return loss


@lean_helper
def lift_out(lookup: WakeLookup, farm: FarmState, slot: int) -> float:
    """Takes a turbine's wakes off the others; returns what it cost them and lost itself."""
    return _loss_of(lookup.local, farm, slot) - cast(lookup, farm, slot, -1.0)
