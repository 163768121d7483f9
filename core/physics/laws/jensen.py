"""Jensen's cone, weighted by the share of the downwind rotor that lies inside it."""

import numpy as np

from core.arrays import Floats
from core.physics.laws.base import WakeLaw


class Jensen(WakeLaw):
    description = "Jensen's cone, weighted by the share of the rotor inside it"

    def reach(self, negligible: float) -> tuple[float, float]:
        return self.diameter_m, self.decay

    def footprint(self, down_m: Floats, across_m: Floats) -> Floats:
        # Lengths are in rotor radii from here on.
        wake = 1 + self.decay * down_m / (self.diameter_m / 2)
        apart = across_m / (self.diameter_m / 2)
        covered = np.ones_like(wake)
        partly = apart > wake - 1
        covered[partly] = _lens_area(wake[partly], apart[partly]) / np.pi
        return covered / wake**2


def _lens_area(radius: Floats, apart: Floats) -> Floats:
    """What a unit disc shares with a larger one whose centre is `apart` from its own."""
    small = np.arccos(np.clip((apart**2 + 1 - radius**2) / (2 * apart), -1, 1))
    large = np.arccos(np.clip((apart**2 + radius**2 - 1) / (2 * apart * radius), -1, 1))
    return np.maximum(small + radius**2 * large - apart * np.sin(small), 0)
