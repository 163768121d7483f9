"""Moving the turbines to suit changed homes: a search from the layout on show, which is kept."""

import streamlit as st

from core import settings, wording
from core.jobs.request import Request, search_model
from core.referee import Evaluation
from core.solving.named_layout import NamedLayout
from core.solving.result import Result
from core.studies.own_idea import LayoutChange
from pages.parts.display import show
from pages.parts.running import jobs
from pages.parts.state import layouts
from pages.parts.state.visitor import Visitor

NAME = "Re-optimised for the homes"

_KEY = "neighbours-again"
_SECONDS = 5


def take_result(visitor: Visitor) -> Result | None:
    """Makes a finished search's layout the current one. Returns its result if it found none."""
    batch = visitor.batches.get(_KEY)
    if not (batch and batch.finished):
        return None
    del visitor.batches[_KEY]
    if not visitor.is_current(batch.scenario):
        return None
    # On a busy server a short search may end with less than the quick layout, or with nothing.
    result = max(batch.results()[0], layouts.quick(visitor), key=lambda its: its.power_kw or 0)
    if not result.evaluation:
        return result
    visitor.kept.pop(NAME, None)
    visitor.keep(NAME, result.evaluation, result)
    visitor.notes[_KEY] = LayoutChange(batch.context, result.evaluation)
    return None


def button(visitor: Visitor, layout: NamedLayout) -> None:
    st.button(
        "Re-optimise",
        type="primary" if layout.evaluation.breaches else "secondary",
        icon=":material/play_arrow:",
        help="Moves the turbines for the most energy within every home's limits.",
        on_click=_start,
        args=(visitor, layout.evaluation),
    )


def _start(visitor: Visitor, before: Evaluation) -> None:
    scenario = visitor.scenario
    request = Request.solve(
        scenario,
        model=search_model(scenario),
        seconds=min(_SECONDS, settings.max_seconds()),
        start=before.layout if len(before.layout) == scenario.turbines else (),
    )
    jobs.start(visitor, _KEY, [request], before)


def follow(visitor: Visitor, layout: NamedLayout) -> None:
    """The search's progress, or what it did to the energy if this is its layout."""
    if _KEY in visitor.batches:
        if jobs.follow(visitor, _KEY):
            st.rerun()
    elif (change := visitor.notes.get(_KEY)) and change.after == layout.evaluation:
        gain = "the same energy as"
        if change.gain_gwh and change.before.aep_gwh:
            share = wording.percent(100 * abs(change.gain_gwh) / change.before.aep_gwh)
            gain = f"{share} {'more' if change.gain_gwh > 0 else 'less'} energy than"
        st.success(show.md(f"This layout keeps every limit, and makes {gain} the one before."))
