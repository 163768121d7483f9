"""The paper's wake: Jensen's cone, which a turbine is wholly in or out of, judged at its hub."""

from core.arrays import Floats
from core.physics.laws.base import WakeLaw


class Paper(WakeLaw):
    description = "Jensen's cone, judged at the hub"

    def reach(self, negligible: float) -> tuple[float, float]:
        return self.diameter_m / 2, self.decay

    def footprint(self, down_m: Floats, across_m: Floats) -> Floats:
        return 1 / (1 + self.decay * down_m / (self.diameter_m / 2)) ** 2
