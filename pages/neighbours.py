"""The page “Neighbours”: what does the farm mean for homes, and what does protecting them cost?"""

from functools import partial

import streamlit as st

from core.charts.parts.map_geometry import view
from core.charts.parts.map_overlays import broken_rules, clickable_ground, noise_contours, widened
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.charts.studies import study_figures
from core.solving.named_layout import NamedLayout
from core.studies import neighbours
from core.studies.rule_cost import NoiseStudy, SetbackStudy, TradeOff
from pages.parts import shell
from pages.parts.display import show
from pages.parts.forms import homes, landowners, layout_picker, questions, remedies
from pages.parts.running import jobs, studies
from pages.parts.state import layouts
from pages.parts.state.bindings import remembered

AT_HOMES = "At the homes"
MEANINGS: dict[type[TradeOff], str] = {
    SetbackStudy: "A **setback** is the least distance from a home to a turbine. A wider one "
    "leaves less land, so the turbines stand closer and lose more to each other's wakes.",
    NoiseStudy: "A **noise limit** is the most that any home may hear from the turbines. A lower "
    "one pushes them away from the homes, or leaves room for fewer.",
}

visitor = shell.page("Neighbours")
scenario = visitor.scenario
site, has_sound = scenario.site, scenario.turbine.sound_power_db is not None


def current_layout() -> NamedLayout | None:
    """The current layout, or None and the remedies, so that the rules can still be edited."""
    try:
        return layouts.current(visitor)
    except layouts.NoLayoutError as error:
        remedies.no_layout(visitor, error.result, on_page="neighbours")
        return None


def ask_for_sound_power() -> None:
    st.markdown("To estimate noise, say how loud the turbine is.")
    homes.sound_power(visitor)
    homes.say_refusal(visitor)


def picture(layout: NamedLayout | None, adding: bool) -> None:
    """The map with noise contours. While `adding`, a click on it adds a home."""
    shown = [layout.evaluation] if layout else []
    bounds = view(scenario, shown)
    if adding:  # Homes stand around a site, so show more of its surroundings.
        bounds = widened(bounds)
    under = [trace for e in shown for trace in noise_contours(scenario, e.layout, bounds)]
    over = [trace for e in shown for trace in broken_rules(scenario, e)]
    figure = site_map(
        scenario,
        [MapLayout.of(layout)] if layout else [],
        under=under + [clickable_ground(bounds)] * adding,
        over=over,
        bounds=bounds,
        height=500,
    )
    clicks = show.clicking("neighbours-map", partial(homes.add, visitor))
    options = clicks if adding else {"key": "neighbours-map"}
    show.chart(figure, None, alt="Homes, setbacks and noise around the turbines", **options)


def at_homes(layout: NamedLayout | None) -> None:
    """The tab of noise and distance at each home."""
    if site.homes and layout:
        show.answer(neighbours.homes_sentence(scenario, layout.evaluation))
    if site.homes and not has_sound:
        ask_for_sound_power()
    left, right = st.columns([3, 2], gap="medium")
    with right:
        if layout:
            layout_picker.choose(visitor)
        if layout and site.homes:
            rows = neighbours.homes_table(scenario, layout.evaluation)
            show.table(rows, alt="Noise at each home")
        if has_sound:
            st.caption(neighbours.ABOUT_NOISE)
    above = left.container()
    adding = left.toggle("Click the map to add a home", key="neighbours-adding")
    with above:
        picture(layout, adding)


def draw(study: TradeOff, key: str) -> None:
    """A trade-off's answer, its curve, and the layout at the level asked about."""
    show.answer(study.sentence)
    show.paragraph(*study.notes)
    left, right = st.columns(2, gap="medium")
    with left:
        show.chart_grid(study_figures(study), key)
        show.study_table(study, key)
    if (point := study.asked) and (made := point.result.evaluation):
        with right:
            title = f"The best layout found for {study.label(point.level)}"
            st.markdown(f"**{show.md(title)}**")
            figure = site_map(point.result.scenario, [MapLayout("Turbine", made)], height=380)
            show.chart(figure, turbine_rows(made), key=f"{key}-map", alt=title)


def tradeoff(kind: type[TradeOff], layout: NamedLayout | None) -> None:
    """The tab that costs a setback or a noise limit."""
    key = f"neighbours-{kind.kind}"
    now, suggested = kind.suggestion(scenario, layout.evaluation if layout else None)
    st.markdown(MEANINGS[kind])
    if kind is NoiseStudy and not has_sound:
        ask_for_sound_power()
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        level = st.number_input(
            kind.heading(" to try"),
            *kind.span,
            step=kind.step,
            format="%g",
            width=165,
            **remembered(visitor, f"{key}-level", float(suggested)),
        )
        with st.container(width=120):
            seconds = jobs.time_limit(visitor, f"{key}-seconds")
        pressed = st.button(f"Cost this {kind.rule}", type="primary", icon=":material/play_arrow:")
    if questions.just_asked("neighbours"):
        batch = visitor.batches.get(key)
        is_known = (
            batch and visitor.is_current(batch.scenario) and level in batch.context.inputs.levels
        )
        pressed = not is_known
    if pressed:
        inputs = {"levels": [*kind.around(level, now), level], "asked": level}
        studies.search(visitor, key, lambda: kind.of(scenario, inputs), seconds)
    if batch := jobs.follow(visitor, key, lambda batch: draw(studies.so_far(visitor, batch), key)):
        study = studies.so_far(visitor, batch).about(level)
        if not show.mark_if_earlier(visitor, batch.scenario):
            visitor.remember_study(key, study)
        draw(study, key)


layout = current_layout()
kinds = list(MEANINGS) if site.homes else []
titles = [AT_HOMES, *(kind.rule.capitalize() for kind in kinds), landowners.TITLE]
opening = landowners.TITLE if site.parcels and not site.homes else AT_HOMES
chosen = remembered(visitor, "neighbours-tab", opening)
if st.session_state["neighbours-tab"] not in titles:  # It waits until there are homes.
    st.session_state["neighbours-tab"] = AT_HOMES
first, *others, last = st.tabs(titles, **chosen)
if first.open:
    with first:
        if not site.homes:
            show.answer(
                "This site has no homes yet. Add some to see what they would hear, and what "
                "keeping the turbines away from them would cost."
            )
            st.button(
                "Add four example homes",
                type="primary",
                on_click=lambda: visitor.change(neighbours.with_example_homes(visitor.scenario)),
            )
        at_homes(layout)
for kind, tab in zip(kinds, others, strict=True):
    if tab.open:
        with tab:
            tradeoff(kind, layout)
if last.open:
    with last:
        landowners.tab(visitor, layout)
with st.expander("Change the rules and the homes", expanded=not layout):
    homes.rules(visitor)
    homes.add_by_keyboard(visitor)
    homes.table(visitor)
