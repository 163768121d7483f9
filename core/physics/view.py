"""How turbines look from a home, over ground that curves with the earth and is level unless the
site has terrain. Trees and buildings are not known. Other turbines follow ours in every list."""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Points, as_points, distances_m
from core.physics.rotors import Rotors, all_rotors
from core.scenario import Scenario
from core.scenario.grids import Terrain

EYE_HEIGHT_M = 2.0
# Farther turbines are not counted as in view.
FARTHEST_M = 10_000
# Light bends a little with the earth, as if its radius were 7/6 of the true one.
_EARTH_RADIUS_M = 6_371_000 * 7 / 6


class View(NamedTuple):
    """For each turbine, as seen from one place. Elevations are above the level of the eye."""

    distance_m: Floats
    bearing_deg: Floats  # From true north.
    foot_deg: Floats
    hub_deg: Floats
    tip_deg: Floats
    width_deg: Floats  # Of the rotor, when it faces the viewer.
    in_view: Flags
    hidden_deg: Floats  # Hills hide whatever is lower than this.


def view_from(scenario: Scenario, layout: Points, place: Points) -> View:
    """Where each turbine stands in the view from this place, and how large it looks."""
    site, rotors, at = scenario.site, all_rotors(scenario, layout), as_points(place)
    eye_m = site.ground_m(at)[0] + EYE_HEIGHT_M
    east_m, north_m = (rotors.points - at).T
    distance_m, hub_m = np.hypot(east_m, north_m), rotors.ground_m + rotors.hub_m - eye_m
    on_map_deg = np.degrees(np.arctan2(east_m, north_m))

    def elevation_deg(above_eye_m: Floats) -> Floats:
        return np.degrees(np.arctan(_slope(above_eye_m, distance_m)))

    hidden = np.full(len(distance_m), -np.inf)
    if site.terrain:
        hidden = _ground_slopes(site.terrain, np.append(at, eye_m), rotors.points)
    return View(
        distance_m,
        (on_map_deg - (site.orientation.north_deg if site.orientation else 0)) % 360,
        elevation_deg(rotors.ground_m - eye_m),
        elevation_deg(hub_m),
        elevation_deg(hub_m + rotors.radius_m),
        2 * np.degrees(np.arctan2(rotors.radius_m, np.hypot(distance_m, hub_m))),
        _in_view(site.terrain, rotors, at)[0],
        np.degrees(np.arctan(hidden)),
    )


def turbines_in_view(scenario: Scenario, layout: Floats) -> list[int]:
    """For each home, how many blade tips stand above the ground in between, and near enough."""
    if not (site := scenario.site).homes:
        return []
    seen = _in_view(site.terrain, all_rotors(scenario, layout), site.home_points)
    return seen.sum(axis=1).tolist()


def skyline_deg(scenario: Scenario, place: Points, bearing_deg: Floats) -> Floats:
    """The elevation at which the ground meets the sky, on these true bearings."""
    site, at = scenario.site, as_points(place)
    if not site.terrain:
        return np.zeros(len(bearing_deg))
    on_map = np.radians(bearing_deg + (site.orientation.north_deg if site.orientation else 0))
    ends = at + FARTHEST_M * np.column_stack([np.sin(on_map), np.cos(on_map)])
    eye = np.append(at, site.ground_m(at) + EYE_HEIGHT_M)
    return np.degrees(np.arctan(_ground_slopes(site.terrain, eye, ends)))


def name_in_view(scenario: Scenario, layout: Points, index: int) -> str:
    """What to call the turbine at this place in a `View`."""
    ours = len(layout)
    return f"Turbine {index + 1}" if index < ours else scenario.site.other_name(index - ours)


def warm_up() -> None:
    """Load the kernel, or compile it."""
    level = Terrain.from_dict({"x_m": [0], "y_m": [0], "height_m": [[0]]})
    _ground_slopes(level, np.ones(3), np.zeros((1, 2)))


def _in_view(terrain: Terrain | None, rotors: Rotors, places: Floats) -> Flags:
    """By place (rows) and turbine (columns)."""
    apart_m, tip_m = distances_m(places, rotors.points), rotors.hub_m + rotors.radius_m
    if not terrain:
        horizon_m = np.sqrt(2 * _EARTH_RADIUS_M) * (np.sqrt(EYE_HEIGHT_M) + np.sqrt(tip_m))
        return apart_m <= np.minimum(horizon_m, FARTHEST_M)
    seen = apart_m <= FARTHEST_M
    for place, eye in enumerate(
        np.column_stack([places, terrain.height_at(places) + EYE_HEIGHT_M])
    ):
        near = np.flatnonzero(seen[place])
        tips = _slope((rotors.ground_m + tip_m)[near] - eye[2], apart_m[place, near])
        seen[place, near] = tips > _ground_slopes(terrain, eye, rotors.points[near])
    return seen


def _slope(above_eye_m: Floats, distance_m: Floats) -> Floats:
    return above_eye_m / np.maximum(distance_m, 1e-9) - distance_m / (2 * _EARTH_RADIUS_M)


def _ground_slopes(terrain: Terrain, eye: Floats, targets: Floats) -> Floats:
    # Imported here so that input is checked, and refused, before numba takes its time to load.
    from core.physics.skyline import ground_slopes

    slopes, (x_m, y_m) = np.empty(len(targets)), terrain.axes_m
    targets = np.array(targets, order="C")
    ground_slopes(x_m, y_m, terrain.rows_m, eye, targets, _EARTH_RADIUS_M, slopes)
    return slopes
