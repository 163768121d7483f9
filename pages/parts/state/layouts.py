"""The layouts on offer for the current scenario, and which of them is the current one."""

import threading
from contextlib import nullcontext
from dataclasses import replace
from functools import lru_cache

from core.errors import InputError
from core.jobs.precompile import compiling_alongside
from core.money import cables
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
from core.solving.named_layout import TO_BEAT, NamedLayout, unused_name
from core.solving.result import Result
from pages.parts.state.visitor import Visitor

QUICK = "Quick layout"
HELD = "Before the homes changed"  # Kept by the page, and not by the visitor's choice.

# Set once this process has made a quick layout: the first takes seconds, to load or compile.
WARM = threading.Event()


class NoLayoutError(InputError):
    """The scenario has no layout to show. The shell offers the ways out."""

    def __init__(self, result: Result) -> None:
        super().__init__(result.message)
        self.result = result


def quick(visitor: Visitor) -> Result:
    """The quick layout's result, or the better one from Explore's background search.

    It is there at once, without the queue. Without a layout, its message says how many fit."""
    from core.search.quick_layout import quick_layout  # Loads numba: only when needed.

    with nullcontext() if WARM.is_set() else compiling_alongside():
        result = quick_layout(visitor.scenario)
        if visitor.scenario.site.substation and not WARM.is_set():
            cables.warm_up()
    WARM.set()
    if (later := visitor.improved) and visitor.is_current(later.scenario):
        return max(result, replace(later, scenario=visitor.scenario), key=_merit)
    return result


def _merit(result: Result) -> tuple[float, int, bool]:
    return result.power_kw or 0, result.known_to_fit or 0, result.status == "infeasible"


def to_beat(scenario: Scenario) -> NamedLayout | None:
    """The scenario's own layout, built or proposed, in the scenario's wind."""
    return NamedLayout(TO_BEAT, scenario, _own_evaluation(scenario)) if scenario.layout else None


def kept(visitor: Visitor) -> list[NamedLayout]:
    """The layouts that the visitor has kept for the current scenario."""
    own = (entry for entry in visitor.kept.values() if visitor.is_current(entry.scenario))
    return [entry.priced_for(visitor.scenario) for entry in own]


def solved(visitor: Visitor) -> list[NamedLayout]:
    """What the last Compare and the last Solve found, if they were of the current scenario."""
    compared, alone = (
        list(filter(None, map(NamedLayout.found_in, visitor.finished_results(key))))
        for key in ("compare", "solve")
    )
    taken = {entry.name for entry in compared}
    return compared + [replace(e, name=f"{e.name}, alone") if e.name in taken else e for e in alone]


def proposed(visitor: Visitor) -> tuple[NamedLayout, ...]:
    """The proposals of Trade-offs, if they are of the current scenario, costs and substation."""
    study, scenario = visitor.studies().get("tradeoffs"), visitor.scenario
    is_current = study and study.scenario.priced_fingerprint == scenario.priced_fingerprint
    return (
        tuple(entry.priced_for(scenario) for entry in study.layouts) if study and is_current else ()
    )


def on_offer(visitor: Visitor) -> dict[str, NamedLayout]:
    """By name: the quick layout, the solved ones, the one to beat, the proposals and the kept ones.
    A kept layout holds on to its name, and another of that name gains a number."""
    first, own = NamedLayout.found_in(quick(visitor)), kept(visitor)
    held = {entry.name: entry.evaluation.layout for entry in own}
    others = first and replace(first, name=QUICK), *solved(visitor), to_beat(visitor.scenario)
    offered = {}
    for entry in (*others, *proposed(visitor)):
        if entry and held.get(entry.name) != entry.evaluation.layout:
            name = unused_name(entry.name, held)
            offered[name] = replace(entry, name=name)
    return offered | {entry.name: entry for entry in own}


def current(visitor: Visitor) -> NamedLayout:
    """The layout that the visitor chose, or else the best that a solve has found.

    Raises NoLayoutError if the turbines do not fit."""
    offered = on_offer(visitor)
    if visitor.chosen in offered:
        return offered[visitor.chosen]
    found = [entry for entry in offered.values() if entry.result] or kept(visitor)
    if found:
        return max(found, key=lambda entry: entry.evaluation.power_kw)
    if len(visitor.scenario.layout) == visitor.scenario.turbines:
        return offered[TO_BEAT]
    raise NoLayoutError(quick(visitor))


@lru_cache(maxsize=4)
def _own_evaluation(scenario: Scenario) -> Evaluation:
    return evaluate(scenario, scenario.layout)
