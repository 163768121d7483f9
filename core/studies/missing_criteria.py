"""What does a scenario lack to weigh noise, flicker and cables? Examples that fill each gap."""

from collections.abc import Callable
from typing import NamedTuple

from core import wording
from core.scenario import Scenario
from core.studies.neighbours import with_example_homes

_EXAMPLE_SOUND_DB, _EXAMPLE_LATITUDE_DEG = 104, 52


class Addition(NamedTuple):
    """Something that a scenario lacks, and an invented example of it."""

    what: str
    weighs: str
    example: str
    add: Callable[[Scenario], Scenario]


def additions(scenario: Scenario) -> list[Addition]:
    """All that must be added for every criterion to count."""
    site, sound = scenario.site, f"a sound power of {wording.decibels(_EXAMPLE_SOUND_DB)}"
    latitude = f"a latitude of {_EXAMPLE_LATITUDE_DEG}° north"
    lacking = {
        Addition("homes", "noise and flicker", "four homes", with_example_homes): not site.homes,
        Addition("the turbine's sound power", "noise", sound, _with_sound): (
            scenario.turbine.sound_power_db is None
        ),
        Addition("a latitude", "flicker", latitude, _with_latitude): not site.orientation,
        Addition("a substation", "cables", "a substation", _with_substation): not site.substation,
    }
    return [addition for addition, is_lacking in lacking.items() if is_lacking]


def with_examples(scenario: Scenario) -> Scenario:
    """The scenario with an example of everything that it lacks."""
    for addition in additions(scenario):
        scenario = addition.add(scenario)
    return scenario


def what_to_add(scenario: Scenario) -> str:
    """A sentence; empty if nothing is lacking."""
    # Without homes, what they would need in turn goes unsaid.
    lacking = [a for a in additions(scenario) if scenario.site.homes or a.add not in _FOR_HOMES]
    wanted = [f"{addition.what} to weigh {addition.weighs}" for addition in lacking]
    return f"Add {wording.listed(wanted)}." if wanted else ""


def _with_sound(scenario: Scenario) -> Scenario:
    return scenario.changed(turbine=scenario.turbine.changed(sound_power_db=_EXAMPLE_SOUND_DB))


def _with_latitude(scenario: Scenario) -> Scenario:
    return scenario.with_site(latitude_deg=_EXAMPLE_LATITUDE_DEG)


def _with_substation(scenario: Scenario) -> Scenario:
    west, south, _, _ = scenario.site.boundary.bounds
    return scenario.with_site(substation=(round(west), round(south)))


_FOR_HOMES = (_with_sound, _with_latitude)
