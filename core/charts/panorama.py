"""The view from a home, to scale: compass bearing against elevation, both in degrees."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
import shapely

from core import wording
from core.arrays import Floats, Points
from core.charts.parts.drawing import Drawing, Outlines, TextAt, drawing_figure
from core.charts.parts.style import BLUE, GREEN, GREY, ORANGE, faded
from core.physics.view import View, name_in_view, skyline_deg, view_from
from core.scenario import Scenario

THUMB_DEG, MOON_DEG = 2.0, 0.52

_NARROWEST_DEG = 40
_THUMB_HEIGHT_DEG = 4.5
_SKYLINE_POINTS = 400
_SIDE_SHARE = 0.14  # Of the turbines' span, kept free on the left for the thumb and the moon.
_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_LEFT_PX, _BELOW_PX = 50, 68  # What the axes and their labels take.


class Frame(NamedTuple):
    """The part of the horizon that is drawn. Bearings run on past 360°, where it spans north."""

    left_deg: float
    right_deg: float
    top_deg: float
    beside_deg: float  # The bearing of the thumb and the moon.
    rows: int = 1  # That `strips` should cut it into.
    bottom_deg: float = 0  # Below the eye's level where turbines stand in a valley.


class _Shapes(NamedTuple):
    """The outlines of some turbines."""

    discs: list[Floats]
    bodies: list[Floats]

    def drawn(self, colour: str, name: str = "") -> list[Outlines]:
        discs = Outlines(self.discs, faded(colour, 0.1), faded(colour, 0.3))
        return [discs, Outlines(self.bodies, colour, colour, name)]


def frame_for(sights: Iterable[tuple[Scenario, Points, int]], strip_deg: float = 360) -> Frame:
    """One frame that holds the view of each (scenario, layout, home), on one scale.

    `strip_deg` is how much will be shown in one row: see `strips`."""
    views = [_seen(*sight) for sight in sights]
    bearings = np.sort(np.concatenate([view.bearing_deg[view.in_view] for view in views]))
    if not len(bearings):
        return Frame(0, 360, 30, 25)
    # The picture is cut open at the widest stretch of horizon without a turbine.
    gaps_deg = np.diff(bearings, append=bearings[0] + 360)
    first_deg = bearings[(gaps_deg.argmax() + 1) % len(bearings)]
    rotor_deg = max(view.width_deg[view.in_view].max(initial=0) for view in views)
    span_deg = 360 - gaps_deg.max() + rotor_deg
    width_deg = max(span_deg, _NARROWEST_DEG)
    left_deg = first_deg - (rotor_deg + width_deg - span_deg) / 2
    right_deg, rows = left_deg + 1.02 * width_deg, math.ceil(width_deg / strip_deg)
    side_deg = _SIDE_SHARE * width_deg / rows
    top_deg = max(
        1.15 * max(view.tip_deg[view.in_view].max(initial=0) for view in views),
        _THUMB_HEIGHT_DEG + width_deg / rows / 7,  # With room for the words above the thumb.
    )
    bottom_deg = min(
        np.maximum(view.foot_deg, view.hidden_deg)[view.in_view & (view.hidden_deg > -90)].min(
            initial=0
        )
        for view in views
    )
    beside_deg = left_deg - side_deg / 2
    return Frame(left_deg - side_deg, right_deg, top_deg, beside_deg, rows, float(bottom_deg))


def panorama(
    scenario: Scenario, layout: Points, home: int, frame: Frame | None = None, colour: str = BLUE
) -> Drawing:
    """The layout as seen from this home, with every rotor facing it. To set views side by side,
    of one scenario or of several, give each the same `frame_for` them all."""
    left, right, top, beside, rows, bottom = frame or frame_for([(scenario, layout, home)])
    view, width = _seen(scenario, layout, home), (right - left) / rows
    bearings = beside + (view.bearing_deg - beside) % 360
    ours, theirs, hover = _Shapes([], []), _Shapes([], []), []
    for i in np.flatnonzero(view.in_view).tolist():
        at, hub = bearings[i], view.hub_deg[i]
        radii = view.width_deg[i] / 2, view.tip_deg[i] - hub
        discs, bodies = ours if i < len(layout) else theirs
        discs += _above(view.hidden_deg[i], [_ellipse(at, hub, *radii)])
        body = _tower_and_blades(at, view.foot_deg[i], hub, radii, turn_deg=47 * i)
        bodies += _above(view.hidden_deg[i], body)
        words = f"{wording.length(view.distance_m[i])} away, {view.tip_deg[i]:.1f}° high"
        hover.append(TextAt(at, hub, f"{name_in_view(scenario, layout, i)}: {words}"))
    moon_deg = _THUMB_HEIGHT_DEG + 0.45 * (top - _THUMB_HEIGHT_DEG)
    labels = [
        TextAt(beside, _THUMB_HEIGHT_DEG, "Thumb"),
        TextAt(beside, moon_deg + MOON_DEG, "Moon"),
    ]
    if not hover:
        labels.append(TextAt((left + right) / 2, top / 3, "No turbine is in view"))
    step = next(step for step in (15, 45, 90) if width / step <= 7)
    rise = next(step for step in (5, 10, 20, 45) if step >= width / 22 or step == 45)
    skyline = _skyline(scenario, home, left, right)
    return Drawing(
        f"The view from {scenario.site.home_name(home)}",
        (left, right),
        (bottom - width / 60, top),
        {deg: _bearing(deg) for deg in range(-360, 900, step)},
        {deg: f"{deg}°" for deg in range(-90 * (bottom < 0), 91, rise)},
        [
            Outlines(
                [np.vstack([skyline, (right + 360, 180), (left - 360, 180)])], faded(BLUE, 0.07)
            ),
            Outlines(
                [np.vstack([skyline, (right + 360, -90), (left - 360, -90)])], faded(GREEN, 0.3)
            ),
            *(theirs.drawn(GREY, "Other turbines") if theirs.bodies else ()),
            *ours.drawn(colour),
            Outlines([_thumb(beside)], faded(ORANGE, 0.55), ORANGE),
            Outlines([_ellipse(beside, moon_deg, MOON_DEG / 2, MOON_DEG / 2)], GREY, GREY),
        ],
        labels,
        hover,
        to_scale=True,
    )


def strips(drawing: Drawing, frame: Frame) -> list[Drawing]:
    """The panorama cut into rows from left to right, so that it stays legible on a narrow page.
    Rows without a turbine are left out, but for the first, which has the thumb."""
    edges = np.linspace(frame.left_deg, frame.right_deg, frame.rows + 1).tolist()
    lap_deg = 0.04 * (edges[1] - edges[0]) * (frame.rows > 1)  # For a turbine on an edge.
    return [
        drawing._replace(x_range=(left - lap_deg, right + lap_deg))
        for left, right in pairwise(edges)
        if left == edges[0] or any(left <= point.x <= right for point in drawing.hover)
    ]


def panorama_figure(drawing: Drawing, width_px: int) -> go.Figure:
    """As tall as suits about this width. At any other, it is still to scale."""
    height_px = (width_px - _LEFT_PX) * drawing.aspect + _BELOW_PX
    return drawing_figure(drawing, int(np.clip(height_px, 110, 420)))


def _seen(scenario: Scenario, layout: Points, home: int) -> View:
    return view_from(scenario, layout, scenario.site.home_points[home])


def _skyline(scenario: Scenario, home: int, left: float, right: float) -> Floats:
    """Where the ground meets the sky, from far beyond one side of the frame to the other."""
    if not scenario.site.terrain:
        return np.array([(left - 360, 0), (right + 360, 0)])
    spare = (right - left) / 2
    near = np.linspace(left - spare, right + spare, _SKYLINE_POINTS)
    bearings = np.union1d(near, np.linspace(left - 360, right + 360, 100))
    place = scenario.site.home_points[home]
    return np.column_stack([bearings, skyline_deg(scenario, place, bearings)])


def _above(hidden_deg: float, rings: list[Floats]) -> list[Floats]:
    """The parts of these outlines that the ground in front does not hide."""
    if hidden_deg <= min(ring[:, 1].min() for ring in rings):
        return rings
    cut = shapely.clip_by_rect(
        [shapely.Polygon(ring) for ring in rings], -1e4, hidden_deg, 1e4, 1e4
    )
    return [shapely.get_coordinates(part) for part in shapely.get_parts(cut) if part.area > 0]


def _bearing(deg: int) -> str:
    return f"{deg % 360}°" if deg % 45 else _POINTS[deg % 360 // 45]


def _ellipse(x: float, y: float, across: float, up: float) -> Floats:
    turn = np.linspace(0, 2 * np.pi, 28, endpoint=False)
    return np.column_stack([x + across * np.cos(turn), y + up * np.sin(turn)])


def _tower_and_blades(
    at: float, foot: float, hub: float, radii: tuple[float, float], turn_deg: float
) -> list[Floats]:
    """Their lengths are true. Their thickness is a typical share of the rotor's radius."""
    half = 0.035 * radii[0]
    tower = [(at - half, foot), (at + half, foot), (at + half / 2, hub), (at - half / 2, hub)]
    blade = np.array([0, 0.2 - 0.045j, 1, 0.2 + 0.02j])
    turned = (blade * np.exp(1j * np.radians(turn_deg + 120 * n)) for n in range(3))
    blades = [np.column_stack([b.real, b.imag]) * radii + (at, hub) for b in turned]
    return [np.array(tower), *blades]


def _thumb(at: float) -> Floats:
    half = THUMB_DEG / 2
    tip = _ellipse(at, _THUMB_HEIGHT_DEG - half, half, half)[:15]
    return np.vstack([tip, [(at - half, 0), (at + half, 0)]])
