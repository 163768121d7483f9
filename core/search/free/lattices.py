"""Slanted lattices as starts for annealing. Their rows can all miss the main winds at once, which
moving one turbine at a time seldom brings about."""

import math
import time
from collections.abc import Iterator

import numpy as np

from core.arrays import Floats
from core.search.free.anneal import FreeAnnealer
from core.search.free.reporter import ScoredLayout, scored
from core.search.free.space import lattice_basis
from core.search.free.tables import WakeLookup

# A lattice's shape is its angle, log aspect, shear, log pitch, and two offsets in steps.
_LOWEST = np.array([0, -0.7, -0.5, -0.15, 0, 0])
_HIGHEST = np.array([math.pi, 0.1, 0.5, 0.28, 1, 1])
# How far a shape is typically changed, when it is refined.
_NUDGE = np.array([0.03, 0.04, 0.04, 0.04, 0.25, 0.25])
# This share of the time goes on random shapes, and the rest on refining this many of the best.
_RANDOM_SHARE, _REFINED = 0.7, 12
_PLENTY, _MOST_KEPT = 250, 2000  # With plenty, variety is worth more than refining.
# Among no more directions than this, few shapes miss them all. So each that is tried is the most
# promising of this many, by the pairs of turbines up to this many steps apart.
_FEW_DIRECTIONS, _RIVALS, _STEPS = 48, 100, 3
_SIZE_BAND, _ALLOWANCE = 0.075, 0.9
_BATCH, _CELLS_PER_PITCH, _PITCHES = 24, 24, 5


def best_lattices(
    annealer: FreeAnnealer, shapes: list[Floats], deadline: float
) -> list[ScoredLayout]:
    """The best of many lattices. `shapes` holds those that have suited this wind before, on any
    site and for any count, and is brought up to date."""
    rng, began = annealer.rng, time.monotonic()
    found: list[tuple[ScoredLayout, Floats]] = []
    fresh = _random_shapes(annealer)
    while (now := time.monotonic()) < deadline and not annealer.reporter.is_wake_free:
        has_plenty = len(found) >= _PLENTY and has_few_directions(annealer.lookup)
        if found and not has_plenty and now > began + _RANDOM_SHARE * (deadline - began):
            break
        shape = shapes.pop() if shapes else next(fresh)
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
    return _with_allowance(found) if has_few_directions(annealer.lookup) else [x for x, _ in found]


def _with_allowance(found: list[tuple[ScoredLayout, Floats]]) -> list[ScoredLayout]:
    """Lattices, best first, each let off most of what the best of its pitch loses beyond the best
    of all. A wide one crowds the edge, which annealing soon mends; rows in the wind it does not."""
    least_kw: dict[float, float] = {}
    entries = []
    for entry, shape in found:
        behind_kw = least_kw.setdefault(shape[3] // _SIZE_BAND, entry.loss_kw) - _loss_kw(found[0])
        entries.append(entry._replace(loss_kw=entry.loss_kw - _ALLOWANCE * behind_kw))
    return entries


def has_few_directions(lookup: WakeLookup) -> bool:
    return len(lookup.loss_kw) <= _FEW_DIRECTIONS


def _random_shapes(annealer: FreeAnnealer) -> Iterator[Floats]:
    rng = annealer.rng
    while not has_few_directions(annealer.lookup):
        yield rng.uniform(_LOWEST, _HIGHEST)
    pair_kw, middle = _pair_costs_kw(annealer), _CELLS_PER_PITCH * _PITCHES
    # One of each opposite pair of steps, and none that lies behind another: it adds little.
    span = range(-_STEPS, _STEPS + 1)
    i, j = np.array(
        [(i, j) for i in span for j in span if (i, j) > (0, 0) and math.gcd(i, j) == 1]
    ).T
    while True:
        shapes = rng.uniform(_LOWEST, _HIGHEST, (_BATCH, _RIVALS, 6))
        shapes[..., 3] = shapes[:, :1, 3]  # Else the widest would always win.
        angle, aspect, shear, size = np.moveaxis(shapes[..., :4, None], 2, 0)
        steps = (i + j * shear) * np.exp(aspect) + 1j * j * np.exp(-aspect)
        steps *= _CELLS_PER_PITCH * np.exp(size + 1j * angle)
        x, y = (
            (part + middle + 0.5).clip(0, 2 * middle).astype(int)
            for part in (steps.real, steps.imag)
        )
        yield from shapes[np.arange(_BATCH), pair_kw[x, y].sum(axis=2).argmin(axis=1)]


def _pair_costs_kw(annealer: FreeAnnealer) -> Floats:
    """What two turbines alone cost each other, by how many cells east and north they are apart."""
    shape, curves = annealer.lookup.shape, annealer.lookup.loss_kw
    side, (rows, columns) = (
        2 * _CELLS_PER_PITCH * _PITCHES + 1,
        np.subtract(shape.deficits.shape, 1),
    )
    axis_m = np.linspace(-_PITCHES, _PITCHES, side, dtype=np.float32) * annealer.space.pitch_m
    cost_kw, half = np.zeros(side * side), len(curves) // 2
    for d, (east, north) in enumerate(shape.along[:half].tolist()):
        down_m = np.abs(axis_m[:, None] * east + axis_m * north).ravel()
        reach_m = shape.width_m + shape.slope * down_m
        across = np.abs(axis_m[:, None] * north - axis_m * east).ravel() / reach_m
        at = np.flatnonzero(across < 1)
        row, column = shape.width_m / reach_m[at] * rows, across[at] * columns
        deficit = shape.deficits[(row + 0.5).astype(int), (column + 0.5).astype(int)]
        step = (deficit.clip(0, 1) * (curves.shape[1] - 1) + 0.5).astype(int)
        cost_kw[at] += (curves[d] + curves[d + half])[step]
    return cost_kw.reshape(side, side)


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
