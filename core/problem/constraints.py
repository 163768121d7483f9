"""Which choices of candidates are allowed: the count, the spacing, the pins and the noise limit."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.arrays import Flags, Floats, Ints, distances_m
from core.physics import noise
from core.physics.geometry import TOLERANCE_M
from core.problem.candidates import candidates
from core.scenario import Scenario

_ROWS = 256
_NEIGHBOURS = 24
_TINY = 20
# Solvers meet a limit only to within their tolerance: this is 0.00002 dB.
NOISE_TOLERANCE = 5e-6


@dataclass(frozen=True, eq=False)
class Constraints:
    points: Floats
    count: int
    pins: int  # The first this many candidates are always chosen.
    spacing_m: float
    conflict: Flags  # Too close together; false on the diagonal.
    # noise[i, h] is the share of home h's limit that a turbine at i uses: a linear constraint.
    noise: Floats
    homes: Ints  # The site's index of each of those homes. Others can never reach the limit.

    @classmethod
    def of(cls, scenario: Scenario, points: Floats | None = None) -> "Constraints":
        points = candidates(scenario) if points is None else points
        pins = len(scenario.site.pinned)
        conflict = np.zeros((len(points), len(points)), dtype=bool)
        for first in range(0, len(points), _ROWS):
            apart_m = distances_m(points[first : first + _ROWS], points)
            conflict[first : first + _ROWS] = apart_m < scenario.min_spacing_m - TOLERANCE_M
        np.fill_diagonal(conflict, False)
        # Pins are checked beforehand as a given layout is, with its allowance for rounding.
        conflict[:pins, :pins] = False
        shares, homes = _noise_shares(scenario, points)
        return cls(points, scenario.turbines, pins, scenario.min_spacing_m, conflict, shares, homes)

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
            and (self.noise[cells].sum(axis=0) <= 1 + NOISE_TOLERANCE).all()
        )

    def open_cells(self, cells: Ints) -> Flags:
        """Where one more turbine may join these."""
        quiet = (self.noise <= 1 - self.noise[cells].sum(axis=0)).all(axis=1)
        return self.spaced_cells(cells) & quiet

    def spaced_cells(self, cells: Ints) -> Flags:
        """Where one more turbine would be far enough from these."""
        spaced: Flags = self.conflict[cells].sum(axis=0) == 0
        spaced[cells] = False
        return spaced

    def restricted(self, cells: Ints, pins: int) -> "Constraints":
        """Only these candidates, of which the first `pins` are pinned."""
        conflict = self.conflict[np.ix_(cells, cells)]
        points, shares = self.points[cells], self.noise[cells]
        return Constraints(points, self.count, pins, self.spacing_m, conflict, shares, self.homes)

    def with_count(self, count: int) -> "Constraints":
        """For fewer turbines. It shares this constraints's arrays, the cached ones included."""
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
        """`values` has a column for each candidate, and the result one for each group."""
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


def _noise_shares(scenario: Scenario, points: Floats) -> tuple[Floats, Ints]:
    site, turbine, count = scenario.site, scenario.turbine, scenario.turbines
    columns, homes = [np.empty((len(points), 0))], [np.empty(0, dtype=np.int64)]
    if site.noise_limit_db is not None and len(points):
        limit = noise.energy(site.noise_limit_db)
        for first in range(0, len(site.homes), 64):
            apart_m = distances_m(points, site.home_points[first : first + 64])
            at_risk = noise.may_exceed(turbine, count, apart_m.min(axis=0), site.noise_limit_db)
            near = np.flatnonzero(at_risk)
            shares = noise.energy_at(turbine, apart_m[:, near]) / limit
            binds = np.sort(shares, axis=0)[-count:].sum(axis=0) > 1
            columns.append(shares[:, binds])
            homes.append(first + near[binds])
    return np.ascontiguousarray(np.hstack(columns)), np.concatenate(homes)
