"""Where each rotor is and how large, ours and the other turbines' alike: for shadows and views."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Points, as_points
from core.scenario import Scenario


class Rotors(NamedTuple):
    """One entry for each turbine."""

    points: Floats
    ground_m: Floats
    hub_m: Floats  # Above its own ground.
    radius_m: Floats


def all_rotors(scenario: Scenario, layout: Points) -> Rotors:
    """Those of the layout, and then the site's other turbines."""
    site, ours = scenario.site, as_points(layout)
    points = np.vstack([ours, site.other_points])
    hub_m = np.full(len(points), float(scenario.turbine.hub_height_m))
    radius_m = np.full(len(points), scenario.turbine.diameter_m / 2)
    for turbine, _, indices in site.other_groups:
        hub_m[len(ours) + indices] = turbine.hub_height_m
        radius_m[len(ours) + indices] = turbine.diameter_m / 2
    return Rotors(points, site.ground_m(points), hub_m, radius_m)
