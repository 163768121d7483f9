"""What does a layout mean for the homes around it? Their noise, and their nearest turbine."""

import numpy as np

from core import wording
from core.arrays import Floats, as_points, distances_m
from core.physics.rules import ALLOWANCE_M
from core.referee import Evaluation
from core.scenario import Scenario

ABOUT_NOISE = (
    "dB(A) is loudness as the ear hears it: 40 is like a quiet library, and 10 more sounds about "
    "twice as loud. Noise is a screening estimate by ISO 9613-2: flat ground, every turbine at its "
    "loudest, and every home downwind. It is no substitute for an acoustic survey."
)


def loudest_db(evaluation: Evaluation) -> float | None:
    """The level at the loudest home; None without homes, or without a sound power."""
    return max((level for level in evaluation.noise_db if level is not None), default=None)


def nearest_m(scenario: Scenario, evaluation: Evaluation) -> Floats:
    """The distance from each home to its nearest turbine."""
    apart_m = distances_m(scenario.site.home_points, as_points(evaluation.layout))
    return apart_m.min(axis=1, initial=np.inf)


def homes_sentence(scenario: Scenario, evaluation: Evaluation) -> str:
    """The loudest home and the nearest, against the rules. There must be homes and turbines."""
    site, gaps_m = scenario.site, nearest_m(scenario, evaluation)
    near = f"{wording.length(gaps_m.min())} from {site.home_name(int(gaps_m.argmin()))}"
    if any(breach.rule == "setback" for breach in evaluation.breaches):
        near += f", inside the setback of {wording.length(site.setback_m)}"
    level_db = loudest_db(evaluation)
    if level_db is None:
        return f"The nearest turbine is {near}."
    loud = f"{site.home_name(evaluation.noise_db.index(level_db))} hears the most"
    loud += f", {wording.decibels(level_db)}"
    if site.noise_limit_db:
        over = any(breach.rule == "noise" for breach in evaluation.breaches)
        limit = wording.decibels(site.noise_limit_db)
        loud += f", {'over' if over else 'within'} the limit of {limit}"
    return f"{loud}. The nearest turbine is {near}."


def homes_table(scenario: Scenario, evaluation: Evaluation) -> list[dict[str, str]]:
    """A row of text for each home: loudest first, or else nearest first."""
    gaps_m = nearest_m(scenario, evaluation)
    loud = {breach.home for breach in evaluation.breaches if breach.rule == "noise"}
    order = sorted(range(len(gaps_m)), key=lambda h: (-(evaluation.noise_db[h] or 0), gaps_m[h]))
    rows = []
    for home in order:
        broken = ["Too loud"] * (home in loud)
        broken += ["Too near"] * bool(gaps_m[home] < scenario.site.setback_m - ALLOWANCE_M)
        rows.append(
            {
                "Home": scenario.site.home_name(home),
                "Noise, dB(A)": wording.number(evaluation.noise_db[home], 1),
                "Nearest turbine": wording.length(gaps_m[home]),
                "Rules": "; ".join(broken) or "Met",
            }
        )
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
