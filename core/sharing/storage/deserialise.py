"""Rebuilds a workspace from plain data. The referee works out every figure afresh."""

import math
import time
from dataclasses import replace
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from core import limits, wording
from core.arrays import Layout
from core.errors import InputError
from core.formats.maps.common.alignment import scale_warnings
from core.formats.parsed import plausibility
from core.physics.flow import referee_seconds
from core.problem.wakes import predicted_kw
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
from core.scenario.base import Number, Point, Text, Whole
from core.scenario.messages import explain, quoted
from core.sharing.storage.differences import with_differences
from core.sharing.storage.serialise import choosable
from core.sharing.storage.studies import study_from_dict
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout, result_name
from core.solving.options import Options
from core.solving.registry import MODELS
from core.solving.result import Finder, Result, Status, Step, is_optimal
from core.studies import Study

_MOST_LAYOUTS, _MOST_OTHERS = 200, 50
_TRIES = 12  # About how many winds a study tries each of its given layouts in.

_Points = Annotated[tuple[Point, ...], Field(max_length=limits.TURBINES)]
_Seconds = Annotated[Number, Field(ge=0, le=1e9)]
_Count = Annotated[int, Field(ge=0, le=10**9)]
_Power = Annotated[Number, Field(ge=-1e15, le=1e15)]


class _Stored(BaseModel):
    """Stored data whose unknown keys are ignored: figures for people, and later additions."""

    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True)


class _Step(_Stored):
    """One point of a solve's progress, as stored."""

    seconds: _Seconds
    model_power_kw: _Power
    bound_kw: _Power | None = None


class _Result(_Stored):
    """A solve's result, as stored."""

    settings: Options
    status: Status
    seconds: _Seconds
    layout: _Points = ()
    power_kw: _Power | None = None
    bound_kw: _Power | None = None
    found_by: Finder | None = None
    searches: _Count = 0
    searches_agreeing: _Count = 0
    history: Annotated[tuple[_Step, ...], Field(max_length=10_000)] = ()
    message: Text = ""
    versions: Annotated[dict[Text, Text], Field(max_length=20)] = {}


class _Kept(_Stored):
    """A kept layout, as stored."""

    name: Text
    layout: _Points = ()
    result: _Result | None = None  # In place of the layout, if a solve found it.


class _Other(_Kept):
    """A kept layout of another scenario, as stored."""

    differences: dict[str, Any]  # From the workspace's scenario.


class _TooSlowError(InputError):
    """Checking the workspace would overrun the time allowed."""


class _Workspace(_Stored):
    """All that a link or a study file holds."""

    scenario: Scenario
    results: Annotated[tuple[_Result, ...], Field(max_length=_MOST_LAYOUTS)] = ()
    kept: Annotated[tuple[_Kept, ...], Field(max_length=_MOST_LAYOUTS)] = ()
    others: Annotated[tuple[_Other, ...], Field(max_length=_MOST_OTHERS)] = ()
    studies: Annotated[tuple[dict[str, Any], ...], Field(max_length=20)] = ()
    chosen: Annotated[Whole, Field(ge=0)] | None = None  # See `choosable`.


def workspace_from_dict(data: Any, what: str, most_seconds: float = math.inf) -> Workspace:
    """The workspace, re-evaluated within about `most_seconds`. `what` names the source."""
    try:
        stored = _Workspace.model_validate(data)
    except ValidationError as error:
        raise InputError(f"{what} cannot be opened: {explain(error, 'content')}") from None
    rebuild = _Rebuilder(stored.scenario, what, most_seconds)
    rebuild.allow([stored.scenario.layout])
    work = Workspace(
        stored.scenario,
        tuple(map(rebuild.result, stored.results)),
        tuple(map(rebuild.kept, stored.kept)),
        tuple(filter(None, map(rebuild.study, stored.studies))),
        others=tuple(map(rebuild.other, stored.others)),
    )
    layouts = choosable(work)
    is_chosen = stored.chosen is not None and stored.chosen < len(layouts)
    chosen = layouts[stored.chosen or 0] if is_chosen else ()
    return replace(work, chosen=chosen, notes=tuple(rebuild.notes))


class _Rebuilder:
    """Re-evaluates stored layouts within a time limit, and notes what does not agree."""

    def __init__(self, scenario: Scenario, what: str, most_seconds: float) -> None:
        self.scenario, self.what, self.most_seconds = scenario, what, most_seconds
        self.deadline = time.monotonic() + most_seconds
        self.notes = _doubts(scenario)

    def allow(self, layouts: list[Any], scenario: Scenario | None = None) -> None:
        """Raises InputError if evaluating these would overrun: that cannot be interrupted."""
        pairs = sum(len(layout) ** 2 for layout in layouts)
        scenario = scenario or self.scenario
        needed_s = referee_seconds(scenario) * pairs / scenario.turbines**2
        if time.monotonic() + needed_s > self.deadline:
            raise _TooSlowError(
                f"{self.what} would take over {wording.duration(self.most_seconds)} to check, "
                "which is this server's limit: open it in Wakewise on a computer of your own."
            )

    def evaluate(self, scenario: Scenario, layout: Layout) -> Evaluation:
        """The clock is read each time, because `allow` foresees neither flicker nor cables."""
        self.allow([layout], scenario)
        return evaluate(scenario, layout)

    def other(self, stored: _Other) -> NamedLayout:
        self.allow([])
        try:
            scenario = with_differences(self.scenario, stored.differences)
        except InputError as error:
            raise InputError(
                f"{self.what} keeps {quoted(stored.name)} for a scenario that cannot be read: "
                f"{error}"
            ) from None
        self.notes += [note for note in _doubts(scenario) if note not in self.notes]
        return self.kept(stored, scenario)

    def kept(self, stored: _Kept, scenario: Scenario | None = None) -> NamedLayout:
        scenario = scenario or self.scenario
        if stored.result and (result := self.result(stored.result, scenario)).evaluation:
            return NamedLayout(stored.name, scenario, result.evaluation, result)
        if not stored.layout:
            raise InputError(f"{self.what} keeps a layout that has no turbines: save it again.")
        return NamedLayout(stored.name, scenario, self.evaluate(scenario, stored.layout))

    def study(self, plain: dict[str, Any]) -> Study[Any] | None:
        """The study, or None and a note if it cannot be read."""
        self.allow(_layouts_in(plain) + _layouts_in(plain.get("inputs")) * _TRIES)
        try:
            return study_from_dict(self.scenario, plain, self.evaluate)
        except _TooSlowError:
            raise
        except InputError as error:
            self.notes.append(f"One of the studies could not be read, and was left out: {error}")
            return None

    def result(self, stored: _Result, scenario: Scenario | None = None) -> Result:
        """The result, re-evaluated, with its bound and status made to agree with that."""
        scenario, layout = scenario or self.scenario, stored.layout
        result = Result(
            scenario,
            stored.settings,
            stored.status if stored.status in ("infeasible", "too_large") else "no_layout",
            stored.seconds,
            message=stored.message,
            reported=True,
            versions=tuple(stored.versions.items()),
        )
        if not layout:
            return result
        if len(layout) != scenario.turbines:
            raise InputError(
                f"{self.what} has a result of {wording.count(len(layout), 'turbine')} for a "
                f"scenario of {scenario.turbines}: solve the scenario again, and share that."
            )
        self.allow([layout, layout], scenario)
        evaluation = evaluate(scenario, layout)
        if stored.power_kw is not None and not _same(stored.power_kw, evaluation.power_kw):
            self.notes.append(
                f"“{result_name(result)}” was saved with a mean power of "
                f"{wording.exact_power(stored.power_kw)}. Worked out afresh it makes "
                f"{wording.exact_power(evaluation.power_kw)}, and that is the figure shown."
            )
        power_kw = predicted_kw(scenario, layout)[MODELS[result.model].superposition]
        bound_kw = stored.bound_kw
        if bound_kw is not None and _same(bound_kw, power_kw):
            bound_kw = max(bound_kw, power_kw)
        if bound_kw is not None and (bound_kw < power_kw or evaluation.breaches):
            bound_kw = None
            self.notes.append(
                f"The gap saved for “{result_name(result)}” cannot hold for its layout, and was "
                "left out."
            )
        status: Status = "stopped" if stored.status in ("stopped", "running") else "time_limit"
        return replace(
            result,
            status="optimal" if is_optimal(power_kw, bound_kw) else status,
            evaluation=evaluation,
            model_power_kw=power_kw,
            bound_kw=bound_kw,
            found_by=stored.found_by,
            searches=stored.searches,
            searches_agreeing=min(stored.searches_agreeing, stored.searches),
            history=tuple(Step(s.seconds, s.model_power_kw, s.bound_kw) for s in stored.history),
        )


def _doubts(scenario: Scenario) -> list[str]:
    return scale_warnings(scenario.site) + plausibility.warnings(scenario)


def _same(power_kw: float, other_kw: float) -> bool:
    """Whether they differ by no more than adding up in another order can explain."""
    return math.isclose(power_kw, other_kw, rel_tol=1e-5)


def _layouts_in(plain: Any) -> list[Any]:
    if isinstance(plain, dict):
        inner = [found for value in plain.values() for found in _layouts_in(value)]
        return [plain["layout"], *inner] if isinstance(plain.get("layout"), list) else inner
    return [found for value in plain for found in _layouts_in(value)] if type(plain) is list else []
