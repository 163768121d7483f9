"""What every model is given: the question, its limits, and a way to send answers back."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from core.scenario import Scenario
from core.solving.options import Options
from core.solving.result import Status

# Takes any of these, each of which replaces the last: layout, model_power_kw, found_by, bound_kw,
# refusal, message, known_to_fit, frontier, searches and searches_agreeing.
Emit = Callable[[dict[str, Any]], None]

_PATIENCE_S = 0.7


class Refusal(Exception):
    """A solve that ends without a layout, and the sentence that says why."""

    def __init__(self, status: Status, message: str, known_to_fit: int | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.message = message
        self.known_to_fit = known_to_fit

    def to_event(self) -> dict[str, Any]:
        """The refusal as `Run.emit` takes it. It withdraws any layout that was sent before."""
        withdrawn = dict.fromkeys(("model_power_kw", "bound_kw", "found_by"))
        why = {"refusal": self.status, "message": self.message, "known_to_fit": self.known_to_fit}
        return withdrawn | {"layout": []} | why


@dataclass(frozen=True)
class Run:
    """One solve, as the worker sees it."""

    scenario: Scenario
    options: Options
    deadline: float  # On the clock of time.monotonic.
    memory_mb: float
    emit: Emit
    last_deadline: float | None = None  # Of the whole solve, if this is only its first part.
    _remarks: list[str] = field(default_factory=list, repr=False)

    def remark(self, sentence: str) -> None:
        """Adds a sentence to the result's message, after any earlier remarks."""
        self._remarks.append(sentence)
        self.emit({"message": " ".join(self._remarks)})

    @property
    def patient_deadline(self) -> float:
        """The deadline for a first layout, which the asker waits a little longer for."""
        return (self.last_deadline or self.deadline) + _PATIENCE_S


def part_way(deadline: float, share: float) -> float:
    """The moment at which this share of the time that is left will have passed."""
    now = time.monotonic()
    return now + share * (deadline - now)
