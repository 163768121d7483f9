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
    # 10 dB below them, which is assumed to be too little to notice.
    negligible_share = 0.1
    if_broken_already = (
        "ours must keep the limit by themselves, and stay 10 dB below them there, which adds "
        "0.4 dB at most"
    )

    def levels(self) -> Floats:
        return self.scenario.site.home_rule("noise_limit_db")

    def dose(self, east_m: Floats, north_m: Floats) -> Floats:
        return noise.energy_at(self.scenario.turbine, np.hypot(east_m, north_m))

    def as_dose(self, level: Floats) -> Floats:
        return noise.energy(level)

    def as_level(self, dose: Floats) -> Floats:
        return noise.decibels(dose)

    def others_dose(self, places: Floats) -> Floats:
        return noise.others_energy(self.scenario.site, places)

    def measure(self, layout: Floats) -> Floats:
        return noise.total_db(self.scenario, layout, self.scenario.site.home_points)

    def at_risk(self, nearest_m: Floats) -> Flags:
        # With 3 dB to spare: ground effects can make a turbine louder from a little further off.
        loudest = 2 * self.scenario.turbines * noise.energy_at(self.scenario.turbine, nearest_m)
        return loudest > self.allowed()
