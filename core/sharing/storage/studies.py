"""The kinds of study, and a study as plain data. Only questions and layouts are stored: the
referee works out every figure afresh."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import compress
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from core import limits
from core.arrays import Layout
from core.errors import InputError
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
from core.scenario.base import Number, Point, Positions, Text, ValidatedData, one_of
from core.scenario.messages import quoted
from core.solving.frontier import FrontierPoint, in_steps, unbeaten
from core.solving.options import Options
from core.solving.result import Finder, Result, Status
from core.studies import Study
from core.studies.count import CountStudy
from core.studies.flicker_cost import FlickerStudy
from core.studies.owners import OwnerStudy
from core.studies.proposals import Proposal
from core.studies.rule_cost import NoiseStudy, SetbackStudy
from core.studies.sensitivity import Sensitivity
from core.studies.simple_wakes import SimpleWakesStudy
from core.studies.tradeoffs import TradeoffsStudy
from core.studies.wake_laws import WakeLawStudy
from core.studies.wind import WindStudy

STUDIES: dict[str, type[Study[Any]]] = {
    study.kind: study
    for study in (
        CountStudy,
        OwnerStudy,
        WindStudy,
        Sensitivity,
        WakeLawStudy,
        NoiseStudy,
        SetbackStudy,
        FlickerStudy,
        TradeoffsStudy,
        SimpleWakesStudy,
    )
}


_MOST_FRONTIER, _MOST_PROPOSALS = 500, 10

Referee = Callable[[Scenario, Layout], Evaluation]


class _FrontierLayout(ValidatedData):
    layout: Positions


class _Proposal(_FrontierLayout):
    name: Annotated[str, Field(min_length=1, max_length=60)]


class _VariantResult(ValidatedData):
    """The result for one variant of a study, as stored."""

    status: Status
    seconds: Annotated[Number, Field(ge=0)]
    layout: Annotated[tuple[Point, ...], Field(max_length=limits.TURBINES)] = ()
    found_by: Finder | None = None
    message: Text = ""
    frontier: Annotated[tuple[_FrontierLayout, ...], Field(max_length=_MOST_FRONTIER)] | None = None


class _Study(ValidatedData):
    """A study, as stored."""

    kind: Annotated[str, AfterValidator(one_of(STUDIES))]
    inputs: dict[str, Any]
    options: Options = Options()
    results: Annotated[tuple[_VariantResult, ...], Field(max_length=limits.TURBINES)] = ()
    proposals: Annotated[tuple[_Proposal, ...], Field(max_length=_MOST_PROPOSALS)] | None = None


def study_to_dict(study: Study[Any]) -> dict[str, Any]:
    """The study as plain data, without its scenario, which `study_from_dict` must be given."""
    proposals, with_frontier = None, False
    if isinstance(study, TradeoffsStudy):
        proposals = tuple(_Proposal(name=n, layout=p.layout) for n, p in study.proposals) or None
        with_frontier = study.whole_frontier
    return _Study(
        kind=study.kind,
        inputs=study.inputs.in_full(),
        options=study.results[0].options if study.results else Options(),
        results=tuple(
            _VariantResult(
                status=result.status,
                seconds=result.seconds,
                layout=result.layout,
                found_by=result.found_by,
                message=result.message,
                frontier=tuple(_FrontierLayout(layout=p.layout) for p in result.frontier)
                if with_frontier
                else None,
            )
            for result in study.results
        ),
        proposals=proposals,
    ).in_full()


def study_from_dict(scenario: Scenario, data: Any, referee: Referee = evaluate) -> Study[Any]:
    """The study, with its layouts re-evaluated. Raises InputError if the data does not fit."""
    stored = _Study.from_dict(data)
    study = STUDIES[stored.kind].of(scenario, stored.inputs)
    if not stored.results:
        return study
    if len(stored.results) != len(study.variants):
        raise InputError(
            f"The study “{study.title}” has {len(stored.results)} results where it needs "
            f"{len(study.variants)}: run it again."
        )
    results = []
    for variant, found in zip(study.variants, stored.results, strict=True):
        missing = variant.turbines - len(found.layout)
        is_wrong = missing < 0 or (missing and not study.fewer_if_needed)
        if found.layout and is_wrong and not study.chooses_counts:
            raise InputError(
                f"The study “{study.title}” has a layout of {len(found.layout)} turbines where it "
                f"needs {variant.turbines}: run it again."
            )
        if stored.proposals and not found.layout:
            found = found.changed(layout=stored.proposals[0].layout)
        results.append(_result(variant, stored.options, found, referee))
    study = study.with_results(results)
    return _with_frontier(study, stored, referee) if isinstance(study, TradeoffsStudy) else study


def repriced(study: Study[Any], scenario: Scenario) -> Study[Any]:
    """The study for a scenario that differs at most in its costs or its substation."""
    if study.scenario.priced_fingerprint == scenario.priced_fingerprint:
        return study
    plain = study_to_dict(study)
    # At other prices, the layout that was called the best value may not be.
    if proposals := plain.pop("proposals", None):
        result = plain["results"][0]
        result.setdefault("frontier", [{"layout": each["layout"]} for each in proposals])
    again = study_from_dict(scenario, plain)
    if isinstance(study, TradeoffsStudy) and isinstance(again, TradeoffsStudy):
        return replace(again, whole_frontier=study.whole_frontier)
    return again


def _result(variant: Scenario, options: Options, found: _VariantResult, referee: Referee) -> Result:
    """A stored result, re-evaluated. It is never still running, nor proven best."""
    status = found.status
    if status in ("running", "optimal"):
        status = "stopped" if status == "running" else "time_limit"
    if not found.layout:
        status = "no_layout" if status in ("stopped", "time_limit") else status
        return Result(variant, options, status, found.seconds, message=found.message, reported=True)
    return Result(
        variant.changed(turbines=len(found.layout)),
        options,
        status,
        found.seconds,
        referee(variant, found.layout),
        found_by=found.found_by,
        message=found.message,
    )


def _with_frontier(study: TradeoffsStudy, stored: _Study, referee: Referee) -> TradeoffsStudy:
    """The study with its proposals under their saved names, and with those other layouts that
    have the scenario's count, keep its rules and are still unbeaten."""
    scenario, listed = study.scenario, stored.results[0].frontier
    if listed == () and not (stored.proposals or ())[1:]:  # The search had no time for a frontier.
        return study

    def points(entries: Sequence[_FrontierLayout]) -> dict[Layout, FrontierPoint]:
        whole = {each.layout: None for each in entries if len(each.layout) == scenario.turbines}
        evaluations = (referee(scenario, layout) for layout in whole)
        return {one.layout: FrontierPoint.of(one) for one in evaluations if not one.breaches}

    named = stored.proposals or ()
    fair = points([*named, *(listed or ())])
    proposals: dict[str, Proposal] = {}
    for entry in named:
        if entry.layout not in fair or entry.name in proposals:
            raise InputError(
                f"The proposal {quoted(entry.name)} breaks a rule of the scenario, has another "
                "number of turbines or is there twice: look for trade-offs again."
            )
        proposals[entry.name] = Proposal(entry.name, fair[entry.layout])
    found = list(fair.values())
    kept = [point for _, point in proposals.values()]
    kept += compress(found, unbeaten(in_steps(scenario, found)))
    frontier = tuple(sorted(dict.fromkeys(kept), key=lambda point: -point.aep_gwh))
    return replace(
        study.with_results([replace(study.results[0], frontier=frontier)]),
        saved_proposals=tuple(proposals.values()),
        whole_frontier=listed is not None,
    )
