"""Is this layout still good if the wind is not as expected?"""

from dataclasses import replace

import streamlit as st

from core.arrays import Layout
from core.charts.studies import study_figures
from core.errors import InputError
from core.jobs.request import Request, search_model
from core.referee import evaluate
from core.scenario import Wind
from core.studies.sensitivity import Sensitivity
from core.studies.wind import AS_NOW, WindStudy, blend_verdict, blended, named_layouts
from pages.parts import shell
from pages.parts.display import show
from pages.parts.forms import costs
from pages.parts.running import jobs, studies
from pages.parts.state import layouts
from pages.parts.state.visitor import Batch

BLEND = "Made for a blend of winds"
MOST_REGIMES = 12

visitor = shell.page("If the wind changes")
scenario = visitor.scenario


def keep_blend() -> None:
    """Once, when its search has ended, so that it is tried in every wind like any other."""
    run = visitor.runs.get("wind-blend")
    if run and run.finished and "said" not in run.context and visitor.is_current(run.scenario):
        result, before = run.results()[0], run.context["before"]
        better, run.context["said"] = blend_verdict(scenario, result, before)
        if better:
            name = visitor.keep(BLEND, evaluate(scenario, result.layout))
            visitor.chosen = before.name
            run.context["said"] += f" It is kept as “{name}”."


def regimes_chosen() -> dict[str, Wind]:
    """At first, a few others of the same sort: real roses beside a real rose, or benchmarks."""
    others = {title: wind for title, wind in visitor.winds.items() if wind != scenario.wind}
    alike = [title for title, wind in others.items() if wind.is_spread == scenario.wind.is_spread]
    if searched and visitor.is_current(visitor.runs["wind"].scenario):
        alike = [regime.name for regime in searched.regimes]
    titles = [title for title in visitor.notes.get("wind-regimes", alike) if title in others]
    st.multiselect(
        "Other winds",
        list(others),
        max_selections=MOST_REGIMES,
        **show.bound(
            "wind-regimes",
            titles[:MOST_REGIMES],
            lambda new: visitor.notes.update({"wind-regimes": new}),
        ),
    )
    return {title: others[title].changed(name=title) for title in titles[:MOST_REGIMES]}


def with_regret(study: WindStudy, run: Batch | None) -> WindStudy:
    """A search holds for any layouts, so long as the winds and the site are the same."""
    if run and [v.fingerprint for v in run.context.variants] == [
        v.fingerprint for v in study.variants
    ]:
        return study.with_results(run.results())
    return study


def regret(study: WindStudy, seconds: float) -> None:
    st.subheader("Would another layout do better?", anchor=False)
    run = jobs.follow(
        visitor, "wind", lambda run: show.paragraph(*with_regret(study, run).regret_sentences)
    )
    if not run and "wind" in visitor.runs:
        return
    if run and not study.results and with_regret(study, run).results:
        st.rerun()  # It ended while this page was being drawn.
    if study.results:
        show.paragraph(*study.regret_sentences)
    else:
        st.markdown(
            ("The winds or the site have changed since the last search. " if run else "")
            + "See what this layout loses against one that is made for each of these winds."
        )
    label = "Search each wind again" if study.results else "Search each wind"
    if st.button(label, type="secondary" if study.results else "primary"):
        studies.search(visitor, "wind", lambda: replace(study, results=()), seconds)


def blend(study: WindStudy, regimes: dict[str, Wind], seconds: float) -> None:
    st.subheader("One layout for several winds", anchor=False)
    run = jobs.follow(visitor, "wind-blend")
    if not run and "wind-blend" in visitor.runs:
        return
    if run and "said" not in run.context and visitor.is_current(run.scenario):
        st.rerun()  # It ended while this page was being drawn.
    if run and visitor.is_current(run.scenario):
        show.paragraph(run.context["said"])
    else:
        st.markdown("Unsure which wind is right? Make a layout that suits a mix of them.")
    with st.container(horizontal=True):
        pressed = st.button("Optimise for a blend")
        with st.popover("Weights", icon=":material/tune:"):
            weights = [
                (
                    wind,
                    st.slider(show.md(title), 0, 10, **show.remembered(visitor, f"w-{title}", 1)),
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
    if study.inputs.layouts[1:]:
        st.subheader("Every layout in each wind", anchor=False)
        st.caption("GWh a year, after wakes. Where models found the same layout, it is shown once.")
        show.table(study.energy_grid, alt="What each layout makes in each wind")
    if any(result.layout for result in study.results):
        st.subheader("Regret", anchor=False)
        st.caption("How much less a layout makes than the best one found for that wind.")
        show.table(study.regret_grid, alt="Each layout's regret in each wind")


keep_blend()
search = visitor.runs.get("wind")
# A search that came in a link or a study file brings its own settings.
searched = search.context.inputs if search else None
speed, turn = (round(searched.speed_pct), round(searched.turn_deg)) if searched else (10, 30)
top = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    current = layouts.choose(visitor)
    with st.popover("Options", icon=":material/tune:"):
        speed_pct = st.slider(
            "Weaker and stronger by (%)", 1, 90, **show.remembered(visitor, "wind-speed", speed)
        )
        turn_deg = st.slider(
            "Turned by (degrees)", 5, 180, step=5, **show.remembered(visitor, "wind-turn", turn)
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
visitor.record("wind", study)
with top:
    show.answer(study.sentence)
    show.paragraph(study.turn_sentence)
left, right = st.columns([4, 3], gap="medium")
with left:
    studies.charts(study_figures(study), "wind")
    studies.folded_table(study, "wind")
with right:
    regret(study, seconds)
    blend(study, regimes, seconds)
grids(study)

value = studies.asked(visitor, Sensitivity, {"layout": current.evaluation.layout})
visitor.record("wind-value", value)
st.subheader(value.title, anchor=False)
show.paragraph(value.sentence)
studies.charts(study_figures(value), "wind-value")
studies.folded_table(value, "wind-value")
st.caption(show.md(" ".join(value.notes)))
costs.editor(visitor)
