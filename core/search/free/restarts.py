"""Simulated annealing with restarts, keeping the best few runs.

One long annealing is a lottery, since it freezes into whichever pattern it meets first. So many
starts are annealed briefly, and the better of them for longer."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import takewhile

import numpy as np

from core.arrays import Floats
from core.search.free.anneal import FreeAnnealer
from core.search.free.lattices import best_lattices, has_few_directions
from core.search.free.packing import rearranged
from core.search.free.reporter import Reporter, ScoredLayout, scored
from core.search.free.space import SearchSpace
from core.search.free.symmetries import best_images, symmetries
from core.search.free.tables import WakeLookup, WakeTables
from core.solving.run import part_way

# Temperatures, in units of `FreeAnnealer.order_kw`. Only a hot layout loses its pattern.
HOT, WARM, COOL = 0.3, 0.13, 0.04

# When each part of the plan ends, as a share of the time.
_SETTLED, _SEEDED, _DECIDED, _FINISHED = 0.01, 0.13, 0.85, 0.95
# The first round lifts each turbine this often. Each later round keeps a quarter of the field.
_FIRST_LIFTS, _CULL, _MOST_ENTRIES = 20, 4, 2048
_IMAGES = 4  # The fewest that a round tries, on a symmetric site.
# Lifts of each turbine in all: too few to mend what heat undoes, and enough for the slower tables.
_SCANT_LIFTS, _AMPLE_LIFTS = 60, 1000

_Task = Callable[[], list[ScoredLayout]]


def search(
    space: SearchSpace,
    tables: WakeTables,
    starts: list[Floats],
    rng: np.random.Generator,
    reporter: Reporter,
    deadline: float,
) -> None:
    """Improves on the starts in two threads, on the coarse tables and at the last on the fine."""
    coarse = tables.coarse.roughly()
    one, two = (FreeAnnealer(space, coarse, own, reporter) for own in rng.spawn(2))
    began = time.monotonic()
    total_s = min(reporter.seconds_left(), deadline - began)
    reporter.change_tables()
    field = [scored(space, coarse, layout) for layout in starts]
    field = _cooled(one, field, 0.0, began + min(_SETTLED * total_s * len(starts), 1))
    settled = min(field, key=_loss_kw)

    with ThreadPoolExecutor(1) as pool:

        def both(mine: _Task, other: _Task) -> list[ScoredLayout]:
            """What the two find at the same time, best first."""
            started = pool.submit(other)
            return sorted(mine() + started.result(), key=_loss_kw)

        def on_tables(lookup: WakeLookup, field: list[ScoredLayout]) -> list[ScoredLayout]:
            reporter.change_tables()
            one.use(lookup)
            two.use(lookup)
            return sorted((scored(space, lookup, entry.layout) for entry in field), key=_loss_kw)

        until = began + _SEEDED * total_s
        field = both(
            partial(_seeds, one, field, tables.good_lattices, until),
            partial(_cooled, two, [settled], HOT * two.order_kw(settled), until),
        )
        lifts = 2 * two.lifts_per_s * total_s * (_DECIDED - _SEEDED)
        lifts /= space.count - len(space.pins)
        has_rows, is_ample = has_few_directions(coarse), lifts > _AMPLE_LIFTS
        sizes, ends = _rounds(lifts, has_rows)
        matrices = symmetries(space, coarse)
        for turn, (size, end) in enumerate(zip(sizes, ends, strict=True)):
            if reporter.seconds_left() <= 0:
                return
            if turn == 1 and is_ample and tables.has_gaps:
                field = on_tables(tables.fine.roughly(), field[: 2 * size])
            unit_kw, until = one.order_kw(field[0]), began + end * total_s
            halves = field[0:size:2], field[1:size:2] if size > 2 else field[:1]
            heats = _heats(turn, size, lifts, has_rows)
            other = partial(_cooled, two, halves[1], heats[1] * unit_kw, until)
            if turn and len(matrices):
                halves = field[: size // 2], []
                other = partial(_turned, two, halves[0], matrices, COOL * unit_kw, until)
            field = both(partial(_cooled, one, halves[0], heats[0] * unit_kw, until), other)

        if reporter.seconds_left() > 0:
            field = on_tables(tables.fine, field[:1])
            unit_kw, until = (
                one.order_kw(field[0]),
                began + (_FINISHED if is_ample else 1) * total_s,
            )
            field = both(
                partial(_cooled, one, field, 0.0, until),
                partial(_cooled, two, field, COOL * unit_kw, until),
            )
        if is_ample and reporter.seconds_left() > 0:
            [best] = on_tables(tables.exact, field[:1])
            until = began + total_s
            both(lambda: [one.polish(best.layout, until)], lambda: [two.polish(best.layout, until)])


def _seeds(
    annealer: FreeAnnealer, starts: list[ScoredLayout], shapes: list[Floats], deadline: float
) -> list[ScoredLayout]:
    """The starts, with lattices and, on a jammed site, other packings."""
    space, best = annealer.space, min(starts, key=_loss_kw)
    is_jammed = len(space.scattered(annealer.rng)) < space.count
    others = _rearrangements(annealer, best, part_way(deadline, 0.8)) if is_jammed else []
    return [*starts, *others, *best_lattices(annealer, shapes, deadline)]


def _heats(turn: int, size: int, lifts: float, has_rows: bool) -> tuple[float, float]:
    """Each thread's temperature in a round. Among few directions a good layout `has_rows` that
    miss them all, which heat would melt; among many it has little to lose."""
    if size > 2:
        return (WARM, WARM) if turn or not has_rows else (COOL, COOL)
    if lifts < _SCANT_LIFTS:
        return COOL, WARM
    if has_rows:
        return (WARM if turn else COOL), HOT
    return (WARM + HOT) / 2, HOT


def _turned(
    annealer: FreeAnnealer,
    field: list[ScoredLayout],
    matrices: Floats,
    hot_kw: float,
    deadline: float,
) -> list[ScoredLayout]:
    """As `_cooled`, from the entries' best images. A small field gets more images of each."""
    space, each, images = annealer.space, max(1, _IMAGES // len(field)), []
    until = part_way(deadline, 0.5)
    for entry in takewhile(lambda _: time.monotonic() < until, field):
        images += best_images(space, annealer.lookup, matrices, entry.layout, each)
    return _cooled(annealer, images or field, hot_kw, deadline)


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


def _rounds(lifts_per_turbine: float, has_rows: bool) -> tuple[list[int], Floats]:
    """The largest field that the time allows, round by round down to a final of two, and when each
    round ends. Where finding the right rows counts most, the early rounds are the longer."""
    for first in np.geomspace(_MOST_ENTRIES, 2, 40 if has_rows else 6):
        sizes = np.geomspace(first, 2, 1 + round(math.log(first / 2, _CULL))).round()
        shares = sizes ** (0.35 * has_rows)
        shares /= shares.sum()
        if sizes[0] * _FIRST_LIFTS <= shares[0] * lifts_per_turbine and len(sizes) > 1:
            return sizes.astype(int).tolist(), _SEEDED + (_DECIDED - _SEEDED) * shares.cumsum()
    return [2], np.array([_DECIDED])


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
