"""Turns a visitor's work into a workspace to share, and a shared workspace into their work."""

from contextlib import suppress
from functools import lru_cache

import streamlit as st

from core import settings
from core.errors import InputError
from core.sharing.link import read_link
from core.sharing.storage.studies import repriced
from core.sharing.workspace import Workspace
from pages.parts.state import layouts
from pages.parts.state.visitor import Batch, Visitor

# The key of the batch under which each kind of study is shown by its page.
_STUDY_BATCHES = {
    "count": "count",
    "owner": "neighbours-owner",
    "wind": "wind",
    "flicker": "neighbours-flicker",
    "noise": "neighbours-noise",
    "setback": "neighbours-setback",
    "simple-wakes": "compare-counts",
    "tradeoffs": "tradeoffs",
}


def gathered(visitor: Visitor) -> Workspace:
    """A workspace of all that the visitor has finished for the current scenario, and of the layouts
    that they have kept for the same land. Those of other sites are not theirs to show unasked."""
    scenario = visitor.scenario
    results = visitor.finished_results("compare") or visitor.finished_results("solve")
    # A workspace has room for one batch, so a Solve beside a Compare goes as a kept layout.
    kept = layouts.kept(visitor)
    kept += [e for e in layouts.solved(visitor) if all(e.result != result for result in results)]
    others = tuple(
        entry
        for entry in visitor.kept.values()
        if entry.scenario.site.areas == scenario.site.areas
        and not visitor.is_current(entry.scenario)
    )
    studies = tuple(repriced(study, scenario) for study in visitor.studies().values())
    chosen = None
    with suppress(InputError):  # The turbines do not fit, so there is just the scenario.
        chosen = layouts.current(visitor)
    if chosen and chosen.name == layouts.QUICK and chosen not in kept:
        kept.append(chosen)
    layout = chosen.evaluation.layout if chosen else ()
    return Workspace(scenario, results, tuple(kept), studies, layout, others=others)


def take_up_proposals(visitor: Visitor) -> None:
    """Records a search for trade-offs that ended after the visitor had left its page, and makes the
    suggested proposal the current layout if the quick one is so only by default."""
    batch = visitor.batches.get("tradeoffs")
    if batch and batch.finished and visitor.is_current(batch.scenario):
        study, known = batch.context.with_results(batch.results()), visitor.studies()
        if study.proposals and getattr(known.get("tradeoffs"), "results", ()) != study.results:
            visitor.remember_study("tradeoffs", study)
    if not layouts.proposed(visitor) or layouts.solved(visitor):
        return
    offered = layouts.on_offer(visitor)
    if visitor.chosen not in offered:
        layout = visitor.studies()["tradeoffs"].suggested.point.layout
        visitor.chosen = [name for name, e in offered.items() if e.evaluation.layout == layout][-1]


def adopt(visitor: Visitor, work: Workspace) -> None:
    """Opens a workspace, so that each page shows its part as if it had been done here."""
    visitor.open(work.scenario)
    if work.results:
        key = "compare" if work.results[1:] else "solve"
        visitor.put_batch(key, Batch(work.scenario, (), stored=work.results))
    held = {(entry.name, entry.evaluation.layout) for entry in layouts.kept(visitor)}
    for entry in work.kept:
        if (entry.name, entry.evaluation.layout) not in held:
            visitor.keep(entry.name, entry.evaluation, entry.result)
    for entry in work.others:
        known = visitor.kept.values()
        if not any((k.scenario, k.evaluation) == (entry.scenario, entry.evaluation) for k in known):
            visitor.keep(entry.name, entry.evaluation, entry.result, entry.scenario)
    for study in work.studies:
        key = _STUDY_BATCHES.get(study.kind, study.kind)
        visitor.remember_study(key, study)
        if study.results:
            visitor.put_batch(key, Batch(work.scenario, (), study, study.results))
    offered = [*layouts.kept(visitor), *layouts.solved(visitor), layouts.to_beat(work.scenario)]
    offered += layouts.proposed(visitor)
    lead = work.lead.evaluation.layout if work.lead else ()
    visitor.chosen = next((e.name for e in offered if e and e.evaluation.layout == lead), None)
    st.session_state["sharing-notes"] = work.notes


def first_page(part: Workspace) -> str:
    """The page that shows this workspace best."""
    if part.tradeoffs or (part.others and not part.results[1:]):
        return "tradeoffs"
    return "compare" if part.results[1:] else "explore"


@lru_cache(maxsize=4)
def opened_link(packed: str) -> Workspace:
    """The workspace in a link. Cached, because a whole room opens the same link."""
    return read_link(packed, settings.max_seconds())
