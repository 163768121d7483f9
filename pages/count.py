"""The page “How many turbines”: is one more turbine worth it?"""

from dataclasses import replace

import streamlit as st

from core import limits, wording
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.charts.studies import study_figures
from core.money import sentences as money
from core.referee import priced
from core.solving import sentences
from core.studies.count import CountPoint, CountStudy, suggested_counts
from pages.parts import shell
from pages.parts.display import show
from pages.parts.forms import costs, questions, remedies
from pages.parts.running import jobs, studies
from pages.parts.state.bindings import remembered
from pages.parts.state.visitor import Batch

MOST_COUNTS = 40

visitor = shell.page("How many turbines")
scenario = visitor.scenario


def live(batch: Batch) -> None:
    """What is shown while the search runs."""
    study = studies.so_far(visitor, batch)
    show.answer(study.sentence if study.points else "Trying each count…")
    # One chart, because they are drawn afresh every second.
    show.chart_grid(dict(list(study_figures(study).items())[-1:]), "count-live")
    if study.points:
        show.study_table(study, "count-live")


def range_settings() -> dict[str, tuple[str, int]]:
    """The key and default of each of the range's controls, by its label."""
    suggested = suggested_counts(scenario)
    defaults = {"From": suggested.start, "To": suggested[-1], "In steps of": suggested.step}
    return {label: (f"count-{visitor.site}-{label}", value) for label, value in defaults.items()}


def is_current(batch: Batch) -> bool:
    """Whether the batch is of the current scenario, whatever the sidebar's count of turbines."""
    same_pins = batch.scenario.site.pinned == scenario.site.pinned
    return same_pins and visitor.is_current(batch.scenario.changed(turbines=scenario.turbines))


def start_afresh_if_asked() -> bool:
    """Whether Explore's question led here and needs a new search, over the suggested range."""
    if not questions.just_asked("count"):
        return False
    batch = visitor.batches.get("count")
    if batch and is_current(batch) and replace(batch.context, scenario=scenario).answers_more:
        return False
    if batch:
        visitor.batches.pop("count").stop()
    for key, _ in range_settings().values():
        visitor.notes.pop(key, None)
    return True


def controls(label: str, primary: bool, pressed: bool = False) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        pressed |= st.button(
            label, type="primary" if primary else "secondary", icon=":material/play_arrow:"
        )
        with st.popover("Options", icon=":material/tune:"):
            first, last, step = (
                st.number_input(name, 1, limits.TURBINES, **remembered(visitor, *setting))
                for name, setting in range_settings().items()
            )
            seconds = jobs.time_limit(visitor, "count-seconds", label="Time limit, for all counts")
    counts = range(min(first, last), max(first, last) + 1, step)
    if len(counts) > MOST_COUNTS:
        show.problem(
            f"That is {len(counts)} counts and the limit is {MOST_COUNTS}: widen the step."
        )
    elif pressed:
        inputs = {"counts": list(counts)}
        studies.search(visitor, "count", lambda: CountStudy.of(scenario, inputs), seconds)
    elif primary:
        st.caption(
            f"Tries {wording.count(len(counts), 'count')}, from {counts[0]} to {counts[-1]} "
            f"turbines, in {wording.duration(seconds)}."
        )


def adopt(point: CountPoint) -> None:
    """Makes this count and its layout the current ones."""
    visitor.change(visitor.scenario.changed(turbines=point.turbines))
    name = f"Best found with {wording.count(point.turbines, 'turbine')}"
    visitor.keep(name, point.evaluation, replace(point.result, scenario=visitor.scenario))
    st.toast(f"Kept as “{name}”. Every page now uses this count.")


def one_count(study: CountStudy, current: bool) -> None:
    """The map and figures of the count that the visitor picks."""
    points = {point.turbines: point for point in study.points}
    assert study.most_valuable
    if visitor.notes.get("count-shown") not in points:
        visitor.notes.pop("count-shown", None)
    st.subheader("One count in detail", anchor=False)
    figures, picture = st.columns([2, 3], gap="medium")
    with figures:
        shown = st.selectbox(
            "Count to show",
            list(points),
            format_func=lambda turbines: wording.count(turbines, "turbine"),
            help="Or click a point on a chart.",
            filter_mode=None,
            **remembered(visitor, "count-shown", study.most_valuable.turbines),
        )
        point = points[shown]
        finance, spread = priced(study.scenario, point.evaluation)
        years = finance.payback_years
        payback = "Never" if years is None else f"{wording.number(years, 1)} years"
        irr = "None" if finance.irr_pct is None else wording.percent(finance.irr_pct)
        show.paragraph(sentences.yield_sentence(point.evaluation), money.build_sentence(finance))
        with st.container(horizontal=True):
            for label, value, meaning in (
                ("Delivered (P50)", wording.energy(spread.p50_gwh), "A year, after all losses."),
                ("Cautious (P90)", wording.energy(spread.p90_gwh), "Nine chances in ten of more."),
                ("Homes supplied", wording.roughly(finance.homes), "Homes that use as much."),
                ("CO₂ avoided", f"{wording.roughly(finance.co2_tonnes)} t", "Tonnes a year."),
                ("Payback", payback, "Until income has covered the building cost."),
                ("Rate of return", irr, "The internal rate of return (IRR), after inflation."),
            ):
                st.metric(label, value, help=meaning, border=True, width=165)
        if years is None:
            show.paragraph("This farm never pays back, so it has no rate of return.")
        st.caption(sentences.finder_sentence(point.result))
        if current:
            st.button("Use this count and layout", on_click=adopt, args=(point,))
    with picture:
        show.chart(
            site_map(study.scenario, [MapLayout("Turbine", point.evaluation)], height=420),
            turbine_rows(point.evaluation),
            key="count-map",
            alt=f"Where {wording.count(shown, 'turbine')} stand on the site",
        )
        st.caption(
            show.md(f"{money.p90_sentence(spread)} {money.uncertainty_assumptions(study.scenario)}")
        )


def show_count(at: tuple[float, float]) -> None:
    visitor.notes["count-shown"] = round(at[0])


def finished(batch: Batch) -> None:
    """The answer, charts and tables, once the search has ended."""
    study: CountStudy = studies.so_far(visitor, batch)
    current = is_current(batch)
    if current:
        study = replace(study, scenario=scenario)
        visitor.remember_study("count", study)
    else:
        show.mark_if_earlier(visitor, batch.scenario)
    if not study.points:
        remedies.no_layout(visitor, study.results[0], study.sentence)
        controls("Try the counts again", primary=False)
        return
    show.answer(study.sentence)
    *others, value = study_figures(study).items()
    show.chart_grid(dict([value]), "count-value", show_count)
    show.paragraph(*(note for note in study.notes if note != study.unplaced_sentence))
    controls("Try the counts again", primary=not current)
    costs.editor(visitor)
    show.chart_grid(dict(others), "count", show_count)
    one_count(study, current)
    st.subheader("Every count", anchor=False)
    for part in study.narrow_tables:
        show.table(part, alt=study.title)
    show.paragraph(study.unplaced_sentence)
    st.caption(
        "“After wakes” is what the rotors make. “Delivered” also allows for standstills and "
        "cables; money, homes, CO₂ and the capacity factor come from that. Net present value is "
        "all income less all costs, in today's money."
    )


asked = start_afresh_if_asked()
if batch := jobs.follow(visitor, "count", live):
    finished(batch)
elif "count" not in visitor.batches:
    show.answer(f"Would more than {wording.count(scenario.turbines, 'turbine')} be worth it?")
    st.markdown(
        "Each extra turbine adds energy, but also slows the wind for the others. This finds a "
        "layout for each count, and shows what it makes, costs and earns."
    )
    controls("Try the counts", primary=True, pressed=asked)
    costs.editor(visitor)
