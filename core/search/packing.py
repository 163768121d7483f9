"""Finds room for the turbines, with no thought for wakes."""

import time

import numpy as np

from core.arrays import Floats, Ints, distances_m
from core.problem.ground import Ground


def plain_start(ground: Ground, scattered: bool = True) -> Ints:
    """`ground.count` cells that keep the rules or, failing that, as many as a quick look finds.
    A scattered layout is the better stand-in, but it can outdo a cold solver and hide its work."""
    east, north = (
        (ground.points - ground.points.mean(axis=0)).T if ground.size else np.zeros((2, 0))
    )
    orders = [
        np.random.default_rng(0).permutation(ground.size),
        np.argsort(ground.noise.max(axis=1, initial=0), kind="stable"),
        np.lexsort((north, east)),
        np.lexsort((east, north)),
        np.argsort(-np.hypot(east, north)),
    ]
    most: Ints = np.arange(ground.pins)
    for order in orders if scattered else [np.argsort(np.hypot(east, north)), *orders]:
        if len(most) < ground.count:
            most = max(most, _fill(ground, order), key=len)
    return most


def snapped(ground: Ground, layout: Floats, pair_kw: Floats) -> Ints:
    """A layout moved to the nearest open candidates, then trimmed or filled up to the count by
    pair cost. It comes back short if there is no room."""
    cells = np.arange(ground.pins)
    apart_m = distances_m(layout, ground.points)
    # Those that already stand on a candidate go first, so that none is pushed off it.
    for turbine in np.argsort(apart_m.min(axis=1), kind="stable"):
        free = ground.open_cells(cells)
        if free.any() and not (apart_m[turbine, : ground.pins] < 1).any():
            cells = np.append(cells, np.where(free, apart_m[turbine], np.inf).argmin())
    while len(cells) > ground.count:
        costs = pair_kw[np.ix_(cells[ground.pins :], cells)].sum(axis=1)
        cells = np.delete(cells, ground.pins + costs.argmax())
    while len(cells) < ground.count and (free := ground.open_cells(cells)).any():
        cells = np.append(cells, np.where(free, pair_kw[cells].sum(axis=0), np.inf).argmin())
    return cells


def squeezed(ground: Ground, cells: Ints, deadline: float, steps: int = 10**9) -> Ints:
    """Shuffles turbines about, towards quiet, and adds one wherever a gap opens."""
    rng = np.random.default_rng(0)
    chosen = np.zeros(ground.size, dtype=bool)
    chosen[cells] = True
    blocks = ground.conflict[cells].sum(axis=0)
    barred = ground.conflict[: ground.pins].any(axis=0)
    load = ground.noise[cells].sum(axis=0)
    for _ in range(steps):
        cells = np.flatnonzero(chosen)
        if len(cells) >= ground.count or time.monotonic() > deadline:
            break
        usable = ~chosen & ~barred
        gaps = np.flatnonzero(usable & (blocks == 0))
        fitting = gaps[(ground.noise[gaps] + load <= 1).all(axis=1)]
        if fitting.size:
            moves = [(fitting[(ground.noise[fitting] @ load).argmin()], 1)]
        elif len(cells) > ground.pins:
            old = cells[rng.integers(ground.pins, len(cells))]
            options = np.flatnonzero(usable & (blocks == ground.conflict[old]))
            after = load - ground.noise[old] + ground.noise[options]
            fits = (after <= 1).all(axis=1)
            if not fits.any():
                continue
            # A smooth stand-in for the loudest home, jittered so that ties fall at random.
            strain = ((after[fits] ** 8).sum(axis=1) + 1e-9) * rng.uniform(1, 1.05, fits.sum())
            if strain.min() > ((load**8).sum() + 1e-9) * (1.05 + 0.1 * rng.exponential()):
                continue
            moves = [(old, -1), (options[fits][strain.argmin()], 1)]
        else:
            break
        for cell, sign in moves:
            chosen[cell] = sign > 0
            blocks += sign * ground.conflict[cell]
            load += sign * ground.noise[cell]
    return np.flatnonzero(chosen)


def _fill(ground: Ground, order: Ints) -> Ints:
    cells = list(range(ground.pins))
    free = ground.open_cells(np.arange(ground.pins))
    load = ground.noise[: ground.pins].sum(axis=0)
    for cell in order.tolist():
        if len(cells) >= ground.count:
            break
        if free[cell] and (load + ground.noise[cell] <= 1).all():
            cells.append(cell)
            free &= ~ground.conflict[cell]
            load += ground.noise[cell]
    return np.array(cells, dtype=np.int64)
