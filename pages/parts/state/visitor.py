"""One visitor's work. It outlasts a reload, so keep uploads' bytes in `st.session_state`."""

import secrets
from collections.abc import Container
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from core.jobs.ticket import Ticket
from core.referee import Evaluation
from core.scenario import Scenario, Turbine, Wind, catalogue
from core.scenario.turbine_choice import is_same_type
from core.scenario.wind_choice import for_site
from core.solving.named_layout import NamedLayout, unused_name
from core.solving.result import Result

T = TypeVar("T")

OPENING_SCENARIO = "harrow-down"
MOST_OWN = 8  # Of scenarios, of winds, and of turbines.
MOST_KEPT = 24

_NAME_LENGTH = 60


@dataclass(frozen=True)
class Batch:
    """Solves that were started together."""

    scenario: Scenario  # The visitor's at the time.
    tickets: tuple[Ticket, ...]
    context: Any = None  # Whatever the page needs to make sense of the results.
    stored: tuple[Result, ...] = ()  # From a link or a study file, in place of tickets.

    @property
    def finished(self) -> bool:
        # A list, so that every ticket is looked at and none counts as abandoned.
        return all([ticket.finished for ticket in self.tickets])  # noqa: C419

    def results(self) -> list[Result]:
        found = [*self.stored, *(result for ticket in self.tickets for result in ticket.results())]
        own = self.scenario
        return [
            replace(result, scenario=own)
            if result.scenario is not own and result.scenario.fingerprint == own.fingerprint
            else result
            for result in found
        ]

    def stop(self) -> None:
        # Last first, or a waiting solve would start as the one before it ends.
        for ticket in reversed(self.tickets):
            ticket.stop()


@dataclass
class SiteEntry:
    """An entry in the sidebar's list of sites."""

    original: Scenario
    current: Scenario


def built_in_scenarios() -> dict[str, Scenario]:
    """By title: the opening scenario, the paper's, and then the rest."""
    names = dict.fromkeys([OPENING_SCENARIO, "paper", *catalogue.names("scenario")])
    return {scenario.name: scenario for scenario in map(catalogue.scenario, names)}


def built_in_winds() -> dict[str, Wind]:
    winds = {name: catalogue.wind(name) for name in catalogue.names("wind")}
    return {wind.name or name: wind for name, wind in winds.items()}


def built_in_turbines() -> dict[str, Turbine]:
    """By title, from the smallest rotor to the largest."""
    turbines = [catalogue.turbine(name) for name in catalogue.names("turbine")]
    turbines += [scenario.turbine for scenario in built_in_scenarios().values()]
    by_title: dict[str, Turbine] = {}
    for turbine in sorted(turbines, key=lambda turbine: turbine.diameter_m):
        by_title.setdefault(turbine.name, turbine)
    return by_title


def _built_in_sites() -> dict[str, SiteEntry]:
    return {title: SiteEntry(given, given) for title, given in built_in_scenarios().items()}


@dataclass(eq=False)
class Visitor:
    """One person's sites, winds, kept layouts, solves, studies and settings."""

    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    sites: dict[str, SiteEntry] = field(default_factory=_built_in_sites)
    site: str = field(default_factory=lambda: catalogue.scenario(OPENING_SCENARIO).name)
    winds: dict[str, Wind] = field(default_factory=built_in_winds)
    turbines: dict[str, Turbine] = field(default_factory=built_in_turbines)
    kept: dict[str, NamedLayout] = field(default_factory=dict)
    chosen: str | None = None  # The name of the current layout: see `layouts.current`.
    batches: dict[str, Batch] = field(default_factory=dict)
    improving: Ticket | None = None  # The search that follows the quick layout, and its result.
    improved: Result | None = None
    _studies: dict[str, tuple[Scenario, Any]] = field(default_factory=dict)
    notes: dict[str, Any] = field(default_factory=dict)  # Small things that a page remembers.

    @property
    def scenario(self) -> Scenario:
        return self.sites[self.site].current

    def change(self, scenario: Scenario) -> None:
        """Edit the current scenario. The sidebar shows the edit from the next run of the script
        on, so call this, and `open`, from a callback or just before `st.rerun`."""
        self.sites[self.site].current = scenario

    def open(self, scenario: Scenario) -> None:
        """Go to an uploaded or linked scenario. It joins the list of sites, and replaces none."""
        same = (title for title, entry in self.sites.items() if entry.current == scenario)
        self.site = next(same, None) or _add(
            self.sites, scenario.name, SiteEntry(scenario, scenario), built_in_scenarios()
        )

    def wind_title(self) -> str:
        """The current wind's entry in the list of winds, which it joins if it is new."""
        wind, hub_m = self.scenario.wind, self.scenario.turbine.hub_height_m
        if hub_m != self._own_hub_m:
            wind = wind.with_height(hub_m)
        site, listed = self.scenario.site, ((title, self._at_hub(title)) for title in self.winds)
        same = (title for title, its in listed if wind == its or wind == for_site(its, site))
        return next(same, None) or _add(
            self.winds, wind.name or "Your own wind", wind, built_in_winds()
        )

    def listed_wind(self, title: str, hub_height_m: float | None = None) -> Wind:
        """A wind of the list, for the current site, and for its hub or for this one."""
        return for_site(self._at_hub(title, hub_height_m), self.scenario.site)

    def _at_hub(self, title: str, hub_height_m: float | None = None) -> Wind:
        """A wind with no height is for the site's own hub, whether it is chosen before or after
        a change of height."""
        wind, hub_m = self.winds[title], hub_height_m or self.scenario.turbine.hub_height_m
        return wind if hub_m == self._own_hub_m else wind.with_height(self._own_hub_m)

    @property
    def _own_hub_m(self) -> float:
        return self.sites[self.site].original.turbine.hub_height_m

    def turbine_title(self) -> str:
        """The current turbine's entry in the list of types, which it joins if it is new."""
        turbine, costs = self.scenario.turbine, self.scenario.costs
        same = (title for title, known in self.turbines.items() if is_same_type(known, turbine))
        return next(same, None) or _add(
            self.turbines,
            turbine.name or "Your own turbine",
            turbine.changed(hub_height_m=costs.tower_reference_m or turbine.hub_height_m),
            built_in_turbines(),
        )

    def is_current(self, scenario: Scenario) -> bool:
        """Whether what was worked out for that scenario holds for the current one."""
        return scenario.fingerprint == self.scenario.fingerprint

    def keep(
        self,
        name: str,
        evaluation: Evaluation,
        result: Result | None = None,
        scenario: Scenario | None = None,
    ) -> str:
        """Keep a layout of `scenario`, the result's or the current one, and make it the current
        layout. Returns its name, which gains a number if another layout has it."""
        scenario = scenario or (result.scenario if result else self.scenario)
        name = _tidied(name)
        if self.kept.get(name) != NamedLayout(name, scenario, evaluation, result):
            name = unused_name(name, self.kept)
        self.kept[name] = NamedLayout(name, scenario, evaluation, result)
        if len(self.kept) > MOST_KEPT:
            del self.kept[next(iter(self.kept))]
        self.chosen = name
        return name

    def put_batch(self, key: str, batch: Batch) -> Batch:
        """Holds the batch under this key, and stops the one that it replaces."""
        if earlier := self.batches.get(key):
            earlier.stop()
        self.batches[key] = batch
        return batch

    def batch(self, key: str) -> Batch | None:
        """The batch under this key. If it is of this scenario, it has today's costs."""
        batch = self.batches.get(key)
        if batch and batch.scenario is not self.scenario and self.is_current(batch.scenario):
            batch = replace(batch, scenario=self.scenario)
        return batch

    def finished_results(self, key: str) -> tuple[Result, ...]:
        """The results of the batch under this key, if it has ended and is of this scenario."""
        batch = self.batch(key)
        if batch and batch.finished and self.is_current(batch.scenario):
            return tuple(batch.results())
        return ()

    def remember_study(self, key: str, study: Any) -> None:
        """Holds a finished study for sharing, in place of the last one under this key."""
        self._studies[key] = self.scenario, study

    def studies(self) -> dict[str, Any]:
        """The finished studies of the current scenario, by key."""
        return {key: study for key, (of, study) in self._studies.items() if self.is_current(of)}

    def value_count(self) -> int:
        """Roughly how many points and wind states are held. Edited copies share their site."""
        held = [entry.current for entry in list(self.sites.values())]
        held += [entry.scenario for entry in list(self.kept.values())]
        held += [batch.scenario for batch in list(self.batches.values())]
        noted = sum(getattr(note, "value_count", 0) for note in list(self.notes.values()))
        return noted + sum({id(scenario.site): scenario.value_count for scenario in held}.values())


def _add(entries: dict[str, T], name: str, entry: T, built_in: Container[str]) -> str:
    """Adds an entry of the visitor's own, and drops their oldest when there are too many."""
    title = unused_name(_tidied(name), entries)
    entries[title] = entry
    own = [known for known in entries if known not in built_in]
    if len(own) > MOST_OWN:
        del entries[own[0]]
    return title


def _tidied(name: str) -> str:
    return " ".join(name.split())[:_NAME_LENGTH].strip() or "Unnamed"
