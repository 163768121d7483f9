"""A wind regime, as people describe it."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from core import limits
from core.scenario.base import Direction, Number, Text, ValidatedData
from core.scenario.grids import ResourceGrid
from core.scenario.turbine import TOP_SPEED_MS, Speed

Share = Annotated[Number, Field(ge=0, le=1e15)]

# Shares that add up to within this much of 1, or of 100, are scaled.
_SHARE_TOLERANCE = 0.05


class State(ValidatedData):
    """One direction and speed, with its share of the time."""

    from_deg: Direction
    speed_ms: Speed
    share: Share


class Sector(ValidatedData):
    """A sector of a wind rose: its centre, its share of the time and its Weibull speeds."""

    from_deg: Direction
    share: Share
    weibull_a: Annotated[Number, Field(ge=0, le=50)]
    weibull_k: Annotated[Number, Field(ge=0.5, le=50)]

    @property
    def speed_ms(self) -> float:
        """The mean speed."""
        return self.weibull_a * math.gamma(1 + 1 / self.weibull_k)


class BlendShare(ValidatedData):
    """One wind of a blend, with its share of the time."""

    share: Share
    wind: "Wind"


class Wind(ValidatedData):
    """A wind regime: exactly one of `states`, Weibull `sectors`, or a `blend` of other winds.

    With a `grid`, each turbine has the rose of its own position, and `sectors` only sum it up."""

    name: Text = ""
    description: Text = ""
    states: Annotated[tuple[State, ...], Field(max_length=limits.WIND_STATES, fail_fast=True)] = ()
    sectors: Annotated[tuple[Sector, ...], Field(max_length=360)] = ()
    blend: Annotated[tuple[BlendShare, ...], Field(max_length=20)] = ()
    grid: ResourceGrid | None = None
    sector_width_deg: Annotated[Number, Field(gt=0, le=360)] | None = None
    height_m: Annotated[Number, Field(ge=1, le=1000)] | None = None
    shear_exponent: Annotated[Number, Field(ge=-0.5, le=1)] = 0.14
    # What the speeds come from, which says how far they can be trusted.
    origin: Literal["mast", "atlas", "reanalysis"] | None = None
    # A standard deviation of the mean speed, where more is known than the origin tells.
    speed_error_ms: Annotated[Number, Field(gt=0, le=10)] | None = None

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Kept, since a wind is the key of many caches and may have thousands of states."""
        return hash(tuple(getattr(self, name) for name in type(self).model_fields))

    @property
    def total_share(self) -> float:
        return math.fsum(entry.share for entry in self.states or self.sectors or self.blend)

    @property
    def is_spread(self) -> bool:
        """Whether the wind is spread over fine directions, as against exact ones."""
        if self.blend:
            return all(part.wind.is_spread for part in self.blend)
        return bool(self.sectors or self.sector_width_deg)

    @property
    def grids(self) -> tuple[ResourceGrid, ...]:
        """Its resource grid, or those of a blend's winds."""
        own = (self.grid,) if self.grid else ()
        return own + tuple(grid for part in self.blend for grid in part.wind.grids)

    @property
    def case_count(self) -> int:
        """At most how many pairs of direction and speed a yield is summed over."""
        if self.blend:
            return sum(part.wind.case_count for part in self.blend)
        if self.sectors:
            return 360 * int(TOP_SPEED_MS + 1)
        return len(self.states) * math.ceil((self.sector_width_deg or 0) + 1)

    def hub_factor(self, hub_height_m: float) -> float:
        """What the power law multiplies this regime's speeds by at the hub."""
        return (hub_height_m / self.height_m) ** self.shear_exponent if self.height_m else 1.0

    def mean_speed_ms(self, hub_height_m: float | None = None) -> float:
        """The mean speed: at the hub if its height is given, else at the regime's own height."""
        if self.blend:
            total = sum(p.share * p.wind.mean_speed_ms(hub_height_m) for p in self.blend)
        else:
            total = sum(entry.share * entry.speed_ms for entry in self.states or self.sectors)
        return total / self.total_share * (self.hub_factor(hub_height_m) if hub_height_m else 1)

    def with_height(self, height_m: float) -> "Wind":
        """This regime with a height wherever it has none, so that it is sheared from there."""
        if self.blend:
            parts = [part.changed(wind=part.wind.with_height(height_m)) for part in self.blend]
            return self.changed(blend=parts)
        return self if self.height_m else self.changed(height_m=height_m)

    def altered(self, turn_deg: float = 0.0, speed_factor: float = 1.0) -> "Wind":
        """This regime turned clockwise, with every speed multiplied."""

        def turned(entry: State | Sector) -> dict[str, float]:
            return entry.to_dict() | {"from_deg": (entry.from_deg + turn_deg) % 360}

        return self.changed(
            states=[turned(s) | {"speed_ms": s.speed_ms * speed_factor} for s in self.states],
            sectors=[turned(s) | {"weibull_a": s.weibull_a * speed_factor} for s in self.sectors],
            blend=[p.changed(wind=p.wind.altered(turn_deg, speed_factor)) for p in self.blend],
            grid=self.grid and self.grid.altered(turn_deg, speed_factor),
        )

    @model_validator(mode="wrap")
    @classmethod
    def _grid_is_summed_up(cls, data: Any, validate: Callable[[Any], Self]) -> Self:
        """A grid that comes without `sectors` gets its mean rose as them."""
        if isinstance(data, dict) and data.get("grid") and not data.get("sectors"):
            try:
                grid = ResourceGrid.model_validate(data["grid"])
            except ValueError:
                return validate(data)  # To fail again, under the field's name.
            data = data | {"grid": grid, "sectors": grid.mean_sectors()}
        return validate(data)

    @model_validator(mode="after")
    def _is_one_distribution(self) -> Self:
        if sum(map(bool, (self.states, self.sectors, self.blend))) != 1:
            raise ValueError("must have exactly one of states, sectors and blend")
        if self.sector_width_deg and not self.states:
            raise ValueError("has sector_width_deg, which goes only with states: remove it")
        if self.blend and self.height_m:
            raise ValueError("is a blend: give height_m in each of its winds instead")
        if self.case_count > limits.WIND_CASES:
            raise ValueError(
                f"spreads into {self.case_count:,} directions and speeds and the limit is "
                f"{limits.WIND_CASES:,}: use fewer states, or narrower sectors"
            )
        total = self.total_share
        if min(abs(total - 1), abs(total / 100 - 1)) > _SHARE_TOLERANCE + 1e-9:
            raise ValueError(f"has shares that add up to {total:g}: make them add up to 1 or 100")
        if len({sector.from_deg % 360 for sector in self.sectors}) < len(self.sectors):
            raise ValueError("has two sectors from the same direction: keep one (360 is 0)")
        return self
