"""The simplified Gaussian wake of IEA Wind Task 37, judged at the hub."""

import math

import numpy as np

from core.arrays import Floats
from core.physics.laws.base import WakeLaw


class Gaussian(WakeLaw):
    description = "The simplified Gaussian of IEA Wind Task 37"

    def reach(self, negligible: float) -> tuple[float, float]:
        sigmas = math.sqrt(-2 * math.log(negligible))
        return sigmas * self.diameter_m / math.sqrt(8), sigmas * self.decay

    def footprint(self, down_m: Floats, across_m: Floats) -> Floats:
        return np.exp(-0.5 * (across_m / self._sigma_m(down_m)) ** 2)

    def thrust_share(self, down_m: Floats) -> Floats:
        return np.minimum(self.diameter_m**2 / (8 * self._sigma_m(down_m) ** 2), 1)

    def strength(self, ct: Floats, typical_ct: float) -> Floats:
        """Exact only far downwind, where δ is proportional to Ct."""
        return ct / typical_ct

    def _sigma_m(self, down_m: Floats) -> Floats:
        return self.decay * down_m + self.diameter_m / math.sqrt(8)
