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
from core.studies.tradeoffs import TradeoffsStudy


@dataclass(frozen=True)
class Workspace:
    """One scenario, with the results, kept layouts and studies that belong to it."""

    scenario: Scenario
    results: tuple[Result, ...] = ()  # One solve, or the solves of one comparison.
    kept: tuple[NamedLayout, ...] = ()
    studies: tuple[Study[Any], ...] = ()
    chosen: Layout = ()  # The positions of the layout to show first.
    notes: tuple[str, ...] = ()  # What a person should know about how it was read back.
    others: tuple[NamedLayout, ...] = ()  # Kept for another turbine, height, count or rules.

    @property
    def tradeoffs(self) -> TradeoffsStudy | None:
        """The trade-offs study, if there is one with proposals."""
        found = (study for study in self.studies if isinstance(study, TradeoffsStudy))
        return next((study for study in found if study.proposals), None)

    @cached_property
    def proposals(self) -> tuple[NamedLayout, ...]:
        return tuple(
            NamedLayout(name, self.scenario, evaluate(self.scenario, point.layout))
            for name, point in (self.tradeoffs.proposals if self.tradeoffs else ())
        )

    @cached_property
    def layouts(self) -> tuple[NamedLayout, ...]:
        """The proposals, the models' layouts, the kept ones and the scenario's own, under distinct
        names. All are of this scenario."""
        scenario = self.scenario
        proposed = {entry.evaluation.layout: entry.name for entry in self.proposals}
        found = [*self.proposals, *filter(None, map(NamedLayout.found_in, self.results))]
        for kept in self.kept:  # A proposal that was kept may have gained a number.
            name = proposed.get(kept.evaluation.layout)
            if name is None or not kept.name.startswith(name):
                found.append(kept)
        if scenario.layout:
            found.append(NamedLayout(TO_BEAT, scenario, evaluate(scenario, scenario.layout)))
        return _named_apart(found)

    @cached_property
    def all_layouts(self) -> tuple[NamedLayout, ...]:
        """`layouts`, and then `others`, each of which has its own scenario."""
        return _named_apart([*self.layouts, *self.others])

    @property
    def lead(self) -> NamedLayout | None:
        """The chosen layout. Failing that the suggested proposal, or else the one with the most
        energy among those that keep the rules and have the number of turbines asked for."""
        wanted = self.chosen
        if self.tradeoffs and all(entry.evaluation.layout != wanted for entry in self.layouts):
            wanted = self.tradeoffs.suggested.point.layout

        def merit(entry: NamedLayout) -> tuple[bool, bool, float]:
            found = entry.evaluation
            fair = not found.breaches and len(found.layout) == self.scenario.turbines
            return found.layout == wanted, fair, found.power_kw

        return max(self.layouts, key=merit, default=None)

    def only(self, layouts: list[NamedLayout]) -> "Workspace":
        """The scenario with just these of `all_layouts`, and no study but that of the proposals.

        Proposals are described by one another, so unless all are wanted they go as kept ones."""

        def among(entries: tuple[NamedLayout, ...]) -> tuple[NamedLayout, ...]:
            return tuple(k for k in entries if any(e.evaluation is k.evaluation for e in layouts))

        wanted = {id(entry.result) for entry in layouts} & set(map(id, self.results))
        # A comparison's verdict also names the models that found nothing.
        results = [r for r in self.results if id(r) in wanted or (wanted and not r.evaluation)]
        kept, proposals = among(self.kept), among(self.proposals)
        part = replace(self, results=tuple(results), notes=(), others=among(self.others))
        if self.tradeoffs and len(proposals) == len(self.proposals):
            return replace(part, kept=kept, studies=(self.tradeoffs,))
        return replace(part, kept=proposals + kept, studies=())


def _named_apart(entries: list[NamedLayout]) -> tuple[NamedLayout, ...]:
    named: dict[str, NamedLayout] = {}
    for entry in entries:
        name = unused_name(entry.name, named)
        named[name] = replace(entry, name=name)
    return tuple(named.values())
