"""The page “If the wind changes”: is this layout still good if the wind is not as expected?"""

from dataclasses import replace
from typing import Any

import streamlit as st

from core.arrays import Layout
from core.charts.studies import study_figures
from core.errors import InputError
from core.jobs.request import Request, search_model
from core.referee import evaluate
from core.scenario import Wind
from core.studies import Study
from core.studies.sensitivity import Sensitivity
from core.studies.wake_laws import WakeLawStudy
from core.studies.wind import AS_NOW, WindStudy, blend_verdict, blended, named_layouts
from pages.parts import shell
from pages.parts.display import show
from pages.parts.forms import costs, layout_picker
from pages.parts.running import jobs, studies
from pages.parts.state import layouts
from pages.parts.state.bindings import bound, remembered
from pages.parts.state.visitor import Batch

BLEND = "Made for a blend of winds"
MOST_REGIMES = 12

visitor = shell.page("If the wind changes")
scenario = visitor.scenario


def keep_blend() -> None:
    """Keeps the layout for a blend of winds, once, if its finished search found a better one."""
    batch = visitor.batches.get("wind-blend")
    if (
        batch
        and batch.finished
        and "said" not in batch.context
        and visitor.is_current(batch.scenario)
    ):
        result, before = batch.results()[0], batch.context["before"]
        better, batch.context["said"] = blend_verdict(scenario, result, before)
        if better:
            name = visitor.keep(BLEND, evaluate(scenario, result.layout))
            visitor.chosen = before.name
            batch.context["said"] += f" It is kept as “{name}”."


def regimes_chosen() -> dict[str, Wind]:
    """A list of other winds to try; returns those chosen. At first, those of the same sort."""
    now = visitor.wind_title()
    others = {title: visitor.listed_wind(title) for title in visitor.winds if title != now}
    alike = [title for title, wind in others.items() if wind.is_spread == scenario.wind.is_spread]
    if searched and visitor.is_current(visitor.batches["wind"].scenario):
        alike = [regime.name for regime in searched.regimes]
    titles = [title for title in visitor.notes.get("wind-regimes", alike) if title in others]
    st.multiselect(
        "Other winds",
        list(others),
        max_selections=MOST_REGIMES,
        **bound(
            "wind-regimes",
            titles[:MOST_REGIMES],
            lambda new: visitor.notes.update({"wind-regimes": new}),
        ),
    )
    return {title: others[title].changed(name=title) for title in titles[:MOST_REGIMES]}


def with_regret(study: WindStudy, batch: Batch | None) -> WindStudy:
    """The study with the batch's results, if those are of the same winds and site."""
    if batch and [v.fingerprint for v in batch.context.variants] == [
        v.fingerprint for v in study.variants
    ]:
        return study.with_results(batch.results())
    return study


def regret(study: WindStudy, seconds: float) -> None:
    """The section on what the layout loses against one that is made for each wind."""
    st.subheader("Would another layout do better?", anchor=False)
    batch = jobs.follow(
        visitor, "wind", lambda batch: show.paragraph(*with_regret(study, batch).regret_sentences)
    )
    if not batch and "wind" in visitor.batches:
        return
    if batch and not study.results and with_regret(study, batch).results:
        st.rerun()  # It ended while this page was being drawn.
    if study.results:
        show.paragraph(*study.regret_sentences)
    else:
        st.markdown(
            ("The winds or the site have changed since the last search. " if batch else "")
            + "See what this layout loses against one that is made for each of these winds."
        )
    label = "Search each wind again" if study.results else "Search each wind"
    if st.button(label, type="secondary" if study.results else "primary"):
        studies.search(visitor, "wind", lambda: replace(study, results=()), seconds)


def blend(study: WindStudy, regimes: dict[str, Wind], seconds: float) -> None:
    """The section that optimises one layout for a weighted mix of winds."""
    st.subheader("One layout for several winds", anchor=False)
    batch = jobs.follow(visitor, "wind-blend")
    if not batch and "wind-blend" in visitor.batches:
        return
    if batch and "said" not in batch.context and visitor.is_current(batch.scenario):
        st.rerun()  # It ended while this page was being drawn.
    if batch and visitor.is_current(batch.scenario):
        show.paragraph(batch.context["said"])
    else:
        st.markdown("Unsure which wind is right? Make a layout that suits a mix of them.")
    with st.container(horizontal=True):
        pressed = st.button("Optimise for a blend")
        with st.popover("Weights", icon=":material/tune:"):
            weights = [
                (
                    wind,
                    st.slider(show.md(title), 0, 10, **remembered(visitor, f"w-{title}", 1)),
                )
                for title, wind in ({AS_NOW: scenario.wind} | regimes).items()
            ]
    if pressed:
        before = study.inputs.layouts[0]
        try:
            mixed = blended(scenario, weights)
        except InputError as error:
            show.problem(error)
            return
        request = Request.solve(
            mixed, model=search_model(mixed), seconds=seconds, start=before.layout
        )
        if jobs.start(visitor, "wind-blend", [request], {"before": before}):
            st.rerun()


def grids(study: WindStudy) -> None:
    """Tables of every layout's energy and regret in each wind."""
    if study.inputs.layouts[1:]:
        st.subheader("Every layout in each wind", anchor=False)
        st.caption("GWh a year, after wakes. Where models found the same layout, it is shown once.")
        show.table(study.energy_grid, alt="What each layout makes in each wind")
    if any(result.layout for result in study.results):
        st.subheader("Regret", anchor=False)
        st.caption("How much less a layout makes than the best one found for that wind.")
        show.table(study.regret_grid, alt="Each layout's regret in each wind")


def section(kind: type[Study[Any]], key: str, layout: Layout) -> None:
    """A study of one layout that needs no search."""
    st.subheader(kind.title, anchor=False)
    with st.spinner("Working it out"):
        study = studies.asked(visitor, kind, {"layout": layout})
    visitor.remember_study(kind.kind, study)
    show.paragraph(study.sentence)
    show.chart_grid(study_figures(study), key)
    show.study_table(study, key)
    st.caption(show.md(" ".join(study.notes)))


keep_blend()
search = visitor.batches.get("wind")
# A search that came in a link or a study file brings its own settings.
searched = search.context.inputs if search else None
speed, turn = (round(searched.speed_pct), round(searched.turn_deg)) if searched else (10, 30)
top = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    current = layout_picker.choose(visitor)
    with st.popover("Options", icon=":material/tune:"):
        speed_pct = st.slider(
            "Weaker and stronger by (%)", 1, 90, **remembered(visitor, "wind-speed", speed)
        )
        turn_deg = st.slider(
            "Turned by (degrees)", 5, 180, step=5, **remembered(visitor, "wind-turn", turn)
        )
        regimes = regimes_chosen()
        seconds = jobs.time_limit(visitor, "wind-seconds", label="Time limit for a search")

# Models often agree, and one layout needs only one column.
names: dict[Layout, str] = {}
for entry in (current, *layouts.on_offer(visitor).values()):
    names.setdefault(entry.evaluation.layout, entry.name)
question = {
    "layouts": named_layouts({name: layout for layout, name in names.items()}),
    "regimes": list(regimes.values()),
    "speed_pct": speed_pct,
    "turn_deg": turn_deg,
}
study = studies.asked(visitor, WindStudy, question)
if search and search.finished:
    study = with_regret(study, search)
visitor.remember_study("wind", study)
with top:
    show.answer(study.sentence)
    show.paragraph(study.turn_sentence)
    show.chart_grid(study_figures(study), "wind")
    show.study_table(study, "wind")
left, right = st.columns(2, gap="medium")
with left:
    regret(study, seconds)
with right:
    blend(study, regimes, seconds)
grids(study)

section(Sensitivity, "wind-value", current.evaluation.layout)
costs.editor(visitor)
section(WakeLawStudy, "wind-laws", current.evaluation.layout)
