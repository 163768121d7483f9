"""Shadow flicker in the planners' worst case: the sun always shines, and every rotor always turns
and faces it. Each function needs the site to have a latitude."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, Points, as_points
from core.physics.sun import DAYS, sun_path
from core.scenario import Scenario

WINDOW_HEIGHT_M = 2.0
REACH_DIAMETERS = 11
# Real weather gives about this share of the worst case.
REAL_SHARE = 0.25
# For maps and searches, one minute in this many. It shares no factor with a day's, so the minutes
# that are tried differ from day to day.
ROUGHLY = 7


class Flicker(NamedTuple):
    """The shadow flicker at each of some places."""

    hours: Floats  # In a year.
    worst_day_minutes: Ints


def reach_m(scenario: Scenario) -> float:
    """Beyond this distance a blade covers too little of the sun to flicker."""
    return scenario.site.flicker_reach_m or REACH_DIAMETERS * scenario.turbine.diameter_m


def flicker_at(scenario: Scenario, layout: Points, places: Points, every: int = 1) -> Flicker:
    """The flicker at these places. With `every` as `ROUGHLY`, it is a quicker estimate."""
    totals, _ = _count(scenario, layout, places, every)
    return Flicker(every * totals[:, 0] / 60, every * totals[:, 1])


def shaded_minutes(scenario: Scenario, layout: Points, place: Points) -> Ints:
    """The minutes of the year in which one place is shaded, in order, in local mean time."""
    totals, minutes = _count(scenario, layout, place, 1)
    return np.sort(minutes[: totals[0, 0]])


def standstill_hours(scenario: Scenario, layout: Points, limits_hours: Floats) -> Floats:
    """How long each turbine stands still in a year, if none may shade a home once that home has
    had its limit. There is one limit for each home."""
    towers, homes = as_points(layout), scenario.site.home_points
    stopped: list[list[Ints]] = [[np.empty(0, np.int32)] for _ in towers]
    for home in np.flatnonzero(flicker_at(scenario, towers, homes).hours > limits_hours):
        first = shaded_minutes(scenario, towers, homes[home])[int(60 * limits_hours[home])]
        for near in np.flatnonzero(np.hypot(*(towers - homes[home]).T) <= reach_m(scenario)):
            minutes = shaded_minutes(scenario, towers[near], homes[home])
            stopped[near].append(minutes[minutes >= first])
    return np.array([len(np.unique(np.concatenate(minutes))) / 60 for minutes in stopped])


def _count(scenario: Scenario, layout: Points, places: Points, every: int) -> tuple[Ints, Ints]:
    # Imported here so that input is checked, and refused, before numba takes its time to load.
    from core.physics.shadows import count_shade

    turbine, orientation = scenario.turbine, scenario.site.orientation
    assert orientation is not None
    sun, windows = sun_path(orientation, every), np.array(as_points(places), order="C")
    totals, minutes = np.zeros((len(windows), 2), np.int64), np.empty(len(sun.minute), np.int32)
    count_shade(
        sun,
        windows,
        np.array(as_points(layout), order="C"),
        float(turbine.hub_height_m - WINDOW_HEIGHT_M),
        turbine.diameter_m / 2,
        float(reach_m(scenario)),
        np.full(len(sun.minute), -1, np.int32),
        minutes,
        np.zeros(DAYS, np.int64),
        totals,
    )
    return totals, minutes
