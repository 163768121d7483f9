"""Slanted lattices as starts for annealing. Their rows can all miss the main winds at once, which
moving one turbine at a time seldom brings about."""

import math
import time

import numpy as np

from core.arrays import Floats
from core.search.free.anneal import FreeAnnealer
from core.search.free.reporter import ScoredLayout, scored
from core.search.free.space import lattice_basis

# A lattice's shape is its angle, log aspect, shear, log pitch, and two offsets in steps.
_LOWEST = np.array([0, -0.7, -0.5, -0.15, 0, 0])
_HIGHEST = np.array([math.pi, 0.1, 0.5, 0.15, 1, 1])
# How far a shape is typically changed, when it is refined.
_NUDGE = np.array([0.03, 0.04, 0.04, 0.04, 0.25, 0.25])
# This share of the time goes on random shapes, and the rest on refining this many of the best.
_RANDOM_SHARE, _REFINED = 0.5, 12
_MOST_KEPT = 2000


def best_lattices(
    annealer: FreeAnnealer, shapes: list[Floats], deadline: float
) -> list[ScoredLayout]:
    """The best of many lattices. `shapes` holds those that have suited this wind before, on any
    site and for any count, and is brought up to date."""
    rng, began = annealer.rng, time.monotonic()
    found: list[tuple[ScoredLayout, Floats]] = []
    while (now := time.monotonic()) < deadline and not annealer.reporter.is_wake_free:
        if found and now > began + _RANDOM_SHARE * (deadline - began):
            break
        shape = shapes.pop() if shapes else rng.uniform(_LOWEST, _HIGHEST)
        if layout := _tried(annealer, shape):
            found.append((layout, shape))
        if len(found) > 2 * _MOST_KEPT:
            found = sorted(found, key=_loss_kw)[:_MOST_KEPT]
    found.sort(key=_loss_kw)
    while found and time.monotonic() < deadline and not annealer.reporter.is_wake_free:
        rank = int(min(_REFINED, len(found)) * rng.random() ** 2)
        shape = found[rank][1] + _NUDGE * rng.normal(size=6) * rng.uniform(0.2, 1.2)
        if (layout := _tried(annealer, shape)) and layout.loss_kw < _loss_kw(found[rank]):
            found[rank] = layout, shape
            found[:_REFINED] = sorted(found[:_REFINED], key=_loss_kw)
    shapes[:] = [shape for _, shape in found[:_REFINED]][::-1]
    return [layout for layout, _ in found]


def _tried(annealer: FreeAnnealer, shape: Floats) -> ScoredLayout | None:
    """The lattice of this shape, if it holds all the turbines."""
    space, (angle, aspect, shear, size, *offset) = annealer.space, shape.tolist()
    along_m, between_m = (space.pitch_m * math.exp(size + sign * aspect) for sign in (1, -1))
    basis = lattice_basis(along_m, between_m, shear, angle)
    if len(layout := space.lattice(offset @ basis, basis)) < space.count:
        return None
    annealer.reporter.offer(entry := scored(space, annealer.lookup, layout))
    return entry


def _loss_kw(found: tuple[ScoredLayout, Floats]) -> float:
    return found[0].loss_kw
