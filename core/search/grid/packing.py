"""Finds room for the turbines among the candidates, with no thought for wakes."""

import time

import numpy as np

from core.arrays import Floats, Ints, distances_m
from core.problem.constraints import Constraints
from core.problem.problem import Problem


def plain_start(constraints: Constraints, scattered: bool = True) -> Ints:
    """Enough cells that keep the rules or, failing that, as many as a quick look finds.
    A scattered layout is the better stand-in, but it can outdo a cold solver and hide its work."""
    east, north = (
        (constraints.points - constraints.points.mean(axis=0)).T
        if constraints.size
        else np.zeros((2, 0))
    )
    orders = [
        np.random.default_rng(0).permutation(constraints.size),
        np.argsort(constraints.shares.max(axis=1, initial=0), kind="stable"),
        np.lexsort((north, east)),
        np.lexsort((east, north)),
        np.argsort(-np.hypot(east, north)),
    ]
    most: Ints = np.arange(constraints.pins)
    for order in orders if scattered else [np.argsort(np.hypot(east, north)), *orders]:
        if len(most) < constraints.count:
            most = max(most, _fill(constraints, order), key=len)
    return most


def snapped(problem: Problem, layout: Floats) -> Ints:
    """A layout moved to the nearest open candidates, then trimmed or filled up to the count by
    pair cost. It comes back short if there is no room."""
    constraints, pair_kw = problem.constraints, problem.wakes.pair_kw
    cells = np.arange(constraints.pins)
    apart_m = distances_m(layout, constraints.points)
    # Those that already stand on a candidate go first, so that none is pushed off it.
    for turbine in np.argsort(apart_m.min(axis=1), kind="stable"):
        free = constraints.open_cells(cells)
        if free.any() and not (apart_m[turbine, : constraints.pins] < 1).any():
            cells = np.append(cells, np.where(free, apart_m[turbine], np.inf).argmin())
    while len(cells) > constraints.count:
        costs = pair_kw[np.ix_(cells[constraints.pins :], cells)].sum(axis=1)
        cells = np.delete(cells, constraints.pins + costs.argmax())
    while len(cells) < constraints.count and (free := constraints.open_cells(cells)).any():
        cells = np.append(cells, np.where(free, pair_kw[cells].sum(axis=0), np.inf).argmin())
    return cells


def squeezed(constraints: Constraints, cells: Ints, deadline: float, steps: int = 10**9) -> Ints:
    """Shuffles turbines about, away from the limits, and adds one wherever a gap opens."""
    rng = np.random.default_rng(0)
    chosen = np.zeros(constraints.size, dtype=bool)
    chosen[cells] = True
    blocks = constraints.conflict[cells].sum(axis=0)
    barred = constraints.conflict[: constraints.pins].any(axis=0)
    load = constraints.shares[cells].sum(axis=0)
    for _ in range(steps):
        cells = np.flatnonzero(chosen)
        if len(cells) >= constraints.count or time.monotonic() > deadline:
            break
        usable = ~chosen & ~barred
        gaps = np.flatnonzero(usable & (blocks == 0))
        fitting = gaps[(constraints.shares[gaps] + load <= 1).all(axis=1)]
        if fitting.size:
            moves = [(fitting[(constraints.shares[fitting] @ load).argmin()], 1)]
        elif len(cells) > constraints.pins:
            old = cells[rng.integers(constraints.pins, len(cells))]
            options = np.flatnonzero(usable & (blocks == constraints.conflict[old]))
            after = load - constraints.shares[old] + constraints.shares[options]
            fits = (after <= 1).all(axis=1)
            if not fits.any():
                continue
            # A smooth stand-in for the tightest limit, jittered so that ties fall at random.
            strain = ((after[fits] ** 8).sum(axis=1) + 1e-9) * rng.uniform(1, 1.05, fits.sum())
            if strain.min() > ((load**8).sum() + 1e-9) * (1.05 + 0.1 * rng.exponential()):
                continue
            moves = [(old, -1), (options[fits][strain.argmin()], 1)]
        else:
            break
        for cell, sign in moves:
            chosen[cell] = sign > 0
            blocks += sign * constraints.conflict[cell]
            load += sign * constraints.shares[cell]
    return np.flatnonzero(chosen)


def _fill(constraints: Constraints, order: Ints) -> Ints:
    cells = list(range(constraints.pins))
    free = constraints.open_cells(np.arange(constraints.pins))
    load = constraints.shares[: constraints.pins].sum(axis=0)
    for cell in order.tolist():
        if len(cells) >= constraints.count:
            break
        if free[cell] and (load + constraints.shares[cell] <= 1).all():
            cells.append(cell)
            free &= ~constraints.conflict[cell]
            load += constraints.shares[cell]
    return np.array(cells, dtype=np.int64)
