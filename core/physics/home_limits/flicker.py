"""The flicker limit. The models add up each turbine's hours, which is stricter than the referee,
for whom a minute counts once however many turbines shade it."""

import numpy as np

from core.arrays import Floats, Ints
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

    @property
    def is_by_offset(self) -> bool:
        return not self.scenario.site.terrain

    def others_dose(self, places: Floats) -> Floats:
        return flicker.flicker_at(self.scenario, (), places).hours

    def doses(self, points: Floats, homes: Ints) -> Floats:
        if self.is_by_offset or not len(homes):
            return super().doses(points, homes)
        feet, places = self._on_ground(points), self._on_ground(self.scenario.site.home_points)
        return np.column_stack(
            [flicker.lone_hours(self.scenario, feet - at) for at in places[homes]]
        )

    def rough_doses(self, points: Floats, home: int) -> Floats:
        offsets_m = self._on_ground(points) - self._on_ground(
            self.scenario.site.home_points[[home]]
        )
        return _ROUGH_MARGIN * flicker.lone_hours(self.scenario, offsets_m, flicker.ROUGHLY)

    def _on_ground(self, points: Floats) -> Floats:
        return np.column_stack([points, self.scenario.site.ground_m(points)])

    def _hours(self, east_m: Floats, north_m: Floats, every: int) -> Floats:
        """On level ground."""
        offsets_m = np.column_stack([east_m.ravel(), north_m.ravel(), np.zeros(east_m.size)])
        return flicker.lone_hours(self.scenario, offsets_m, every).reshape(east_m.shape)
