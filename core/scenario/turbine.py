"""A turbine: its size, and its power and thrust at each wind speed."""

from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from core.arrays import Floats
from core.scenario.base import Number, Text, ValidatedData

TOP_SPEED_MS = 100.0

Speed = Annotated[Number, Field(ge=0, le=TOP_SPEED_MS)]
# Published curves pass 1 near cut-in; the physics clips them.
Thrust = Annotated[Number, Field(ge=0, le=2)]
Decibels = Annotated[Number, Field(ge=0, le=140)]
SoundPower = Annotated[
    Annotated[Decibels, Tag("<total>")]
    | Annotated[tuple[Decibels, ...], Field(min_length=8, max_length=8), Tag("<bands>")],
    Discriminator(lambda given: "<bands>" if isinstance(given, list | tuple) else "<total>"),
]


class Cubic(ValidatedData):
    """A power curve that grows with the cube of the speed, without end, as in the paper."""

    kw_per_ms3: Annotated[Number, Field(gt=0, le=1000)]
    ct: Thrust

    def power_at(self, speed_ms: Floats) -> Floats:
        return self.kw_per_ms3 * speed_ms**3

    def thrust_table(self) -> tuple[Any, Any]:
        return (0.0, 10 * TOP_SPEED_MS), (self.ct, self.ct)


class Rated(ValidatedData):
    """A power curve that is cubic from cut-in to rated speed, then level, as in IEA Task 37."""

    power_kw: Annotated[Number, Field(gt=0, le=100_000)]
    cut_in_ms: Speed
    rated_ms: Speed
    cut_out_ms: Speed
    ct: Thrust

    def power_at(self, speed_ms: Floats) -> Floats:
        share = np.clip((speed_ms - self.cut_in_ms) / (self.rated_ms - self.cut_in_ms), 0, 1)
        return np.where(speed_ms <= self.cut_out_ms, self.power_kw * share**3, 0.0)

    def thrust_table(self) -> tuple[Any, Any]:
        return (0.0, self.cut_out_ms), (self.ct, self.ct)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.cut_in_ms < self.rated_ms <= self.cut_out_ms:
            raise ValueError("has its speeds out of order: cut_in_ms < rated_ms <= cut_out_ms")
        return self


class PowerCurve(ValidatedData):
    """A table of power and thrust by speed: linear between its points, zero beyond its ends."""

    speed_ms: Annotated[tuple[Speed, ...], Field(min_length=2, max_length=5000)]
    power_kw: tuple[Annotated[Number, Field(ge=0, le=100_000)], ...]
    ct: tuple[Thrust, ...]

    def power_at(self, speed_ms: Floats) -> Floats:
        return np.interp(speed_ms, self.speed_ms, self.power_kw, left=0, right=0)

    def thrust_table(self) -> tuple[Any, Any]:
        return self.speed_ms, self.ct

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        if not len(self.speed_ms) == len(self.power_kw) == len(self.ct):
            raise ValueError(
                f"has {len(self.speed_ms)} speeds, {len(self.power_kw)} powers and "
                f"{len(self.ct)} ct values: give as many of each"
            )
        if np.any(np.diff(self.speed_ms) <= 0):
            raise ValueError("has speeds out of order or repeated: list them from low to high")
        if max(self.power_kw) <= 0:
            raise ValueError("makes no power at any speed: check power_kw")
        return self


class Turbine(ValidatedData):
    """A type of turbine: its size, its sound power, and one of `cubic`, `curve` and `rated`."""

    name: Text = ""
    source: Text = ""
    diameter_m: Annotated[Number, Field(ge=1, le=500)]
    hub_height_m: Annotated[Number, Field(ge=1, le=500)]
    cubic: Cubic | None = None
    curve: PowerCurve | None = None
    rated: Rated | None = None
    sound_power_db: SoundPower | None = None

    def power_kw(self, speed_ms: Any) -> Floats:
        return self._performance.power_at(np.asarray(speed_ms, dtype=np.float64))

    def ct(self, speed_ms: Any) -> Floats:
        """The thrust coefficient at each speed, clipped to 1."""
        return np.minimum(np.interp(speed_ms, *self.thrust_table, left=0, right=0), 1.0)

    @property
    def thrust_table(self) -> tuple[Floats, Floats]:
        """Speeds and unclipped thrust coefficients; zero beyond either end."""
        speeds, cts = self._performance.thrust_table()
        return np.array(speeds, dtype=np.float64), np.array(cts, dtype=np.float64)

    @property
    def rated_power_kw(self) -> float | None:
        """The highest power; None for a cubic turbine, which has no rating."""
        if self.curve:
            return max(self.curve.power_kw)
        return self.rated.power_kw if self.rated else None

    @cached_property
    def _performance(self) -> Cubic | PowerCurve | Rated:
        return next(part for part in (self.cubic, self.curve, self.rated) if part)

    @model_validator(mode="after")
    def _one_performance(self) -> Self:
        if sum(part is not None for part in (self.cubic, self.curve, self.rated)) != 1:
            raise ValueError("must have exactly one of cubic, curve and rated")
        return self
