"""The page “Trade-offs”: what are our options, and what does each cost?"""

import math

import streamlit as st

from core import wording
from core.arrays import Layout
from core.charts.frontier import describe, frontier_chart, place_of
from core.charts.site_map import MapLayout, site_map
from core.jobs.supervisor import STOPPED
from core.solving.frontier import FrontierPoint, criteria_of
from core.solving.named_layout import NamedLayout
from core.studies import acceptable, missing_criteria
from core.studies.tradeoffs import TradeoffsStudy
from pages.parts import navigation, shell
from pages.parts.display import show
from pages.parts.display.board import board, waiting_board
from pages.parts.forms import remedies, shortlist
from pages.parts.forms.editing import Form
from pages.parts.running import frontier, jobs
from pages.parts.state.bindings import bound, remembered
from pages.parts.state.visitor import Batch

AXES = {"noise": "Noise", "flicker": "Flicker", "cable": "Cable", "value": "Value"}
SLIDERS = {
    "noise": ("Loudest home, at most", "%.1f dB"),
    "flicker": ("Worst flicker, at most", "%.0f hours"),
    "cable": ("Cable, at most", "%.1f km"),
}

visitor = shell.page("Trade-offs")
scenario, notes = visitor.scenario, visitor.notes


def pick(layout: Layout) -> None:
    notes["tradeoffs-pick"] = layout


def picked_point(study: TradeoffsStudy) -> FrontierPoint:
    """What the visitor picked here; or else their current layout; or else the suggestion."""
    known = {point.layout: point for point in study.frontier}
    kept = visitor.kept.get(visitor.chosen or "")
    wanted = notes.get("tradeoffs-pick"), kept and kept.evaluation.layout
    return next((known[layout] for layout in wanted if layout in known), study.suggested.point)


def ceilings() -> dict[str, float]:
    """The limits that the visitor has set with the sliders, for this scenario."""
    return notes.get("tradeoffs-limits", {}).get(scenario.fingerprint, {})


def set_ceiling(study: TradeoffsStudy, criterion: str, most: float) -> None:
    limits = ceilings() | {criterion: most}
    if most >= acceptable.spans(study.frontier)[criterion].most:
        del limits[criterion]
    notes["tradeoffs-limits"] = {scenario.fingerprint: limits}
    if best := acceptable.best_within(study.frontier, limits):
        pick(best.layout)


def proposals(study: TradeoffsStudy, running: Batch | None = None) -> None:
    """The answer and the scorecard. Each part keeps its height while the search runs."""
    with st.container(key="tradeoffs-answer", gap="xsmall"):
        show.answer(study.sentence if study.proposals else "Looking for the options…")
        if running:
            jobs.progress_and_stop(frontier.KEY, running)
        else:
            show.paragraph(study.advice, *study.warnings)
    if not study.proposals:
        waiting_board(scenario, key="tradeoffs-board", title="The proposals")
        return
    picked = study.layout_of(picked_point(study))
    tags = {study.suggested.name: "Suggested"} if study.proposals[1:] and not running else {}
    tags |= {n: "Over limit" for n, p in study.proposals if not acceptable.is_within(p, ceilings())}
    board(
        study.layouts,
        key="tradeoffs-board",
        title="The proposals",
        picked=None if running else picked,
        on_pick=None if running else lambda entry: pick(entry.evaluation.layout),
        tags=tags,
    )
    if not running:
        shortlist.actions(visitor, picked, "tradeoffs")


def sliders(study: TradeoffsStudy) -> None:
    if not (spans := acceptable.spans(study.frontier)):
        return
    for column, (criterion, span) in zip(st.columns(len(spans)), spans.items(), strict=True):
        label, number_format = SLIDERS[criterion]
        most = max(min(ceilings().get(criterion, span.most), span.most), span.least)
        column.slider(
            label,
            span.least,
            span.most,
            step=span.step,
            format=number_format,
            **bound(
                f"tradeoffs-{criterion}-{span}",
                most,
                lambda most, criterion=criterion: set_ceiling(study, criterion, most),  # type: ignore[misc]
            ),
        )
    st.markdown(f"**{show.md(acceptable.sentence(study.frontier, ceilings()))}**")


def chart(study: TradeoffsStudy, picked: FrontierPoint) -> None:
    axes = [criterion for criterion in AXES if criterion in study.criteria]
    criterion = st.segmented_control(
        "Energy against",
        axes,
        format_func=AXES.__getitem__,
        required=True,
        **remembered(visitor, f"tradeoffs-axis-{'-'.join(axes)}", axes[0]),
    )

    def clicked(at: tuple[float, float]) -> None:
        pick(min(study.frontier, key=lambda p: math.dist(place_of(p, criterion), at)).layout)

    show.chart(
        frontier_chart(study, criterion, picked, ceilings()),
        None,
        alt=f"Energy against {criterion} for each layout found. The list below has them all.",
        **show.clicking("tradeoffs-chart", clicked),
    )
    st.selectbox(
        "Press a dot, or choose from the list",
        range(len(study.frontier)),
        format_func=lambda row: f"{row + 1}. {describe(study, study.frontier[row])}",
        filter_mode=None,
        **bound(
            "tradeoffs-list",
            study.frontier.index(picked),
            lambda row: pick(study.frontier[row].layout),
        ),
    )


def close_up(study: TradeoffsStudy, picked: NamedLayout) -> None:
    """The picked layout's map, and its figures beside those of the one with the most energy."""
    st.markdown(f"**On the map: {show.md(picked.name)}**")
    drawn = [MapLayout(picked.name, picked.evaluation)]
    figure = site_map(scenario, drawn, height=330, compact=True)
    show.chart(figure, None, key="tradeoffs-map", alt=f"Where the turbines of {picked.name} stand")
    top = study.layouts[0]
    columns = [top] if top.name == picked.name else [top, picked]
    board(columns, key="tradeoffs-picked", title=picked.name, picked=picked, with_maps=False)


def every_layout(study: TradeoffsStudy) -> None:
    st.subheader("What is acceptable to you?", anchor=False)
    sliders(study)
    point = picked_point(study)
    left, right = st.columns([6, 5], gap="medium")
    with left:
        chart(study, point)
    with right:
        close_up(study, study.layout_of(point))
    shortlist.actions(visitor, study.layout_of(point), "tradeoffs-again")


def search_button(study: TradeoffsStudy, is_whole: bool) -> None:
    label = "Search for longer" if is_whole else "Run the full search"
    if not study.whole_frontier:
        st.caption("The link held these proposals, and not the other layouts that were found.")
    if st.button(label, icon=":material/search:"):
        frontier.search_again(visitor, study, longer=is_whole)


def offer_examples(prominent: bool) -> None:
    """What the scenario lacks, and a button that adds an example of each."""
    if not (lacking := missing_criteria.additions(scenario)):
        return
    form = Form(visitor, "tradeoffs")
    examples = wording.listed(addition.example for addition in lacking)
    (st.markdown if prominent else st.caption)(
        show.md(f"{missing_criteria.what_to_add(scenario)} The examples are invented: {examples}.")
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Add the examples",
            type="primary" if prominent else "secondary",
            icon=":material/add:",
            on_click=form.apply,
            args=("examples", "", None, lambda now, _: missing_criteria.with_examples(now)),
        )
        st.page_link(navigation.page("neighbours"), label="Or give your own, on Neighbours")
    form.say_refusal()


def finished(batch: Batch) -> NamedLayout | None:
    """Shows a search that has ended, and returns the picked layout."""
    study = frontier.so_far(visitor, batch)
    status = study.results[0].status
    is_stopped = status == "stopped" or STOPPED in study.results[0].message
    if not study.proposals:
        if is_stopped:
            show.answer("The search was stopped before it found a layout.")
        else:
            remedies.no_layout(visitor, study.results[0])
        if status in ("stopped", "no_layout"):
            search_button(study, is_whole=not is_stopped)
        return None
    visitor.remember_study(frontier.KEY, study)
    with st.container():  # In the place of the running search's fragment, so nothing is redrawn.
        proposals(study)
    is_whole = not is_stopped and study.whole_frontier
    is_thin = not is_whole or len(study.proposals) < 3
    if is_thin:
        search_button(study, is_whole)
    if study.frontier[1:]:
        every_layout(study)
    with st.expander("How to read this", type="compact"):
        for row in study.scorecard.rows:
            st.markdown(f"**{row.label}.** {show.md(row.meaning)}")
        show.paragraph(study.method)
    if not is_thin:
        search_button(study, is_whole)
    offer_examples(prominent=False)
    return study.layout_of(picked_point(study))


def live(batch: Batch) -> None:
    proposals(frontier.so_far(visitor, batch), running=batch)


if not criteria_of(scenario)[1:]:
    show.answer("This site has nothing to weigh against energy yet.")
    offer_examples(prominent=True)
    show.chart(site_map(scenario, height=360), None, key="tradeoffs-site", alt="The site")
    shortlist.side_by_side(visitor, None)
elif not frontier.current_batch(visitor):
    st.button("Try again", type="primary")
elif done := jobs.follow(visitor, frontier.KEY, live, with_progress=False):
    shortlist.side_by_side(visitor, finished(done))
