"""Compiled annealing on the grid. A move takes one turbine to another candidate, and updates
only the sums that it touches.

Both kernels work on `cells` in place at one temperature, never move the first `pins`, and copy any
layout that loses less than `least_loss[0]` to `best`.
"""

import math
from typing import Any

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.compiled import inlined, kernel

# Lifting a turbine out costs as much as trying it somewhere, so each lift serves several tries.
TRIES = 16


@inlined
def _random(rng: Ints) -> float:
    """Uniform on (0, 1), from a 64-bit linear congruential generator's upper bits."""
    rng[0] = rng[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return ((rng[0] >> np.uint64(24)) + 0.5) * 2.0**-40


@inlined
def _propose(cell: int, neighbours: Ints, rng: Ints) -> int:
    """Half the time a candidate close by, the nearest most often; else any."""
    draw = 2 * _random(rng)
    if draw < 1:
        return neighbours[cell, int(draw * draw * neighbours.shape[1])]
    return int((draw - 1) * neighbours.shape[0])


@kernel
def _shift(
    cell: int, sign: int, conflict: Flags, noise: Floats, blocks: Ints, load: Floats
) -> None:
    """Count a turbine in or out of the spacing and noise tallies."""
    for other in range(len(blocks)):
        blocks[other] += sign * conflict[cell, other]
    blocks[cell] += sign
    for home in range(len(load)):
        load[home] += sign * noise[cell, home]


@inlined
def _is_quiet(old: int, new: int, noise: Floats, load: Floats) -> bool:
    quiet = True
    for home in range(len(load)):
        quiet &= load[home] - noise[old, home] + noise[new, home] <= 1
    return quiet


@inlined
def _keep_if_best(loss: float, cells: Ints, best: Ints, least_loss: Floats) -> None:
    if loss < least_loss[0] - 1e-9 * abs(loss):
        least_loss[0] = loss
        for slot in range(len(cells)):
            best[slot] = cells[slot]


@inlined
def _loss(curves: Floats, direction: Any, s: float) -> float:
    at = math.sqrt(min(abs(s), 0.999999999)) * (curves.shape[1] - 1)
    step = np.uint32(at)
    low = curves[direction, step]
    return low + (at - step) * (curves[direction, step + np.uint32(1)] - low)


@kernel
def anneal_linear(
    cells: Ints,
    best: Ints,
    least_loss: Floats,
    rng: Ints,
    temperature: float,
    lifts: int,
    pins: int,
    conflict: Flags,
    neighbours: Ints,
    noise: Floats,
    blocks: Ints,
    load: Floats,
    pair_kw: Floats,
    field: Floats,
) -> None:
    """`field[i]` becomes what a turbine at i and all the others would cost each other."""
    loss = 0.0
    for cell in cells:
        _shift(cell, 1, conflict, noise, blocks, load)
        loss += field[cell]
        for other in range(len(field)):
            field[other] += pair_kw[cell, other]
    for _ in range(lifts):
        slot = pins + int(_random(rng) * (len(cells) - pins))
        for _ in range(TRIES):
            old = cells[slot]
            new = _propose(old, neighbours, rng)
            change = field[new] - pair_kw[old, new] - field[old]
            if change > 14 * temperature or blocks[new] > conflict[old, new]:
                continue
            if change > -temperature * math.log(_random(rng)):
                continue
            if not _is_quiet(old, new, noise, load):
                continue
            _shift(old, -1, conflict, noise, blocks, load)
            _shift(new, 1, conflict, noise, blocks, load)
            for other in range(len(field)):
                field[other] += np.float64(pair_kw[new, other]) - pair_kw[old, other]
            cells[slot] = new
            loss += change
            _keep_if_best(loss, cells, best, least_loss)


@kernel
def _cast(
    cell: int,
    slot: int,
    sign: int,
    cells: Ints,
    size: int,
    starts: Ints,
    direction: Ints,
    square: Floats,
    curves: Floats,
    sums: Floats,
    losses: Floats,
) -> float:
    """Add or remove the wakes of the turbine in `slot` on the others; returns their change."""
    change = 0.0
    for other in range(len(cells)):
        if other != slot:
            pair = cell * size + cells[other]
            for entry in range(np.uint32(starts[pair]), np.uint32(starts[pair + 1])):
                d = np.uint16(direction[entry])
                sums[other, d] += sign * square[entry]
                loss = _loss(curves, d, sums[other, d])
                change += loss - losses[other, d]
                losses[other, d] = loss
    return change


@kernel
def anneal_squares(
    cells: Ints,
    best: Ints,
    least_loss: Floats,
    rng: Ints,
    temperature: float,
    lifts: int,
    pins: int,
    conflict: Flags,
    neighbours: Ints,
    noise: Floats,
    blocks: Ints,
    load: Floats,
    starts: Ints,
    direction: Ints,
    square: Floats,
    curves: Floats,
    sums: Floats,
    losses: Floats,
    own: Floats,
) -> None:
    """`sums` and `losses` are by slot and direction. A wake cast from direction d is also one
    received from the opposite direction, so one row of the table serves for both."""
    size, half = len(blocks), len(own) // 2
    total = 0.0
    for slot in range(len(cells)):
        _shift(cells[slot], 1, conflict, noise, blocks, load)
        total += _cast(
            cells[slot], slot, 1, cells, size, starts, direction, square, curves, sums, losses
        )
    for _ in range(lifts):
        slot = pins + int(_random(rng) * (len(cells) - pins))
        old = here = cells[slot]
        cost = -_cast(old, slot, -1, cells, size, starts, direction, square, curves, sums, losses)
        for d in range(len(own)):
            cost += losses[slot, d]
        total -= cost
        for _ in range(TRIES):
            new = _propose(here, neighbours, rng)
            if new == here or blocks[new] > conflict[old, new] + (new == old):
                continue
            # Every term is a loss, so a try is dropped as soon as it passes what would be taken.
            most, trial = cost - temperature * math.log(_random(rng)), 0.0
            for d in range(len(own)):
                own[d] = 0.0
            for other in range(len(cells)):
                if other != slot:
                    pair = new * size + cells[other]
                    for entry in range(np.uint32(starts[pair]), np.uint32(starts[pair + 1])):
                        way, q = np.uint16(direction[entry]), square[entry]
                        own[way] += q
                        trial += _loss(curves, way, sums[other, way] + q) - losses[other, way]
                    if trial > most:
                        break
            if trial > most:
                continue
            for d in range(half):
                trial += _loss(curves, d, own[d + half]) + _loss(curves, d + half, own[d])
            if trial > most or not _is_quiet(old, new, noise, load):
                continue
            for d in range(len(own)):
                sums[slot, d] = own[d + half if d < half else d - half]
                losses[slot, d] = _loss(curves, d, sums[slot, d])
            here = cells[slot] = new
            cost = trial
            _keep_if_best(total + cost, cells, best, least_loss)
        total += cost
        _cast(here, slot, 1, cells, size, starts, direction, square, curves, sums, losses)
        if here != old:
            _shift(old, -1, conflict, noise, blocks, load)
            _shift(here, 1, conflict, noise, blocks, load)
