"""The shapes that a site's areas and exclusions are drawn with."""

import math
from typing import Annotated, Any, Self

import numpy as np
import shapely
from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats
from core.scenario.base import Number, Point, Text, ValidatedData

Ring = Annotated[tuple[Point, ...], Field(min_length=3, fail_fast=True)]

# How far a polygon that stands for a circle may stray from it.
_CIRCLE_ERROR_M = 0.02
# Land narrower than twice this is a crack between two outlines.
_SLIVER_M = 0.25


class Circle(ValidatedData):
    """A round area or exclusion."""

    name: Text = ""
    centre: Point
    radius_m: Annotated[Number, Field(gt=0, le=1e6)]

    @property
    def vertex_count(self) -> int:
        return 1

    def geometry(self, enclosing: bool = False) -> BaseGeometry:
        return disc(self.centre, self.radius_m, enclosing)


class Polygon(ValidatedData):
    """An outline with optional holes. In a file, a bare list of corners stands for one."""

    name: Text = ""
    outline: Ring
    holes: tuple[Ring, ...] = ()

    @property
    def vertex_count(self) -> int:
        return len(self.outline) + sum(map(len, self.holes))

    def geometry(self, enclosing: bool = False) -> BaseGeometry:
        """The shapely shape. A self-crossing outline keeps every part that it goes round."""
        drawn = shapely.Polygon(self.outline, self.holes)
        return shapely.make_valid(drawn, method="structure", keep_collapsed=False)

    @model_validator(mode="before")
    @classmethod
    def _bare_outline(cls, data: Any) -> Any:
        return {"outline": data} if isinstance(data, list | tuple) else data

    @model_validator(mode="after")
    def _has_area(self) -> Self:
        if shapely.multipoints(self.outline).convex_hull.area <= 0:
            raise ValueError("has no area: give at least three corners that are not in one line")
        return self


def _kind(data: Any) -> str:
    keys = map(str, data) if isinstance(data, dict) else ()
    is_circle = isinstance(data, Circle) or any(key.startswith(("cent", "rad")) for key in keys)
    return "<circle>" if is_circle else "<polygon>"


Shape = Annotated[
    Annotated[Circle, Tag("<circle>")] | Annotated[Polygon, Tag("<polygon>")], Discriminator(_kind)
]


def _listed(data: Any) -> Any:
    """Wrap a bare list of corners, given where a list of shapes belongs, as the one polygon."""
    match data:
        case [[int() | float(), *_], *_]:
            return [data]
    return data


Shapes = Annotated[tuple[Shape, ...], Field(fail_fast=True), BeforeValidator(_listed)]


def disc(centre: tuple[float, float], radius_m: float, enclosing: bool) -> BaseGeometry:
    """A polygon just inside the circle or, if `enclosing`, just around it, so that a point
    which the polygon permits is also permitted by the true circle."""
    quarter = _steps_per_quarter(radius_m)
    if enclosing:
        radius_m /= math.cos(math.pi / 4 / quarter)
    return shapely.Point(centre).buffer(radius_m, quad_segs=quarter)


def without_discs(land: BaseGeometry, centres: Floats, radii_m: Floats) -> BaseGeometry:
    """The land less all that is within each radius of its centre."""
    if land.is_empty or not radii_m.any():
        return land
    near = np.flatnonzero(shapely.distance(land.envelope, shapely.points(centres)) < radii_m)
    # In batches, because thousands of finely drawn discs do not fit in memory at once.
    for first in range(0, len(near), 200):
        discs = [disc(centres[at], radii_m[at], True) for at in near[first : first + 200]]
        land = land.difference(shapely.union_all(discs))
    return land


def grown(shape: BaseGeometry, by_m: float) -> BaseGeometry:
    """The shape with its edges moved out by at least this much, or in if it is negative."""
    if not by_m:
        return shape
    # Round corners are drawn with chords, which cut them a little.
    by_m += math.copysign(2.5 * _CIRCLE_ERROR_M, by_m)
    return shape.buffer(by_m, quad_segs=_steps_per_quarter(abs(by_m)))


def without_slivers(land: BaseGeometry) -> BaseGeometry:
    """The land less any part of it that is too narrow to be meant."""
    core = land.buffer(-_SLIVER_M, join_style="mitre")
    kept = land.intersection(core.buffer(1.01 * _SLIVER_M, join_style="mitre"))
    return shapely.union_all([part for part in shapely.get_parts(kept) if part.area > 0])


def _steps_per_quarter(radius_m: float) -> int:
    return math.ceil(math.pi / 4 / math.acos(1 - min(_CIRCLE_ERROR_M / radius_m, 0.005)))
