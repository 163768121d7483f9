"""How turbines look from a home, over level ground that curves with the earth. Trees and buildings
are not known."""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Points, as_points, distances_m
from core.scenario import Scenario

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


def view_from(scenario: Scenario, layout: Points, place: Points) -> View:
    """Where each turbine stands in the view from this place, and how large it looks."""
    turbine, orientation = scenario.turbine, scenario.site.orientation
    east_m, north_m = (as_points(layout) - as_points(place)).T
    distance_m, radius_m = np.hypot(east_m, north_m), turbine.diameter_m / 2
    on_map_deg = np.degrees(np.arctan2(east_m, north_m))

    def elevation_deg(height_m: float) -> Floats:
        drop_m = distance_m**2 / (2 * _EARTH_RADIUS_M)
        return np.degrees(np.arctan2(height_m - EYE_HEIGHT_M - drop_m, distance_m))

    slant_m = np.hypot(distance_m, turbine.hub_height_m - EYE_HEIGHT_M)
    return View(
        distance_m,
        (on_map_deg - (orientation.north_deg if orientation else 0)) % 360,
        elevation_deg(0),
        elevation_deg(turbine.hub_height_m),
        elevation_deg(turbine.hub_height_m + radius_m),
        2 * np.degrees(np.arctan2(radius_m, slant_m)),
        distance_m <= _sight_m(scenario),
    )


def turbines_in_view(scenario: Scenario, layout: Floats) -> list[int]:
    """For each home, how many blade tips stand above the horizon and near enough to count."""
    near = distances_m(scenario.site.home_points, layout) <= _sight_m(scenario)
    return near.sum(axis=1).tolist()


def _sight_m(scenario: Scenario) -> float:
    tip_m = scenario.turbine.hub_height_m + scenario.turbine.diameter_m / 2
    horizons_m = np.sqrt(2 * _EARTH_RADIUS_M * np.array([EYE_HEIGHT_M, tip_m]))
    return min(FARTHEST_M, float(horizons_m.sum()))
