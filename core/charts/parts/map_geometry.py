"""What a map shows of the land, for the pages' maps and the report's alike."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats, as_points
from core.referee import Evaluation
from core.scenario import Scenario, Site

Bounds = tuple[float, float, float, float]  # West, south, east, north.

MOST_LABELS = 12

_NEIGHBOURHOOD_M = 1500  # Homes further off than this, and than the setback, are left off the map.
_SCALE_ROOM = 0.04  # Of the map's height.


def view(scenario: Scenario, evaluations: Sequence[Evaluation] = ()) -> Bounds:
    """The site, the homes near it and these layouts, with a margin."""
    site = scenario.site
    apart_m = shapely.distance(site.boundary.envelope, shapely.points(site.home_points))
    points = np.vstack(
        [
            np.reshape(site.boundary.bounds, (2, 2)),
            site.home_points[apart_m <= max(_NEIGHBOURHOOD_M, site.setback_m)],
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


def setbacks(site: Site, bounds: Bounds) -> BaseGeometry:
    """The land in view that is too near a home."""
    homes = shapely.points(site.home_points)
    near = homes[shapely.dwithin(shapely.box(*bounds), homes, site.setback_m)]
    circles = shapely.buffer(near if site.setback_m else [], site.setback_m, quad_segs=12)
    return shapely.union_all(circles)


def homes_in_view(site: Site, bounds: Bounds) -> list[int]:
    points = site.home_points
    return np.flatnonzero(((points >= bounds[:2]) & (points <= bounds[2:])).all(axis=1)).tolist()


def is_named_below(homes: Floats, bounds: Bounds) -> list[bool]:
    """A name goes on the side away from the farm, unless another home stands just there."""
    west, south, east, north = bounds
    below = []
    for home in homes:
        right, up = ((homes - home) / (east - west)).T
        near = up[(abs(right) < 0.2) & (abs(up) < 0.08) & (up != 0)]
        below.append(bool(near.max() > 0 if len(near) else home[1] < south + (north - south) / 3))
    return below


def shortened(name: str, letters: int = 20) -> str:
    return name if len(name) <= letters else name[: letters - 1] + "…"


def scale_bar_m(width_m: float) -> float:
    """A round length of up to a quarter of the map's width."""
    decade_m: float = 10 ** math.floor(math.log10(width_m / 4))
    return max(step * decade_m for step in (1, 2, 5) if step * decade_m <= width_m / 4)
