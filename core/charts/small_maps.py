"""Thumbnail maps of several layouts on one scale, as plain data for an SVG. North is up."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import wording
from core.arrays import Floats, Points, as_points
from core.charts.parts.ground_picture import ground_picture
from core.charts.parts.map_geometry import homes_in_view, scale_bar_m, view
from core.referee import Evaluation
from core.scenario import Scenario

WIDTH, HEIGHT = 200, 160  # Of every map, in the SVG's units.

_MARGIN = 9
_NEAREST = 1.3  # Times the distance of the nearest home, or the setback.
_MOST_HOMES = 300
_GROUND_PIXELS = 40_000
_TRIANGLE = "m0-3.5 3.3 6h-6.6z"
_HOUSE = "m0-5 5 4.5h-1.3v5h-7.4v-5h-1.3z"


class SmallMap(NamedTuple):
    """SVG paths, in which y counts downwards. Fill them by the even-odd rule."""

    land: str  # The site, less its exclusions and closed parcels.
    homes: str
    substation: str
    cables: str
    turbines: str  # Strokes of no length, which round ends turn into dots.
    dot_width: float
    scale: str
    scale_width: float
    others: str  # Turbines that are not ours.
    ground: str  # The data: address of a picture of the hills and the wind, or nothing.
    ground_box: tuple[float, ...]  # Its left, top, width and height.


def small_maps(shown: Sequence[tuple[Scenario, Evaluation | None]]) -> list[SmallMap]:
    """A map of each layout, or of the empty site. Layouts of one site share their frame."""
    corners: dict[object, list[Floats]] = {}
    for scenario, found in shown:
        corners.setdefault(scenario.site.areas, []).append(_to_show(scenario, found))
    extents = {
        areas: np.reshape(shapely.multipoints(np.vstack(points)).bounds, (2, 2))
        for areas, points in corners.items()
    }
    sizes_m = np.array([high - low for low, high in extents.values()])
    per_m = float(((np.array([WIDTH, HEIGHT]) - 2 * _MARGIN) / sizes_m.max(axis=0)).min())
    return [
        _small_map(scenario, found, extents[scenario.site.areas].mean(axis=0), per_m)
        for scenario, found in shown
    ]


def _to_show(scenario: Scenario, found: Evaluation | None) -> Floats:
    """The site, the layout and the nearest homes. Others are drawn if there happens to be room."""
    site = scenario.site
    near = site.home_points[homes_in_view(site, view(scenario))]
    apart_m = shapely.distance(site.boundary, shapely.points(near))
    near = near[apart_m <= _NEAREST * max(apart_m.min(initial=np.inf), site.setback_m)]
    layout = as_points(found.layout if found else ())
    return np.vstack([np.reshape(site.boundary.bounds, (2, 2)), near, layout])


def _small_map(
    scenario: Scenario, found: Evaluation | None, middle: Floats, per_m: float
) -> SmallMap:
    def placed(points: Points) -> list[str]:
        on_map = (as_points(points) - middle) * (per_m, -per_m) + (WIDTH / 2, HEIGHT / 2)
        return [f"{x:.1f},{y:.1f}" for x, y in on_map.tolist()]

    def path(shape: BaseGeometry) -> str:
        rings = shapely.get_rings(shapely.get_parts(shape.simplify(0.3 / per_m)))
        return "".join(f"M{' '.join(placed(ring.coords))}Z" for ring in rings)

    site, turbines = scenario.site, placed(found.layout if found else ())
    reach_m = (np.array([WIDTH, HEIGHT]) - _MARGIN) / 2 / per_m
    homes = site.home_points[(abs(site.home_points - middle) <= reach_m).all(axis=1)]
    substation = placed([site.substation] if site.substation else ())
    ends = [*turbines, *substation]  # A cable's end of −1 is the substation.
    scale_m = scale_bar_m(WIDTH / per_m)
    others = site.other_points[(abs(site.other_points - middle) <= reach_m).all(axis=1)]
    half_m = np.array([WIDTH, HEIGHT]) / 2 / per_m
    frame = (*(middle - half_m).tolist(), *(middle + half_m).tolist())
    ground, box = ground_picture(scenario, frame, _GROUND_PIXELS), np.empty(0)
    if ground:
        low, high = np.reshape(ground.bounds, (2, 2)) - middle
        box = np.append(half_m + np.array([low[0], -high[1]]), high - low) * per_m
    return SmallMap(
        land=path(site.open_land),
        homes="".join(f"M{at}{_HOUSE}" for at in placed(homes[:: len(homes) // _MOST_HOMES + 1])),
        substation="".join(f"M{at}m-3.5-3.5h7v7h-7z" for at in substation),
        cables="".join(f"M{ends[a]} {ends[b]}" for a, b in (found.cables if found else ())),
        turbines="".join(f"M{at}h0" for at in turbines),
        dot_width=round(float(np.clip(38 / math.sqrt(len(turbines) or 1), 3, 11)), 1),
        scale=wording.length(scale_m),
        scale_width=round(scale_m * per_m, 1),
        others="".join(f"M{at}{_TRIANGLE}" for at in placed(others)),
        ground=ground.address if ground else "",
        ground_box=tuple(box.round(1).tolist()),
    )
