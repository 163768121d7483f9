"""The search for the frontier, which starts by itself, and the study that it has made so far."""

from dataclasses import replace

import streamlit as st

from core import settings
from core.arrays import Layout
from core.studies.tradeoffs import TradeoffsStudy
from pages.parts.running import jobs
from pages.parts.state import layouts
from pages.parts.state.visitor import Batch, Visitor

KEY = "tradeoffs"
_FIRST_S, _LONGER_S = 10, 30


def current_batch(visitor: Visitor) -> Batch | None:
    """The search of this very scenario, costs and substation, started now if there is none.

    None if the queue refuses it, which has then been said."""
    batch = visitor.batches.get(KEY)
    if batch and batch.scenario.priced_fingerprint == visitor.scenario.priced_fingerprint:
        return batch
    return _start(visitor, _FIRST_S, 0, _best_solved(visitor))


def search_again(visitor: Visitor, study: TradeoffsStudy, longer: bool) -> None:
    """Starts afresh from the layout with the most energy, and runs the page again."""
    # Another seed, or the queue would answer from its cache.
    seed = study.results[0].options.seed + 1 if study.results else 0
    start = study.frontier[0].layout if study.frontier else ()
    if _start(visitor, _LONGER_S if longer else _FIRST_S, seed, start):
        st.rerun()


def so_far(visitor: Visitor, batch: Batch) -> TradeoffsStudy:
    """A finished study is kept, since the referee must judge each of its proposals."""
    scenario, held = visitor.scenario, st.session_state.get("tradeoffs-study")
    if held and held[0] is batch.context and held[1].scenario == scenario:
        return held[1]
    finished = batch.finished
    study = replace(batch.context, scenario=scenario).with_results(batch.results())
    if finished:
        st.session_state["tradeoffs-study"] = batch.context, study
    return study


def _start(visitor: Visitor, seconds: float, seed: int, start: Layout) -> Batch | None:
    study = TradeoffsStudy.of(visitor.scenario)
    request = study.request(min(seconds, settings.max_seconds()), seed, start)
    return jobs.start(visitor, KEY, [request], study)


def _best_solved(visitor: Visitor) -> Layout:
    """The best that this visitor's solves have found, so that “Most energy” makes no less.

    Without any, visitors to one scenario ask the same, and so share one search."""
    found = [entry.evaluation for entry in layouts.solved(visitor)]
    if (later := visitor.improved) and later.evaluation and visitor.is_current(later.scenario):
        found.append(later.evaluation)
    return max(found, key=lambda evaluation: evaluation.power_kw).layout if found else ()
