"""Finds room for the turbines anywhere on the land, with no thought for wakes."""

import math
import time
from collections.abc import Iterator

import numpy as np
import shapely

from core.arrays import Floats, distances_m
from core.search.free import kernels
from core.search.free.space import SearchSpace, lattice_basis
from core.search.free.tables import push_state

_LATTICES = 200
# Effort is counted in units of work, each about 5 ns, so that it gives one answer on any machine.
_WORK, _HOP_WORK = 8e7, 2e4
_MOST_STEPS = 2000
_REARRANGING_EFFORT = 0.02
# The share of hops that shake every turbine, and the hops per turbine before starting afresh.
_SHAKES, _PATIENCE = 0.2, 12


def packed(space: SearchSpace, wanted: int, effort: float, deadline: float) -> Floats:
    """A layout of `wanted` turbines that keeps the rules, or else of as many as were found room
    for. It tries the same things in the same order whatever is wanted, so unless the deadline cuts
    it short, every count that is too high gets the same answer. An `effort` of 1 gives up on one
    more turbine after about 0.4 s."""
    rng, most = np.random.default_rng(0), space.pins
    for tried, layout in enumerate(_packings(space, rng)):
        most = max(most, layout, key=len)
        is_spent = tried > effort * _LATTICES or time.monotonic() > deadline
        if len(most) >= wanted or (tried > 8 and is_spent):
            break
    while len(most) < min(wanted, space.count):
        crowded = np.vstack([most, _gap(space, most, 500, rng)])
        if (more := squeezed(space, crowded, rng, effort, deadline)) is None:
            break
        most = more
    return most[:wanted]


def squeezed(
    space: SearchSpace, crowded: Floats, rng: np.random.Generator, effort: float, deadline: float
) -> Floats | None:
    """These turbines brought within the rules, or None if the effort or the time runs out.

    This is basin hopping: push them apart until they come to rest, disturb them, and go on from
    the new rest if it is no worse."""
    size, crowd = len(crowded), push_state(len(crowded), space.rules)
    step_work = size * (12 + size / 40 + 2 * len(space.rules.homes))
    most_steps = min(int(effort * _WORK / step_work), _MOST_STEPS)
    work, least, stale, trial = 0.0, math.inf, 0, crowded.copy()
    while work < effort * _WORK and time.monotonic() < deadline:
        strain, steps = kernels.relax(space.land, space.rules, trial, crowd, most_steps)
        if strain == 0:
            return trial
        work += steps * step_work + _HOP_WORK
        stale = 0 if strain < 0.98 * least else stale + 1
        if strain < 1.05 * least or stale > _PATIENCE * size:
            crowded, least = trial, strain
            stale *= stale <= _PATIENCE * size
        trial = _disturbed(space, crowded, rng, wholly=stale == _PATIENCE * size)
    return None


def rearranged(
    space: SearchSpace, layout: Floats, rng: np.random.Generator, deadline: float
) -> Floats | None:
    """Another layout that keeps the rules, where there is too little room to move one turbine at
    a time; or None."""
    if len(layout) == len(space.pins):
        return None
    crowded = _disturbed(space, layout, rng, wholly=rng.random() < _SHAKES)
    return squeezed(space, crowded, rng, _REARRANGING_EFFORT, deadline)


def _disturbed(
    space: SearchSpace, layout: Floats, rng: np.random.Generator, wholly: bool = False
) -> Floats:
    """A copy in which one turbine has jumped to a gap, or all have been shaken."""
    pins, moved = len(space.pins), layout.copy()
    if wholly:
        moved[pins:] = rng.choice(space.land.spots, len(layout) - pins)
    elif rng.random() < _SHAKES:
        shift_m = rng.normal(0, rng.uniform(0.1, 0.5) * space.rules.spacing_m, moved[pins:].shape)
        moved[pins:] = space.onto_land(moved[pins:] + shift_m)
    else:
        moved[rng.integers(pins, len(layout))] = _gap(space, layout, 3 ** int(rng.integers(5)), rng)
    return moved


def _packings(space: SearchSpace, rng: np.random.Generator) -> Iterator[Floats]:
    """Quick ways to fill the land: at random, away from the homes, and with lattices."""
    spots, spacing_m = space.land.spots, space.rules.spacing_m
    yield space.scattered(rng)
    if len(homes := space.rules.homes):
        nearest_m = shapely.distance(shapely.multipoints(homes), shapely.points(spots))
        yield space.filled(spots[np.argsort(-nearest_m)])
    # The tightest rows, along each side of the site and then anyhow.
    hexagonal, square = (spacing_m * math.sqrt(0.75), 0.5), (spacing_m, 0.0)
    sides = np.roll(space.hull, -1, axis=0) - space.hull
    for corner, (east, north) in zip(space.hull, sides, strict=True):
        for rows in (hexagonal, square):
            yield space.lattice(corner, lattice_basis(spacing_m, *rows, math.atan2(north, east)))
    for _ in range(_LATTICES):
        basis = lattice_basis(spacing_m, *hexagonal, rng.uniform(0, math.pi))
        yield space.lattice(rng.choice(spots), basis)


def _gap(space: SearchSpace, layout: Floats, tries: int, rng: np.random.Generator) -> Floats:
    """Of some random points of the land, the one that is farthest from any turbine."""
    spots = space.land.spots[rng.integers(len(space.land.spots), size=tries)]
    return spots[distances_m(spots, layout).min(axis=1, initial=np.inf).argmax()]
