"""The land, its owners and neighbours, and the rules for where turbines may stand."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
import shapely
from pydantic import Discriminator, Field, Tag, model_validator
from shapely.geometry.base import BaseGeometry

from core import limits
from core.arrays import Floats, as_points
from core.scenario.base import Coordinate, Number, Point, Positions, Text, ValidatedData
from core.scenario.costs import Money
from core.scenario.globe import Orientation, orientation_at
from core.scenario.grids import SpeedUp, Terrain
from core.scenario.other_turbines import OtherTurbine, TurbineGroup, grouped
from core.scenario.shapes import Polygon, Shapes, grown, without_discs, without_slivers
from core.scenario.slopes import steep_land

Setback = Annotated[Number, Field(ge=0, le=50_000)]
NoiseLevel = Annotated[Number, Field(gt=0, le=140)]
FlickerHours = Annotated[Number, Field(ge=0, le=8760)]
# The rules that a home may have its own value of.
HomeRule = Literal["setback_m", "noise_limit_db", "flicker_limit_hours"]

# A grid, or the word for an estimate from the site's terrain.
SpeedUpChoice = Annotated[
    Annotated[SpeedUp, Tag("<grid>")] | Annotated[Literal["terrain"], Tag("<word>")],
    Discriminator(lambda given: "<word>" if isinstance(given, str) else "<grid>"),
]

# A latitude that is given beside a projection may differ from the projection's by this much.
_LATITUDE_SLACK_DEG = 1.0


class Home(ValidatedData):
    """A place where noise and flicker are judged, and from which turbines keep the setback.

    Each limit that it has of its own replaces the site's."""

    name: Text = ""
    x_m: Coordinate
    y_m: Coordinate
    setback_m: Setback | None = None
    noise_limit_db: NoiseLevel | None = None
    flicker_limit_hours: FlickerHours | None = None


class Parcel(Polygon):
    """A piece of somebody's land. Parcels of one name have one owner."""

    allowed: bool = True
    access_cost: Money = 0  # Paid once, if any turbine stands on it.


class Site(ValidatedData):
    """The areas that turbines may use, the homes nearby, and the rules. x is east, y north."""

    areas: Annotated[Shapes, Field(min_length=1)]
    exclusions: Shapes = ()
    cell_size_m: Annotated[Number, Field(ge=0.01, le=1e6)] | None = None
    edge_positions: bool = True
    min_spacing_diameters: Annotated[Number, Field(ge=0, le=100)]
    homes: Annotated[tuple[Home, ...], Field(max_length=limits.HOMES)] = ()
    setback_m: Setback = 0
    noise_limit_db: NoiseLevel | None = None
    # Every solve keeps a turbine on each of these. They count towards the scenario's turbines.
    pinned: Positions = ()
    # The map projection that x and y are in, as an EPSG code or a PROJ string.
    crs: Text | None = None
    # For the sun, with y as true north. A crs gives both by itself.
    latitude_deg: Annotated[Number, Field(ge=-90, le=90)] | None = None
    flicker_limit_hours: FlickerHours | None = None  # A year, in the worst case.
    flicker_reach_m: Annotated[Number, Field(gt=0, le=20_000)] | None = None
    parcels: Annotated[tuple[Parcel, ...], Field(max_length=limits.PARCELS, fail_fast=True)] = ()
    # From a tower to the edge of the areas, the exclusions and the parcels that are not allowed.
    edge_clearance_m: Annotated[Number, Field(ge=0, le=10_000)] = 0
    substation: Point | None = None  # Where the cables meet. Without it there are none.
    other_turbines: Annotated[
        tuple[OtherTurbine, ...], Field(max_length=limits.OTHER_TURBINES, fail_fast=True)
    ] = ()
    terrain: Terrain | None = None
    max_slope_pct: Annotated[Number, Field(gt=0, le=1000)] | None = None
    speed_up: SpeedUpChoice | None = None
    air_density: Annotated[Number, Field(ge=0.5, le=1.6)] | None = None  # kg/m³; else 1.225.

    @cached_property
    def boundary(self) -> BaseGeometry:
        """All areas together, before exclusions."""
        return shapely.union_all([shape.geometry() for shape in self.areas])

    @cached_property
    def excluded(self) -> BaseGeometry:
        """All exclusions together."""
        return shapely.union_all([shape.geometry(enclosing=True) for shape in self.exclusions])

    @cached_property
    def parcel_shapes(self) -> list[BaseGeometry]:
        return [parcel.geometry() for parcel in self.parcels]

    @cached_property
    def closed(self) -> BaseGeometry:
        """All the parcels that are not allowed, together."""
        pairs = zip(self.parcels, self.parcel_shapes, strict=True)
        return shapely.union_all([shape for parcel, shape in pairs if not parcel.allowed])

    @cached_property
    def open_land(self) -> BaseGeometry:
        """The areas, less exclusions and closed parcels."""
        land = self.boundary.difference(self.excluded)
        # Outlines that were drawn apart never quite meet, and the cracks between them are no land.
        return land if self.closed.is_empty else without_slivers(land.difference(self.closed))

    @cached_property
    def too_steep(self) -> BaseGeometry:
        """The land in and around the areas that is over the slope limit."""
        if not (self.terrain and self.max_slope_pct):
            return shapely.Polygon()
        return steep_land(self.terrain, self.max_slope_pct, self.boundary.bounds)

    @cached_property
    def permitted(self) -> BaseGeometry:
        """The open land, less clearance, setbacks and steep ground. Where there are other
        turbines, `permitted_for` takes away more."""
        land = grown(self.open_land, -self.edge_clearance_m)
        land = without_discs(land, self.home_points, self.home_rule("setback_m"))
        return land if self.too_steep.is_empty else land.difference(self.too_steep)

    def permitted_for(self, diameter_m: float) -> BaseGeometry:
        """Where a turbine of this diameter may stand, if anywhere."""
        return without_discs(self.permitted, self.other_points, self.other_spacings_m(diameter_m))

    def other_spacings_m(self, diameter_m: float) -> Floats:
        """How far a turbine of this diameter keeps from each other turbine."""
        theirs_m = np.array([other.turbine.diameter_m for other in self.other_turbines])
        return self.min_spacing_diameters * np.maximum(theirs_m, diameter_m)

    @cached_property
    def home_points(self) -> Floats:
        return as_points([(home.x_m, home.y_m) for home in self.homes])

    @cached_property
    def other_points(self) -> Floats:
        return as_points([(other.x_m, other.y_m) for other in self.other_turbines])

    @cached_property
    def other_groups(self) -> tuple[TurbineGroup, ...]:
        return grouped(self.other_turbines)

    def ground_m(self, points: Floats) -> Floats:
        """The height of the ground at these points: zero without terrain."""
        return self.terrain.height_at(points) if self.terrain else np.zeros(len(points))

    @cached_property
    def orientation(self) -> Orientation | None:
        """The latitude and true north, from the crs or else `latitude_deg`; None without either."""
        middle = self.boundary.envelope.centroid
        if self.crs and (found := orientation_at(self.crs, middle.x, middle.y)):
            return found
        return None if self.latitude_deg is None else Orientation(self.latitude_deg)

    def home_rule(self, rule: HomeRule) -> Floats:
        """This rule's value at each home: its own, or else the site's; infinite for no limit."""
        usual = np.inf if getattr(self, rule) is None else getattr(self, rule)
        own = (getattr(home, rule) for home in self.homes)
        return np.array([usual if value is None else value for value in own], dtype=np.float64)

    def has_rule(self, rule: HomeRule) -> bool:
        """Whether the site or any home sets it."""
        return any(getattr(holder, rule) is not None for holder in (self, *self.homes))

    def home_name(self, index: int) -> str:
        return self.homes[index].name or f"Home {index + 1}"

    def parcel_name(self, index: int) -> str:
        return self.parcels[index].name or f"Parcel {index + 1}"

    def other_name(self, index: int) -> str:
        return self.other_turbines[index].name or f"Other turbine {index + 1}"

    @model_validator(mode="before")
    @classmethod
    def _not_too_detailed(cls, data: Any) -> Any:
        """Counts corners before they are validated, so that the refusal is quick."""
        if isinstance(data, dict):
            lists = [data.get("areas"), data.get("exclusions"), data.get("parcels")]
            shapes = [s for given in lists if isinstance(given, list | tuple) for s in given]
            count = sum(map(_corners, shapes))
            if count > limits.VERTICES:
                raise ValueError(
                    f"has {count:,} polygon vertices and the limit is {limits.VERTICES:,}: "
                    "simplify its outlines"
                )
        return data

    @model_validator(mode="after")
    def _in_metres(self) -> Self:
        if self.boundary.is_empty:
            raise ValueError("has holes that cover all its areas: make them smaller")
        west, south, east, north = self.boundary.bounds
        if not max(east - west, north - south) >= 5:
            raise ValueError("is under 5 m across: give its corners in metres, not degrees or km")
        return self

    @model_validator(mode="after")
    def _has_the_terrain_it_needs(self) -> Self:
        if self.speed_up == "terrain" and not self.terrain:
            raise ValueError("takes its speed_up from terrain but has none: add site.terrain")
        return self

    @model_validator(mode="after")
    def _has_one_latitude(self) -> Self:
        if self.has_rule("flicker_limit_hours") and not self.orientation:
            raise ValueError(
                "has a flicker limit, and shadows depend on where it is: add latitude_deg, or a crs"
            )
        given, found = self.latitude_deg, None if self.latitude_deg is None else self.orientation
        if given is not None and found and abs(found.latitude_deg - given) > _LATITUDE_SLACK_DEG:
            raise ValueError(
                f"has a latitude_deg of {given:g}, but its crs puts it at "
                f"{found.latitude_deg:.1f}: remove latitude_deg, or correct the crs"
            )
        return self


def _corners(shape: Any) -> int:
    if isinstance(shape, dict):
        holes = shape.get("holes")
        rings = [shape.get("outline"), *(holes if isinstance(holes, list | tuple) else ())]
        return sum(len(ring) if isinstance(ring, list | tuple) else 1 for ring in rings)
    return len(shape) if isinstance(shape, list | tuple) else getattr(shape, "vertex_count", 1)
