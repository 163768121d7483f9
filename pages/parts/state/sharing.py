"""Turns a visitor's work into a workspace to share, and a shared workspace into their work."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import streamlit as st

from core import settings
from core.errors import InputError
from core.sharing.link import read_link
from core.sharing.storage.studies import study_from_dict, study_to_dict
from core.sharing.workspace import Workspace
from core.studies import Study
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
}


def gathered(visitor: Visitor) -> Workspace:
    """A workspace of all that the visitor has finished for the current scenario."""
    scenario = visitor.scenario
    results = visitor.finished_results("compare") or visitor.finished_results("solve")
    # A workspace has room for one batch, so a Solve beside a Compare goes as a kept layout.
    kept = layouts.kept(visitor)
    kept += [e for e in layouts.solved(visitor) if all(e.result != result for result in results)]
    chosen = None
    with suppress(InputError):  # The turbines do not fit, so there is just the scenario.
        chosen = layouts.current(visitor)
    if chosen and chosen.name == layouts.QUICK and chosen not in kept:
        kept.append(chosen)
    return Workspace(
        scenario,
        results,
        tuple(kept),
        tuple(_at_todays_costs(study, visitor) for study in visitor.studies().values()),
        chosen.evaluation.layout if chosen else (),
    )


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
    for study in work.studies:
        key = _STUDY_BATCHES.get(study.kind, "wind-value")
        visitor.remember_study(key, study)
        if study.results:
            visitor.put_batch(key, Batch(work.scenario, (), study, study.results))
    offered = [*layouts.kept(visitor), *layouts.solved(visitor), layouts.to_beat(work.scenario)]
    lead = work.lead.evaluation.layout if work.lead else ()
    visitor.chosen = next((e.name for e in offered if e and e.evaluation.layout == lead), None)
    st.session_state["sharing-notes"] = work.notes


@lru_cache(maxsize=4)
def opened_link(packed: str) -> Workspace:
    """The workspace in a link. Cached, because a whole room opens the same link."""
    return read_link(packed, settings.max_seconds())


def _at_todays_costs(study: Study[Any], visitor: Visitor) -> Study[Any]:
    if study.scenario.costs == visitor.scenario.costs:
        return study
    return study_from_dict(visitor.scenario, study_to_dict(study))
