"""A site map on which one owner's land stands out, and any owner's can be pointed at."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
import shapely

from core.charts.parts.map_geometry import Bounds, outline, view
from core.charts.parts.map_overlays import broken_rules, clickable_ground
from core.charts.parts.map_parcels import drawn_parcels, together
from core.charts.parts.style import PURPLE, faded, plain, shortened
from core.charts.site_map import MapLayout, site_map
from core.physics.parcels import parcels_at
from core.scenario import Scenario, Site


def owners_map(scenario: Scenario, layouts: Sequence[MapLayout], owner: str) -> go.Figure:
    """The site with these layouts, and this owner's parcels shaded."""
    site, shown = scenario.site, [layout.evaluation for layout in layouts]
    bounds, drawn = view(scenario, shown), drawn_parcels(site)
    is_theirs = np.array([site.parcel_name(i) == owner for i in drawn.parcel.tolist()], dtype=bool)
    land = together(drawn.pieces[is_theirs])
    shading = outline(land, (bounds[2] - bounds[0]) / 2000) | {
        "type": "scatter",
        "name": plain(shortened(owner)),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": faded(PURPLE, 0.22),
        "line": {"color": PURPLE, "width": 2.2},
        "hoverinfo": "skip",
    }
    turbines = [point for evaluation in shown for point in evaluation.layout]
    return site_map(
        scenario,
        layouts,
        under=[_pointable(site, bounds, turbines), shading],
        over=[trace for evaluation in shown for trace in broken_rules(scenario, evaluation)],
        bounds=bounds,
        height=500,
    )


def _pointable(site: Site, bounds: Bounds, turbines: Any) -> dict[str, Any]:
    """Unseen points all over the parcels, each of which names its owner. The smallest has one."""
    ground = clickable_ground(bounds, turbines)
    del ground["hovertemplate"]
    grid = np.column_stack([ground["x"], ground["y"]])
    middles = shapely.get_coordinates(shapely.point_on_surface(drawn_parcels(site).pieces))
    points = np.vstack([grid[shapely.contains_xy(site.boundary, grid)], middles])
    parcels = parcels_at(site, points)
    names = [
        plain(shortened(site.parcel_name(index), 60)) + " (closed)" * (not parcel.allowed)
        for index, parcel in enumerate(site.parcels)
    ]
    x_m, y_m = points[parcels >= 0].T
    texts = [names[index] for index in parcels[parcels >= 0].tolist()]
    return ground | {"x": x_m, "y": y_m, "hoverinfo": "text", "hovertext": texts}
