"""The best linear limit below each turbine's sum-of-squares loss, given how likely each pair is.

A cone is the candidates that wake one target from one direction. It is split into cliques, each of
which holds at most one turbine. A clique's squared deficit is then a staircase: its weakest member
climbs the first stair, the next weakest the first two, and so on. All the stairs of a cone are put
in a chain, likeliest first, and each is charged the extra loss that it causes after those before
it. A source pays for the stairs that it climbs. On a concave loss curve no layout costs less than
its charges, whatever the cliques and the order: the chances only make the charges high.
"""

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.compiled import inlined, kernel
from core.models.cuts.chains import concave
from core.problem.problem import Problem

# A source and a stair, each copied once, a clique and a rank.
ENTRY_BYTES = 2 * (2 + 4) + 2 + 2
# Weaker wakes than this are left out, which can only raise a bound.
_LEAST_SQUARE = 1e-8


class Cones:
    """Every cone of a problem, end to end, each with its sources strongest first."""

    def __init__(self, problem: Problem, usable: Ints) -> None:
        """Only the `usable` cells are ever chosen."""
        self._problem, table = problem, problem.wakes.table
        self._blowing = problem.wakes.exposure.blowing
        column = np.full(len(problem.wakes.curves.from_deg), -1)
        column[self._blowing] = np.arange(len(self._blowing))
        counts, sources, squares = [np.zeros(1, np.int64)], [], []
        for target in range(problem.size):
            able = usable[~problem.constraints.conflict[target, usable] & (target in usable)]
            source, _, direction, square = table.between(able, np.array([target]))
            kept = np.flatnonzero((column[direction] >= 0) & (square > _LEAST_SQUARE))
            cone = column[direction[kept]]
            kept = kept[np.argsort(cone - square[kept] / (1.0 + square[kept].astype(np.float64)))]
            counts.append(np.bincount(cone, minlength=len(self._blowing)))
            sources.append(able[source[kept]].astype(np.uint16))
            squares.append(square[kept])
        self._starts = np.concatenate(counts).cumsum()
        self._source, self._stair = np.concatenate(sources), np.concatenate(squares)
        self._clique, self._order = np.zeros((2, len(self._stair)), dtype=np.uint16)
        _split(
            np.ascontiguousarray(problem.points, dtype=np.float64),
            problem.constraints.conflict,
            self._starts,
            self._source,
            self._stair,
            self._clique,
            self._order,
            np.zeros(problem.size),
            np.zeros((2, problem.size), dtype=np.int64),
        )

    def charges_kw(self, chances: Floats) -> Floats:
        """charge[target, source]. `chances` is how likely the two are to be chosen together."""
        exposure, size = self._problem.wakes.exposure, self._problem.size
        charges = np.zeros((size, size))
        _charge(
            chances,
            max(self._problem.count - 2, 0),
            self._starts,
            self._source,
            self._stair,
            self._clique,
            self._order,
            self._blowing,
            exposure.rows.concave_kw,
            exposure.place,
            exposure.row,
            exposure.factor,
            exposure.background,
            np.zeros(size),
            np.zeros(size),
            charges,
        )
        return charges


@inlined
def _sort(order: Ints, first: int, length: int, keys: Floats) -> None:
    """By insertion, largest key first: the order seldom changes much."""
    for rank in range(1, length):
        moved, at = order[first + rank], rank
        key = keys[moved]
        while at > 0 and keys[order[np.uint64(first + at - 1)]] < key:
            order[np.uint64(first + at)] = order[np.uint64(first + at - 1)]
            at -= 1
        order[np.uint64(first + at)] = moved


@kernel
def _split(
    points: Floats,
    conflict: Flags,
    starts: Ints,
    source: Ints,
    stair: Floats,
    clique: Ints,
    order: Ints,
    keys: Floats,
    links: Ints,
) -> None:
    """Splits each cone into cliques, and turns `stair` from squares into stairs. Cliques grow from
    the far end of the cone's axis, which gave the lowest bounds of the orders tried. `links` holds
    each clique's latest member, and each member's predecessor."""
    width = (len(starts) - 1) // len(points)
    for cone in range(len(starts) - 1):
        target, first, length = cone // width, starts[cone], starts[cone + 1] - starts[cone]
        for e in range(length):
            order[first + e] = e
            east = points[source[first + e], 0] - points[target, 0]
            north = points[source[first + e], 1] - points[target, 1]
            keys[e] = (east * east + north * north) * np.sqrt(stair[first + e])
        _sort(order, first, length, keys)
        cliques = 0
        for rank in range(length):
            e, joined = order[first + rank], 0
            while joined < cliques:
                member = links[0, joined]
                while member >= 0 and conflict[source[first + e], source[first + member]]:
                    member = links[1, member]
                if member < 0:
                    break
                joined += 1
            links[1, e] = links[0, joined] if joined < cliques else -1
            links[0, joined], clique[first + e] = e, joined
            cliques = max(cliques, joined + 1)
        for joined in range(cliques):
            keys[joined] = 0.0
        for entry in range(first + length - 1, first - 1, -1):
            square = stair[entry]
            stair[entry] = square - keys[clique[entry]]
            keys[clique[entry]] = square


@kernel
def _charge(
    chances: Floats,
    others: int,
    starts: Ints,
    source: Ints,
    stair: Floats,
    clique: Ints,
    order: Ints,
    blowing: Ints,
    loss_kw: Floats,
    place: Ints,
    row: Ints,
    factor: Floats,
    background: Floats,
    by_stair: Floats,
    by_clique: Floats,
    charges: Floats,
) -> None:
    """Beside a source and its target there are only `others` turbines, so no more cliques than
    that come before a stair."""
    for cone in range(len(starts) - 1):
        target, d = cone // len(blowing), blowing[cone % len(blowing)]
        first, length, at = starts[cone], starts[cone + 1] - starts[cone], place[target]
        for e in range(length):
            by_clique[e] = 0.0
        for e in range(length):
            entry = np.uint64(first + e)
            by_clique[clique[entry]] += chances[target, source[entry]] + 1e-12
            by_stair[e] = by_clique[clique[entry]]
        _sort(order, first, length, by_stair)

        for e in range(length):
            by_clique[e] = 0.0
        curve, base = row[at, d], np.float64(background[at, d])
        total, strongest, so_far_kw = 0.0, 0.0, concave(loss_kw, curve, base)
        for rank in range(length):
            e = order[np.uint64(first + rank)]
            entry = np.uint64(first + e)
            own, rise = by_clique[clique[entry]], np.float64(stair[entry])
            before_kw, so_far_kw = so_far_kw, concave(loss_kw, curve, base + total + rise)
            by_stair[e] = so_far_kw - before_kw
            most = own + others * strongest
            if most < total:
                before_kw = concave(loss_kw, curve, base + most)
                by_stair[e] = concave(loss_kw, curve, base + most + rise) - before_kw
            total += rise
            by_clique[clique[entry]] = own + rise
            strongest = max(strongest, own + rise)

        for e in range(length):
            by_clique[e] = 0.0
        for e in range(length - 1, -1, -1):
            entry = np.uint64(first + e)
            by_clique[clique[entry]] += by_stair[e]
            charges[target, source[entry]] += factor[at, d] * by_clique[clique[entry]]
