"""The one Problem that every model solves, whatever the wake law and the constraints."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.physics.superposition import Superposition
from core.problem.constraints import Constraints
from core.problem.loss_curves import LossCurves
from core.problem.wakes import Wakes
from core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Problem:
    """Choose some of the candidates, within the constraints, for the most power."""

    constraints: Constraints
    wakes: Wakes
    superposition: Superposition

    @classmethod
    def of(cls, scenario: Scenario, superposition: Superposition) -> "Problem":
        constraints = Constraints.of(scenario)
        return cls(
            constraints, Wakes.of(constraints.points, LossCurves.of(scenario)), superposition
        )

    @property
    def size(self) -> int:
        return self.constraints.size

    @property
    def count(self) -> int:
        return self.constraints.count

    @property
    def lone_kw(self) -> float:
        return self.wakes.curves.lone_kw

    @property
    def wake_free_kw(self) -> float:
        return self.count * self.lone_kw

    def power_kw(self, cells: Ints) -> float:
        return self.wakes.power_kw(cells, self.superposition)

    def is_layout(self, cells: Ints) -> bool:
        return len(cells) == self.count and self.constraints.allows(cells)

    def restricted(self, fixed: Ints, choices: Ints) -> tuple["Problem", Ints]:
        """A smaller problem with turbines pinned on `fixed`, which includes the constraints's own
        pins, and the rest to be placed on `choices`; and the cell that each of its cells is."""
        cells = np.concatenate([fixed, np.setdiff1d(choices, fixed)])
        constraints = self.constraints.restricted(cells, len(fixed))
        return Problem(constraints, self.wakes.restricted(cells), self.superposition), cells
