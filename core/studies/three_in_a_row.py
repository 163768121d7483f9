"""How do linear and sum-of-squares wakes differ? Three of the paper's turbines in a row."""

from dataclasses import dataclass

import numpy as np

from core import wording
from core.arrays import Layout, as_points
from core.physics.superposition import SUPERPOSITIONS, Superposition
from core.problem.loss_curves import LossCurves
from core.problem.wakes import Wakes
from core.scenario import Scenario, catalogue

NAMES = ("First", "Second", "Third")
MOST_GAP_M, MOST_ASIDE_M = 400, 100


@dataclass(frozen=True)
class ThreeInARow:
    """The output of three turbines in a westerly wind, under each way of adding wakes."""

    scenario: Scenario
    layout: Layout
    output_pct: dict[Superposition, list[float]]  # Each turbine's, of what it would make alone.

    @classmethod
    def of(cls, first_gap_m: float, second_gap_m: float, aside_m: float) -> "ThreeInARow":
        """The row with these gaps, and its second turbine `aside_m` north of the line."""
        west, east, north = -60, 2 * MOST_GAP_M + 100, MOST_ASIDE_M + 80
        field = [(west, -north), (east, -north), (east, north), (west, north)]
        scenario = catalogue.scenario("paper").changed(turbines=3)
        scenario = scenario.with_site(areas=[field], min_spacing_diameters=0)
        layout = ((0.0, 0.0), (first_gap_m, aside_m), (first_gap_m + second_gap_m, 0.0))
        wakes = Wakes.of(as_points(layout), LossCurves.of(scenario))
        lost = {name: wakes.losses_kw(np.arange(3), name) for name in SUPERPOSITIONS}
        lone_kw = wakes.curves.wake_free_kw
        return cls(
            scenario, layout, {n: (100 * (1 - kw / lone_kw)).tolist() for n, kw in lost.items()}
        )

    @property
    def sentence(self) -> str:
        simple, accurate = self.output_pct["linear"][2], self.output_pct["squares"][2]
        if abs(simple - accurate) < 0.01:
            return (
                f"The third turbine stands in one wake only, so both ways agree: it makes "
                f"{wording.number(accurate)} % of what it could."
            )
        return (
            f"The third turbine stands in two wakes. It makes {wording.number(accurate)} % of what "
            f"it could, but simple wakes predict {wording.number(simple)} %"
            f"{', which is less than nothing' if simple < -0.5 else ''}."
        )
