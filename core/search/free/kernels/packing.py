"""Compiled ways to bring turbines within the spacing and the home limits."""

import math

from core.arrays import Floats, Ints
from core.compiled import lean_helper, lean_kernel
from core.search.free.kernels.land import nearest_on_land
from core.search.free.kernels.limits import add_load, share_at
from core.search.free.limit_tables import Rules
from core.search.free.tables import LandRaster, PushState

# Pushing aims a little past each rule, so that the last overlaps end instead of only shrinking.
_AIM = 3e-4
_MOMENTUM, _STIFFNESS = 0.85, 0.45
# Pairs within this many spacings are listed, and the list is renewed after this many steps.
_NEAR, _STEPS_PER_LIST = 1.6, 12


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
        if i < rules.pins or (not crowded and add_load(rules, x, y, 1.0, load[0], load[1]) == 0):
            add_load(rules, x, y, 1.0, load[0], load[0])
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
            load[home] += share_at(rules, home, layout[i, 0], layout[i, 1])
        total += max(load[home], 0.0)
        holds &= load[home] <= _AIM
    for home in range(len(load)):
        if load[home] > 0:
            steepness = 1e-8
            for i in range(rules.pins, len(layout)):
                x, y = layout[i, 0], layout[i, 1]
                here = share_at(rules, home, x, y)
                slope[i, 0] = share_at(rules, home, x + 1, y) - here
                slope[i, 1] = share_at(rules, home, x, y + 1) - here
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
            layout[i, 0], layout[i, 1] = nearest_on_land(
                land, x + _STIFFNESS * push[i, 0], y + _STIFFNESS * push[i, 1]
            )
            # The next push begins with what is left of this move.
            push[i, 0] = _MOMENTUM / _STIFFNESS * (layout[i, 0] - x)
            push[i, 1] = _MOMENTUM / _STIFFNESS * (layout[i, 1] - y)
