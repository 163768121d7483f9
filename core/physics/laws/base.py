"""The shape that every wake law has."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from core.arrays import Floats


@dataclass(frozen=True)
class WakeLaw(ABC):
    """At `down_m` behind a rotor and `across_m` off its axis, the wind is slower by the fraction

        δ = (1 − √(1 − Ct · thrust_share)) · footprint

    The referee, the deficit table and the free search all work from this form.
    """

    diameter_m: float
    decay: float

    description: ClassVar[str]  # For the report, which goes on with how fast the wake widens.

    @abstractmethod
    def reach(self, negligible: float) -> tuple[float, float]:
        """(width_m, slope), both above 0: beyond across = width_m + slope · down, the footprint is
        no more than `negligible`."""

    @abstractmethod
    def footprint(self, down_m: Floats, across_m: Floats) -> Floats:
        """From 0 to 1, for arrays of one shape. Asked only within the reach."""

    def thrust_share(self, down_m: Floats) -> Floats:
        """From 0 to 1: for a law that, like the Gaussian, thins the thrust under the root."""
        return np.ones_like(down_m)

    def strength(self, ct: Floats, typical_ct: float) -> Floats:
        """δ at this Ct over δ at the typical one, wherever in the wake."""
        return (1 - np.sqrt(1 - ct)) / (1 - np.sqrt(1 - typical_ct))

    def deficit(self, ct: Floats | float, down_m: Floats, across_m: Floats) -> Floats:
        return (1 - np.sqrt(1 - ct * self.thrust_share(down_m))) * self.footprint(down_m, across_m)
