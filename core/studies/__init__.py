"""What-if studies, one file for each question that a visitor asks, and their base class."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, Self, TypeVar

from core.arrays import Layout
from core.jobs.queue import shared_queue
from core.jobs.request import Request
from core.problem.candidates import cell_size_m
from core.scenario import Scenario
from core.scenario.base import ValidatedData
from core.solving.result import Result

# Rows of text, by column heading, ready to show. A study's own attributes have the numbers.
TextTable = list[dict[str, str]]
Inputs = TypeVar("Inputs", bound=ValidatedData)

_MOST_COLUMNS = 6


@dataclass(frozen=True)
class Study(ABC, Generic[Inputs]):
    """A question about a scenario, and as much of its answer as is known. Immutable.

    `of` asks the question. `run` answers it and blocks; a page submits `request` to a queue
    instead, and hands the ticket's results to `with_results` as they come."""

    kind: ClassVar[str]
    title: ClassVar[str]
    # Whether a variant without room for all its turbines is judged by as many as fit.
    fewer_if_needed: ClassVar[bool] = False
    # Whether the search chooses how many turbines each variant gets.
    chooses_counts: ClassVar[bool] = False

    scenario: Scenario
    inputs: Inputs
    variants: tuple[Scenario, ...] = ()  # The scenarios that are searched.
    results: tuple[Result, ...] = ()  # One for each variant, once a search has begun.

    @classmethod
    @abstractmethod
    def of(cls, scenario: Scenario, inputs: Any) -> Self:
        """The study before any search. `inputs` is plain data; bad ones raise InputError."""

    @property
    @abstractmethod
    def sentence(self) -> str:
        """The answer, in one plain sentence."""

    @property
    @abstractmethod
    def notes(self) -> list[str]:
        """What else there is to say, most important first."""

    @property
    @abstractmethod
    def table(self) -> TextTable:
        """The figures behind the answer."""

    @property
    def narrow_tables(self) -> list[TextTable]:
        """The table in parts that fit a page, each with its first column."""
        table = self.table
        first, *rest = table[0] if table else [""]
        parts = [rest[at : at + _MOST_COLUMNS] for at in range(0, len(rest), _MOST_COLUMNS)]
        return [[{name: row[name] for name in (first, *part)} for row in table] for part in parts]

    @property
    def running(self) -> bool:
        return any(result.status == "running" for result in self.results)

    def request(self, seconds: float, seed: int = 0, start: Layout = ()) -> Request:
        """Every search may begin from `start`, fitted to its own variant."""
        return Request.series(
            self.variants, self.fewer_if_needed, seconds=seconds, seed=seed, start=start
        )

    def with_results(self, results: Sequence[Result]) -> Self:
        return replace(self, results=tuple(results))

    def run(self, seconds: float, seed: int = 0) -> Self:
        """Search for `seconds` in all."""
        return self.with_results(shared_queue().submit(self.request(seconds, seed)).wait())

    def _cut_short(self) -> list[str]:
        """A warning, if some differences may be the search's doing and not physics."""
        found = [result for result in self.results if result.layout]
        if any(result.status == "stopped" for result in found):
            return ["The search ended early, so these figures are rough."]
        if found[1:] and all(r.status == "time_limit" and r.found_by == "start" for r in found):
            return [
                "The search bettered none of its first layouts, so these figures may be rough: "
                "allow more time."
            ]
        return []


def on_grid_of(scenario: Scenario, pattern: Scenario) -> Scenario:
    """The scenario with the pattern's cell size, so that a study's variants share candidates."""
    return scenario.with_site(cell_size_m=cell_size_m(pattern))
