"""What must be said wherever a scenario's figures are shown: its gaps, and whom to credit."""

from core.scenario import catalogue
from core.scenario.provenance import CREDITS, FETCHED_WIND, Credit
from core.scenario.scenario import Scenario
from core.scenario.wind import Wind

REANALYSIS = (
    "The wind is from a reanalysis, a coarse weather model whose mean speed can be off by 1 to "
    "2 m/s at a site. The totals can be far out; the ranking of layouts suffers far less."
)


def caveats(scenario: Scenario) -> list[str]:
    """The sentences that belong beside every yield. One goes when its gap has been filled."""
    missing = scenario.provenance.missing if scenario.provenance else ()
    site, said = scenario.site, []
    if "wind" in missing and _is_built_in(scenario.wind):
        said.append(
            "This place's wind is missing: a built-in regime stands in for it, so the yields "
            "say nothing about this place."
        )
    if "map" in missing:
        but = ", but for any that are shown" * bool(site.homes or site.exclusions)
        said.append(
            "The map is missing: homes, roads, power lines, woods, water, protected land and "
            f"other turbines are not known{but}, so a layout may stand on them or beside them."
        )
    if "terrain" in missing and not site.terrain:
        said.append("The terrain is missing: the ground is taken as flat.")
    return said + [REANALYSIS] * _is_reanalysis(scenario.wind)


def credits(scenario: Scenario) -> list[Credit]:
    """One for each public source that the scenario was made from."""
    sources = scenario.provenance.sources if scenario.provenance else ()
    if _is_fetched(scenario.wind):
        sources = (*sources, "open-meteo")
    return [CREDITS[name] for name in dict.fromkeys(sources)]


def small_print(scenario: Scenario) -> list[str]:
    """For a file made of a scenario from public data: the caveats and the credits, as text."""
    if not (scenario.provenance or _is_fetched(scenario.wind)):
        return []
    return [*caveats(scenario), *(credit.in_full for credit in credits(scenario))]


def _is_reanalysis(wind: Wind) -> bool:
    if wind.origin:
        return wind.origin == "reanalysis"
    return any(_is_reanalysis(part.wind) for part in wind.blend)


def _is_fetched(wind: Wind) -> bool:
    return wind.name.startswith(FETCHED_WIND) or any(_is_fetched(p.wind) for p in wind.blend)


def _is_built_in(wind: Wind) -> bool:
    if wind.blend:
        return any(_is_built_in(part.wind) for part in wind.blend)
    # By its start, since a wind that is turned or scaled keeps that.
    return wind.name.startswith(tuple(catalogue.wind(n).name for n in catalogue.names("wind")))
