"""Asking, following and showing a what-if study."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st
from plotly.graph_objects import Figure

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


def so_far(visitor: Visitor, run: Batch) -> Any:
    """The run's study with its results, at today's costs."""
    scenario = run.scenario.changed(costs=visitor.scenario.costs)
    return replace(run.context, scenario=scenario).with_results(run.results())


def charts(
    figures: dict[str, Figure], key: str, on_click: Callable[[Any], object] | None = None
) -> None:
    """By title, two abreast where there is room. The page shows their table."""
    for index, (title, figure) in enumerate(figures.items()):
        if index % 2 == 0:
            columns = st.columns(min(2, len(figures) - index), gap="medium")
        with columns[index % 2]:
            st.markdown(f"**{show.md(title)}**")
            options = (
                clicking(f"{key}-{index}", on_click) if on_click else {"key": f"{key}-{index}"}
            )
            show.chart(figure, None, alt=title, **options)


def clicking(key: str, on_click: Callable[[tuple[float, float]], object]) -> dict[str, Any]:
    """Arguments for a chart that reports each click on a point, as its x and y. A new key after
    every click clears Plotly's selection, so that the same point can be clicked twice."""
    clicks = st.session_state.get(f"{key}-clicks", 0)

    def clicked() -> None:
        points = st.session_state[f"{key}-{clicks}"].selection.points
        st.session_state[f"{key}-clicks"] = clicks + 1
        if points:
            on_click((float(points[-1]["x"]), float(points[-1]["y"])))

    return {"key": f"{key}-{clicks}", "on_select": clicked, "selection_mode": "points"}


def folded_table(study: Study[Any], key: str) -> None:
    show.folded_table(study.table, key=key, alt=study.title)


def _best_known(visitor: Visitor) -> Layout:
    try:
        return layouts.current(visitor).evaluation.layout
    except layouts.NoLayoutError:
        return ()
