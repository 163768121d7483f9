"""What a visitor has drawn on the street map. Every place is a latitude, then a longitude."""

from typing import Annotated

import numpy as np
import shapely
from pydantic import BaseModel, Field, StringConstraints
from pyproj import Geod

from core.errors import InputError

MOST_CORNERS, MOST_AREAS, MOST_STRUCK = 1_000, 100, 50_000
LEAST_RADIUS_M, MOST_RADIUS_M = 50, 20_000
MOST_LATITUDE = 85  # Street maps end here.

LatLon = tuple[
    Annotated[float, Field(ge=-MOST_LATITUDE, le=MOST_LATITUDE)],
    Annotated[float, Field(ge=-180, le=180)],
]
Corners = Annotated[tuple[LatLon, ...], Field(min_length=3, max_length=MOST_CORNERS)]
_Id = Annotated[str, StringConstraints(max_length=200)]

_EARTH = Geod(ellps="WGS84")
_CIRCLE_CORNERS = 48
_LEAST_AREA_M2 = 1


class Circle(BaseModel, frozen=True, extra="forbid"):
    centre: LatLon
    radius_m: Annotated[float, Field(ge=LEAST_RADIUS_M, le=MOST_RADIUS_M)]

    @property
    def corners(self) -> Corners:
        """Points on the rim, clockwise from the north."""
        bearings = np.linspace(0, 360, _CIRCLE_CORNERS, endpoint=False)
        lat, lon, radius_m = np.outer([*self.centre, self.radius_m], np.ones_like(bearings))
        lon, lat, _ = _EARTH.fwd(lon, lat, bearings, radius_m)
        return tuple(zip(lat.tolist(), lon.tolist(), strict=True))


class Drawing(BaseModel, frozen=True, extra="forbid"):
    """It may hold an outline that crosses itself, so that the visitor can go on to mend it."""

    land: Circle | Corners | None = None
    off_limits: Annotated[tuple[Corners, ...], Field(max_length=MOST_AREAS)] = ()
    struck: Annotated[frozenset[_Id], Field(max_length=MOST_STRUCK)] = frozenset()  # Spots' ids.

    @property
    def problem(self) -> str:
        """Why what has been drawn cannot be used, with the remedy. Empty if it can."""
        shapes = {f"Area {n} off limits": area for n, area in enumerate(self.off_limits, 1)}
        if isinstance(self.land, tuple):
            shapes = {"The land's outline": self.land} | shapes
        return next((f"{name} {why}" for name, ring in shapes.items() if (why := _fault(ring))), "")

    def boundary(self) -> Corners:
        """The land's corners, a circle's too. Raises InputError unless the drawing can be used."""
        if self.land is None:
            raise InputError("No land is marked yet. Press Circle or Outline above the map.")
        if problem := self.problem:
            raise InputError(problem)
        return self.land.corners if isinstance(self.land, Circle) else self.land


def _fault(corners: Corners) -> str:
    """Judged in the street map's own projection, in which the visitor saw straight sides."""
    lat, lon = np.radians(corners).T
    flat = np.column_stack([np.unwrap(lon), np.arcsinh(np.tan(lat))])
    shape = shapely.Polygon((flat - flat[0]) * _EARTH.a * np.cos(lat[0]))
    if shape.convex_hull.area < _LEAST_AREA_M2:
        return "has its corners in one line. Drag a corner aside, or press Undo."
    if not shape.is_valid:
        return "crosses itself. Drag or remove a corner until no sides cross, or press Undo."
    return ""
