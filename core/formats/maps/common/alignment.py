"""Lines a map up with a site, and turns its layers into the site's own fields."""

from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import wording
from core.errors import InputError
from core.formats.maps.common import projection
from core.formats.maps.common.geometry import reprojected
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.layers import ParsedMap
from core.scenario import Site

NEAR_M = 20_000


def position(site: Site) -> tuple[float, float] | None:
    """The longitude and latitude of a site that is tied to the Earth."""
    return middle(site.boundary, site.crs) if site.crs else None


def middle(shape: BaseGeometry, crs: str) -> tuple[float, float]:
    """The longitude and latitude of a shape's centre."""
    lon, lat = projection.to_lon_lat(shape.centroid.coords, crs)[0]
    return float(lon), float(lat)


def is_near(parsed: ParsedMap, site: Site) -> bool:
    return bool(shapely.dwithin(parsed.extent, site.boundary, NEAR_M))


def is_on(parsed: ParsedMap, site: Site) -> bool:
    """Whether most of a map's turbines stand on the site."""
    return bool(shapely.dwithin(site.boundary, parsed.geometries("layout"), 1).mean() > 0.5)


def has_parcels_on(parsed: ParsedMap, site: Site) -> bool:
    """Whether any of a map's parcels has land on the site, and does not merely touch it."""
    shapes = parsed.geometries("parcels")
    return bool(shapely.relate_pattern(site.boundary, shapes, "T********").any())


def aligned(parsed: ParsedMap, site: Site, context: ReadContext) -> ParsedMap | None:
    """The map in the site's coordinates, or None if it cannot be put near the site."""
    if parsed.extent.is_empty:
        return parsed
    if parsed.crs and site.crs:
        attempts = [(parsed.crs, site.crs)]
    elif not (parsed.crs and projection.is_local(parsed.crs)) and is_near(parsed, site):
        return replace(parsed, crs=site.crs)
    elif parsed.crs:
        attempts = [(parsed.crs, grid) for grid in utm_zones(*middle(parsed.extent, parsed.crs))]
    elif site.crs:
        attempts = [(grid, site.crs) for grid in utm_zones(*middle(site.boundary, site.crs))]
    else:
        return None
    for source, target in attempts:
        try:
            placed = projected(parsed, source, target)
        except InputError:
            continue  # The other side of the Earth has no place in a local projection.
        if is_near(placed, site):
            if not (parsed.crs and site.crs):
                grid = projection.describe(target if parsed.crs else source)
                context.note(
                    f"The metres with no projection line up as {grid}, so that is assumed."
                )
            return placed
    return None


def projected(parsed: ParsedMap, source: str, target: str) -> ParsedMap:
    """The map moved from one coordinate system to another."""
    layers = [
        replace(its, geometries=tuple(reprojected(np.array(its.geometries), source, target)))
        for its in parsed.layers
    ]
    return replace(parsed, layers=tuple(layers), crs=target)


def misalignment_error(parsed: ParsedMap) -> InputError:
    """The error for a map that cannot be put near the site."""
    return InputError(
        f"{parsed.name} does not line up with the site, which is far away or has no projection: "
        "give the site's boundary as well, or the coordinate system (crs) of the one that lacks it."
    )


def layout_on(parsed: ParsedMap, site: Site, context: ReadContext) -> list[list[float]]:
    """Turbine positions in the site's coordinates. They may be outside it, but not far away."""
    if placed := aligned(parsed, site, context):
        return placed.points("layout").tolist()
    if site.crs or not parsed.crs:
        raise AmbiguityError(
            f"The turbines of {parsed.name} are over {wording.length(NEAR_M)} from the site, so "
            "their coordinates seem to be in another system",
            "crs",
        )
    context.note("The site has no projection, so the layout was centred on it.")
    points = parsed.points("layout")
    return (points + site.boundary.centroid.coords[0] - points.mean(axis=0)).tolist()


def scale_warnings(site: Site) -> list[str]:
    """What to say of a site whose own numbers are not metres on the ground, by its own `crs`."""
    scale = projection.stretch(site.boundary.centroid.coords, site.crs) if site.crs else None
    if scale is None:
        return []
    return [
        f"The scenario's coordinates are used as they stand, in metres, but in "
        f"{projection.describe(str(site.crs))} a metre on the ground is {scale:.3g} units here, so "
        "distances and yields may be wrong. Give every position in a data file, which is "
        "converted, or in a projection in true metres."
    ]


def shapes(parsed: ParsedMap, role: str) -> list[dict[str, Any]]:
    """The polygons with this role, as a scenario's areas or exclusions."""
    return [shape for pair in parsed.named(role) for shape in _polygons(*pair)]


def parcels(parsed: ParsedMap) -> list[dict[str, Any]]:
    """Each separate piece is a parcel of its own, under the one owner's name."""
    pairs = zip(parsed.named("parcels"), parsed.parcel_terms, strict=True)
    return [shape | terms._asdict() for pair, terms in pairs for shape in _polygons(*pair)]


def _polygons(name: str, geometry: BaseGeometry) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "outline": shapely.get_coordinates(part.exterior)[:-1].tolist(),
            "holes": [shapely.get_coordinates(hole)[:-1].tolist() for hole in part.interiors],
        }
        for part in shapely.get_parts(geometry)
        if part.area > 1e-3
    ]


def homes(parsed: ParsedMap) -> list[dict[str, Any]]:
    return [
        {"name": name, "x_m": at.x, "y_m": at.y} | (own or {})
        for layer in parsed.layers
        if layer.role == "homes"
        for name, at, own in zip_longest(layer.names, layer.geometries, layer.own_limits)
    ]


def utm_zones(lon: float, lat: float) -> list[str]:
    """The UTM zone of a point and the two beside it, which countries stretch to cover it."""
    zone = int((lon + 180) // 6)
    return [f"EPSG:{(32601 if lat >= 0 else 32701) + (zone + step) % 60}" for step in (0, -1, 1)]
