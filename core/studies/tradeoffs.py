"""What are our options, and what does each cost? The frontier, and its named proposals."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from core import wording
from core.arrays import Layout
from core.jobs.request import Request
from core.referee import evaluate
from core.scenario import Scenario
from core.scenario.base import ValidatedData
from core.solving import sentences, surroundings
from core.solving.frontier import FrontierPoint, criteria_of
from core.solving.named_layout import NamedLayout
from core.studies import Study, TextTable, missing_criteria
from core.studies.proposals import (
    QUIETEST,
    Proposal,
    lost_profit,
    price_of_quiet,
    proposals_from,
    suggestion,
    trade_sentence,
)
from core.studies.scorecard import Scorecard


class NoInputs(ValidatedData):
    """The scenario is the whole question."""


@dataclass(frozen=True)
class TradeoffsStudy(Study[NoInputs]):
    """The layouts that nothing found beats in energy, value, noise, flicker and cable at once.

    Attributes:
        frontier: Those layouts, the most energy first. Each has its `layout`, and the referee's
            `aep_gwh`, `npv`, `loudest_db`, `worst_flicker_hours` and `cable_km`.
        proposals: Up to five of them that really differ, each as a `name` and a `point`.
        criteria: Which of energy, value, noise, flicker and cable can differ in this scenario.
        verdict: The answer, in plain words.
    """

    kind = "tradeoffs"
    title = "Trade-offs"

    # As they were saved: a shared layout keeps its name, however proposals come to be chosen.
    saved_proposals: tuple[Proposal, ...] = ()
    whole_frontier: bool = True  # A link has only the proposals.

    @classmethod
    def of(cls, scenario: Scenario, inputs: Any = None) -> Self:
        return cls(scenario, NoInputs.from_dict(inputs or {}), (scenario,))

    def request(self, seconds: float, seed: int = 0, start: Layout = ()) -> Request:
        return Request.frontier(self.variants[0], seconds=seconds, seed=seed, start=start)

    @property
    def criteria(self) -> tuple[str, ...]:
        return criteria_of(self.scenario)

    @cached_property
    def frontier(self) -> tuple[FrontierPoint, ...]:
        """Until the search has a frontier, its one layout so far."""
        if not (self.results and (found := self.results[0].evaluation)):
            return ()
        return self.results[0].frontier or (FrontierPoint.of(found),)

    @cached_property
    def proposals(self) -> tuple[Proposal, ...]:
        if self.saved_proposals and all(p.point in self.frontier for p in self.saved_proposals):
            return self.saved_proposals
        return proposals_from(self.scenario, self.frontier)

    @cached_property
    def layouts(self) -> tuple[NamedLayout, ...]:
        """The proposals, each with all that the referee says of it."""
        return tuple(self.named(name, point) for name, point in self.proposals)

    @cached_property
    def scorecard(self) -> Scorecard:
        return Scorecard.of(self.layouts)

    def named(self, name: str, point: FrontierPoint) -> NamedLayout:
        return NamedLayout(name, self.scenario, evaluate(self.scenario, point.layout))

    def layout_of(self, point: FrontierPoint) -> NamedLayout:
        """A layout of the frontier, under its proposal's name or else its number."""
        proposed = (entry for entry in self.layouts if entry.evaluation.layout == point.layout)
        return next(proposed, None) or self.named(f"Layout {self.frontier.index(point) + 1}", point)

    @cached_property
    def suggested(self) -> Proposal:
        """The proposal that the sentence speaks of. There must be one."""
        return suggestion(self.scenario, self.proposals)

    @property
    def sentence(self) -> str:
        if not self.proposals:
            return sentences.status_sentence(self.results[0]) if self.results else ""
        top = self.proposals[0].point
        made = f"The best layout found makes {wording.energy(top.aep_gwh)} a year"
        if not self.criteria[1:]:
            return f"{made}, and this site has nothing to weigh against that yet."
        if said := trade_sentence(self.scenario, top, self.suggested.point):
            return said
        if self.running:
            return f"{made}. Other options are being looked for."
        if not self.results[0].frontier:
            return f"{made}, and there was no time to look for others: allow more time."
        if any(trade_sentence(self.scenario, top, point) for _, point in self.proposals):
            return f"{made}. The others that were found give up much energy for what they gain."
        return f"{made}, and no other was found that is noticeably better in anything."

    @property
    def advice(self) -> str:
        """Which proposal the sentence speaks of, and what the quietest costs."""
        if not self.proposals or self.suggested == self.proposals[0]:
            return ""
        lost = lost_profit(self.scenario, self.proposals[0].point, self.suggested.point)
        price = f": it gives up {lost}" if lost else ""
        said = f"That is “{self.suggested.name}”, the best bargain that we found{price}."
        quietest = next((p for p in self.proposals if p.name == QUIETEST), self.suggested)
        if quietest == self.suggested:
            return said
        return f"{said} {price_of_quiet(self.scenario, self.proposals[0].point, quietest.point)}"

    @property
    def method(self) -> str:
        return (
            f"The search kept {wording.count(len(self.frontier), 'layout')}. Each keeps the site's "
            "rules, and no other that was found beats it in everything. A longer search may find "
            "better ones. The suggestion weighs gains for the neighbours and on cable against "
            "energy, and what matters most is yours to judge."
        )

    @property
    def warnings(self) -> list[str]:
        return [*surroundings.over_already(self.scenario), *self._cut_short()]

    @property
    def notes(self) -> list[str]:
        said = [self.advice, *self.warnings, self.what_to_add]
        return list(filter(None, said)) if self.proposals else []

    @property
    def what_to_add(self) -> str:
        """How to bring in the criteria that the scenario lacks; empty if it has them all."""
        return missing_criteria.what_to_add(self.scenario)

    @property
    def verdict(self) -> str:
        return " ".join([self.sentence, *self.notes])

    @property
    def table(self) -> TextTable:
        return self.scorecard.table()

    def to_dict(self) -> dict[str, Any]:
        """What `wakewise tradeoffs --json` prints."""

        def plain(point: FrontierPoint) -> dict[str, Any]:
            return point._asdict() | {"layout": [list(place) for place in point.layout]}

        return {
            "proposals": [{"name": name, **plain(point)} for name, point in self.proposals],
            "frontier": [plain(point) for point in self.frontier],
            "verdict": self.verdict,
            "criteria": list(self.criteria),
            "status": self.results[0].status if self.results else None,
            "currency": self.scenario.costs.currency,
        }
