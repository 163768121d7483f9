"""The extent of a site map and the shapes on it, for the pages' maps and the report's alike."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import wording
from core.arrays import Floats, as_points
from core.charts.parts.map_parcels import drawn_parcels, together
from core.charts.parts.style import CLEAR, GREEN, GREY, ORANGE, RED, faded
from core.physics.terrain_speed_up import SEPARATION_SLOPE_PCT
from core.referee import Evaluation
from core.scenario import Scenario, Site
from core.scenario.slopes import steep_land

Bounds = tuple[float, float, float, float]  # West, south, east, north.

MOST_LABELS = 12
_LABEL_SIZE = (0.1, 0.03)  # A short name's width and height, as shares of the map's width.

_NEIGHBOURHOOD_M = 1500  # Homes further off than this, and than the setback, are left off the map.
_MOST_CORNERS = 4000  # Of the steep land.
_SCALE_ROOM = 0.04  # Of the map's height.


class MapArea(NamedTuple):
    """A shaded area on a map, with its name in the legend and its colours."""

    name: str
    shape: BaseGeometry
    fill: str
    edge: str
    edge_px: float = 1
    dash: str = "solid"
    hatched: bool = False
    crossed: bool = False  # Hatched both ways.
    dotted: bool = False


def view(scenario: Scenario, evaluations: Sequence[Evaluation] = ()) -> Bounds:
    """The bounds that show the site, the homes near it and these layouts, with a margin."""
    site = scenario.site
    apart_m = shapely.distance(site.boundary.envelope, shapely.points(site.home_points))
    points = np.vstack(
        [
            np.reshape(site.boundary.bounds, (2, 2)),
            site.home_points[apart_m <= np.maximum(_NEIGHBOURHOOD_M, site.home_rule("setback_m"))],
            _if_near(site, as_points([site.substation] if site.substation else [])),
            _if_near(site, site.other_points),
            *(as_points(evaluation.layout) for evaluation in evaluations),
        ]
    )
    low, high = points.min(axis=0), points.max(axis=0)
    span_m = (high - low).max()
    # A long thin site still needs room for the scale and the arrow.
    margin = np.maximum(span_m * (0.115 if site.homes else 0.05), (0.6 * span_m - (high - low)) / 2)
    margin[1] -= 0.04 * span_m * bool(site.homes)  # Names are wider than they are tall.
    (west, south), (east, north) = (low - margin).tolist(), (high + margin).tolist()
    return west, south - _SCALE_ROOM * (north - south), east, north


def _if_near(site: Site, points: Floats) -> Floats:
    """A far substation or farm would shrink the site to a dot, so it is left off the map."""
    west, south, east, north = site.boundary.bounds
    apart_m = shapely.distance(site.boundary.envelope, shapely.points(points))
    return points[apart_m <= max(east - west, north - south, _NEIGHBOURHOOD_M)]


def land_areas(site: Site, bounds: Bounds) -> list[MapArea]:
    """The shaded areas of a site map, from the bottom up. Empty ones are left out."""
    excluded = site.excluded.intersection(shapely.box(*bounds))
    near, setbacks_m = "Within a home's setback", set(site.home_rule("setback_m").tolist())
    if len(setbacks_m) == 1:
        near = f"Within {wording.length(*setbacks_m)} of a home"
    areas = [
        MapArea("Site", site.boundary, faded(GREEN, 0.11), GREEN, edge_px=1.6),
        *_parcel_areas(site),
        MapArea("Excluded", excluded, faded(GREY, 0.16), faded(GREY, 0.7), hatched=True),
        *_steep_areas(site, bounds),
        MapArea(near, _setbacks(site, bounds), faded(RED, 0.05), faded(RED, 0.55), dash="dot"),
    ]
    return [area for area in areas if area.shape.area > 0]


def other_turbines_name(site: Site, bounds: Bounds) -> str:
    """What the legend calls them. It tells of those that are out of sight."""
    points = site.other_points
    beyond = int(((points < bounds[:2]) | (points > bounds[2:])).any(axis=1).sum())
    if beyond < len(points):
        return "Other turbine" + f" ({beyond:,} more further off)" * bool(beyond)
    gaps_m = shapely.distance(site.boundary.envelope, shapely.points(points))
    east, north = points[gaps_m.argmin()] - np.reshape(site.boundary.bounds, (2, 2)).mean(axis=0)
    way = wording.compass(math.degrees(math.atan2(east, north)) % 360)
    return f"{wording.count(beyond, 'other turbine')}, {wording.length(gaps_m.min())} {way}"


@lru_cache(maxsize=2)
def _steep_areas(site: Site, bounds: Bounds) -> list[MapArea]:
    """The land over the slope limit, and that on which an estimated speed-up fails."""

    def drawn(land: BaseGeometry) -> BaseGeometry:
        land = land.intersection(site.boundary)
        # The steps of its outline are smoothed, and on rough ground the smallest patches go.
        detail_m = (bounds[2] - bounds[0]) / 200
        while (
            shapely.get_num_coordinates(land := land.simplify(detail_m, preserve_topology=False))
            > _MOST_CORNERS
        ):
            detail_m *= 1.5
        return together(np.array([part for part in shapely.get_parts(land) if part.area > 0]))

    areas = []
    if not site.too_steep.is_empty:
        name = f"Steeper than {site.max_slope_pct:g} %"
        areas.append(
            MapArea(name, drawn(site.too_steep), faded(GREY, 0.12), GREY, 0.6, dotted=True)
        )
    if site.terrain and site.speed_up == "terrain":
        land = drawn(steep_land(site.terrain, SEPARATION_SLOPE_PCT, site.boundary.bounds))
        name = f"Over {SEPARATION_SLOPE_PCT} %: wind estimate fails"
        areas.append(MapArea(name, land, CLEAR, RED, 1.2, "dash"))
    return areas


def _parcel_areas(site: Site) -> list[MapArea]:
    if not (site.parcels or site.edge_clearance_m):
        return []
    drawn, clearance = drawn_parcels(site), wording.length(site.edge_clearance_m)
    # Hundreds of outlines would hide the turbines.
    line = faded(GREY, 0.8 if len(drawn.pieces) < 100 else 0.35)
    closed = MapArea("Closed parcel", drawn.closed, faded(ORANGE, 0.1), faded(ORANGE, 0.8))
    return [
        MapArea(f"Within {clearance} of an edge", drawn.clearance, faded(GREEN, 0.25), CLEAR),
        MapArea("Parcel", drawn.outlines, CLEAR, line, edge_px=0.7),
        closed._replace(hatched=True, crossed=True),
    ]


def _setbacks(site: Site, bounds: Bounds) -> BaseGeometry:
    """The land in view that is too near a home."""
    homes, setbacks_m = shapely.points(site.home_points), site.home_rule("setback_m")
    near = (setbacks_m > 0) & shapely.dwithin(shapely.box(*bounds), homes, setbacks_m)
    return shapely.union_all(shapely.buffer(homes[near], setbacks_m[near], quad_segs=12))


def homes_in_view(site: Site, bounds: Bounds) -> list[int]:
    """The indices of the homes within the bounds."""
    points = site.home_points
    return np.flatnonzero(((points >= bounds[:2]) & (points <= bounds[2:])).all(axis=1)).tolist()


def is_named_below(homes: Floats, bounds: Bounds) -> list[bool]:
    """For each home, whether its name goes below it rather than above.

    A name goes on the side away from the farm, unless another home stands just there, or the
    scale or the north arrow."""
    west, south, east, north = bounds
    below = []
    for home in homes:
        right, up = ((homes - home) / (east - west)).T
        near = up[(abs(right) < 0.2) & (abs(up) < 0.08) & (up != 0)]
        across, high = (home - (west, south)) / (east - west, north - south)
        is_clear = high > 0.2 or 0.5 < across < 0.75
        below.append(bool(near.max() > 0 if len(near) else high < 1 / 3 and is_clear))
    return below


def uncrowded(labels: list[str], homes: Floats, bounds: Bounds) -> list[str]:
    """The homes' labels, with a blank for each that would lie over an earlier one."""
    places, below = homes / (bounds[2] - bounds[0]), is_named_below(homes, bounds)
    kept: list[int] = []
    for home, place in enumerate(places):
        rivals = places[[other for other in kept if below[other] == below[home]]]
        if not (abs(rivals - place) < _LABEL_SIZE).all(axis=1).any():
            kept.append(home)
    return [label if home in kept else "" for home, label in enumerate(labels)]


def scale_bar_m(width_m: float) -> float:
    """A round length of up to a quarter of the map's width."""
    decade_m: float = 10 ** math.floor(math.log10(width_m / 4))
    return max(step * decade_m for step in (1, 2, 5) if step * decade_m <= width_m / 4)


def outline(shape: BaseGeometry, detail_m: float) -> dict[str, Floats]:
    """A shape's rings as Plotly's x and y, with gaps between them.

    Holes run the other way round, so that they stay unfilled."""
    parts = shapely.simplify(shapely.get_parts(shape), detail_m)  # Singly, which is far quicker.
    rings = shapely.get_rings(shapely.orient_polygons(parts))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    points = np.insert(points, np.flatnonzero(np.diff(ring)) + 1, np.nan, axis=0)
    return {"x": points[:, 0], "y": points[:, 1]}
