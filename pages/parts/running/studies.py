"""Starting a what-if study's search, and reading its results."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from core.arrays import Layout
from core.errors import InputError
from core.studies import Study
from pages.parts.display import show
from pages.parts.running import jobs
from pages.parts.state import layouts
from pages.parts.state.visitor import Batch, Visitor

S = TypeVar("S", bound=Study[Any])


def asked(visitor: Visitor, kind: type[S], inputs: dict[str, Any]) -> S:
    """A study of the current scenario, worked out afresh only when the question changes."""
    key, question = f"study-{kind.kind}", (visitor.scenario, inputs)
    if st.session_state.get(key, (None,))[0] != question:
        st.session_state[key] = question, kind.of(*question)
    return st.session_state[key][1]


def search(visitor: Visitor, key: str, ask: Callable[[], Study[Any]], seconds: float) -> None:
    """Starts the study's search, or says why it cannot start."""
    try:
        study = ask()
        request = study.request(seconds, start=_best_known(visitor))
    except InputError as error:
        show.problem(error)
        return
    if jobs.start(visitor, key, [request], study):
        st.rerun()


def so_far(visitor: Visitor, batch: Batch) -> Any:
    """The batch's study with its results so far, at today's costs."""
    scenario = batch.scenario.changed(costs=visitor.scenario.costs)
    return replace(batch.context, scenario=scenario).with_results(batch.results())


def _best_known(visitor: Visitor) -> Layout:
    try:
        return layouts.current(visitor).evaluation.layout
    except layouts.NoLayoutError:
        return ()
