"""The other remedy for flicker: what does it cost to stop turbines while they shade a home?"""

from functools import lru_cache
from typing import NamedTuple

from core import wording
from core.physics.flicker import standstill_hours
from core.referee import Evaluation
from core.scenario import Scenario

ABOUT_STANDSTILL = (
    "One of our turbines stops whenever it would shade a home that has had its hours for the year, "
    "and loses its mean power meanwhile. That is the worst case: with a sensor for sunshine, it "
    "stops about a quarter as long."
)


class Standstill(NamedTuple):
    """In a year, in the worst case."""

    hours: float  # Of all the turbines, added up.
    turbines: int  # That ever stop.
    lost_gwh: float
    lost_pct: float

    @property
    def sentence(self) -> str:
        if not self.turbines:
            return "No turbine would have to stop."
        return (
            f"Stopping {wording.count(self.turbines, 'turbine')} instead, for "
            f"{wording.hours(self.hours)} a year{' in all' * (self.turbines > 1)}, costs about "
            f"{wording.percent(self.lost_pct)} of the energy, or {wording.energy(self.lost_gwh)}."
        )


@lru_cache(maxsize=16)
def standstill(scenario: Scenario, evaluation: Evaluation) -> Standstill:
    """What it takes to keep the scenario's flicker limits without moving a turbine."""
    limits_hours = scenario.site.home_rule("flicker_limit_hours")
    hours = standstill_hours(scenario, evaluation.layout, limits_hours)
    lost_gwh = float(hours @ evaluation.turbine_power_kw) / 1e6
    lost_pct = 100 * lost_gwh / evaluation.aep_gwh if evaluation.aep_gwh else 0.0
    return Standstill(float(hours.sum()), int((hours > 0).sum()), lost_gwh, lost_pct)
