"""Shadow flicker in the planners' worst case: the sun always shines, and every rotor always turns
and faces it. Each function needs the site to have a latitude."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, Points, as_points
from core.physics.rotors import all_rotors
from core.physics.sun import DAYS, sun_path
from core.scenario import Scenario, catalogue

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
    """Beyond this distance one of our blades covers too little of the sun to flicker."""
    return scenario.site.flicker_reach_m or REACH_DIAMETERS * scenario.turbine.diameter_m


def flicker_at(scenario: Scenario, layout: Points, places: Points, every: int = 1) -> Flicker:
    """The flicker at these places, from the layout and the other turbines together. With `every`
    as `ROUGHLY`, it is a quicker estimate."""
    totals, _ = _count(scenario, _towers(scenario, layout), _windows(scenario, places), every)
    return Flicker(every * totals[:, 0] / 60, every * totals[:, 1])


def lone_hours(scenario: Scenario, offsets_m: Floats, every: int = 1) -> Floats:
    """The flicker from one of our turbines alone, whose foot is each of these rows of metres east,
    north and up from a home's."""
    turbine = scenario.turbine
    tower = np.array([[0, 0, turbine.hub_height_m, turbine.diameter_m / 2, reach_m(scenario)]])
    totals, _ = _count(scenario, tower, np.array([0, 0, WINDOW_HEIGHT_M]) - offsets_m, every)
    return every * totals[:, 0] / 60


def shaded_minutes(scenario: Scenario, layout: Points, place: Points) -> Ints:
    """The minutes of the year in which one place is shaded, in order, in local mean time."""
    return _minutes(scenario, _towers(scenario, layout), place)


def standstill_hours(scenario: Scenario, layout: Points, limits_hours: Floats) -> Floats:
    """How long each of our turbines stands still in a year, if none may shade a home once that home
    has had its limit, of which the other turbines have first call. Each home has one limit."""
    towers, homes, ours = _towers(scenario, layout), scenario.site.home_points, len(layout)
    stopped: list[list[Ints]] = [[np.empty(0, np.int32)] for _ in range(ours)]
    for home in np.flatnonzero(flicker_at(scenario, layout, homes).hours > limits_hours):
        theirs = _minutes(scenario, towers[ours:], homes[home])
        added = np.setdiff1d(_minutes(scenario, towers[:ours], homes[home]), theirs)
        too_many = added[max(int(60 * limits_hours[home]) - len(theirs), 0) :]
        apart_m = np.hypot(*(towers[:ours, :2] - homes[home]).T)
        for near in np.flatnonzero(apart_m <= reach_m(scenario)):
            minutes = _minutes(scenario, towers[[near]], homes[home])
            stopped[near].append(np.intersect1d(minutes, too_many, assume_unique=True))
    return np.array([len(np.unique(np.concatenate(minutes))) / 60 for minutes in stopped])


def warm_up() -> None:
    """Load the kernel, or compile it, before anybody's clock starts."""
    flicker_at(catalogue.scenario("paper").with_site(latitude_deg=0), [(0, 0)], [(0, 0)], 10_000)


def _towers(scenario: Scenario, layout: Points) -> Floats:
    """The layout's and then the other turbines, as the kernel takes them."""
    points, ground_m, hub_m, radius_m = all_rotors(scenario, layout)
    given_m = scenario.site.flicker_reach_m
    reaches_m = np.full(len(points), given_m) if given_m else 2 * REACH_DIAMETERS * radius_m
    return np.column_stack([points, ground_m + hub_m, radius_m, reaches_m])


def _windows(scenario: Scenario, places: Points) -> Floats:
    points = as_points(places)
    return np.column_stack([points, scenario.site.ground_m(points) + WINDOW_HEIGHT_M])


def _minutes(scenario: Scenario, towers: Floats, place: Points) -> Ints:
    totals, minutes = _count(scenario, towers, _windows(scenario, place), 1)
    return np.sort(minutes[: totals[0, 0]])


def _count(scenario: Scenario, towers: Floats, windows: Floats, every: int) -> tuple[Ints, Ints]:
    # Imported here so that input is checked, and refused, before numba takes its time to load.
    from core.physics.shadows import count_shade

    orientation = scenario.site.orientation
    assert orientation is not None
    sun = sun_path(orientation, every)
    totals, minutes = np.zeros((len(windows), 2), np.int64), np.empty(len(sun.minute), np.int32)
    count_shade(
        sun,
        np.array(windows, np.float64, order="C"),
        np.array(towers, np.float64, order="C"),
        np.full(len(sun.minute), -1, np.int32),
        minutes,
        np.zeros(DAYS, np.int64),
        totals,
    )
    return totals, minutes
