"""The page “Solve”: what does one model find in the time that it is given?"""

from dataclasses import replace
from typing import Any

import streamlit as st

from core import settings, wording
from core.charts.history import history_chart, history_rows
from core.charts.site_map import site_map, turbine_rows
from core.jobs.request import Request
from core.referee import Evaluation
from core.solving import sentences
from core.solving.named_layout import NamedLayout
from core.solving.registry import MODELS
from core.solving.result import Result
from core.solving.sentences import relative
from pages.parts import navigation, shell
from pages.parts.display import show
from pages.parts.forms import remedies, solver_options
from pages.parts.running import jobs
from pages.parts.state import layouts
from pages.parts.state.bindings import remembered
from pages.parts.state.visitor import Batch

AFRESH = "Afresh"

visitor = shell.page("Solve")


def controls() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        model = st.selectbox(
            "Model",
            list(MODELS),
            format_func=lambda name: MODELS[name].label,
            filter_mode=None,
            width=330,
            **remembered(visitor, "solve-model", "som3"),
        )
        with st.container(width=120):
            seconds = jobs.time_limit(visitor, "solve-seconds")
        more = st.popover("Options", icon=":material/tune:")
        pressed = st.button("Solve", type="primary", icon=":material/play_arrow:", key="solve")
    st.caption(MODELS[model].plain)
    with more:  # Filled last, because the first quick layout takes a while.
        options = starting_layout() | solver_options.controls(visitor, "solve")
    if pressed:
        request = Request.solve(visitor.scenario, model=model, seconds=seconds, **options)
        jobs.start(visitor, "solve", [request])


def starting_layout() -> dict[str, Any]:
    """A list of layouts to start from; returns the choice as arguments for the request."""
    offered = {
        name: entry.evaluation.layout
        for name, entry in layouts.on_offer(visitor).items()
        if len(entry.evaluation.layout) == visitor.scenario.turbines
    }
    if visitor.notes.get("solve-start") not in offered:
        visitor.notes.pop("solve-start", None)
    name = st.selectbox(
        "Start from",
        [AFRESH, *offered],
        help="Off the grid (Free) polishes this layout. The others move it onto their grid.",
        filter_mode=None,
        **remembered(visitor, "solve-start", AFRESH),
    )
    return {"start": offered.get(name, ())}


def picture(layout: NamedLayout | None, result: Result | None = None) -> None:
    """The map and the progress chart, which keep their place before, during and after a solve."""
    scenario = result.scenario if result else visitor.scenario
    left, right = st.columns(2, gap="medium")
    with left:
        show.chart(
            site_map(scenario, show.with_one_to_beat(layout) if layout else [], height=420),
            turbine_rows(layout.evaluation) if layout else None,
            key="solve-map",
            alt="The best layout so far" if layout else "The site, without turbines",
        )
    with right:
        if result and layout:
            show.chart(
                history_chart(result, 420),
                history_rows(result),
                key="solve-history",
                alt="The best layout's power rises, and the proven ceiling falls to meet it",
            )
        if layout or (result and result.status == "running"):
            st.caption(
                "A solve looks for the best layout on a **grid** of possible positions. Meanwhile "
                "it proves a **ceiling** that no layout there can pass. The nearer the two come, "
                "the less there is left to find."
            )


def live(batch: Batch) -> None:
    """What is shown while the model runs."""
    (result,) = batch.results()
    show.mark_if_earlier(visitor, batch.scenario)
    show.answer(sentences.answer_sentence(result))
    gap = sentences.gap_sentence(result) or "The first one takes a moment."
    show.paragraph(gap, sentences.evidence_sentence(result))
    picture(NamedLayout.found_in(result), result)


def finished(result: Result) -> None:
    """The answer, map and figures, once the solve has ended."""
    earlier = show.mark_if_earlier(visitor, result.scenario)
    if not result.evaluation:
        remedies.no_layout(visitor, result, on_page="solve")
        picture(None, result)
        return
    show.answer(sentences.answer_sentence(result))
    if result.options.as_published:
        st.badge("As published", color="gray")
    said = sentences.result_sentences(result)
    if not earlier and (quick := layouts.quick(visitor)).evaluation:
        freer = MODELS[result.model].on_grid and not MODELS[quick.model].on_grid
        how = relative(result.evaluation, quick.evaluation)
        said.insert(0, f"That is {how} the quick layout{', which is off the grid' * freer}.")
    show.paragraph(*said)
    show.say_if_beaten(result.scenario, result.evaluation)
    picture(NamedLayout.found_in(result), result)
    if not earlier:
        show.headline_figures(visitor.scenario, result.evaluation)
        show.ground_and_neighbours(result.scenario, result.evaluation)
        next_steps(result, result.evaluation)


def next_steps(result: Result, evaluation: Evaluation) -> None:
    """Buttons to keep the layout, or to polish it."""
    suggested = f"{MODELS[result.model].short}, {wording.duration(result.options.seconds)}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name for this layout", suggested, max_chars=60, width=260)
        keep = st.button("Keep this layout", icon=":material/bookmark_add:", key="solve-keep")
        st.button(
            "Polish it off the grid",
            icon=":material/auto_fix_high:",
            help="Let each turbine leave its grid position, if that makes more energy.",
            key="solve-polish",
            on_click=polish,
            args=(result,),
        )
    if keep:
        name = visitor.keep(name.strip() or suggested, evaluation, result)
        st.success(f"Kept as **{show.md(name)}**. The other pages now use it.")
        st.page_link(navigation.page("explore"), label="See its wakes on Explore")


def polish(result: Result) -> None:
    """Starts a search off the grid from this result's layout."""
    seconds = min(result.options.seconds, settings.max_seconds())
    request = Request.solve(result.scenario, model="free", seconds=seconds, start=result.layout)
    if jobs.start(visitor, "solve", [request]):
        visitor.notes["solve-model"] = "free"


def before_solving() -> None:
    quick = layouts.quick(visitor)
    if layout := NamedLayout.found_in(quick):
        show.answer(
            f"A quick layout makes {wording.energy(quick.aep_gwh)} a year. "
            "Press Solve to look for a better one."
        )
    else:
        remedies.no_layout(visitor, quick, on_page="solve")
    picture(layout and replace(layout, name=layouts.QUICK))


jobs.warm_up()
controls()
if batch := jobs.follow(visitor, "solve", live):
    finished(batch.results()[0])
elif "solve" not in visitor.batches:
    before_solving()
