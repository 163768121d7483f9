"""The noise limit. Decibels do not add up, but sound energy does."""

import numpy as np

from core.arrays import Flags, Floats
from core.physics import noise
from core.physics.home_limits.base import HomeLimit


class NoiseLimit(HomeLimit):
    name, unit = "noise", "dB(A)"
    allowance = 0.001
    other_remedies = ("choose a quieter turbine",)
    is_radial = True

    def levels(self) -> Floats:
        return self.scenario.site.home_rule("noise_limit_db")

    def dose(self, east_m: Floats, north_m: Floats) -> Floats:
        return noise.energy_at(self.scenario.turbine, np.hypot(east_m, north_m))

    def as_dose(self, level: Floats) -> Floats:
        return noise.energy(level)

    def measure(self, layout: Floats) -> Floats:
        return noise.levels_db(self.scenario.turbine, layout, self.scenario.site.home_points)

    def at_risk(self, nearest_m: Floats) -> Flags:
        # With 3 dB to spare: ground effects can make a turbine louder from a little further off.
        loudest = 2 * self.scenario.turbines * noise.energy_at(self.scenario.turbine, nearest_m)
        return loudest > self.allowed()
