"""Which choices of candidates are allowed: the count, the spacing, the pins and the home limits."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from core.arrays import Flags, Floats, Ints, distances_m
from core.physics.geometry import TOLERANCE_M
from core.physics.home_limits import HomeLimit, home_limits
from core.problem.candidates import candidates
from core.scenario import Scenario

_ROWS = 256
_NEIGHBOURS = 24
_TINY = 20
# Solvers meet a limit only to within their tolerance: of noise, this is 0.00002 dB.
SHARE_TOLERANCE = 5e-6


@dataclass(frozen=True, eq=False)
class Constraints:
    """The candidate positions, and which choices of them are allowed."""

    points: Floats
    count: int
    pins: int  # The first this many candidates are always chosen.
    conflict: Flags  # [i, j]: too close together; false on the diagonal.
    # [i, r]: the share of limit r that a turbine at i uses, so each column is a linear constraint.
    shares: Floats

    @classmethod
    def of(
        cls, scenario: Scenario, points: Floats | None = None, limits: list[HomeLimit] | None = None
    ) -> "Constraints":
        """On these points and under these limits, or else the scenario's own."""
        points = candidates(scenario) if points is None else points
        limits = home_limits(scenario) if limits is None else limits
        pins = len(scenario.site.pinned)
        conflict = np.zeros((len(points), len(points)), dtype=bool)
        for first in range(0, len(points), _ROWS):
            apart_m = distances_m(points[first : first + _ROWS], points)
            conflict[first : first + _ROWS] = apart_m < scenario.min_spacing_m - TOLERANCE_M
        np.fill_diagonal(conflict, False)
        # Pins are checked beforehand as a given layout is, with its allowance for rounding.
        conflict[:pins, :pins] = False
        shares = [
            _binding_shares(x, points, pins, scenario.turbines) for x in limits if len(points)
        ]
        every = np.ascontiguousarray(np.hstack([np.empty((len(points), 0)), *shares]))
        return cls(points, scenario.turbines, pins, conflict, every)

    @property
    def size(self) -> int:
        return len(self.points)

    @property
    def is_tiny(self) -> bool:
        """So few cells to choose from that a solver can all but try every layout."""
        return self.size - self.pins <= _TINY

    def allows(self, cells: Ints) -> bool:
        """Whether these cells keep every rule but the count."""
        return bool(
            len(np.unique(cells)) == len(cells)
            and np.count_nonzero(cells < self.pins) == self.pins
            and not self.conflict[np.ix_(cells, cells)].any()
            and (self.shares[cells].sum(axis=0) <= 1 + SHARE_TOLERANCE).all()
        )

    def open_cells(self, cells: Ints) -> Flags:
        """Where one more turbine may join these."""
        within = (self.shares <= 1 - self.shares[cells].sum(axis=0)).all(axis=1)
        return self.spaced_cells(cells) & within

    def spaced_cells(self, cells: Ints) -> Flags:
        """Where one more turbine would be far enough from these."""
        spaced: Flags = self.conflict[cells].sum(axis=0) == 0
        spaced[cells] = False
        return spaced

    def restricted(self, cells: Ints, pins: int) -> "Constraints":
        """Only these candidates, of which the first `pins` are pinned."""
        conflict = self.conflict[np.ix_(cells, cells)]
        points, shares = self.points[cells], self.shares[cells]
        return Constraints(points, self.count, pins, conflict, shares)

    def with_count(self, count: int) -> "Constraints":
        """For fewer turbines. It shares these arrays, the cached ones included."""
        fewer = replace(self, count=count)
        vars(fewer)["neighbours"] = self.neighbours
        return fewer

    @cached_property
    def neighbours(self) -> Ints:
        """Each candidate's nearest others, nearest first."""
        width = max(1, min(_NEIGHBOURS, self.size - 1))
        near = np.zeros((self.size, width), dtype=np.int64)
        for first in range(0, self.size if self.size > 1 else 0, _ROWS):
            apart_m = distances_m(self.points[first : first + _ROWS], self.points)
            some = np.argpartition(apart_m, width, axis=1)[:, : width + 1]
            order = np.argsort(np.take_along_axis(apart_m, some, axis=1), axis=1)
            near[first : first + _ROWS] = np.take_along_axis(some, order[:, 1:], axis=1)
        return near

    @cached_property
    def groups(self) -> Ints:
        """A label for each candidate, such that candidates with one label all conflict."""
        label = np.full(self.size, -1)
        for cell in np.lexsort(self.points.T[::-1]):
            if label[cell] < 0:
                label[self._clique([cell], label < 0)] = label.max() + 1
        return label

    def reduced(self, how: np.ufunc, values: Floats) -> Floats:
        """`values` reduced from a column for each candidate to one for each group."""
        order = np.argsort(self.groups, kind="stable")
        firsts = np.flatnonzero(np.diff(self.groups[order], prepend=-1))
        return how.reduceat(values[:, order], firsts, axis=1)

    @cached_property
    def cliques(self) -> list[list[int]]:
        """Sets of mutually conflicting candidates that between them hold every conflict."""
        uncovered = self.conflict.copy()
        everywhere = np.ones(self.size, dtype=bool)
        found = []
        for cell in range(self.size):
            while (partners := np.flatnonzero(uncovered[cell])).size:
                apart_m = distances_m(self.points[[cell]], self.points[partners])[0]
                clique = self._clique([cell, partners[apart_m.argmax()]], everywhere)
                uncovered[np.ix_(clique, clique)] = False
                found.append(clique)
        return found

    def _clique(self, seeds: list[int], allowed: Flags) -> list[int]:
        """Grows the seeds, nearest first, until no allowed candidate conflicts with them all."""
        members = [int(seed) for seed in seeds]
        able = np.flatnonzero(allowed & self.conflict[members].all(axis=0))
        centre = self.points[members].mean(axis=0, keepdims=True)
        able = able[np.argsort(distances_m(centre, self.points[able])[0], kind="stable")]
        while able.size:
            members.append(int(able[0]))
            able = able[self.conflict[able[0], able]]
        return members


def _binding_shares(limit: HomeLimit, points: Floats, pins: int, count: int) -> Floats:
    """This limit's columns of `Constraints.shares`: one that forbids the cells which break it
    alone, and one for each home that some choice of the other cells could take past it."""
    places = limit.scenario.site.home_points
    columns: list[Floats] = [np.empty((len(points), 0))]
    nearest_m = shapely.distance(shapely.multipoints(points).convex_hull, shapely.points(places))
    at_risk = np.flatnonzero(limit.at_risk(nearest_m))
    forbidden = np.zeros(len(points), dtype=bool)

    def binding(shares: Floats) -> Floats:
        shares = shares * ~forbidden[:, None]
        return shares[:, np.sort(shares, axis=0)[-count:].sum(axis=0) > 1]

    for first in range(0, len(at_risk), _ROWS):
        shares = limit.shares(points, at_risk[first : first + _ROWS])
        # The referee has passed the pins, so they are within the limit even if their sum is not.
        shares[:pins] /= np.maximum((1 + 1e-12) * shares[:pins].sum(axis=0), 1)
        forbidden |= (shares > 1 + SHARE_TOLERANCE).any(axis=1)
        columns.append(binding(shares))
    shares = _undominated(binding(np.hstack(columns)))
    return np.column_stack([2.0 * forbidden, shares]) if forbidden.any() else shares


def _undominated(shares: Floats) -> Floats:
    """Without the columns that another is nowhere below: a village's far side follows its near."""
    rows, kept = np.ascontiguousarray(shares.T), np.ones(shares.shape[1], dtype=bool)
    peaks = rows.argmax(axis=1)
    for row in np.argsort(-rows.sum(axis=1), kind="stable").tolist():
        if kept[row]:
            under = np.flatnonzero(kept & (rows[np.arange(len(rows)), peaks] <= rows[row, peaks]))
            kept[under[(rows[under] <= rows[row]).all(axis=1)]] = False
            kept[row] = True
    return shares[:, kept]
