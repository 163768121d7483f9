"""Between a visitor and what is shared: gathering their work, and opening a link or a file."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import streamlit as st

from core import settings
from core.errors import InputError
from core.sharing.link import PARAMETER, read_link
from core.sharing.storage.studies import study_from_dict, study_to_dict
from core.sharing.workspace import Workspace
from core.studies import Study
from pages.parts.display import show
from pages.parts.state import layouts
from pages.parts.state.visitor import Batch, Visitor

# The run under which each kind of study is shown by its page.
_STUDY_RUNS = {
    "count": "count",
    "wind": "wind",
    "noise": "neighbours-noise",
    "setback": "neighbours-setback",
}


def gathered(visitor: Visitor) -> Workspace:
    """All that is finished, and of the current scenario."""
    scenario = visitor.scenario
    results = visitor.finished_results("compare") or visitor.finished_results("solve")
    # A workspace has room for one run's results, so a Solve beside a Compare goes as a kept layout.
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
    """Each page then shows its part of the work, as if it had been done here."""
    visitor.open(work.scenario)
    if work.results:
        key = "compare" if work.results[1:] else "solve"
        _store(visitor, key, Batch(work.scenario, (), stored=work.results))
    held = {(entry.name, entry.evaluation.layout) for entry in layouts.kept(visitor)}
    for entry in work.kept:
        if (entry.name, entry.evaluation.layout) not in held:
            visitor.keep(entry.name, entry.evaluation, entry.result)
    for study in work.studies:
        key = _STUDY_RUNS.get(study.kind, "wind-value")
        visitor.record(key, study)
        if study.results:
            _store(visitor, key, Batch(work.scenario, (), study, study.results))
    offered = [*layouts.kept(visitor), *layouts.solved(visitor), layouts.to_beat(work.scenario)]
    lead = work.lead.evaluation.layout if work.lead else ()
    visitor.chosen = next((e.name for e in offered if e and e.evaluation.layout == lead), None)
    st.session_state["sharing-notes"] = work.notes


def follow_link(visitor: Visitor) -> None:
    """Opens the link in the address, once. It stays there until the scenario is changed, so that
    the address can be copied, and so that a reload works even after the server has restarted."""
    packed, state = st.query_params.get(PARAMETER), st.session_state
    if packed is not None and state.get("sharing-link") != (packed, visitor):
        state["sharing-fault"] = _open_link(visitor, packed)
    state["sharing-link"] = packed, visitor
    if packed is not None and (fault := state["sharing-fault"]):
        show.problem(f"{fault} What follows is not from the link.")
    elif packed is not None and visitor.notes.get(PARAMETER) != (packed, visitor.scenario):
        del st.query_params[PARAMETER]
    for note in state.pop("sharing-notes", ()):
        st.warning(show.md(note), icon=":material/warning:")


def _open_link(visitor: Visitor, packed: str) -> str | None:
    """Returns what is wrong with it. After a reload it is open already, and is left as it is."""
    if visitor.notes.get(PARAMETER) != (packed, visitor.scenario):
        try:
            adopt(visitor, opened_link(packed))
        except InputError as error:
            return str(error)
        visitor.notes[PARAMETER] = packed, visitor.scenario
        st.toast("Opened from a link. Its figures were worked out afresh.")
    return None


@lru_cache(maxsize=4)
def opened_link(packed: str) -> Workspace:
    """Cached, because a whole room opens the same link."""
    return read_link(packed, settings.max_seconds())


def _at_todays_costs(study: Study[Any], visitor: Visitor) -> Study[Any]:
    if study.scenario.costs == visitor.scenario.costs:
        return study
    return study_from_dict(visitor.scenario, study_to_dict(study))


def _store(visitor: Visitor, key: str, run: Batch) -> None:
    if earlier := visitor.runs.get(key):
        earlier.stop()
    visitor.runs[key] = run
