"""The land, its neighbours, and the rules for where turbines may stand."""

from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
import shapely
from pydantic import Field, model_validator
from shapely.geometry.base import BaseGeometry

from core import limits
from core.arrays import Floats, as_points
from core.scenario.base import Coordinate, Number, Positions, Text, ValidatedData
from core.scenario.shapes import Shapes, disc


class Home(ValidatedData):
    """A place where noise is judged, and from which turbines keep the setback."""

    name: Text = ""
    x_m: Coordinate
    y_m: Coordinate


class Site(ValidatedData):
    """The areas that turbines may use, the homes nearby, and the rules. x is east, y north."""

    areas: Annotated[Shapes, Field(min_length=1)]
    exclusions: Shapes = ()
    cell_size_m: Annotated[Number, Field(ge=0.01, le=1e6)] | None = None
    edge_positions: bool = True
    min_spacing_diameters: Annotated[Number, Field(ge=0, le=100)]
    homes: Annotated[tuple[Home, ...], Field(max_length=limits.HOMES)] = ()
    setback_m: Annotated[Number, Field(ge=0, le=50_000)] = 0
    noise_limit_db: Annotated[Number, Field(gt=0, le=140)] | None = None
    # Every solve keeps a turbine on each of these. They count towards the scenario's turbines.
    pinned: Positions = ()
    # The map projection that x and y are in, as an EPSG code or a PROJ string.
    crs: Text | None = None

    @cached_property
    def boundary(self) -> BaseGeometry:
        """All areas together, before exclusions."""
        return shapely.union_all([shape.geometry() for shape in self.areas])

    @cached_property
    def excluded(self) -> BaseGeometry:
        return shapely.union_all([shape.geometry(enclosing=True) for shape in self.exclusions])

    @cached_property
    def home_points(self) -> Floats:
        return as_points([(home.x_m, home.y_m) for home in self.homes])

    @cached_property
    def permitted(self) -> BaseGeometry:
        """Where a turbine may stand: the areas, less exclusions and setbacks. It may be empty."""
        land = self.boundary.difference(self.excluded)
        if self.setback_m <= 0 or land.is_empty:
            return land
        gaps_m = shapely.distance(land.envelope, shapely.points(self.home_points))
        near = self.home_points[np.flatnonzero(gaps_m < self.setback_m)]
        # In batches, because thousands of finely drawn discs do not fit in memory at once.
        for first in range(0, len(near), 200):
            discs = [disc(home, self.setback_m, True) for home in near[first : first + 200]]
            land = land.difference(shapely.union_all(discs))
        return land

    def home_name(self, index: int) -> str:
        return self.homes[index].name or f"Home {index + 1}"

    @model_validator(mode="before")
    @classmethod
    def _not_too_detailed(cls, data: Any) -> Any:
        """Counts corners before they are validated, so that the refusal is quick."""
        if isinstance(data, dict):
            lists = [data.get("areas"), data.get("exclusions")]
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


def _corners(shape: Any) -> int:
    if isinstance(shape, dict):
        holes = shape.get("holes")
        rings = [shape.get("outline"), *(holes if isinstance(holes, list | tuple) else ())]
        return sum(len(ring) if isinstance(ring, list | tuple) else 1 for ring in rings)
    return len(shape) if isinstance(shape, list | tuple) else getattr(shape, "vertex_count", 1)
