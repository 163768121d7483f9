"""A layout under the name that people know it by, on every page, in the report and in exports."""

from collections.abc import Container
from dataclasses import dataclass, replace
from itertools import count

from core.referee import Evaluation
from core.scenario import Scenario
from core.solving.registry import MODELS
from core.solving.result import Result

TO_BEAT = "The one to beat"  # The scenario's own layout.


@dataclass(frozen=True)
class NamedLayout:
    """An evaluated layout, with its name and scenario."""

    name: str
    scenario: Scenario
    evaluation: Evaluation
    result: Result | None = None  # If a solve found it.

    def __post_init__(self) -> None:
        object.__setattr__(self, "evaluation", self.evaluation.priced_for(self.scenario))

    def priced_for(self, scenario: Scenario) -> "NamedLayout":
        """The same layout in a scenario that differs only in its costs or its substation."""
        result = self.result
        if result and result.scenario is not scenario:
            result = replace(result, scenario=scenario)
        return replace(self, scenario=scenario, result=result)

    @classmethod
    def found_in(cls, result: Result) -> "NamedLayout | None":
        """A solve's layout, named after its model; None if it found none."""
        made = result.evaluation
        return cls(result_name(result), result.scenario, made, result) if made else None


def result_name(result: Result) -> str:
    return MODELS[result.model].label + ", as published" * result.options.as_published


def unused_name(name: str, taken: Container[str]) -> str:
    """The name, with a number after it if it is taken."""
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(name for name in names if name not in taken)
