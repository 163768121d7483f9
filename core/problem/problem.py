"""The discrete problem that every grid model solves, and its one builder."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.physics.superposition import Superposition
from core.problem.candidates import candidates
from core.problem.constraints import Constraints
from core.problem.wakes import Wakes
from core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Problem:
    """Choose `count` of the candidate positions, within the constraints, for the most power.

    A layout is an array of cells, which are the candidates' indices."""

    constraints: Constraints
    wakes: Wakes
    superposition: Superposition

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        superposition: Superposition,
        points: Floats | None = None,
        known_wakes: dict[object, Wakes] | None = None,
    ) -> "Problem":
        """The scenario's problem on these points, or else on its own candidates. The table of
        wakes is slow to build, so that waits for its first use, and problems that are given one
        `known_wakes` share it where they can."""
        points = candidates(scenario) if points is None else points
        known_wakes = {} if known_wakes is None else known_wakes
        key = Wakes.key(scenario), points.tobytes()
        if key not in known_wakes:
            known_wakes[key] = Wakes.on_site(scenario, points)
        return cls(Constraints.of(scenario, points), known_wakes[key], superposition)

    @property
    def size(self) -> int:
        """The number of candidates."""
        return self.constraints.size

    @property
    def count(self) -> int:
        """The number of turbines."""
        return self.constraints.count

    @property
    def pins(self) -> int:
        """The first this many candidates are in every layout."""
        return self.constraints.pins

    @property
    def points(self) -> Floats:
        return self.constraints.points

    @property
    def wake_free_kw(self) -> Floats:
        """What a turbine makes at each candidate, with none of our others: the paper's w."""
        return self.wakes.wake_free_kw

    @property
    def top_kw(self) -> float:
        """The wake-free power of the windiest candidate."""
        return float(self.wake_free_kw.max(initial=0))

    @property
    def handicap_kw(self) -> Floats:
        """How much less wake-free power each candidate has than the windiest."""
        return self.top_kw - self.wake_free_kw

    @property
    def ceiling_kw(self) -> float:
        """A layout's power is this, less its candidates' handicaps and its wake losses."""
        return self.count * self.top_kw

    def power_kw(self, cells: Ints) -> float:
        """The objective."""
        return self.wakes.power_kw(cells, self.superposition)

    def is_layout(self, cells: Ints) -> bool:
        """Whether these cells meet every constraint."""
        return len(cells) == self.count and self.constraints.allows(cells)

    def interacting_pairs(self) -> Flags:
        """[i, j], for i < j: whether the two are unpinned, may stand together and interact."""
        pairs = np.triu((self.wakes.pair_kw > 0) & ~self.constraints.conflict, 1)
        pairs[: self.pins] = False
        return pairs

    def with_count(self, count: int) -> "Problem":
        """The same problem for fewer turbines, sharing this one's arrays."""
        return replace(self, constraints=self.constraints.with_count(count))

    def restricted(self, fixed: Ints, choices: Ints) -> tuple["Problem", Ints]:
        """A smaller problem with turbines pinned on `fixed`, which includes this problem's own
        pins, and the rest to be placed on `choices`; and the cell that each of its cells is."""
        cells = np.concatenate([fixed, np.setdiff1d(choices, fixed)])
        constraints = self.constraints.restricted(cells, len(fixed))
        return replace(self, constraints=constraints, wakes=self.wakes.restricted(cells)), cells
