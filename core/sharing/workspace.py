"""The workspace: what a link, a study file, a report or an export is made from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from core.arrays import Layout
from core.referee import evaluate
from core.scenario import Scenario
from core.solving.named_layout import TO_BEAT, NamedLayout, unused_name
from core.solving.result import Result
from core.studies import Study


@dataclass(frozen=True)
class Workspace:
    """One scenario, with the results, kept layouts and studies that belong to it."""

    scenario: Scenario
    results: tuple[Result, ...] = ()  # One solve, or the solves of one comparison.
    kept: tuple[NamedLayout, ...] = ()
    studies: tuple[Study[Any], ...] = ()
    chosen: Layout = ()  # The positions of the layout to show first.
    notes: tuple[str, ...] = ()  # What a person should know about how it was read back.

    @cached_property
    def layouts(self) -> tuple[NamedLayout, ...]:
        """The models' layouts, the kept ones and the scenario's own, under distinct names."""
        scenario = self.scenario
        found = [*filter(None, map(NamedLayout.found_in, self.results)), *self.kept]
        if scenario.layout:
            found.append(NamedLayout(TO_BEAT, scenario, evaluate(scenario, scenario.layout)))
        named: dict[str, NamedLayout] = {}
        for entry in found:
            name = unused_name(entry.name, named)
            named[name] = replace(entry, name=name)
        return tuple(named.values())

    @property
    def lead(self) -> NamedLayout | None:
        """The chosen layout. Failing that, the one with the most energy among those that keep the
        rules and have the number of turbines asked for."""

        def merit(entry: NamedLayout) -> tuple[bool, bool, float]:
            found = entry.evaluation
            fair = not found.breaches and len(found.layout) == self.scenario.turbines
            return found.layout == self.chosen, fair, found.power_kw

        return max(self.layouts, key=merit, default=None)

    def only(self, layouts: list[NamedLayout]) -> "Workspace":
        """The scenario with just these of its `layouts`, and no studies."""
        wanted = {id(entry.result) for entry in layouts} & set(map(id, self.results))
        # A comparison's verdict also names the models that found nothing.
        results = [r for r in self.results if id(r) in wanted or (wanted and not r.evaluation)]
        kept = [k for k in self.kept if any(entry.evaluation is k.evaluation for entry in layouts)]
        return Workspace(self.scenario, tuple(results), tuple(kept), chosen=self.chosen)
