"""Finds room for the turbines off the grid, with no thought for wakes."""

import math
import time
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats, distances_m
from core.physics.rules import ALLOWANCE_M
from core.search.free import kernels
from core.search.free.space import Space, lattice_basis

_LATTICES = 200
_STAGE_PAIRS = 500_000


def most_by_area(permitted: BaseGeometry, spacing_m: float) -> float:
    """No more turbines than this can stand on the land. By Oler's inequality, a convex shape
    holds at most 2·area / (√3·s²) + perimeter / (2·s) + 1 points that are s apart."""
    least_m = spacing_m - 3 * ALLOWANCE_M
    if least_m <= 0:
        return math.inf

    def most(shapes: np.ndarray) -> float:
        hulls = shapely.convex_hull(shapes)
        area, perimeter = shapely.area(hulls) / least_m**2, shapely.length(hulls) / least_m
        return float(np.floor(2 * area / math.sqrt(3) + perimeter / 2 + 1).sum())

    return min(most(shapely.get_parts(permitted)), most(np.array([permitted])))


def most_by_noise(space: Space) -> float:
    """No more turbines than this keep the limit, even if all stood as far from a home as can be."""
    rules = space.rules
    farthest_m = distances_m(rules.homes, space.hull).max(axis=1).min(initial=np.inf)
    if farthest_m >= rules.earshot_m:
        return math.inf
    steps = math.ceil(math.sqrt(farthest_m / rules.earshot_m) * rules.noise.size)
    return float(np.floor(1.01 / rules.noise[0, : steps + 1].min()))


def packed(space: Space, rng: np.random.Generator, deadline: float) -> Floats:
    """A layout that keeps the rules or, failing that, as many turbines as a quick look finds."""
    most = space.pins
    for tried, layout in enumerate(_packings(space, rng)):
        most = max(most, layout, key=len)
        if len(most) == space.count or (tried > 8 and time.monotonic() > deadline):
            break
    return most


def squeezed(space: Space, layout: Floats, rng: np.random.Generator, deadline: float) -> Floats:
    """Adds turbines to a layout that keeps the rules, and shuffles them all until it does again.
    It takes smaller bites after a failure, and comes back short if time runs out."""
    bite, lifts = space.count - len(layout), 4
    while len(layout) < space.count and time.monotonic() < deadline:
        size = min(len(layout) + bite, space.count)
        most = _relaxed(space, _with_more(space, layout, size), lifts, rng, deadline)
        if len(most) < size:
            bite, lifts = (bite // 2, lifts) if bite > 1 else (1, lifts + lifts // 2)
        layout = max(most, layout, key=len)
    return layout


def _packings(space: Space, rng: np.random.Generator) -> Iterator[Floats]:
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


def _with_more(space: Space, layout: Floats, size: int) -> Floats:
    """Each new turbine goes in the widest gap."""
    spots, points = space.land.spots[:2000], [layout]
    gaps_m = distances_m(spots, layout).min(axis=1, initial=np.inf)
    for _ in range(size - len(layout)):
        points.append(spots[[gaps_m.argmax()]])
        gaps_m = np.minimum(gaps_m, distances_m(spots, points[-1])[:, 0])
    return np.vstack(points)


def _relaxed(
    space: Space, crowded: Floats, lifts: int, rng: np.random.Generator, deadline: float
) -> Floats:
    """The most of these turbines that annealing brings within the rules."""
    most, size, homes = space.pins, len(crowded), len(space.rules.homes)
    steps, at_once = space.steps(0.0002, 1, rng), 1 + _STAGE_PAIRS // (size + homes)
    for heat in np.geomspace(0.02, 1e-8, 24):
        for done in range(0, lifts * size, at_once):
            if len(most) >= size or time.monotonic() > deadline:
                return most
            moves = space.moves(size, min(at_once, lifts * size - done), steps, 0.2, heat, rng)
            kernels.squeeze(space.land, space.rules, crowded, np.zeros((2, homes)), moves)
            most = max(most, space.filled(crowded[len(space.pins) :]), key=len)
    return most
