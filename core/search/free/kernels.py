"""Compiled annealing off the grid. A move takes one turbine to any point of the land.

The kernels know no wake law, shape or limit, only what is in `tables` and `limit_tables`.
"""

import math

import numpy as np

from core.arrays import Floats, Ints
from core.compiled import lean_helper, lean_kernel
from core.search.free.limit_tables import Rules
from core.search.free.tables import FarmState, LandRaster, Moves, PushState, WakeLookup

_ONE = np.uint32(1)

# Pushing aims a little past each rule, so that the last overlaps end instead of only shrinking.
_AIM = 3e-4
_MOMENTUM, _STIFFNESS = 0.85, 0.45
# Pairs within this many spacings are listed, and the list is renewed after this many steps.
_NEAR, _STEPS_PER_LIST = 1.6, 12


@lean_helper
def _onto_land(land: LandRaster, x: float, y: float) -> tuple[float, float]:
    """The point itself if a turbine may stand there, else one close by on the land's edge."""
    side = land.inside.shape[0]
    column = int(min(max((x - land.west) / land.cell_m, 0.0), side - 1.0))
    row = int(min(max((y - land.south) / land.cell_m, 0.0), side - 1.0))
    inside, cell = land.inside[column, row], land.edge_cell[column, row]
    if cell < 0:
        return x, y
    # Each edge between the cell's centre and the point turns inside to outside, or back.
    ray_x = land.west + (column + 0.5) * land.cell_m - x
    ray_y = land.south + (row + 0.5) * land.cell_m - y
    least, edge_x, edge_y = math.inf, x, y
    for edge in range(land.starts[cell], land.starts[cell + 1]):
        ax, ay = land.edges[edge, 0] - x, land.edges[edge, 1] - y
        bx, by = land.edges[edge, 2] - x, land.edges[edge, 3] - y
        ex, ey = bx - ax, by - ay
        if (ray_x * ay > ray_y * ax) != (ray_x * by > ray_y * bx):
            inside ^= (ex * ay > ey * ax) != (ex * (ay - ray_y) > ey * (ax - ray_x))
        part = min(max(-(ax * ex + ay * ey) / (ex * ex + ey * ey), 0.0), 1.0)
        ax, ay = ax + part * ex, ay + part * ey
        if ax * ax + ay * ay < least:
            least, edge_x, edge_y = ax * ax + ay * ay, x + ax, y + ay
    return (x, y) if inside else (edge_x, edge_y)


@lean_helper
def _propose(land: LandRaster, moves: Moves, pick: int, x: float, y: float) -> tuple[float, float]:
    if pick < 0:
        return land.spots[pick, 0], land.spots[pick, 1]
    return _onto_land(land, x + moves.steps[pick, 0], y + moves.steps[pick, 1])


@lean_helper
def _read(curves: Floats, row: int | np.uint32, square: float) -> float:
    """Curves are linear between equal steps of √square, from 0 to 1."""
    at = math.sqrt(min(abs(square), 0.999999)) * (curves.shape[1] - 1)
    step = np.uint32(at)
    low = curves[row, step]
    return low + (at - step) * (curves[row, step + _ONE] - low)


@lean_helper
def _share(rules: Rules, row: int, x: float, y: float) -> float:
    """How much of one home's limit a turbine at this point uses."""
    east, north, table = x - rules.homes[row, 0], y - rules.homes[row, 1], rules.table[row]
    far = math.sqrt(east * east + north * north) / rules.reach_m[row]
    if row < rules.radial_rows:
        return rules.per_dose[row] * _read(rules.radial, table, far)
    doses, upward = rules.polar, north / (abs(east) + abs(north) + 1e-9)
    u = (1 - upward if east >= 0 else 3 + upward) * 0.2499999 * (doses.shape[1] - 1)
    v = math.sqrt(min(far, 0.999999)) * (doses.shape[2] - 1)
    i, j = np.uint32(u), np.uint32(v)
    left = doses[table, i, j] + (v - j) * (doses[table, i, j + _ONE] - doses[table, i, j])
    right = doses[table, i + _ONE, j]
    right += (v - j) * (doses[table, i + _ONE, j + _ONE] - right)
    return rules.per_dose[row] * (left + (u - i) * (right - left))


@lean_helper
def _add_load(
    rules: Rules, x: float, y: float, sign: float, before: Floats, after: Floats
) -> float:
    """Counts a turbine in or out of each home's load; returns the loads' excess over the limit."""
    excess = 0.0
    for home in range(len(before)):
        after[home] = before[home] + sign * _share(rules, home, x, y)
        excess += max(after[home] - 1, 0.0)
    return excess


@lean_helper
def _find_wakes(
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
        far = deficits[i, j] + (v - j) * (deficits[i, j + _ONE] - deficits[i, j])
        i1 = i + _ONE
        near = deficits[i1, j] + (v - j) * (deficits[i1, j + _ONE] - deficits[i1, j])
        deficit = far + (u - i) * (near - far)
        # The margin keeps a turbine that the search has put just clear of a wake truly clear.
        farm.square[hit] = deficit * deficit * ((across < 1.000001) & (down > 1e-6))
        direction[hit] = lookup.row[direction[hit]]
    return int(found)


@lean_helper
def _price(lookup: WakeLookup, farm: FarmState, found: int, most_kw: float) -> float:
    """What a lifted turbine with the listed wakes would cost the others and lose itself.
    Every term is a loss, so the sum is dropped once it passes `most_kw`."""
    own, curves, cost = farm.own, lookup.loss_kw, 0.0
    for d in range(len(own)):
        own[d] = 0.0
    for hit in range(found):
        other, d, square = farm.target[hit], farm.direction[hit], farm.square[hit]
        own[d] += square
        cost += _read(curves, d, farm.sums[other, d] + square) - farm.losses_kw[other, d]
    if cost > most_kw:
        return cost
    # A wake cast from one direction is also one received from the opposite.
    half = np.uint32(len(own) // 2)
    for d in range(half):
        cost += _read(curves, d, own[d + half]) + _read(curves, d + half, own[d])
    return cost


@lean_helper
def _cast(lookup: WakeLookup, farm: FarmState, slot: int, sign: float) -> float:
    """Adds or removes a turbine's wakes on the others; returns the change in their losses."""
    change = 0.0
    for hit in range(_find_wakes(lookup, farm, slot, farm.xy[0, slot], farm.xy[1, slot], 0.0)):
        other, d = farm.target[hit], farm.direction[hit]
        farm.sums[other, d] += sign * farm.square[hit]
        loss = _read(lookup.loss_kw, d, farm.sums[other, d])
        change += loss - farm.losses_kw[other, d]
        farm.losses_kw[other, d] = loss
    return change


@lean_kernel
def tally(lookup: WakeLookup, rules: Rules, farm: FarmState) -> float:
    """Fills the farm's totals, which come in as zeros, and returns its loss."""
    loss = 0.0
    for slot in range(farm.xy.shape[1]):
        loss += _cast(lookup, farm, slot, 1.0)
        _add_load(rules, farm.xy[0, slot], farm.xy[1, slot], 1.0, farm.load[0], farm.load[0])
    return loss


@lean_kernel
def anneal(
    lookup: WakeLookup, land: LandRaster, rules: Rules, farm: FarmState, moves: Moves
) -> float:
    """Moves the farm's turbines, within the rules. Returns the change in its loss."""
    xy, load, total = farm.xy, farm.load, 0.0
    half = len(farm.own) // 2
    for lift in range(len(moves.slots)):
        slot = moves.slots[lift]
        old_x, old_y = xy[0, slot], xy[1, slot]
        cost = -_cast(lookup, farm, slot, -1.0)
        for d in range(2 * half):
            cost += farm.losses_kw[slot, d]
        total -= cost
        # A start may be over the limit by a rounding error, which must not grow.
        allowed = _add_load(rules, old_x, old_y, 0.0, load[0], load[1])
        _add_load(rules, old_x, old_y, -1.0, load[0], load[0])
        for attempt in range(moves.picks.shape[1]):
            x, y = _propose(land, moves, moves.picks[lift, attempt], xy[0, slot], xy[1, slot])
            found = _find_wakes(lookup, farm, slot, x, y, rules.spacing_m)
            if found < 0:
                continue
            most = cost + moves.slack[lift, attempt]
            trial = _price(lookup, farm, found, most)
            if trial > most or _add_load(rules, x, y, 1.0, load[0], load[1]) > allowed:
                continue
            xy[0, slot], xy[1, slot], cost = x, y, trial
            for d in range(2 * half):
                farm.sums[slot, d] = farm.own[d + half if d < half else d - half]
                farm.losses_kw[slot, d] = _read(lookup.loss_kw, d, farm.sums[slot, d])
        total += cost
        _cast(lookup, farm, slot, 1.0)
        _add_load(rules, xy[0, slot], xy[1, slot], 1.0, load[0], load[0])
    return total


@lean_kernel
def onto_land(land: LandRaster, points: Floats, moved: Floats) -> None:
    for i in range(len(points)):
        moved[i, 0], moved[i, 1] = _onto_land(land, points[i, 0], points[i, 1])


@lean_kernel
def fill(rules: Rules, points: Floats, layout: Floats, load: Floats) -> int:
    """Puts in the layout, until it is full, each point in turn that is a pin or that the rules
    allow. Returns how many it then has."""
    placed = 0
    for i in range(len(points)):
        x, y, crowded = points[i, 0], points[i, 1], 0
        for other in range(placed):
            square = (layout[other, 0] - x) ** 2 + (layout[other, 1] - y) ** 2
            crowded += square < (rules.spacing_m - 1e-7) ** 2
        if i < rules.pins or (not crowded and _add_load(rules, x, y, 1.0, load[0], load[1]) == 0):
            _add_load(rules, x, y, 1.0, load[0], load[0])
            layout[placed, 0], layout[placed, 1] = x, y
            placed += 1
            if placed == len(layout):
                break
    return placed


@lean_helper
def _list_pairs(layout: Floats, pins: int, within_m: float, pairs: Ints) -> int:
    """Lists the pairs that are this near, other than two pins, and returns their number."""
    found = 0
    for i in range(pins, len(layout)):
        for j in range(i):
            east, north = layout[i, 0] - layout[j, 0], layout[i, 1] - layout[j, 1]
            if east * east + north * north < within_m * within_m:
                pairs[found, 0], pairs[found, 1] = i, j
                found += 1
    return found


@lean_helper
def _push_apart(rules: Rules, layout: Floats, crowd: PushState, listed: int) -> tuple[float, bool]:
    """Adds the push of each pair that is too close. Returns the sum of their squared overlaps,
    and whether the spacing holds."""
    aim_m, strain, holds = (1 + _AIM) * rules.spacing_m, 0.0, True
    for pair in range(listed):
        i, j = crowd.pairs[pair, 0], crowd.pairs[pair, 1]
        east, north = layout[i, 0] - layout[j, 0] + 1e-9, layout[i, 1] - layout[j, 1]
        if east * east + north * north < aim_m * aim_m:
            apart_m = math.sqrt(east * east + north * north)
            holds &= apart_m >= rules.spacing_m
            strain += (aim_m - apart_m) ** 2
            part = aim_m / apart_m - 1
            crowd.push[i, 0] += part * east
            crowd.push[i, 1] += part * north
            crowd.push[j, 0] -= part * east
            crowd.push[j, 1] -= part * north
    return strain, holds


@lean_helper
def _push_from_homes(rules: Rules, layout: Floats, crowd: PushState) -> tuple[float, bool]:
    """As `_push_apart`, for the homes over their limit. A home's overlap is how far the farm
    would have to move, and the homes share one push between them."""
    load, slope = crowd.load, crowd.slope
    total, strain, holds = 0.0, 0.0, True
    for home in range(len(load)):
        load[home] = _AIM - 1
        for i in range(len(layout)):
            load[home] += _share(rules, home, layout[i, 0], layout[i, 1])
        total += max(load[home], 0.0)
        holds &= load[home] <= _AIM
    for home in range(len(load)):
        if load[home] > 0:
            steepness = 1e-8
            for i in range(rules.pins, len(layout)):
                x, y = layout[i, 0], layout[i, 1]
                here = _share(rules, home, x, y)
                slope[i, 0] = _share(rules, home, x + 1, y) - here
                slope[i, 1] = _share(rules, home, x, y + 1) - here
                steepness += slope[i, 0] ** 2 + slope[i, 1] ** 2
            part = load[home] ** 2 / total / steepness
            strain += part * load[home]
            for i in range(rules.pins, len(layout)):
                crowd.push[i, 0] -= part * slope[i, 0]
                crowd.push[i, 1] -= part * slope[i, 1]
    return strain, holds


@lean_kernel
def relax(
    land: LandRaster, rules: Rules, layout: Floats, crowd: PushState, most_steps: int
) -> tuple[float, int]:
    """Slides turbines that break the rules over the land, until they keep them or come to rest.
    Returns the strain that is left, in m² and 0 if the rules hold, and the steps taken."""
    push, before, listed, step = crowd.push, math.inf, 0, 0
    for i in range(len(layout)):
        push[i, 0] = push[i, 1] = 0.0
    while True:
        if step % _STEPS_PER_LIST == 0:
            listed = _list_pairs(layout, rules.pins, _NEAR * rules.spacing_m, crowd.pairs)
        crowding, spaced = _push_apart(rules, layout, crowd, listed)
        exposure, within_limits = _push_from_homes(rules, layout, crowd)
        step += 1
        if spaced and within_limits:
            if step % _STEPS_PER_LIST == 1:
                return 0.0, step
            step -= step % -_STEPS_PER_LIST  # Look again, with a fresh list.
            continue
        if step % (2 * _STEPS_PER_LIST) == 1:
            if crowding + exposure > 0.93 * before or step > most_steps:
                return crowding + exposure, step
            before = crowding + exposure
        for i in range(rules.pins, len(layout)):
            x, y = layout[i, 0], layout[i, 1]
            layout[i, 0], layout[i, 1] = _onto_land(
                land, x + _STIFFNESS * push[i, 0], y + _STIFFNESS * push[i, 1]
            )
            # The next push begins with what is left of this move.
            push[i, 0] = _MOMENTUM / _STIFFNESS * (layout[i, 0] - x)
            push[i, 1] = _MOMENTUM / _STIFFNESS * (layout[i, 1] - y)
