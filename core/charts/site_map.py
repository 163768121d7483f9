"""A map of the site, with equal axes, north up, a scale and a wind arrow. Its coordinates are the
scenario's own, so a click on it needs no converting."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
import shapely

from core import wording
from core.arrays import Floats, as_points
from core.charts.parts import style
from core.charts.parts.cable_overlay import cable_traces
from core.charts.parts.ground_picture import GroundPicture, ground_picture
from core.charts.parts.map_furniture import furniture
from core.charts.parts.map_geometry import (
    MOST_LABELS,
    Bounds,
    homes_in_view,
    is_named_below,
    land_areas,
    other_turbines_name,
    outline,
    uncrowded,
    view,
)
from core.charts.parts.map_parcels import OwnerLabel, owner_labels
from core.charts.parts.narrow_map import BLADES, LAND_NAMES, TURBINES
from core.charts.parts.style import ACCURATE, GREY, HOME, OTHER, Look, faded, plain, shortened
from core.physics.local_wind import is_even, mean_speed_ms
from core.referee import Evaluation, annual_gwh
from core.scenario import Scenario, Site
from core.solving.named_layout import NamedLayout

_LETTER_WIDTH = 0.013  # Of the map's width, on a phone.


class MapLayout(NamedTuple):
    """One layout on a map. Its trace has `meta="turbines"` and keeps the layout's order."""

    name: str
    evaluation: Evaluation
    look: Look = ACCURATE
    numbered: bool = False

    @classmethod
    def of(cls, layout: NamedLayout) -> "MapLayout":
        """The layout, with the colour and shape that its kind has everywhere."""
        return cls(layout.name, layout.evaluation, style.look_of_layout(layout))


def site_map(
    scenario: Scenario,
    layouts: Sequence[MapLayout] = (),
    *,
    under: Sequence[Any] = (),
    over: Sequence[Any] = (),
    from_deg: float | None = None,
    bounds: Bounds | None = None,
    height: int = 480,
    compact: bool = False,
) -> go.Figure:
    """The site with its homes and these layouts.

    `under` and `over` are more traces, drawn below the land and above the turbines. The arrow shows
    `from_deg`, or else the prevailing wind. A compact map has no legend and no names."""
    site = scenario.site
    bounds = bounds or view(scenario, [layout.evaluation for layout in layouts])
    west, south, east, north = bounds
    size_px = _marker_px(max((len(t.evaluation.layout) for t in layouts), default=1), compact)
    ground = ground_picture(scenario, bounds)
    traces = [*under, *_land(site, bounds), *_wind_key(ground)]
    traces += _other_turbines(site, bounds, compact) + _homes(site, bounds, layouts, compact)
    traces += [] if compact else _land_names(site, layouts, east - west)
    # Two layouts' cables on one map could not be told apart.
    cabled = layouts[0].evaluation.layout if len(layouts) == 1 else ()
    traces += cable_traces(scenario, cabled, compact)
    for layout in layouts:
        traces += _turbines(layout, size_px, _surroundings(scenario, layout.evaluation))
    axis = {"visible": False}
    return style.figure(
        [*traces, *over],
        height,
        margin={"l": 0, "r": 0, "t": 34, "b": 0, "pad": 0},
        plot_bgcolor=faded(GREY, 0.07),
        legend={"orientation": "h", "x": 0, "y": 0, "yanchor": "top", "font": {"size": 12}},
        xaxis=axis | {"range": (west, east)},
        yaxis=axis | {"range": (south, north), "scaleanchor": "x"},
        showlegend=not compact,
        hovermode="closest",
        images=[_image(ground)] if ground else None,
        **furniture(scenario, bounds, from_deg),
    )


def bare_turbines(points: Floats) -> dict[str, Any]:
    """A trace of turbines that the referee has not seen, and which therefore have no figures."""
    return {
        "type": "scatter",
        "x": points[:, 0],
        "y": points[:, 1],
        "name": "First placing",
        "meta": TURBINES,
        "mode": "markers",
        "marker": {"size": _marker_px(len(points), False), "color": GREY},
        "hoverinfo": "name",
    }


def turbine_rows(evaluation: Evaluation) -> list[dict[str, Any]]:
    """Each turbine's position, power and wake loss, as rows for a table."""
    return [
        {
            "Turbine": index + 1,
            "East (m)": round(x_m, 1),
            "North (m)": round(y_m, 1),
            "Mean power (kW)": round(power_kw, 1),
            "Wake loss (%)": round(loss_pct, 1) + 0.0,
        }
        for index, ((x_m, y_m), power_kw, loss_pct) in enumerate(
            zip(
                evaluation.layout,
                evaluation.turbine_power_kw,
                evaluation.turbine_loss_pct,
                strict=True,
            )
        )
    ]


def _land(site: Site, bounds: Bounds) -> list[dict[str, Any]]:
    detail_m = (bounds[2] - bounds[0]) / 2000
    common = {"type": "scatter", "mode": "lines", "fill": "toself", "hoverinfo": "skip"}
    traces = []
    for area in land_areas(site, bounds):
        hatch = {"shape": "/", "size": 7, "solidity": 0.15, "fgcolor": area.edge}
        hatch |= {"shape": "x", "size": 10, "solidity": 0.1} if area.crossed else {}
        hatch |= {"shape": ".", "size": 5, "solidity": 0.25} if area.dotted else {}
        look = {
            "name": area.name,
            "fillcolor": area.fill,
            "fillpattern": hatch | {"bgcolor": area.fill} if area.hatched or area.dotted else {},
            "line": {"color": area.edge, "width": area.edge_px, "dash": area.dash},
        }
        traces.append(common | outline(area.shape, detail_m) | look)
    return traces


def _image(ground: GroundPicture) -> dict[str, Any]:
    west, south, east, north = ground.bounds
    place = {"x": west, "y": north, "sizex": east - west, "sizey": north - south}
    look = {"source": ground.address, "sizing": "stretch", "layer": "below"}
    return place | look | {"xref": "x", "yref": "y"}


def _wind_key(ground: GroundPicture | None) -> list[dict[str, Any]]:
    """Empty traces that put the picture's bands of wind in the legend."""
    empty = {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "hoverinfo": "skip"}
    return [
        empty | {"name": name, "marker": {"symbol": "square", "size": 14, "color": colour}}
        for name, colour in (ground.key if ground else ())
    ]


def _other_turbines(site: Site, bounds: Bounds, compact: bool) -> list[dict[str, Any]]:
    if not site.other_turbines:
        return []
    size_px = max(0.75 * _marker_px(len(site.other_turbines), compact), 5)
    return [
        {
            "type": "scatter",
            "name": other_turbines_name(site, bounds),
            "mode": "markers",
            "x": site.other_points[:, 0],
            "y": site.other_points[:, 1],
            "marker": {"symbol": OTHER.symbol, "size": size_px, "color": OTHER.colour},
            "hoverinfo": "text",
            "hovertext": [
                f"<b>{plain(shortened(site.other_name(index), 60))}</b> · not ours<br>"
                f"Rotor {wording.length(other.turbine.diameter_m)}, "
                f"hub {wording.length(other.hub_height_m or other.turbine.hub_height_m)}"
                for index, other in enumerate(site.other_turbines)
            ],
        }
    ]


def _surroundings(scenario: Scenario, evaluation: Evaluation) -> list[str]:
    """More lines for each turbine's hover: its own wind and ground, where those vary."""
    points = as_points(evaluation.layout)
    lines = [[""] * len(points)]
    if len(points) and not is_even(scenario):
        lines.append([f"<br>Mean wind {ms:.1f} m/s" for ms in mean_speed_ms(scenario, points)])
    if scenario.site.terrain:
        lines.append([f"<br>Ground {m:,.0f} m high" for m in scenario.site.ground_m(points)])
    return ["".join(its) for its in zip(*lines, strict=True)]


def _land_names(site: Site, layouts: Sequence[MapLayout], width_m: float) -> list[dict[str, Any]]:
    """The exclusions' names, and the owners' where there is room beside them."""
    turbines = as_points([point for layout in layouts for point in layout.evaluation.layout])
    names = _exclusion_names(site, turbines, width_m / 14)
    taken = [spot for trace in names for spot in zip(trace["x"], trace["y"], strict=True)]
    names += _owner_names(owner_labels(site, turbines, width_m, taken))
    text = {"meta": LAND_NAMES, "mode": "text", "hoverinfo": "skip", "showlegend": False}
    return [trace | text for trace in names]


def _owner_names(labels: list[OwnerLabel]) -> list[dict[str, Any]]:
    if not labels:
        return []
    names, x_m, y_m = zip(*labels, strict=True)
    words = {
        "text": ["<br>".join(map(plain, lines)) for lines in names],
        "textfont": {"size": 10, "style": "italic"},
    }
    return [words | {"x": x_m, "y": y_m}]


def _exclusion_names(site: Site, turbines: Floats, room_m: float) -> list[dict[str, Any]]:
    """Labels for the named exclusions, each at least `room_m` from any turbine."""
    named = [shape for shape in site.exclusions if shape.name]
    if not 0 < len(named) <= MOST_LABELS / 2:
        return []
    free = site.boundary.difference(shapely.multipoints(turbines).buffer(room_m, quad_segs=3))
    inside = {shape.name: shape.geometry().intersection(free) for shape in named}
    spots = {name: part.point_on_surface() for name, part in inside.items() if not part.is_empty}
    x_m, y_m = shapely.get_coordinates(list(spots.values())).T
    words = {"text": [plain(shortened(name)) for name in spots], "textfont": {"size": 11}}
    return [words | {"x": x_m, "y": y_m}]


def _homes(
    site: Site, bounds: Bounds, layouts: Sequence[MapLayout], compact: bool
) -> list[dict[str, Any]]:
    points = site.home_points
    shown = homes_in_view(site, bounds)
    if not shown:
        return []
    names = [plain(site.home_name(index)) for index in shown]
    levels = [layouts[0].evaluation.noise_db[i] if len(layouts) == 1 else None for i in shown]
    labels = [shortened(site.home_name(index)) for index in shown]
    few = len(shown) <= MOST_LABELS and not compact
    if few:
        labels = uncrowded(labels, points[shown], bounds)
    return [
        {
            "type": "scatter",
            "name": "Home",
            "showlegend": not few,
            "x": points[shown, 0],
            "y": points[shown, 1],
            "mode": "markers+text" if few else "markers",
            "marker": {"symbol": HOME.symbol, "size": 11 if few else 7, "color": HOME.colour},
            "text": [plain(label) for label in labels],
            "textposition": _label_sides(points[shown], labels, bounds) if few else None,
            "textfont": {"size": 11},
            "cliponaxis": False,
            "hoverinfo": "text",
            "hovertext": [
                name if level is None else f"{name}<br>{wording.decibels(level)} from the turbines"
                for name, level in zip(names, levels, strict=True)
            ],
        }
    ]


def _label_sides(points: Floats, labels: list[str], bounds: Bounds) -> list[str]:
    """Plotly's text position for each home's name, turned inwards at the map's sides."""
    sides = []
    for x_m, label, below in zip(points[:, 0], labels, is_named_below(points, bounds), strict=True):
        across, half = (x_m - bounds[0]) / (bounds[2] - bounds[0]), _LETTER_WIDTH * len(label) / 2
        side = "right" if across < half else "left" if across > 1 - half else "center"
        sides.append(f"{'bottom' if below else 'top'} {side}")
    return sides


def _marker_px(count: int, compact: bool) -> float:
    return float(np.clip(75 / math.sqrt(max(count, 1)), 6, 20)) * (0.62 if compact else 1)


def _turbines(layout: MapLayout, size_px: float, more: list[str]) -> list[dict[str, Any]]:
    evaluation, look = layout.evaluation, layout.look
    x_m, y_m = as_points(evaluation.layout).T
    owners = {
        i: f"<br>On {plain(name)}" for i, name in enumerate(evaluation.turbine_parcel) if name
    }
    hollow = look.symbol.endswith("-open")
    place = {"type": "scatter", "x": x_m, "y": y_m, "legendgroup": plain(layout.name)}
    markers = place | {
        "name": plain(layout.name),
        "meta": TURBINES,
        "mode": "markers+text" if layout.numbered else "markers",
        "text": [str(index + 1) for index in range(len(x_m))],
        "textposition": "top center",
        "marker": {
            "symbol": look.symbol,
            "size": size_px * (1.25 if hollow else 1),
            "color": look.colour,
            "line": {"width": 1.8} if hollow else {"width": 1, "color": "white"},
        },
        "hoverinfo": "text",
        "hovertext": [
            f"<b>Turbine {index + 1}</b> · {plain(layout.name)}<br>"
            f"{wording.energy(annual_gwh(power_kw))} a year<br>"
            f"{wording.percent(loss_pct)} lost to wakes{more[index]}{owners.get(index, '')}"
            for index, (power_kw, loss_pct) in enumerate(
                zip(evaluation.turbine_power_kw, evaluation.turbine_loss_pct, strict=True)
            )
        ],
    }
    if hollow or size_px < 12:
        return [markers]
    blades = {"symbol": "y-down", "size": size_px * 0.42, "line": {"width": 1.6, "color": "white"}}
    rotors = {"mode": "markers", "marker": blades, "hoverinfo": "skip", "showlegend": False}
    return [markers, place | rotors | {"meta": BLADES}]
