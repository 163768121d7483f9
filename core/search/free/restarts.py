"""Simulated annealing with restarts, keeping the best few runs.

One long annealing is a lottery, since it freezes into whichever pattern it meets first. So many
starts are annealed briefly, and the better of them for longer."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from core.arrays import Floats
from core.search.free.anneal import FreeAnnealer
from core.search.free.lattices import best_lattices
from core.search.free.packing import rearranged
from core.search.free.reporter import Reporter, ScoredLayout, scored
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeTables
from core.solving.run import part_way

# Temperatures, in units of `FreeAnnealer.order_kw`. Only a hot layout loses its pattern.
HOT, WARM, COOL = 0.3, 0.13, 0.04

# When each part of the plan ends, as a share of the time.
_SETTLED, _SEEDED, _DECIDED = 0.02, 0.17, 0.85
# The first round lifts each turbine this often. Each later round keeps a quarter of the field.
_FIRST_LIFTS, _CULL, _MOST_ENTRIES = 40, 4, 2000


def search(
    space: SearchSpace,
    tables: WakeTables,
    starts: list[Floats],
    rng: np.random.Generator,
    reporter: Reporter,
    deadline: float,
) -> None:
    """Improves on the starts in two threads, on the coarse tables and at the last on the fine."""
    coarse, fine = tables.coarse, tables.fine
    one, two = (FreeAnnealer(space, coarse, own, reporter) for own in rng.spawn(2))
    began = time.monotonic()
    total_s = min(reporter.seconds_left(), deadline - began)
    reporter.change_tables()
    field = [scored(space, coarse, layout) for layout in starts]
    field = _cooled(one, field, 0.0, began + min(_SETTLED * total_s * len(starts), 1))
    settled = min(field, key=_loss_kw)

    with ThreadPoolExecutor(1) as pool:
        until = began + _SEEDED * total_s
        melted = pool.submit(_cooled, two, [settled], HOT * two.order_kw(settled), until)
        is_jammed = len(space.scattered(rng)) < space.count
        others = _rearrangements(one, settled, part_way(until, 0.8)) if is_jammed else []
        others += best_lattices(one, tables.good_lattices, until)
        field = sorted([*field, *others, *melted.result()], key=_loss_kw)

        lifts = 2 * two.lifts_per_s * total_s * (_DECIDED - _SEEDED)
        sizes = _round_sizes(lifts / (space.count - len(space.pins)))
        ends = [*np.linspace(_SEEDED, _DECIDED, len(sizes) + 1)[1:], 1]
        for size, end in zip([*sizes, 1], ends, strict=True):
            if reporter.seconds_left() <= 0:
                break
            unit_kw, until = one.order_kw(field[0]), began + end * total_s
            halves, heats = (field[0:size:2], field[1:size:2]), (WARM, WARM)
            if size == 1:
                reporter.change_tables()
                one.lookup = two.lookup = fine
                halves, heats = (field[:1], field[:1]), (COOL, WARM / 2)
            elif size == 2:
                halves, heats = (field[:1], field[:1]), (WARM, HOT)
            elif size == sizes[0]:
                heats = (COOL, COOL)
            other = pool.submit(_cooled, two, halves[1], heats[1] * unit_kw, until)
            mine = _cooled(one, halves[0], heats[0] * unit_kw, until)
            field = sorted(mine + other.result(), key=_loss_kw)


def _cooled(
    annealer: FreeAnnealer, field: list[ScoredLayout], hot_kw: float, deadline: float
) -> list[ScoredLayout]:
    """Each entry in turn, for an equal share of the time."""
    results = []
    for done, entry in enumerate(field):
        until = part_way(deadline, 1 / (len(field) - done))
        results.append(annealer.cool(entry.layout, hot_kw, until))
        if annealer.reporter.seconds_left() <= 0:
            break
    return results


def _loss_kw(entry: ScoredLayout) -> float:
    return entry.loss_kw


def _round_sizes(lifts_per_turbine: float) -> list[int]:
    """As many rounds as the time allows, all of one length, down to a final of two."""
    sizes = [2]
    while (more := sizes[0] * _CULL) <= _MOST_ENTRIES:
        if more * _FIRST_LIFTS * (len(sizes) + 1) > lifts_per_turbine:
            break
        sizes.insert(0, more)
    return sizes


def _rearrangements(
    annealer: FreeAnnealer, best: ScoredLayout, deadline: float
) -> list[ScoredLayout]:
    """On a site so full that no turbine can pass another, layouts in which many have moved."""
    space = annealer.space
    found: list[ScoredLayout] = []
    while time.monotonic() < deadline and len(found) < _MOST_ENTRIES:
        if (layout := rearranged(space, best.layout, annealer.rng, deadline)) is not None:
            found.append(scored(space, annealer.lookup, layout))
            best = min(best, found[-1], key=_loss_kw)
    annealer.reporter.offer(best)
    return found
