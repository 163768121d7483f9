"""The shape that every wake law has."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from core.arrays import Floats
from core.scenario import Turbine

# One length, or among turbines that differ an array with one for each wake that is asked about.
Metres = Any


class Rotor(NamedTuple):
    diameter_m: Metres
    hub_height_m: Metres

    @classmethod
    def of(cls, turbine: Turbine) -> "Rotor":
        return cls(turbine.diameter_m, turbine.hub_height_m)


@dataclass(frozen=True)
class WakeLaw(ABC):
    """At `down_m` behind a rotor and `across_m` off its axis, the wind is slower by the fraction

        δ = (1 − √(1 − Ct · thrust_share)) · footprint

    of the upwind turbine's free speed. `across_m` includes any difference in hub height.
    """

    upwind: Rotor
    downwind: Rotor
    decay: float
    turbulence: float

    description: ClassVar[str]  # For the report, which goes on with `widening`.
    # Whether δ is a fraction of the downwind turbine's free speed instead.
    scales_downwind: ClassVar[bool] = False

    @property
    def diameter_m(self) -> Metres:
        """Of the rotor that casts the wake."""
        return self.upwind.diameter_m

    @property
    def widening(self) -> str:
        return f"widening by {self.decay:.3g} m per metre"

    def between(self, upwind: Rotor, downwind: Rotor) -> Self:
        """The same law, for other turbines."""
        return replace(self, upwind=upwind, downwind=downwind)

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
