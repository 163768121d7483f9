"""The land that a visitor asks about, and the flat metres that it is worked in."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.maps.common.projection import LON_LAT, local_crs, transform

LatLon = tuple[float, float]

RADIUS_M = 1500.0
MARGIN_M = 2000.0  # Homes, turbines and ground are fetched this far beyond the land.
# What was fetched still serves a land that is redrawn, while this much of the margin is left.
_LEAST_MARGIN_M = 1500.0
_MOST_BOX_KM2 = 1000
_MOST_CORNERS = 1000
_MOST_LATITUDE = 84  # Web maps end at 85°.


class Box(NamedTuple):
    """In degrees. Across the date line, `west` or `east` runs on past 180."""

    west: float
    south: float
    east: float
    north: float

    def unwrapped(self, longitude: Floats) -> Floats:
        """These longitudes, each by whole turns as near to the box as can be."""
        return longitude - 360 * np.round((longitude - (self.west + self.east) / 2) / 360)

    def serves(self, land: "Land") -> bool:
        """Whether data for this box reaches far enough round that land."""
        west, south, east, north = land.box(_LEAST_MARGIN_M)
        west, east = self.unwrapped(np.array([west, east]))
        return bool(
            self.west <= west < east <= self.east and self.south <= south < north <= self.north
        )


@dataclass(frozen=True)
class Land:
    """A circle or an outline, in metres from its own middle. North is true north, and no zone of
    any grid is involved. Make one with `circle`, `outline` or `from_file`."""

    name: str
    crs: str
    shape: BaseGeometry
    radius_m: float | None = None
    excluded: tuple[tuple[str, BaseGeometry], ...] = ()  # By name, from a boundary file.
    is_from_gazetteer: bool = False  # Whether GeoNames is owed a credit.

    @classmethod
    def circle(
        cls, latitude: float, longitude: float, radius_m: float = RADIUS_M, name: str = ""
    ) -> "Land":
        middle = lon_lat_of([(latitude, longitude)])
        if not 100 <= radius_m < math.inf:
            raise InputError(f"The radius is {radius_m:g}: give it in metres, and at least 100.")
        _check_area(math.pi * radius_m * radius_m)
        crs = local_crs(middle)
        shape = shapely.Point(transform(middle, LON_LAT, crs)[0]).buffer(radius_m, quad_segs=64)
        return cls(name or position_name(latitude, longitude), crs, shape, float(radius_m))

    @classmethod
    def outline(cls, corners: Sequence[LatLon], name: str = "") -> "Land":
        """From corners as (latitude, longitude). One that crosses itself keeps every part."""
        return cls._of(ring_shape(corners), name)

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> "Land":
        """The site in any map file that is tied to the Earth, with the file's exclusions."""
        from core.formats.options.context import ReadContext
        from core.formats.parsed.content import part_of
        from core.formats.recognise import read_path

        context, file = ReadContext(), Path(path)
        drawn = part_of(read_path(file, context), "site", file.name)
        if not drawn.crs:
            raise InputError(
                f"{file.name} does not say where on Earth it is: save it with its coordinate "
                "system, or in longitude and latitude."
            )
        context.log(f"{file.name}: ")
        site = shapely.union_all(drawn.geometries("site"))
        land = cls._of(moved(site, drawn.crs, LON_LAT), drawn.name)
        excluded = [(name, moved(x, drawn.crs, land.crs)) for name, x in drawn.named("exclusions")]
        return replace(land, excluded=tuple(excluded))

    @classmethod
    def _of(cls, in_degrees: BaseGeometry, name: str) -> "Land":
        corners = shapely.get_coordinates(in_degrees)
        lon_lat_of(corners[:, ::-1].tolist())
        if np.ptp((corners[:, 0] - corners[0, 0] + 180) % 360) > 20:
            _check_area(math.inf)  # Too wide to project.
        crs = local_crs(corners)
        shape, tolerance_m = repaired(moved(in_degrees, LON_LAT, crs)), 0.25
        if shape.area < 100:
            raise InputError("The outline has no area: give three corners that are not in a line.")
        _check_area(shape.area)
        west, south, east, north = shape.bounds
        if (east - west + 2 * MARGIN_M) * (north - south + 2 * MARGIN_M) > _MOST_BOX_KM2 * 1e6:
            raise InputError(
                f"The land is spread so widely that its map would pass the limit of "
                f"{_MOST_BOX_KM2:,} km²: ask about one part at a time."
            )
        while shapely.get_num_coordinates(shape) > _MOST_CORNERS and tolerance_m <= 16:
            shape, tolerance_m = shape.simplify(tolerance_m), 2 * tolerance_m
        land = cls(name, crs, shape)
        return replace(land, name=name or position_name(*land.centre))

    @cached_property
    def centre(self) -> LatLon:
        """A point on the land, as (latitude, longitude): its middle, if that is on it."""
        middle = self.shape.centroid
        point = middle if self.shape.contains(middle) else self.shape.point_on_surface()
        return self.lat_lon(shapely.get_coordinates(point))[0]

    @property
    def area_km2(self) -> float:
        return float(self.shape.area) / 1e6

    def box(self, margin_m: float = MARGIN_M) -> Box:
        frame = self.shape.envelope.buffer(margin_m, join_style="mitre").segmentize(1000)
        longitude, latitude = transform(shapely.get_coordinates(frame), self.crs, LON_LAT).T
        longitude = Box(self.centre[1], 0, self.centre[1], 0).unwrapped(longitude)
        edges = (longitude.min(), latitude.min(), longitude.max(), latitude.max())
        return Box(*(round(float(edge), 5) for edge in edges))

    def lat_lon(self, points: Floats) -> list[LatLon]:
        """Points in the land's metres, for a street map."""
        return [(y, x) for x, y in transform(points, self.crs, LON_LAT).round(6).tolist()]

    def rings(self, shape: BaseGeometry | None = None) -> list[list[list[LatLon]]]:
        """For a street map: each polygon of a shape in the land's metres, or of the land itself,
        as its outline and then its holes."""
        return [
            [self.lat_lon(shapely.get_coordinates(ring)) for ring in shapely.get_rings(part)]
            for part in polygons(self.shape if shape is None else shape)
        ]


def position_name(latitude: float, longitude: float) -> str:
    return f"{abs(latitude):.4f}° {'NS'[latitude < 0]}, {abs(longitude):.4f}° {'EW'[longitude < 0]}"


def lon_lat_of(positions: Sequence[LatLon]) -> Floats:
    """Checked, and with east first, as projections take them."""
    try:
        given = np.array(positions, dtype=np.float64).reshape(len(positions), 2)
    except (TypeError, ValueError):
        raise InputError("A position must be two numbers: its latitude and longitude.") from None
    if len(wrong := given[~(np.abs(given) <= (_MOST_LATITUDE, 180)).all(axis=1)]):
        raise InputError(
            f"{wrong[0, 0]:g}, {wrong[0, 1]:g} is off the map: give the latitude first, from "
            f"−{_MOST_LATITUDE} to {_MOST_LATITUDE}, and then the longitude, from −180 to 180."
        )
    return given[:, ::-1]


def ring_shape(corners: Sequence[LatLon]) -> BaseGeometry:
    """The polygon with these corners, in longitude and latitude."""
    if len(corners) < 3:
        raise InputError("An outline needs at least three corners: add some more.")
    return shapely.Polygon(lon_lat_of(corners))


def moved(shapes: BaseGeometry, source: str, target: str) -> BaseGeometry:
    """A shape, or an array of them, in another coordinate system."""
    if source == target:
        return shapes
    return shapely.transform(shapes, lambda points: transform(points, source, target))


def repaired(shape: BaseGeometry) -> BaseGeometry:
    return shapely.make_valid(shape, method="structure", keep_collapsed=False)


def polygons(shape: BaseGeometry) -> list[BaseGeometry]:
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > 1]


def _check_area(area_m2: float) -> None:
    if area_m2 > limits.PLACE_KM2 * 1e6:
        size = f"is {area_m2 / 1e6:,.0f} km²" if area_m2 < 1e15 else "spans whole countries"
        raise InputError(
            f"The land {size} and the limit is {limits.PLACE_KM2} km²: ask about a smaller area."
        )
