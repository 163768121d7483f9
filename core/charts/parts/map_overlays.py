"""Traces to lay on a site map: noise contours, broken rules, marks, and ground to click on."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from core import wording
from core.arrays import Points, as_points, distances_m
from core.charts.parts.map_geometry import Bounds
from core.charts.parts.style import CLEAR, PURPLE, RED, faded
from core.physics import noise
from core.referee import Evaluation
from core.scenario import Scenario

Trace = dict[str, Any]

_USUAL_LIMIT_DB = 45
_CONTOUR_POINTS = 90
_CLICK_POINTS = 90
_REASONS = {
    "boundary": "Outside the site",
    "exclusion": "Excluded area",
    "parcel": "Closed parcel",
    "clearance": "Too near an edge",
    "spacing": "Too close",
    "slope": "Too steep",
    "setback": "Too near a home",
    "noise": "Too loud",
    "flicker": "Too much flicker",
}


def noise_contours(scenario: Scenario, layout: Points, bounds: Bounds) -> list[Trace]:
    """Lines of equal noise, at the limit and two steps below it. None without a sound power. The
    legend names them, because labels on the lines would fall on homes and turbines."""
    if scenario.turbine.sound_power_db is None:
        return []
    bounds = widened(bounds)  # A map shows more than its bounds along one axis.
    east, north = (np.linspace(bounds[axis], bounds[axis + 2], _CONTOUR_POINTS) for axis in (0, 1))
    ground = np.stack(np.meshgrid(east, north), axis=-1)
    levels_db = noise.total_db(scenario, layout, ground).reshape(ground.shape[:2])
    limit_db = scenario.site.noise_limit_db
    has_own = any(home.noise_limit_db for home in scenario.site.homes)
    limit_name = "The site's noise limit, " if has_own else "Noise limit, "
    top_db = limit_db or _USUAL_LIMIT_DB
    next_db = 5 * math.floor((top_db - 2) / 5)
    lines = ((next_db - 5, "dot", 1.2), (next_db, "dash", 1.2), (top_db, "solid", 2.4))
    return [
        {
            "type": "contour",
            "name": limit_name * (level == limit_db) + wording.decibels(level),
            "showlegend": True,
            "x": east,
            "y": north,
            "z": levels_db.astype(np.float32),
            "contours": {"start": level, "end": level, "size": 1, "coloring": "none"},
            "line": {"color": PURPLE, "dash": dash, "width": width},
            "hoverinfo": "skip",
        }
        for level, dash, width in lines
    ]


def broken_rules(scenario: Scenario, evaluation: Evaluation) -> list[Trace]:
    """A ring and a reason at each turbine or home where a rule is broken."""
    reasons: dict[tuple[float, float], dict[str, None]] = {}
    for breach in evaluation.breaches:
        places = [evaluation.layout[turbine] for turbine in breach.turbines]
        if not places and breach.home is not None:
            home = scenario.site.homes[breach.home]
            places = [(home.x_m, home.y_m)]
        for place in places:
            reasons.setdefault(place, {})
        # Once for a pair, under the more southerly, or the words would overlap.
        reasons[min(places, key=lambda place: place[1])][_REASONS[breach.rule]] = None
    words = {
        "mode": "markers+text",
        "text": [", ".join(said) if len(reasons) <= 12 else "" for said in reasons.values()],
        "textposition": "bottom center",
        "textfont": {"color": RED, "size": 12, "weight": 600},
        "cliponaxis": False,
    }
    return [ring | words for ring in marks("Breaks a rule", reasons, "octagon-open", RED)]


def marks(
    name: str, places: Iterable[tuple[float, float]], symbol: str, colour: str
) -> list[Trace]:
    """An outline around each place. Clicks pass through it."""
    x_m, y_m = as_points(list(places)).T
    marker = {"symbol": symbol, "size": 27, "color": colour, "line": {"width": 2.2}}
    trace = {"type": "scatter", "mode": "markers", "name": name, "hoverinfo": "skip"}
    return [trace | {"x": x_m, "y": y_m, "marker": marker}] if len(x_m) else []


def unfinished_outline(corners: Points) -> list[Trace]:
    """The corners of an area that is being drawn, joined up. Clicks pass through it."""
    x_m, y_m = as_points(corners).T
    trace = {
        "type": "scatter",
        "name": "Area being drawn",
        "mode": "lines+markers",
        "fill": "toself",
        "fillcolor": faded(PURPLE, 0.15),
        "line": {"color": PURPLE, "dash": "dash"},
        "marker": {"size": [13] + [7] * (len(x_m) - 1), "opacity": 1},
        "hoverinfo": "skip",
    }
    return [trace | {"x": x_m, "y": y_m}] if len(x_m) else []


def clickable_ground(bounds: Bounds, turbines: Points = ()) -> Trace:
    """Unseen points all over the map, because Plotly reports clicks only on points.

    They lie at round coordinates, and leave a gap at each turbine."""
    step_m = _click_step_m(bounds)
    east, north = (
        step_m * np.arange(math.ceil(bounds[axis] / step_m), bounds[axis + 2] // step_m + 1)
        for axis in (0, 1)
    )
    points = np.stack(np.meshgrid(east, north), axis=-1).reshape(-1, 2)
    apart_m = distances_m(points, as_points(turbines)).min(axis=1, initial=np.inf)
    x_m, y_m = points[apart_m > click_reach_m(bounds)].astype(np.int32).T
    return {
        "type": "scatter",
        "meta": "ground",
        "mode": "markers",
        "x": x_m,
        "y": y_m,
        # Points that are not drawn can still be clicked, and cost the browser nothing.
        "marker": {"color": CLEAR, "size": 1, "maxdisplayed": 1},
        "showlegend": False,
        "hoverlabel": {"bgcolor": faded("#FFFFFF", 0.9), "font": {"color": "#16262F"}},
        "hovertemplate": "East %{x:,.0f} m, north %{y:,.0f} m<extra></extra>",
    }


def widened(bounds: Bounds) -> Bounds:
    """The bounds with a fifth of their span added on every side."""
    west, south, east, north = bounds
    margin_m = _span_m(bounds) / 5
    return west - margin_m, south - margin_m, east + margin_m, north + margin_m


def click_reach_m(bounds: Bounds) -> float:
    """The distance within which a click is meant for a turbine."""
    return _span_m(bounds) / 50


def _click_step_m(bounds: Bounds) -> int:
    rough_m = max(_span_m(bounds) / _CLICK_POINTS, 1)
    decade_m = 10 ** math.floor(math.log10(rough_m))
    return min(
        (step * decade_m for step in (1, 2, 5, 10)), key=lambda m: abs(math.log(m / rough_m))
    )


def _span_m(bounds: Bounds) -> float:
    return max(bounds[2] - bounds[0], bounds[3] - bounds[1])
