"""The site map as a neighbour sees it: one home marked, under contours of noise or flicker."""

import numpy as np
import plotly.graph_objects as go

from core import wording
from core.arrays import Points, as_points
from core.charts.parts import map_overlays
from core.charts.parts.map_geometry import Bounds, view
from core.charts.parts.map_overlays import Trace
from core.charts.parts.style import BLUE, ORANGE, faded
from core.charts.site_map import MapLayout, site_map
from core.physics import flicker
from core.physics.view import FARTHEST_M
from core.scenario import Scenario
from core.studies.at_home import USUAL_FLICKER_HOURS
from core.studies.neighbours import with_own

_CONTOUR_POINTS = 150
_ANY_HOURS = 0.5  # Where a line is drawn for a limit of nothing.


def flicker_contours(scenario: Scenario, layout: Points, bounds: Bounds) -> list[Trace]:
    """Where flicker passes the site's limit, and a third of it. None without a latitude."""
    towers = as_points(layout)
    if not (scenario.site.orientation and len(towers)):
        return []
    wide, reach_m = map_overlays.widened(bounds), flicker.reach_m(scenario)
    low = np.maximum(towers.min(axis=0) - 1.05 * reach_m, wide[:2])
    high = np.minimum(towers.max(axis=0) + 1.05 * reach_m, wide[2:])
    if scenario.site.other_turbines:  # Their shadows may fall anywhere on the map.
        low, high = np.reshape(wide, (2, 2))
    east, north = np.linspace(low, high, _CONTOUR_POINTS).T
    ground = np.stack(np.meshgrid(east, north), axis=-1)
    hours = flicker.flicker_at(scenario, towers, ground, flicker.ROUGHLY).hours
    limit = scenario.site.flicker_limit_hours
    top = USUAL_FLICKER_HOURS if limit is None else limit
    lines = [(round(top / 3), "dot", 1.2)] * (top >= 3) + [(top, "solid", 1.6)]
    has_own = with_own(scenario.site, "flicker_limit_hours")
    limit_name = "The site's flicker limit" if has_own else "Flicker limit"
    return [
        {
            "type": "contour",
            "name": f"{limit_name if level == limit else 'Flicker'}, {wording.hours(level)} a year",
            "showlegend": True,
            "x": east,
            "y": north,
            "z": hours.reshape(ground.shape[:2]).astype(np.float32),
            "contours": {"type": "constraint", "operation": "<", "value": max(level, _ANY_HOURS)},
            "fillcolor": faded(ORANGE, 0.12),  # Of where the constraint is broken.
            "line": {"color": ORANGE, "dash": dash, "width": width},
            "hoverinfo": "skip",
        }
        for level, dash, width in lines
    ]


CONTOURS = {"Noise": map_overlays.noise_contours, "Flicker": flicker_contours}


def home_map(
    scenario: Scenario,
    layout: MapLayout | None,
    home: int | None,
    contours: str | None,
    placing: bool = False,
) -> go.Figure:
    """`contours` is a key of `CONTOURS`. While `placing` a home, the ground can be clicked."""
    shown = [layout.evaluation] if layout else []
    bounds = view(scenario, shown)
    chosen = [] if home is None else [tuple(scenario.site.home_points[home])]
    for place in chosen:
        bounds = _reaching(bounds, place)
    if placing:  # Homes stand around a site, so show more of its surroundings.
        bounds = map_overlays.widened(bounds)
    under = CONTOURS[contours](scenario, shown[0].layout, bounds) if shown and contours else []
    if placing:
        under.append(map_overlays.clickable_ground(bounds))
    over = [trace for found in shown for trace in map_overlays.broken_rules(scenario, found)]
    for halo in map_overlays.marks("This home", chosen, "circle", faded(BLUE, 0.3)):
        under.append(halo | {"marker": halo["marker"] | {"size": 40, "line": {"width": 0}}})
    layouts = [layout] if layout else []
    return site_map(scenario, layouts, under=under, over=over, bounds=bounds, height=460)


def _reaching(bounds: Bounds, place: tuple[float, float]) -> Bounds:
    """The bounds, grown to hold a place outside them, unless it is out of the farm's sight."""
    off_m = max(*np.subtract(bounds[:2], place), *np.subtract(place, bounds[2:]))
    if not 0 < off_m < FARTHEST_M:
        return bounds
    margin_m = (bounds[2] - bounds[0] + off_m) / 10
    west, south = np.minimum(bounds[:2], np.subtract(place, margin_m)).tolist()
    east, north = np.maximum(bounds[2:], np.add(place, margin_m)).tolist()
    return west, south, east, north
