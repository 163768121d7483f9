"""What a worker is asked to do, as plain data that can cross to another process."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from core.errors import InputError
from core.scenario import Scenario
from core.solving.options import Options
from core.solving.registry import PAPER_MODELS


def search_model(scenario: Scenario) -> str:
    """The model that answers what-ifs: `free`, unless the scenario is held to its grid."""
    return "free" if scenario.site.edge_positions else "search"


@dataclass(frozen=True)
class Request:
    """The scenarios to solve, and the options to solve them with.

    A `solve` runs one model on one scenario. A `series` searches several related scenarios for
    sum-of-squares power within one time limit, each starting from its neighbours' layouts. With
    `fewer_if_needed`, one that has no room for all its turbines gets as many as fit. A
    `frontier` weighs one scenario's energy against its other criteria. `both-wakes` lays out one
    scenario, given once for each layout wanted, under both kinds of wakes at several counts."""

    task: Literal["solve", "series", "frontier", "both-wakes"]
    scenarios: tuple[Scenario, ...]
    options: Options
    fewer_if_needed: bool = False

    @classmethod
    def solve(cls, scenario: Scenario, **options: Any) -> "Request":
        return cls("solve", (scenario,), Options.from_dict(options))

    @classmethod
    def for_models(
        cls, scenario: Scenario, models: Iterable[str], **options: Any
    ) -> list["Request"]:
        """One solve for each model, however often it is named."""
        asked = (cls.solve(scenario, model=name, **options) for name in models)
        distinct = {request.options.model: request for request in asked}
        if not distinct:
            raise InputError(
                f"No model is named: give one or more, such as {','.join(PAPER_MODELS)}."
            )
        return list(distinct.values())

    @classmethod
    def series(
        cls, scenarios: Sequence[Scenario], fewer_if_needed: bool = False, **options: Any
    ) -> "Request":
        settings = Options.from_dict(options | {"model": search_model(scenarios[0])})
        return cls("series", tuple(scenarios), settings, fewer_if_needed)

    @classmethod
    def frontier(cls, scenario: Scenario, **options: Any) -> "Request":
        settings = Options.from_dict(options | {"model": search_model(scenario)})
        return cls("frontier", (scenario,), settings)

    @classmethod
    def both_wakes(cls, scenarios: Sequence[Scenario], **options: Any) -> "Request":
        return cls("both-wakes", tuple(scenarios), Options.from_dict(options | {"model": "search"}))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Request":
        distinct = list(map(Scenario.from_dict, data["scenarios"]))
        scenarios = tuple(distinct[index] for index in data["order"])
        return cls(
            data["task"], scenarios, Options.from_dict(data["options"]), data["fewer_if_needed"]
        )

    def to_dict(self) -> dict[str, Any]:
        """A scenario that is given several times is written once, for it may hold large grids."""
        places = {id(scenario): index for index, scenario in enumerate(self.distinct_scenarios)}
        return {
            "task": self.task,
            "scenarios": [scenario.to_dict() for scenario in self.distinct_scenarios],
            "order": [places[id(scenario)] for scenario in self.scenarios],
            "options": self.options.to_dict(),
            "fewer_if_needed": self.fewer_if_needed,
        }

    @property
    def distinct_scenarios(self) -> list[Scenario]:
        return list({id(scenario): scenario for scenario in self.scenarios}.values())

    @cached_property
    def key(self) -> str:
        """A hash that is equal for identical requests."""
        is_priced = self.task in ("frontier", "both-wakes") or self.options.objective == "value"
        fingerprints = [
            s.priced_fingerprint if is_priced else s.fingerprint for s in self.scenarios
        ]
        parts = [self.task, fingerprints, self.options.to_dict(), self.fewer_if_needed]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
