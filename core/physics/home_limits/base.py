"""The base class of limits that add up over turbines, such as noise."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.scenario import Scenario

_LEAST_DOSE = 1e-6  # What a limit of zero allows, so that shares of it are finite.
_HOMES_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class HomeLimit(ABC):
    """Each turbine gives a home a dose, which depends on where it stands from that home, and a
    home's doses may add up to no more than its limit allows, less what other turbines give it.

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
    # Where other turbines alone break the limit: what ours may add, as a share of their dose.
    negligible_share: ClassVar[float] = 0.0
    if_broken_already: ClassVar[str] = "ours may add nothing there"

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
    def is_by_offset(self) -> bool:
        """Whether `dose` tells all. If not, `doses` and `rough_doses` do."""
        return True

    def rough_doses(self, points: Floats, home: int) -> Floats:
        """As `rough_dose`, at one home, for turbines at these points."""
        return self.rough_dose(*(points - self.scenario.site.home_points[home]).T)

    def others_dose(self, places: Floats) -> Floats:
        """What the other turbines give each of these places."""
        return np.zeros(len(places))

    @cached_property
    def background(self) -> Floats:
        """What the other turbines give each home."""
        site = self.scenario.site
        return (
            self.others_dose(site.home_points) if site.other_turbines else np.zeros(len(site.homes))
        )

    @cached_property
    def is_broken_already(self) -> Flags:
        """The homes whose limit the other turbines break without ours."""
        return self.background > self.as_dose(self.levels())

    @cached_property
    def ceilings(self) -> Floats:
        """The most that `measure` may find at each home: its limit, unless broken already."""
        eased = self.as_level(self.background + self.allowed())
        return np.where(self.is_broken_already, eased, self.levels())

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

    def as_level(self, dose: Floats) -> Floats:
        """The level that this sum of doses makes."""
        return dose

    def measure(self, layout: Floats) -> Floats:
        """What the referee finds at each home, in `unit`, other turbines included. It never
        exceeds the doses' sum."""
        ours = self.doses(layout, np.arange(len(self.scenario.site.homes))).sum(axis=0)
        return self.as_level(ours + self.background)

    def at_risk(self, nearest_m: Floats) -> Flags:
        """Which homes could pass their limit, if no turbine stood nearer to each than this."""
        return np.isfinite(self.levels()) & (nearest_m <= self.reach_m)

    def allowed(self) -> Floats:
        """The most that our doses may add up to at each home."""
        whole = self.as_dose(self.levels())
        negligible = np.minimum(self.negligible_share * self.background, whole)
        left = np.where(self.is_broken_already, negligible, whole - self.background)
        return np.maximum(left, _LEAST_DOSE)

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
