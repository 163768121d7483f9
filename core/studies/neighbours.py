"""What does a layout mean for the homes around it? Their noise, flicker and nearest turbine."""

import numpy as np

from core import wording
from core.arrays import Floats, as_points, distances_m
from core.physics.noise import assumed_sound_power_db
from core.referee import Evaluation
from core.scenario import Scenario, Site
from core.scenario.site import HomeRule
from core.studies.at_home import AtHome

ABOUT_NOISE = (
    "dB(A) is loudness as the ear hears it: 40 is like a quiet library, and 10 more sounds about "
    "twice as loud. Noise is a screening estimate by ISO 9613-2: flat ground, every turbine at its "
    "loudest, and every home downwind. It is no substitute for an acoustic survey."
)
ABOUT_FLICKER = (
    "Flicker is a turning rotor's shadow passing over a window. The figures are the planners' "
    "worst case: the sun always shines, every rotor always turns and faces it, and no tree or "
    "building is in the way. Real weather gives about a quarter."
)

_BROKEN = {"noise": "Too loud", "setback": "Too near", "flicker": "Too much flicker"}


def cautions(scenario: Scenario) -> str:
    """How noise and flicker are worked out, for those of the two that the scenario can tell."""
    said = [ABOUT_NOISE] * (scenario.turbine.sound_power_db is not None)
    said += [ABOUT_FLICKER] * bool(scenario.site.orientation)
    if others := len(scenario.site.other_turbines):
        said.append(f"The figures include {wording.count(others, 'other turbine')}.")
    return " ".join(said + assumed_sound(scenario))


def assumed_sound(scenario: Scenario) -> list[str]:
    """A sentence if the noise at homes rests on a guess at other turbines' sound power."""
    site = scenario.site
    unknown = [x.turbine for x in site.other_turbines if x.turbine.sound_power_db is None]
    if not (unknown and site.homes and scenario.turbine.sound_power_db is not None):
        return []
    levels_db = sorted(map(assumed_sound_power_db, unknown))
    span = f"{levels_db[0]:g} to " * (levels_db[0] < levels_db[-1]) + f"{levels_db[-1]:g} dB(A)"
    return [
        f"No sound power is given for {wording.count(len(unknown), 'other turbine')}, so "
        f"{span} is assumed from the rotor's size: add sound_power_db if you know it."
    ]


def loudest_db(evaluation: Evaluation) -> float | None:
    """The level at the loudest home; None without homes, or without a sound power."""
    return max((level for level in evaluation.noise_db if level is not None), default=None)


def worst_flicker_hours(evaluation: Evaluation) -> float | None:
    """The most flicker at any home; None without homes, or without a latitude."""
    return max((hours for hours in evaluation.flicker_hours if hours is not None), default=None)


def with_own(site: Site, rule: HomeRule) -> list[int]:
    """The homes that have their own value of this rule."""
    return [index for index, home in enumerate(site.homes) if getattr(home, rule) is not None]


def nearest_m(scenario: Scenario, evaluation: Evaluation) -> Floats:
    """The distance from each home to its nearest turbine."""
    apart_m = distances_m(scenario.site.home_points, as_points(evaluation.layout))
    return apart_m.min(axis=1, initial=np.inf)


def most_affected(scenario: Scenario, evaluation: Evaluation) -> list[AtHome]:
    """Every home: those with a broken limit first, then the loudest, or else the nearest."""
    homes = (AtHome(scenario, evaluation, home) for home in range(len(scenario.site.homes)))
    return sorted(homes, key=lambda at: (not at.broken, -(at.noise_db or 0), at.nearest_m))


def homes_sentence(scenario: Scenario, evaluation: Evaluation) -> str:
    """The loudest home, the nearest and the most shaded, each against its own limit. There must be
    homes and turbines."""
    homes, said = most_affected(scenario, evaluation), []
    loud = max(homes, key=lambda at: at.noise_db or 0)
    near = min(homes, key=lambda at: at.nearest_m)
    shaded = max(homes, key=lambda at: at.flicker_hours or 0)
    if loud.noise_db is not None:
        said.append(f"{loud.name} hears the most, {wording.decibels(loud.noise_db)}")
        if (limit_db := loud.limit("noise_limit_db")) is not None:
            said[-1] += f", {_side(loud, 'noise')} the limit of {wording.decibels(limit_db)}"
    said.append(f"The nearest turbine is {wording.length(near.nearest_m)} from {near.name}")
    if "setback" in near.broken:
        said[-1] += f", inside the setback of {wording.length(near.limit('setback_m') or 0)}"
    if shaded.flicker_hours:
        hours = wording.hours(shaded.flicker_hours)
        said.append(f"{shaded.name} gets the most flicker, {hours} a year at worst")
        if (limit_hours := shaded.limit("flicker_limit_hours")) is not None:
            said[-1] += f", {_side(shaded, 'flicker')} the limit of {wording.hours(limit_hours)}"
    # The home with the most may have a looser limit than one with less.
    told = {"noise": loud, "setback": near, "flicker": shaded}
    if any(rule not in told[rule].broken for at in homes for rule in at.broken):
        broken = wording.count(sum(bool(at.broken) for at in homes), "home")
        said.append(f"A limit is broken at {broken}")
    if already := sum(bool(at.broken_already) for at in homes):
        said.append(f"Other turbines alone break a limit at {wording.count(already, 'home')}")
    return ". ".join(said) + "."


def homes_table(scenario: Scenario, evaluation: Evaluation) -> list[dict[str, str]]:
    """A row of text for each home, the most affected first. Its own limits are in brackets."""
    rows = []
    for at in most_affected(scenario, evaluation):
        home = scenario.site.homes[at.home]
        row = {
            "Home": at.name,
            "Noise, dB(A)": wording.number(at.noise_db, 1) + _own(home.noise_limit_db),
            "Nearest turbine": wording.length(at.nearest_m) + _own(home.setback_m, " m"),
        }
        if at.flicker_hours is not None:
            hours = wording.number(at.flicker_hours, 1)
            row["Flicker (hours a year)"] = hours + _own(home.flicker_limit_hours)
            row["Worst day (minutes)"] = str(evaluation.flicker_worst_day_minutes[at.home])
        row["Turbines in view"] = str(evaluation.turbines_in_view[at.home])
        broken = (
            words + " from other turbines alone" * (rule in at.broken_already)
            for rule, words in _BROKEN.items()
            if rule in at.broken
        )
        rows.append(row | {"Rules": "; ".join(broken) or "Met"})
    return rows


def with_example_homes(scenario: Scenario) -> Scenario:
    """The scenario with an invented home a little way beyond each side of the site."""
    west, south, east, north = scenario.site.boundary.bounds
    x_m, y_m, gap_m = (west + east) / 2, (south + north) / 2, 5 * scenario.turbine.diameter_m + 100
    places = {
        "north": (x_m, north + gap_m),
        "east": (east + gap_m, y_m),
        "south": (x_m, south - gap_m),
        "west": (west - gap_m, y_m),
    }
    homes = [
        {"name": f"Example {side}", "x_m": round(x), "y_m": round(y)}
        for side, (x, y) in places.items()
    ]
    return scenario.with_site(homes=[*scenario.site.homes, *homes])


def _side(at: AtHome, rule: str) -> str:
    return "over" if rule in at.broken else "within"


def _own(limit: float | None, unit: str = "") -> str:
    return "" if limit is None else f" (own limit {limit:,g}{unit})"
