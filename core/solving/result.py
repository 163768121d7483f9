"""The Result that every model gives, and how its gap is measured."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from core.arrays import Layout
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
from core.solving.frontier import FrontierPoint
from core.solving.options import Options

Status = Literal[
    "running", "optimal", "time_limit", "stopped", "infeasible", "no_layout", "too_large"
]
Finder = Literal["solver", "search", "start"]

OPTIMAL_GAP_PCT = 0.01


class Step(NamedTuple):
    """A moment at which the best layout or the bound improved."""

    seconds: float
    model_power_kw: float
    bound_kw: float | None


def gap_pct(power_kw: float | None, bound_kw: float | None) -> float | None:
    """How far the bound is above the power, in percent. Linear power can be negative."""
    if power_kw is None or bound_kw is None:
        return None
    if power_kw == 0:
        return 0.0 if bound_kw == 0 else None
    return 100 * (bound_kw - power_kw) / abs(power_kw)


def is_optimal(power_kw: float | None, bound_kw: float | None) -> bool:
    """Whether the bound proves this power the best, to within `OPTIMAL_GAP_PCT`."""
    gap = gap_pct(power_kw, bound_kw)
    return gap is not None and gap <= OPTIMAL_GAP_PCT


@dataclass(frozen=True)
class Result:
    """The outcome of one solve: the best layout found, and what is proven about it.

    Attributes:
        scenario: What was solved.
        options: How: `model`, `seconds`, `seed`, `as_published`, `start` and `objective`.
        model: The model's name.
        status: "optimal", "time_limit" or "stopped" with a layout; "infeasible", "no_layout" or
            "too_large" without one; "running" for a solve that has not ended.
        seconds: The wall time taken.
        layout: Each turbine's metres east and north; empty without a layout.
        evaluation: The referee's figures for it, or None.
        power_kw: The referee's mean power, or None.
        aep_gwh: The referee's energy in a year, or None.
        model_power_kw: The layout's power under the model's own physics.
        bound_kw: No layout on the model's candidates has a higher `model_power_kw`. None if
            nothing is proven. It does not limit `power_kw`.
        gap_pct: How far `bound_kw` is above `model_power_kw`, or None.
        found_by: What produced the layout: "solver", "search" or "start".
        history: `seconds`, `model_power_kw` and `bound_kw` at each improvement.
        message: Why there is no layout, or what else a person should know.
        reported: Whether the bound was read from a file or a link, and so not proven here.
        versions: For a result that was read back, the programs that made it and their versions.
        known_to_fit: How many turbines are known to fit, if no room was found for them all.
        searches: How many searches ran to their end from random starts of their own.
        searches_agreeing: How many of those came within 0.01 % of `model_power_kw`. That is
            evidence that no better layout is to be found, and not proof.
    """

    scenario: Scenario
    options: Options
    status: Status
    seconds: float
    evaluation: Evaluation | None = None
    model_power_kw: float | None = None
    bound_kw: float | None = None
    found_by: Finder | None = None
    history: tuple[Step, ...] = ()
    message: str = ""
    reported: bool = False
    versions: tuple[tuple[str, str], ...] = ()
    known_to_fit: int | None = None
    frontier: tuple[FrontierPoint, ...] = ()  # Only from a search for trade-offs.
    searches: int = 0
    searches_agreeing: int = 0

    def __post_init__(self) -> None:
        # The evaluation may come from a cache, or from a scenario with other costs.
        if self.evaluation:
            object.__setattr__(self, "evaluation", self.evaluation.priced_for(self.scenario))

    @property
    def model(self) -> str:
        return self.options.model

    @property
    def layout(self) -> Layout:
        return self.evaluation.layout if self.evaluation else ()

    @property
    def power_kw(self) -> float | None:
        return self.evaluation.power_kw if self.evaluation else None

    @property
    def aep_gwh(self) -> float | None:
        return self.evaluation.aep_gwh if self.evaluation else None

    @property
    def gap_pct(self) -> float | None:
        return gap_pct(self.model_power_kw, self.bound_kw)

    def to_dict(self) -> dict[str, Any]:
        """What `wakewise solve --json` prints."""
        if self.evaluation:
            figures = self.evaluation.to_dict()
        else:
            empty = evaluate(self.scenario, ()).to_dict()
            figures = {key: [] if isinstance(empty[key], list) else None for key in empty}
        return {
            "model": self.model,
            "status": self.status,
            "seconds": self.seconds,
            **figures,
            "layout": [list(point) for point in self.layout],
            "model_power_kw": self.model_power_kw,
            "bound_kw": self.bound_kw,
            "gap_pct": self.gap_pct,
            "found_by": self.found_by,
            "searches": self.searches,
            "searches_agreeing": self.searches_agreeing,
            "history": [step._asdict() for step in self.history],
            "message": self.message,
        }
