"""The base class of limits that add up over turbines, such as noise."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.scenario import Scenario

_LEAST_DOSE = 1e-6  # What a limit of zero allows, so that shares of it are finite.
_HOMES_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class HomeLimit(ABC):
    """Each turbine gives a home a dose, which depends only on where it stands from that home, and
    a home's doses may add up to no more than its limit allows.

    A new limit needs `name`, `unit`, `levels` and `dose`. The rest refines it."""

    scenario: Scenario

    name: ClassVar[str]  # As in "the noise limit".
    unit: ClassVar[str]
    allowance: ClassVar[float] = 0.0  # By how much a given layout may miss a level.
    other_remedies: ClassVar[tuple[str, ...]] = ()  # Beside raising the limit.
    # If `measure` can be less than the doses' sum, the words that qualify a proof under this limit.
    proof_caveat: ClassVar[str] = ""
    # Whether the dose is a smooth function of distance alone, which can be tabulated closely.
    is_radial: ClassVar[bool] = False

    @abstractmethod
    def levels(self) -> Floats:
        """Each home's limit, in `unit`; infinite where it has none."""

    @abstractmethod
    def dose(self, east_m: Floats, north_m: Floats) -> Floats:
        """What a turbine this far east and north of a home adds there: zero or more."""

    def rough_dose(self, east_m: Floats, north_m: Floats) -> Floats:
        """For a table of some 70,000 doses: it may be quicker than `dose`, and a little higher."""
        return self.dose(east_m, north_m)

    @property
    def dose_key(self) -> object:
        """Equal for two limits of one kind if their doses are, so that they can share a table."""
        return self.scenario.fingerprint

    @property
    def reach_m(self) -> float:
        """Beyond this distance the dose is zero."""
        return math.inf

    def as_dose(self, level: Floats) -> Floats:
        """The sum of doses that makes this level."""
        return level

    def measure(self, layout: Floats) -> Floats:
        """What the referee finds at each home, in `unit`. It never exceeds the doses' sum."""
        return self.doses(layout, np.arange(len(self.scenario.site.homes))).sum(axis=0)

    def at_risk(self, nearest_m: Floats) -> Flags:
        """Which homes could pass their limit, if no turbine stood nearer to each than this."""
        return np.isfinite(self.levels()) & (nearest_m <= self.reach_m)

    def allowed(self) -> Floats:
        """The most that each home's doses may add up to."""
        return np.maximum(self.as_dose(self.levels()), _LEAST_DOSE)

    def doses(self, points: Floats, homes: Ints) -> Floats:
        """By point (rows) and home (columns)."""
        columns: list[Floats] = [np.empty((len(points), 0))]
        for first in range(0, len(homes), _HOMES_AT_ONCE):
            x_m, y_m = self.scenario.site.home_points[homes[first : first + _HOMES_AT_ONCE]].T
            columns.append(self.dose(points[:, :1] - x_m, points[:, 1:] - y_m))
        return np.hstack(columns)

    def shares(self, points: Floats, homes: Ints) -> Floats:
        """As `doses`, in shares of what each home is allowed."""
        return self.doses(points, homes) / self.allowed()[homes]
