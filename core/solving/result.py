"""The one Result that every model gives."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from core.arrays import Layout
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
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
    """How far the bound is above the power. Linear power can be negative in a crowded farm."""
    if power_kw is None or bound_kw is None:
        return None
    if power_kw == 0:
        return 0.0 if bound_kw == 0 else None
    return 100 * (bound_kw - power_kw) / abs(power_kw)


def is_optimal(power_kw: float | None, bound_kw: float | None) -> bool:
    gap = gap_pct(power_kw, bound_kw)
    return gap is not None and gap <= OPTIMAL_GAP_PCT


@dataclass(frozen=True)
class Result:
    """`evaluation` is the referee's. `model_power_kw` and `bound_kw` hold under the model's own
    physics and on its candidates: the bound does not limit the referee's `power_kw`."""

    scenario: Scenario
    options: Options
    status: Status
    seconds: float
    evaluation: Evaluation | None = None
    model_power_kw: float | None = None
    bound_kw: float | None = None
    found_by: Finder | None = None
    history: tuple[Step, ...] = ()
    message: str = ""  # Why there is no layout, or what else a person should know.
    # The bound was read from a file or a link, and has not been proven here.
    reported: bool = False
    # The programs that made a result which was read back, each with its version.
    versions: tuple[tuple[str, str], ...] = ()
    known_to_fit: int | None = None  # How many turbines, if there was no room for them all.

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
            "history": [step._asdict() for step in self.history],
            "message": self.message,
        }
