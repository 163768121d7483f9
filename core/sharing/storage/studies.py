"""The kinds of study, and a study as plain data. Only questions and layouts are stored: the
referee works out every figure afresh."""

from collections.abc import Sequence
from itertools import compress
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from core import limits
from core.errors import InputError
from core.referee import evaluate
from core.scenario import Scenario
from core.scenario.base import Number, Point, Positions, Text, ValidatedData, one_of
from core.solving.frontier import FrontierPoint, in_steps, unbeaten
from core.solving.options import Options
from core.solving.result import Finder, Result, Status
from core.studies import Study
from core.studies.count import CountStudy
from core.studies.flicker_cost import FlickerStudy
from core.studies.owners import OwnerStudy
from core.studies.rule_cost import NoiseStudy, SetbackStudy
from core.studies.sensitivity import Sensitivity
from core.studies.tradeoffs import TradeoffsStudy
from core.studies.wind import WindStudy

STUDIES: dict[str, type[Study[Any]]] = {
    study.kind: study
    for study in (
        CountStudy,
        OwnerStudy,
        WindStudy,
        Sensitivity,
        NoiseStudy,
        SetbackStudy,
        FlickerStudy,
        TradeoffsStudy,
    )
}


_MOST_FRONTIER = 500


class _FrontierLayout(ValidatedData):
    layout: Positions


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


def study_to_dict(study: Study[Any]) -> dict[str, Any]:
    """The study as plain data, without its scenario, which `study_from_dict` must be given."""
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
                frontier=tuple(_FrontierLayout(layout=p.layout) for p in result.frontier) or None,
            )
            for result in study.results
        ),
    ).in_full()


def study_from_dict(scenario: Scenario, data: Any) -> Study[Any]:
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
        if found.layout and (missing < 0 or (missing and not study.fewer_if_needed)):
            raise InputError(
                f"The study “{study.title}” has a layout of {len(found.layout)} turbines where it "
                f"needs {variant.turbines}: run it again."
            )
        results.append(_result(variant, stored.options, found))
    return study.with_results(results)


def _result(variant: Scenario, options: Options, found: _VariantResult) -> Result:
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
        evaluate(variant, found.layout),
        found_by=found.found_by,
        message=found.message,
        frontier=_frontier(variant, found.frontier or ()),
    )


def _frontier(scenario: Scenario, stored: Sequence[_FrontierLayout]) -> tuple[FrontierPoint, ...]:
    """The layouts that have the scenario's count, keep its rules and are still unbeaten."""
    whole = (each.layout for each in stored if len(each.layout) == scenario.turbines)
    evaluations = (evaluate(scenario, layout) for layout in whole)
    points = [FrontierPoint.of(found) for found in evaluations if not found.breaches]
    kept = compress(points, unbeaten(in_steps(scenario, points)))
    return tuple(sorted(kept, key=lambda point: -point.aep_gwh))
