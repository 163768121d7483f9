"""Puts a file's features into one system of metres, and mends their shapes."""

from collections.abc import Callable

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import wording
from core.arrays import Floats
from core.errors import InputError
from core.formats.maps.common import projection
from core.formats.maps.common.features import Feature
from core.formats.maps.common.projection import LON_LAT
from core.formats.options.choices import LENGTH_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError

_NEAR_DEG = 1.0
# A line counts as closed if its ends are this small a share of its length apart.
_CLOSING_GAP = 0.02
# Lines that cross or run on are an outline if this share of their length goes round the land.
_ON_OUTLINE = 0.6


def in_metres(
    found: list[Feature], file: str, context: ReadContext
) -> tuple[list[Feature], str | None]:
    """The features, and the system that they are now in."""
    systems = {
        crs: _system(found, crs, file, context) for crs in dict.fromkeys(f.crs for f in found)
    }
    known = next(filter(None, systems.values()), None)
    working = None
    geometries = np.array([feature.geometry for feature in found], dtype=object)
    for stated, crs in systems.items():
        members = np.array([feature.crs == stated for feature in found])
        if known and not crs:
            context.note(
                f"Layers with no projection are taken to be in {projection.describe(known)}."
            )
        crs = crs or known
        geometries[members] = shapely.transform(geometries[members], _east_first(crs, context))
        if crs and not working:
            working, sentence = projection.working_crs(
                shapely.get_coordinates(geometries[members]), crs
            )
            context.note(sentence)
        if crs and working:
            geometries[members] = reprojected(geometries[members], crs, working)
    if working:
        context.note(f"It lies at {_place(shapely.get_coordinates(geometries), working)}.")
    return [f._replace(geometry=g) for f, g in zip(found, geometries, strict=True)], working


def reprojected(geometries: np.ndarray, source: str, target: str) -> np.ndarray:
    """Shapes in another coordinate system, to the millimetre, which keeps a scenario short."""
    if source == target:
        return geometries
    return shapely.transform(
        geometries, lambda xy: projection.transform(xy, source, target).round(3)
    )


def repaired_shapes(found: list[Feature], context: ReadContext) -> tuple[list[Feature], int]:
    """With closed lines made into polygons and invalid polygons repaired; and how many were."""
    closed = [f._replace(geometry=area) if (area := _ringed(f.geometry)) else f for f in found]
    if count := sum(new is not old for new, old in zip(closed, found, strict=True)):
        context.note(f"{wording.count(count, 'closed line')} taken as the outline of an area.")
    broken = np.flatnonzero(~shapely.is_valid([feature.geometry for feature in closed])).tolist()
    for at in broken:
        valid = shapely.make_valid(closed[at].geometry, method="structure", keep_collapsed=False)
        closed[at] = closed[at]._replace(geometry=valid)
    if broken:
        names = ", ".join(filter(None, (closed[at].name for at in broken[:5])))
        context.note(
            f"{wording.count(len(broken), 'self-crossing polygon')} repaired, keeping all the land "
            f"inside the outline{': ' + names if names else ''}."
        )
    return [feature for feature in closed if not feature.geometry.is_empty], len(broken)


def looks_like_degrees(points: Floats) -> bool:
    """Whether these coordinates are more likely degrees than metres.

    No wind farm is under 5 m across, many degrees across, or all on whole degrees."""
    across = np.ptp((points - points[0] + 180) % 360, axis=0).max()
    return bool(np.abs(points).max() <= 360 and across < 5 and (points % 1).any())


def is_swapped(points: Floats, context: ReadContext) -> bool | None:
    """Whether degrees have their latitude first; None where nothing shows it."""
    if context.choices.swap_xy is not None:
        return context.choices.swap_xy
    could_be_latitude = np.abs(points).max(axis=0) <= 90
    if could_be_latitude[0] != could_be_latitude[1]:
        return bool(could_be_latitude[0])
    if context.near is not None:
        for swapped, middle in enumerate([points[0], points[0, ::-1]]):
            if np.abs((middle - context.near + 180) % 360 - 180).max() < _NEAR_DEG:
                return bool(swapped)
    return None


def _system(
    found: list[Feature], stated: str | None, file: str, context: ReadContext
) -> str | None:
    """The system of the features that state `stated`: that one, the chosen one, or degrees."""
    points = shapely.get_coordinates([f.geometry for f in found if f.crs == stated])
    given = context.choices.crs or stated
    crs = projection.canonical(given) if given else None
    is_tiny = 0 < np.ptp(points, axis=0).max() < 1 and not context.choices.length_unit
    is_lon_lat = (stated == LON_LAT or is_tiny) and looks_like_degrees(points)
    if crs and is_lon_lat and not projection.is_degrees(crs):
        context.note(f"The coordinates are degrees, so {projection.describe(crs)} is not applied.")
        crs = LON_LAT
    if crs is None and not context.choices.length_unit and looks_like_degrees(points):
        crs = LON_LAT
    if crs and projection.is_degrees(crs) and np.abs(points).max() > 360:
        raise AmbiguityError(f"The coordinates in {file} are too large to be degrees", "crs")
    could_be_degrees = np.abs(points).max() <= 180 and (points % 1).any()
    if crs is None and could_be_degrees and not context.choices.length_unit:
        context.note(
            "The coordinates are small for metres, and too far apart for one site's degrees."
        )
    if crs is None:
        unit = context.choices.length_unit or "m"
        context.note(f"No projection is given, so coordinates are taken as {unit} east and north.")
    context.offer("crs", crs if crs and len(crs) < 30 else None)
    return crs


def _east_first(crs: str | None, context: ReadContext) -> Callable[[Floats], Floats]:
    """A function that puts east before north, and converts a chosen unit of length."""

    def ordered(points: Floats) -> Floats:
        is_degrees = bool(crs and projection.is_degrees(crs))
        swapped = bool(is_swapped(points, context) if is_degrees else context.choices.swap_xy)
        context.offer("swap_xy", swapped, (False, True))
        if swapped:
            context.note("The coordinates have north (latitude) first, so they were swapped.")
            points = points[:, ::-1]
        if is_degrees and np.abs(points[:, 1]).max() > 90:
            raise InputError("A latitude is beyond 90°: check the coordinates and their order.")
        unit = context.choices.length_unit or "m"
        # A system brings its own metres or feet, but people also write its figures in others.
        if crs and (is_degrees or not context.choices.length_unit):
            return points
        context.offer("length_unit", unit, list(LENGTH_UNITS))
        factor = LENGTH_UNITS[unit] / (projection.unit_m(crs) if crs else 1)
        return points if abs(factor - 1) < 1e-4 else points * factor  # A survey foot is a foot.

    return ordered


def _place(points: Floats, crs: str) -> str:
    lon, lat = projection.to_lon_lat(np.median(points, axis=0)[None], crs)[0]
    return f"{abs(lat):.3f}° {'SN'[int(lat >= 0)]}, {abs(lon):.3f}° {'WE'[int(lon >= 0)]}"


def enclosed(lines: list[BaseGeometry]) -> BaseGeometry | None:
    """The land that lines go round, if that is what most of their length does."""
    noded = shapely.union_all(lines)
    land = shapely.union_all(shapely.get_parts(shapely.polygonize([noded])))
    return land if land.length > _ON_OUTLINE * noded.length else None


def _ringed(line: BaseGeometry) -> BaseGeometry | None:
    if not isinstance(line, shapely.LineString) or len(line.coords) < 4:
        return None
    if np.hypot(*np.subtract(line.coords[0], line.coords[-1])) <= _CLOSING_GAP * line.length:
        return shapely.Polygon(line.coords)
    return None if line.is_simple else enclosed([line])
