"""The compiled heart of the referee: wakes handed from each turbine to those downwind."""

import math

import numpy as np

from core.arrays import Floats, Ints
from core.compiled import kernel, lean_helper
from core.physics.laws import turbopark

_width = lean_helper(turbopark.width)
_peak = lean_helper(turbopark.peak)
_rotor_mean = lean_helper(turbopark.rotor_mean)

# Each hit's `Turbopark.geometry` as a row, the table of rotor means, the turbulence and the decay.
Spreading = tuple[Floats, Floats, float, float]


@kernel
def propagate(
    order: Ints,
    starts: Ints,
    free_ms: Floats,
    free_factor: Floats,
    pair: Ints,
    direction: Ints,
    footprint: Floats,
    thrust_share: Floats,
    spreading: Spreading | None,
    kind: Ints,
    table_starts: Ints,
    table_ms: Floats,
    table_ct: Floats,
    speed_ms: Floats,
) -> None:
    """Fills speed_ms[turbine, case]. order[d] lists the turbines from upwind to downwind.

    A turbine's free speed is the case's times free_factor[turbine, d], and each footprint is in
    its target's free speed. With `spreading`, the wakes are TurbOPark's: numba compiles that
    branch only when it is asked for. Loops over cases count from zero and do one thing each, so
    that they are vectorised.
    """
    count = speed_ms.shape[0]
    head = np.empty(len(order) * count, np.int64)
    for slot in range(len(head)):
        head[slot] = -1
    following = np.empty(len(pair), np.int64)
    for hit in range(len(pair)):
        slot = direction[hit] * count + np.uint32(pair[hit]) // np.uint32(count)
        following[hit] = head[slot]
        head[slot] = hit
    slope = np.empty(len(table_ms) - 1, np.float64)
    for at in range(len(slope)):
        slope[at] = (table_ct[at + 1] - table_ct[at]) / (table_ms[at + 1] - table_ms[at])
    most = 0
    for d in range(len(order)):
        most = max(most, starts[d + 1] - starts[d])
    squares = np.empty((count, most), np.float64)
    ct, induction = np.empty(most, np.float64), np.empty(most, np.float64)
    # Each case's place in the thrust table, which changes little from one turbine to the next.
    places = np.empty(most, np.uint32)
    placed_kind = -1

    for d in range(len(order)):
        first, cases = np.uint64(starts[d]), starts[d + 1] - starts[d]
        for source in range(count):
            for case in range(cases):
                squares[source, case] = 0.0
        for rank in range(count):
            source = order[d, rank]
            factor = free_factor[source, d]
            for case in range(cases):
                column = first + np.uint64(case)
                left = factor * (1 - math.sqrt(squares[source, case]))
                speed_ms[source, column] = ct[case] = free_ms[column] * (left if left > 0 else 0.0)
            hit = head[d * count + source]
            if hit < 0:
                continue
            low, high = table_starts[kind[source]], table_starts[kind[source] + 1] - 1
            if kind[source] != placed_kind:
                placed_kind = kind[source]
                for case in range(most):
                    places[case] = low
            _to_thrust(ct, cases, places, table_ms[low], table_ms[high], table_ms, table_ct, slope)
            for case in range(cases):
                induction[case] = 1 - math.sqrt(1 - ct[case])
            while hit >= 0:
                target, share, size = pair[hit] - source * count, thrust_share[hit], footprint[hit]
                if spreading is not None:
                    _add_turbopark(squares, target, ct, cases, hit, spreading)
                elif share == 1:
                    for case in range(cases):
                        squares[target, case] += (induction[case] * size) ** 2
                else:
                    for case in range(cases):
                        squares[target, case] += ((1 - math.sqrt(1 - ct[case] * share)) * size) ** 2
                hit = following[hit]


@lean_helper
def _to_thrust(
    values: Floats,
    cases: int,
    places: Ints,
    lowest_ms: float,
    highest_ms: float,
    table_ms: Floats,
    table_ct: Floats,
    slope: Floats,
) -> None:
    """Turns speeds into Ct: clipped to 1, and zero beyond the ends of the turbine's table."""
    one = np.uint64(1)
    for case in range(cases):
        speed, ct = values[case], 0.0
        if lowest_ms <= speed <= highest_ms:
            at = np.uint64(places[case])
            while table_ms[at] > speed:
                at -= one
            while table_ms[at + one] < speed:
                at += one
            places[case] = at
            ct = table_ct[at] + (speed - table_ms[at]) * slope[at]
        values[case] = ct if ct < 1 else 1.0


@lean_helper
def _add_turbopark(
    squares: Floats, target: int, ct: Floats, cases: int, hit: int, spreading: Spreading
) -> None:
    geometry, means, turbulence, decay = spreading
    down, radius, apart = geometry[hit, 0], geometry[hit, 1], geometry[hit, 2]
    most = 0.0
    for case in range(cases):
        most = max(most, ct[case])
    # No wake is wider than the one with the most thrust.
    if most <= 0 or apart - radius >= turbopark.SIGMAS * _width(most, down, turbulence, decay):
        return
    for case in range(cases):
        if ct[case] > 0:
            sigma = _width(ct[case], down, turbulence, decay)
            edge = radius + turbopark.SIGMAS * sigma
            if apart < edge:
                both = _rotor_mean(means, sigma, radius, apart) ** 2
                if geometry[hit, 3] < edge:
                    both += _rotor_mean(means, sigma, radius, geometry[hit, 3]) ** 2
                squares[target, case] += _peak(ct[case], sigma) ** 2 * both
