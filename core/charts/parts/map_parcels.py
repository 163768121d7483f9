"""Parcels and the edge clearance as a map shows them: cut to the site, with a few names."""

import textwrap
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Points, as_points, distances_m
from core.scenario import Site

_MOST_NAMES = 12
# The room that a name takes on a phone, as shares of the map's width.
_NAME_WIDTH, _NAME_HEIGHT = 0.16, 0.06
_LINE_LETTERS = 13
_SPOTS_ACROSS = 9


class DrawnParcels(NamedTuple):
    """The parts of a site's parcels that lie on it."""

    pieces: np.ndarray  # Polygons, the largest first.
    parcel: np.ndarray  # The index of each piece's parcel.
    outlines: BaseGeometry
    closed: BaseGeometry
    clearance: BaseGeometry  # The strip of open land that is too near an edge.


class OwnerLabel(NamedTuple):
    """An owner's name, and the place of its middle."""

    lines: list[str]
    x_m: float
    y_m: float


@lru_cache(maxsize=2)
def drawn_parcels(site: Site) -> DrawnParcels:
    """Cached, because every click redraws the map."""
    shapes, land = np.array(site.parcel_shapes, dtype=object), site.boundary
    crossing = np.setdiff1d(np.arange(len(shapes)), shapely.STRtree(shapes).query(land, "contains"))
    shapes[crossing] = shapely.intersection(shapes[crossing], land)
    pieces, parcel = shapely.get_parts(shapes, return_index=True)
    areas = shapely.area(pieces)
    order = np.argsort(-areas, kind="stable")[: np.count_nonzero(areas)]
    strip = shapely.Polygon()
    if site.edge_clearance_m:
        strip = site.open_land.difference(
            site.open_land.buffer(-site.edge_clearance_m, quad_segs=4)
        )
    closed = site.closed.intersection(land) if site.parcels else shapely.Polygon()
    return DrawnParcels(pieces[order], parcel[order], together(pieces[order]), closed, strip)


def together(polygons: np.ndarray) -> BaseGeometry:
    """The polygons as one shape that keeps the edges between them. It is for drawing only."""
    return shapely.multipolygons(polygons) if len(polygons) else shapely.Polygon()


def owner_labels(
    site: Site, turbines: Points, width_m: float, other_names: Points = ()
) -> list[OwnerLabel]:
    """Names for the largest pieces of land, one for each owner, clear of all other names and as
    far as can be of the turbines. A piece that is much smaller than its name gets none."""
    if not site.parcels:
        return []
    drawn, room_m = drawn_parcels(site), width_m * np.array([_NAME_WIDTH, _NAME_HEIGHT])
    labels: dict[str, OwnerLabel] = {}
    for piece, parcel in zip(drawn.pieces[: 4 * _MOST_NAMES], drawn.parcel.tolist(), strict=False):
        name = site.parcel_name(parcel)
        if len(labels) == _MOST_NAMES or piece.area < room_m.prod() / 3:
            break
        if name in labels:
            continue
        taken = as_points([*other_names, *(label[1:] for label in labels.values())])
        free = [s for s in _spots(site, piece, turbines) if (abs(taken - s) > room_m).any(1).all()]
        if free:
            lines = textwrap.wrap(name, _LINE_LETTERS, max_lines=2, placeholder="…")
            lines += ["(closed)"] * (not site.parcels[parcel].allowed)
            labels[name] = OwnerLabel(lines, *free[0].tolist())
    return list(labels.values())


def _spots(site: Site, piece: BaseGeometry, turbines: Points) -> np.ndarray:
    """Places on the piece, those with most room first."""
    west, south, east, north = piece.bounds
    axes = np.linspace(west, east, _SPOTS_ACROSS), np.linspace(south, north, _SPOTS_ACROSS)
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    spots = np.vstack([piece.point_on_surface().coords, grid[shapely.contains_xy(piece, grid)]])
    wide = np.array([0.4, 1])  # A name is wider than it is tall.
    room_m = np.minimum(
        shapely.distance(piece.boundary, shapely.points(spots)),
        distances_m(spots * wide, as_points(turbines) * wide).min(axis=1, initial=np.inf),
    )
    room_m[shapely.contains_xy(site.excluded, spots)] /= 4  # Exclusions have names of their own.
    return spots[np.argsort(-room_m, kind="stable")]
