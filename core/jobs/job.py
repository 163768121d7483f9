"""A request being solved: what the worker has sent back so far, and the Results made from it."""

import threading
import time
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from core.arrays import Layout, Points, as_layout, in_reading_order
from core.jobs.request import Request
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
from core.solving.frontier import FrontierPoint
from core.solving.registry import MODELS
from core.solving.result import Finder, Result, Status, Step, is_optimal

Stage = Literal["waiting", "starting", "compiling", "running", "finished"]

_MOST_STEPS = 400


@dataclass(frozen=True)
class BestSoFar:
    """The best layout and bound that the worker has reported for one scenario."""

    layout: Layout = ()
    model_power_kw: float | None = None
    bound_kw: float | None = None
    found_by: Finder | None = None
    history: tuple[Step, ...] = ()
    refusal: Status | None = None
    message: str = ""
    known_to_fit: int | None = None
    frontier: tuple[FrontierPoint, ...] = ()
    searches: int = 0
    searches_agreeing: int = 0

    def after(self, event: dict[str, Any], seconds: float) -> "BestSoFar":
        """This record updated with a worker's event, and with a step added to its history."""
        best = replace(self, **event)
        if best.model_power_kw is None:
            return replace(best, history=())
        if not {"layout", "bound_kw"} & event.keys():
            return best
        kept = best.history if len(best.history) < _MOST_STEPS else best.history[::2]
        step = Step(round(seconds, 3), best.model_power_kw, best.bound_kw)
        return replace(best, history=(*kept, step))


@dataclass(frozen=True)
class Snapshot:
    """A job at one moment."""

    stage: Stage
    seconds: float
    bests: tuple[BestSoFar, ...]
    stopped: bool = False  # It ended early, at somebody's wish or by a fault.
    message: str = ""

    def ended(self, message: str) -> "Snapshot":
        return replace(self, stage="finished", stopped=True, message=message)


@dataclass(eq=False)
class Job:
    """One run of a request. Visitors who ask the same thing share it, each with a `Ticket`."""

    request: Request
    spent_s: float = 0.0  # How long the asker took to start up, which is part of their wait.
    cancelled: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)

    def __post_init__(self) -> None:
        # Only the thread that runs the job replaces this, so readers need no lock.
        self._now = Snapshot("waiting", 0.0, (BestSoFar(),) * len(self.request.scenarios))
        self._began = 0.0
        self._evaluations: dict[int, Evaluation] = {}

    def snapshot(self) -> Snapshot:
        now = self._now
        if now.stage == "running":
            return replace(now, seconds=time.monotonic() - self._began)
        return now

    def enter(self, stage: Stage) -> None:
        self._began = time.monotonic()
        self._now = replace(self._now, stage=stage)

    def record(self, index: int, event: dict[str, Any]) -> None:
        """Takes in a worker's event, with its layouts in reading order."""

        def ordered(layout: Points) -> Layout:
            if as_layout(layout) == self.request.options.start:  # A given layout keeps its order.
                return as_layout(layout)
            return in_reading_order(layout, self.request.scenarios[index].min_spacing_m)

        if "layout" in event:
            event = event | {"layout": ordered(event["layout"])}
        if "frontier" in event:
            points = (FrontierPoint(ordered(layout), *rest) for layout, *rest in event["frontier"])
            event = event | {"frontier": tuple(points)}
        bests = list(self._now.bests)
        bests[index] = bests[index].after(event, time.monotonic() - self._began)
        self._now = replace(self._now, bests=tuple(bests))

    def finish(self, early_because: str | None = None) -> None:
        now = self.snapshot()
        self._now = now.ended(early_because) if early_because else replace(now, stage="finished")
        self.finished.set()

    def result(self, now: Snapshot, index: int, scenario: Scenario) -> Result:
        """The Result for one of the request's scenarios, evaluated by the referee.

        `scenario` is the asker's own copy: visitors who share a job do not share names."""
        best = now.bests[index]
        status = _status(now, best)
        message = " ".join(filter(None, (now.message, best.message)))
        if status == "no_layout" and not message:
            cells = ", or larger cells" * MODELS[self.request.options.model].on_grid
            message = f"No layout was found in the time allowed: allow more time{cells}."
        history = best.history
        if history and now.seconds > history[-1].seconds:
            history = (*history, history[-1]._replace(seconds=round(now.seconds, 3)))
        return Result(
            scenario=scenario,
            options=self.request.options,
            status=status,
            seconds=round(now.seconds, 3),
            evaluation=self._evaluation(index, scenario, best.layout) if best.layout else None,
            model_power_kw=best.model_power_kw,
            bound_kw=best.bound_kw,
            found_by=best.found_by,
            history=history,
            message=message,
            known_to_fit=None if best.layout else best.known_to_fit,
            frontier=best.frontier,
            searches=best.searches,
            searches_agreeing=best.searches_agreeing,
        )

    def _evaluation(self, index: int, scenario: Scenario, layout: Layout) -> Evaluation:
        known = self._evaluations.get(index)
        if known is None or known.layout != layout:
            known = self._evaluations[index] = evaluate(scenario, layout)
        return known


def _status(now: Snapshot, best: BestSoFar) -> Status:
    if best.refusal and not best.layout:
        return best.refusal
    if now.stage != "finished":
        return "running"
    if not best.layout:
        return "no_layout"
    if is_optimal(best.model_power_kw, best.bound_kw):
        return "optimal"
    return "stopped" if now.stopped else "time_limit"
