"""The page “Compare”: does the simple wake model mislead, next to the accurate one?"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from core import wording
from core.charts.parts import style
from core.charts.parts.map_geometry import view
from core.charts.predictions import predictions_chart
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.jobs.request import Request
from core.physics.superposition import SUPERPOSITIONS
from core.scenario import Scenario
from core.solving import sentences
from core.solving.named_layout import NamedLayout
from core.solving.registry import MODELS, PAPER_MODELS
from core.solving.result import Result
from core.solving.sentences import behind_best
from core.studies.compare import Comparison, Standing
from pages.parts import navigation, shell
from pages.parts.display import show
from pages.parts.forms import questions, remedies, solver_options
from pages.parts.running import jobs
from pages.parts.state import layouts
from pages.parts.state.bindings import remembered
from pages.parts.state.visitor import Batch

visitor = shell.page("Compare")


def controls() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        with st.container(width=100):
            seconds = jobs.time_limit(visitor, "compare-seconds", 5, "Time for each")
        with st.popover("Options", icon=":material/tune:"):
            names = st.pills(
                "Models",
                list(MODELS),
                selection_mode="multi",
                format_func=lambda name: MODELS[name].short,
                **remembered(visitor, "compare-models", list(PAPER_MODELS)),
            )
            options = solver_options.controls(visitor, "compare")
        pressed = st.button("Compare", type="primary", icon=":material/play_arrow:", key="compare")
    earlier = visitor.batches.get("compare")
    if questions.just_asked("compare"):
        pressed = not (earlier and visitor.is_current(earlier.scenario))
    if pressed and not names:
        show.problem("No model is chosen: pick some under Options.")
    elif pressed:
        requests = [
            Request.solve(visitor.scenario, model=name, seconds=seconds, **options)
            for name in MODELS
            if name in names
        ]
        jobs.start(visitor, "compare", requests)


def side_by_side(
    scenario: Scenario, results: Sequence[Result], others: Sequence[NamedLayout] = ()
) -> None:
    """A card with a map for each layout, all at one scale."""
    bounds = view(scenario, [other.evaluation for other in others])
    cards: list[tuple[str, NamedLayout | None, Result | None]]
    cards = [(MODELS[r.model].label, NamedLayout.found_in(r), r) for r in results]
    cards += [(other.name, other, None) for other in others]
    rivals = [layout.evaluation for _, layout, _ in cards if layout]
    for index, (title, layout, result) in enumerate(cards):
        if index % 2 == 0:
            pair = st.columns(2)
        with pair[index % 2].container(border=True, height="stretch", gap="xsmall"):
            st.markdown(f"**{show.md(title)}**")
            if layout:
                made = layout.evaluation
                said = f"{wording.energy(made.aep_gwh)} a year, {behind_best(made, rivals)}."
                st.markdown(show.md(said) + " :red-badge[Breaks a rule]" * bool(made.breaches))
            elif result:
                waiting = result.status == "running"
                show.paragraph("No layout yet." if waiting else sentences.status_sentence(result))
            drawn = [MapLayout.of(layout)] if layout else []
            show.chart(
                site_map(scenario, drawn, bounds=bounds, height=300, compact=True),
                turbine_rows(layout.evaluation) if layout else None,
                key=f"compare-map-{index}",
                alt=f"The layout of {title}",
            )


def abbreviated(result: Result) -> NamedLayout | None:
    """The result's layout under its model's short name, for axes and tables."""
    layout = NamedLayout.found_in(result)
    return layout and replace(layout, name=MODELS[result.model].short)


def overlaid(comparison: Comparison, entries: list[NamedLayout]) -> None:
    """Two layouts of the visitor's choice on one map."""
    by_name = {entry.name: entry for entry in entries}
    best = [MODELS[r.model].short for r in map(comparison.best, SUPERPOSITIONS) if r]
    defaults = [*dict.fromkeys([*best, *by_name])] * 2
    with st.container(horizontal=True):
        one, other = (
            by_name[st.selectbox(label, by_name, list(by_name).index(default), filter_mode=None)]
            for label, default in zip(("Filled marks", "Hollow marks"), defaults, strict=False)
        )
    below, above = MapLayout.of(one), MapLayout.of(other)
    hollow = above.look._replace(symbol=above.look.symbol.removesuffix("-open") + "-open")
    show.chart(
        site_map(comparison.scenario, [below, MapLayout(above.name, above.evaluation, hollow)]),
        [{"Layout": e.name} | row for e in (one, other) for row in turbine_rows(e.evaluation)],
        key="compare-overlaid",
        alt="Two layouts on one map",
    )


def power_row(entry: NamedLayout, standing: Standing) -> dict[str, Any]:
    return {
        "Layout": entry.name,
        "Own prediction": entry.result and wording.exact_power(entry.result.model_power_kw),
        "Re-evaluated": wording.exact_power(entry.evaluation.power_kw),
        "Wake loss": wording.percent(entry.evaluation.wake_loss_pct),
        "Simple wakes are off by": wording.percent(standing.linear_error_pct, signed=True),
    }


def proof_row(entry: NamedLayout, standing: Standing, reported: bool) -> dict[str, Any]:
    result, gap_pct = entry.result, standing.squares_gap_pct
    return {
        "Layout": entry.name,
        "Own gap": result and sentences.gap_label(result),
        "Accurate gap": wording.gap(gap_pct) + " (reported)" * (reported and gap_pct is not None),
        "Found by": result and result.found_by,
        "Ended": result and sentences.status_label(result),
    }


def live(batch: Batch) -> None:
    """What is shown while the models run."""
    show.mark_if_earlier(visitor, batch.scenario)
    show.answer("Each model lays out the site in turn. The verdict follows.")
    side_by_side(batch.scenario, Comparison(batch.results()).paired)


def finished(batch: Batch) -> None:
    """The verdict, maps and tables, once every model has ended."""
    comparison = Comparison(batch.results())
    earlier = show.mark_if_earlier(visitor, batch.scenario)
    found = [layout for result in comparison.results if (layout := abbreviated(result))]
    if not found:
        remedies.no_layout(visitor, comparison.results[0], comparison.verdict)
        return
    own = layouts.to_beat(batch.scenario)
    others = [*([own] if own else []), *([] if earlier else layouts.kept(visitor))]
    answer, *remarks = comparison.verdict_sentences
    show.answer(answer)
    if comparison.results[0].options.as_published:
        st.badge("As published", color="gray")
    show.paragraph(*remarks, comparison.misjudgement)
    beside, over = st.tabs(["Side by side", "Overlaid"], key="compare-view", on_change="rerun")
    if over.open:
        with over:
            overlaid(comparison, found + others)
    else:
        with beside:
            side_by_side(batch.scenario, comparison.paired, others)
    predictions(comparison, found + others)


def predictions(comparison: Comparison, entries: list[NamedLayout]) -> None:
    """Each model's prediction beside the referee's figure, and what is proven."""
    st.subheader("What each model predicted, and what its layout makes", anchor=False)
    st.caption("Every layout is re-evaluated in the same way, with accurate wakes.")
    show.chart(
        predictions_chart(
            [(MapLayout.of(e), e.result.model_power_kw if e.result else None) for e in entries]
        ),
        None,
        key="compare-predictions",
        alt="Each model's own prediction beside its layout's re-evaluated power",
    )
    standings = [standing for standing in comparison.standings if standing]
    standings += [comparison.standing(entry.evaluation) for entry in entries[len(standings) :]]
    show.table(list(map(power_row, entries, standings)), alt="Each layout's power")
    st.subheader("What is proven", anchor=False)
    reported = any(result.reported for result in comparison.results)
    rows = [proof_row(*pair, reported) for pair in zip(entries, standings, strict=True)]
    show.table(rows, alt="How far each layout can be from the best")
    st.caption(
        "**Own gap**: no layout on this grid beats this one by more than this, under the model's "
        "own physics. **Accurate gap**: the same, for every layout, under accurate "
        "(sum-of-squares) wakes. A dash means that nothing is proven, as for a layout off the grid."
    )


def before_comparing() -> None:
    show.answer("Does the simple wake model pick a worse layout? Press Compare to find out.")
    simple, accurate = st.columns(2, border=True)
    simple.markdown(
        f':color[◆]{{foreground="{style.ORANGE}"}} **Simple wakes (LSOM)**\n\nAdds up what each '
        "wake would cost by itself. That is easy to optimise, but too gloomy where wakes overlap."
    )
    accurate.markdown(
        f':color[●]{{foreground="{style.BLUE}"}} **Accurate wakes (SOM)**\n\nLets the strongest '
        "wake count for most. That is closer to what is measured, but much harder to optimise."
    )
    st.markdown("Two models of each kind lay out your site, and one referee scores all four.")
    st.page_link(navigation.page("about"), label="See the difference on three turbines")


jobs.warm_up()
controls()
if batch := jobs.follow(visitor, "compare", live):
    finished(batch)
elif "compare" not in visitor.batches:
    before_comparing()
