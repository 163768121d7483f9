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
    cell: int, sign: int, conflict: Flags, shares: Floats, blocks: Ints, load: Floats
) -> None:
    """Count a turbine in or out of the spacing and limit tallies."""
    for other in range(len(blocks)):
        blocks[other] += sign * conflict[cell, other]
    blocks[cell] += sign
    for row in range(len(load)):
        load[row] += sign * shares[cell, row]


@inlined
def _keeps_limits(old: int, new: int, shares: Floats, load: Floats) -> bool:
    keeps = True
    for row in range(len(load)):
        keeps &= load[row] - shares[old, row] + shares[new, row] <= 1
    return keeps


@inlined
def _keep_if_best(loss: float, cells: Ints, best: Ints, least_loss: Floats) -> None:
    if loss < least_loss[0] - 1e-9 * abs(loss):
        least_loss[0] = loss
        for slot in range(len(cells)):
            best[slot] = cells[slot]


@inlined
def _loss(curves: Floats, row: Any, s: float) -> float:
    at = math.sqrt(min(abs(s), 0.999999999)) * (curves.shape[1] - 1)
    step = np.uint32(at)
    low = curves[row, step]
    return low + (at - step) * (curves[row, step + np.uint32(1)] - low)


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
    shares: Floats,
    blocks: Ints,
    load: Floats,
    pair_kw: Floats,
    field: Floats,
) -> None:
    """Anneals under linear wakes. `field[i]` comes in as cell i's handicap, and gains what a
    turbine there and all the others would cost each other."""
    loss = 0.0
    for cell in cells:
        _shift(cell, 1, conflict, shares, blocks, load)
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
            if not _keeps_limits(old, new, shares, load):
                continue
            _shift(old, -1, conflict, shares, blocks, load)
            _shift(new, 1, conflict, shares, blocks, load)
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
    is_even: bool,
    place: Ints,
    row: Ints,
    factor: Floats,
    sums: Floats,
    losses: Floats,
) -> float:
    """Add or remove the wakes of the turbine in `slot` on the others; returns their change."""
    change = 0.0
    for other in range(len(cells)):
        if other != slot:
            pair, at = cell * size + cells[other], place[cells[other]]
            for entry in range(np.uint32(starts[pair]), np.uint32(starts[pair + 1])):
                d = np.uint16(direction[entry])
                sums[other, d] += sign * square[entry]
                if is_even:
                    loss = _loss(curves, d, sums[other, d])
                else:
                    loss = factor[at, d] * _loss(curves, row[at, d], sums[other, d])
                change += loss - losses[other, d]
                losses[other, d] = loss
    return change


@inlined
def _gather(
    cell: int,
    slot: int,
    cells: Ints,
    size: int,
    starts: Ints,
    direction: Ints,
    square: Floats,
    own: Floats,
) -> None:
    """Sets `own` to the squared deficits that the turbines outside `slot` leave at this cell."""
    for d in range(len(own)):
        own[d] = 0.0
    for other in range(len(cells)):
        if other != slot:
            pair = cells[other] * size + cell
            for entry in range(starts[pair], starts[pair + 1]):
                own[direction[entry]] += square[entry]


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
    shares: Floats,
    blocks: Ints,
    load: Floats,
    starts: Ints,
    direction: Ints,
    square: Floats,
    is_mirrored: bool,
    curves: Floats,
    is_even: bool,
    place: Ints,
    row: Ints,
    factor: Floats,
    background: Floats,
    background_kw: Floats,
    handicaps: Floats,
    sums: Floats,
    losses: Floats,
    own: Floats,
) -> None:
    """Anneals under sum-of-squares wakes. `sums` and `losses` are by slot and direction, and `own`
    is the sums of the turbine that is being tried. The curves are read as `Exposure` describes, but
    `sums` and `losses` include the background."""
    size, half = len(blocks), len(own) // 2
    total = 0.0
    for slot in range(len(cells)):
        at = place[cells[slot]]
        total -= background_kw[at]
        for d in range(len(own)):
            sums[slot, d] = background[at, d]
            losses[slot, d] = factor[at, d] * _loss(curves, row[at, d], sums[slot, d])
            total += losses[slot, d]
    for slot in range(len(cells)):
        _shift(cells[slot], 1, conflict, shares, blocks, load)
        total += handicaps[cells[slot]] + _cast(
            cells[slot],
            slot,
            1,
            cells,
            size,
            starts,
            direction,
            square,
            curves,
            is_even,
            place,
            row,
            factor,
            sums,
            losses,
        )
    for _ in range(lifts):
        slot = pins + int(_random(rng) * (len(cells) - pins))
        old = here = cells[slot]
        cost = handicaps[old] - _cast(
            old,
            slot,
            -1,
            cells,
            size,
            starts,
            direction,
            square,
            curves,
            is_even,
            place,
            row,
            factor,
            sums,
            losses,
        )
        cost -= background_kw[place[old]]
        for d in range(len(own)):
            cost += losses[slot, d]
        total -= cost
        for _ in range(TRIES):
            new = _propose(here, neighbours, rng)
            if new == here or blocks[new] > conflict[old, new] + (new == old):
                continue
            # Every term is a loss, so a try is dropped as soon as it passes what would be taken.
            most, trial = cost - temperature * math.log(_random(rng)), handicaps[new]
            for d in range(len(own)):
                own[d] = 0.0
            for other in range(len(cells)):
                if other != slot:
                    pair, at = new * size + cells[other], place[cells[other]]
                    for entry in range(np.uint32(starts[pair]), np.uint32(starts[pair + 1])):
                        way, q = np.uint16(direction[entry]), square[entry]
                        own[way] += q
                        if is_even:
                            loss = _loss(curves, way, sums[other, way] + q)
                        else:
                            loss = _loss(curves, row[at, way], sums[other, way] + q)
                            loss *= factor[at, way]
                        trial += loss - losses[other, way]
                    if trial > most:
                        break
            if trial > most:
                continue
            if is_mirrored:  # The wakes that it casts are those that it gets, turned half round.
                for d in range(half):
                    own[d], own[d + half] = own[d + half], own[d]
            else:
                _gather(new, slot, cells, size, starts, direction, square, own)
            at = place[new]
            lost = -background_kw[at]
            for d in range(len(own)):
                own[d] += background[at, d]
            if is_even:
                for d in range(half):
                    lost += _loss(curves, d, own[d]) + _loss(curves, d + half, own[d + half])
            else:
                for d in range(len(own)):
                    lost += factor[at, d] * _loss(curves, row[at, d], own[d])
            trial += lost
            if trial > most or not _keeps_limits(old, new, shares, load):
                continue
            for d in range(len(own)):
                sums[slot, d] = own[d]
                losses[slot, d] = factor[at, d] * _loss(curves, row[at, d], own[d])
            here = cells[slot] = new
            cost = trial
            _keep_if_best(total + cost, cells, best, least_loss)
        total += cost
        _cast(
            here,
            slot,
            1,
            cells,
            size,
            starts,
            direction,
            square,
            curves,
            is_even,
            place,
            row,
            factor,
            sums,
            losses,
        )
        if here != old:
            _shift(old, -1, conflict, shares, blocks, load)
            _shift(here, 1, conflict, shares, blocks, load)
