"""Jensen's cone, weighted by the share of the downwind rotor that lies inside it."""

import numpy as np

from core.arrays import Floats
from core.physics.laws.base import WakeLaw


class Jensen(WakeLaw):
    description = "Jensen's cone, weighted by the share of the rotor inside it"

    def reach(self, negligible: float) -> tuple[float, float]:
        return (self.diameter_m + self.downwind.diameter_m) / 2, self.decay

    def footprint(self, down_m: Floats, across_m: Floats) -> Floats:
        grown = 1 + self.decay * down_m / (self.diameter_m / 2)
        # Lengths are in radii of the downwind rotor from here on.
        wake = grown * (self.diameter_m / self.downwind.diameter_m)
        apart = across_m / (self.downwind.diameter_m / 2)
        covered = np.minimum(wake * wake, 1.0)
        partly = apart > np.abs(wake - 1)
        covered[partly] = _lens_area(wake[partly], apart[partly]) / np.pi
        return covered / grown**2


def _lens_area(radius: Floats, apart: Floats) -> Floats:
    """What a unit disc shares with another whose centre is `apart` from its own."""
    unit = np.arccos(np.clip((apart**2 + 1 - radius**2) / (2 * apart), -1, 1))
    other = np.arccos(np.clip((apart**2 + radius**2 - 1) / (2 * apart * radius), -1, 1))
    return np.maximum(unit + radius**2 * other - apart * np.sin(unit), 0)
