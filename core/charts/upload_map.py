"""A map of what was read from files, on plain ground or over a street map."""

import math
from typing import Any

import numpy as np
import plotly.graph_objects as go
import shapely

from core.charts.parts import style
from core.charts.parts.map_furniture import scale_and_north
from core.charts.parts.map_geometry import MOST_LABELS, outline
from core.formats.maps.common import projection
from core.formats.maps.common.map_builder import ROLE_WORDS
from core.formats.parsed.layers import ParsedMap

_HEIGHT = 380
_LOOKS = {
    "ignore": ("Not used", style.PURPLE, "x-thin-open"),
    "exclusions": ("Excluded", style.GREY, "circle"),
    "site": ("Site", style.GREEN, "circle"),
    "parcels": ("Parcel", style.GREY, "circle"),
    "homes": ("Home", style.HOME.colour, style.HOME.symbol),
    "layout": ("Turbine", style.BLUE, "circle"),
}
_EQUATOR_M_PER_PX = 78_272  # At zoom 0, with tiles of 512 pixels.


def layer_map(drawn: ParsedMap) -> go.Figure:
    """Each layer in the colour of its role, on plain ground."""
    west, south, east, north = _view(drawn)
    return style.figure(
        _traces(drawn, east - west),
        _HEIGHT,
        margin={"l": 0, "r": 0, "t": 0, "b": 0, "pad": 0},
        plot_bgcolor=style.faded(style.GREY, 0.07),
        xaxis={"visible": False, "range": (west, east)},
        yaxis={"visible": False, "range": (south, north), "scaleanchor": "x"},
        showlegend=True,
        **scale_and_north(west, east),
    )


def street_map(drawn: ParsedMap) -> go.Figure:
    """The layers over OpenStreetMap, whose tiles the browser fetches from the network."""
    assert drawn.crs
    west, south, east, north = _view(drawn)
    traces = []
    for flat in _traces(drawn, east - west):
        points = np.column_stack([flat["x"], flat["y"]])
        is_drawn = ~np.isnan(points[:, 0])
        points[is_drawn] = projection.to_lon_lat(points[is_drawn], drawn.crs)
        lon, lat = np.where(np.isnan(points), np.array(None), points).T.tolist()
        kept = {key: flat[key] for key in flat.keys() - {"x", "y", "fillpattern", "marker"}}
        marker = {"color": flat["line"]["color"], "size": 10}
        traces.append(kept | {"type": "scattermap", "lon": lon, "lat": lat, "marker": marker})
    lon, lat = projection.to_lon_lat([[(west + east) / 2, (south + north) / 2]], drawn.crs)[0]
    m_per_px = max(east - west, north - south) / _HEIGHT
    zoom = math.log2(_EQUATOR_M_PER_PX * max(math.cos(math.radians(lat)), 0.01) / m_per_px)
    return style.figure(
        traces,
        _HEIGHT,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        dragmode="pan",
        showlegend=True,
        map={"style": "open-street-map", "center": {"lon": lon, "lat": lat}, "zoom": zoom},
    )


def layer_rows(drawn: ParsedMap) -> list[dict[str, Any]]:
    """Each layer's role and size, as rows for a table."""
    return [
        {
            "Layer": layer.name,
            "Taken as": ROLE_WORDS[layer.role],
            "Shapes": len(layer.geometries),
            "Area (km²)": round(float(shapely.area(layer.geometries).sum()) / 1e6, 3) or None,
        }
        for layer in drawn.layers
    ]


def _view(drawn: ParsedMap) -> tuple[float, float, float, float]:
    """Bounds around the site, homes and turbines only: an exclusion may run far beyond them."""
    framed = [shape for role in ("site", "homes", "layout") for shape in drawn.geometries(role)]
    framed = framed or [shape for layer in drawn.layers for shape in layer.geometries]
    west, south, east, north = shapely.total_bounds(framed).tolist()
    margin_m = max(east - west, north - south, 500) * 0.12
    return west - margin_m, south - margin_m, east + margin_m, north + margin_m


def _parcels(drawn: ParsedMap, width_m: float) -> list[dict[str, Any]]:
    """Each parcel's outline, the closed ones filled, and a dot on each that names its owner."""
    names, shapes = zip(*drawn.named("parcels"), strict=True)
    common = {"type": "scatter", "line": {"color": style.GREY, "width": 0.8}}
    lines = common | {"mode": "lines", "hoverinfo": "skip"}
    every = shapely.MultiPolygon(list(shapely.get_parts(shapes)))
    traces = [lines | outline(every, width_m / 2000) | {"name": "Parcel"}]
    if closed := drawn.closed_parcels:
        fill = {
            "name": "Closed parcel",
            "fill": "toself",
            "fillcolor": style.faded(style.ORANGE, 0.3),
        }
        traces.append(lines | outline(shapely.union_all(closed), width_m / 2000) | fill)
    x_m, y_m = shapely.get_coordinates(shapely.point_on_surface(shapes)).T
    dots = {
        "mode": "markers+text" if len(names) <= MOST_LABELS else "markers",
        "marker": {"color": style.GREY, "size": 3},
        "text": [style.plain(style.shortened(name)) for name in names],
        "textposition": "top center",
        "textfont": {"size": 10},
        "hoverinfo": "text",
        "showlegend": False,
    }
    return [*traces, common | dots | {"x": x_m, "y": y_m}]


def _traces(drawn: ParsedMap, width_m: float) -> list[dict[str, Any]]:
    traces = []
    for role, (name, colour, symbol) in _LOOKS.items():
        named = drawn.named(role)
        common = {"type": "scatter", "name": name, "line": {"color": colour, "width": 1.5}}
        points = [(text, shape) for text, shape in named if isinstance(shape, shapely.Point)]
        # A line is drawn as a strip too thin to tell from one.
        areas = [
            shape if shape.area else shape.buffer(width_m / 1000, quad_segs=1)
            for _, shape in named
            if not isinstance(shape, shapely.Point)
        ]
        if areas and role == "parcels":
            traces += _parcels(drawn, width_m)
        elif areas:
            fill = {"fill": "toself", "fillcolor": style.faded(colour, 0.15), "hoverinfo": "skip"}
            hatch = {"shape": "/", "size": 7, "solidity": 0.15, "fgcolor": colour}
            traces.append(
                common
                | outline(shapely.union_all(areas), width_m / 2000)
                | fill
                | {"mode": "lines", "fillpattern": hatch if role == "exclusions" else {}}
            )
        if points:
            x_m, y_m = shapely.get_coordinates([shape for _, shape in points]).T
            texts = [style.plain(text) or f"{name} {i + 1}" for i, (text, _) in enumerate(points)]
            marker = {"color": colour, "symbol": symbol, "size": 9 if len(points) < 60 else 6}
            hover = {"hovertext": texts, "hoverinfo": "text"}
            traces.append(
                common | hover | {"mode": "markers", "x": x_m, "y": y_m, "marker": marker}
            )
    return traces
