"""The flicker limit. The models add up each turbine's hours, which is stricter than the referee,
for whom a minute counts once however many turbines shade it."""

import numpy as np

from core.arrays import Floats
from core.physics import flicker
from core.physics.home_limits.base import HomeLimit

# An estimate from one minute in seven is raised by this much, to stay above the full count.
_ROUGH_MARGIN = 1.02


class FlickerLimit(HomeLimit):
    name, unit = "flicker", "hours a year"
    allowance = 0.001
    other_remedies = ("stop turbines in those minutes instead",)
    proof_caveat = "adding up each turbine's flicker even where shadows overlap"

    def levels(self) -> Floats:
        return self.scenario.site.home_rule("flicker_limit_hours")

    def dose(self, east_m: Floats, north_m: Floats) -> Floats:
        return self._hours(east_m, north_m, 1)

    def rough_dose(self, east_m: Floats, north_m: Floats) -> Floats:
        return _ROUGH_MARGIN * self._hours(east_m, north_m, flicker.ROUGHLY)

    @property
    def reach_m(self) -> float:
        return flicker.reach_m(self.scenario)

    @property
    def dose_key(self) -> object:
        return self.scenario.site.orientation, self.scenario.turbine, self.reach_m

    def measure(self, layout: Floats) -> Floats:
        return flicker.flicker_at(self.scenario, layout, self.scenario.site.home_points).hours

    def _hours(self, east_m: Floats, north_m: Floats, every: int) -> Floats:
        homes = -np.column_stack([east_m.ravel(), north_m.ravel()])
        return flicker.flicker_at(self.scenario, [(0, 0)], homes, every).hours.reshape(east_m.shape)
