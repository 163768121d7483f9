"""The page “Neighbours”: what does the farm mean for homes, and what does protecting them cost?"""

import streamlit as st

from core.charts.home_map import home_map
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.charts.studies import study_figures
from core.solving.named_layout import NamedLayout
from core.studies import neighbours
from core.studies.at_home import AtHome
from core.studies.flicker_cost import FlickerStudy
from core.studies.rule_cost import NoiseStudy, SetbackStudy, TradeOff
from core.studies.standstill import standstill
from pages.parts import shell
from pages.parts.display import at_home, show
from pages.parts.forms import homes, landowners, layout_picker, one_home, questions, remedies
from pages.parts.running import jobs, reoptimising, studies
from pages.parts.state import layouts
from pages.parts.state.bindings import remembered

AT_HOME = "At my home"
PICK, ADD, MOVE = "Picks a home", "Adds one", "Moves this one"
MEANINGS: dict[type[TradeOff], str] = {
    SetbackStudy: "A **setback** is the least distance from a home to a turbine. A wider one "
    "leaves less land, so the turbines stand closer and lose more to each other's wakes.",
    NoiseStudy: "A **noise limit** is the most that any home may hear from the turbines. A lower "
    "one pushes them away from the homes, or leaves room for fewer.",
    FlickerStudy: "A **flicker limit** is the most hours a year that turning shadows may fall on "
    "any home, if the sun always shone. Turbines can move to keep it, or stop in those minutes.",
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


def ask_for_latitude() -> None:
    st.markdown("To work out shadow flicker, say how far north or south the site is.")
    homes.latitude(visitor)
    homes.say_refusal(visitor)


def picture(layout: NamedLayout | None, home: int | None) -> None:
    """The map, on which a click picks, adds or moves a home."""
    above = st.container()
    known = ["Noise"] * has_sound + ["Flicker"] * bool(site.orientation)
    contours, tool = known[0] if known else None, ADD
    with st.container(horizontal=True):
        if layout and known[1:]:
            choice = remembered(visitor, "neighbours-contours", contours)
            contours = st.segmented_control("Contours", known, required=True, **choice)
        if home is None:
            st.markdown("Click the map to add a home.")
        else:
            choice = remembered(visitor, "neighbours-tool", PICK)
            tool = st.segmented_control("A click", (PICK, ADD, MOVE), required=True, **choice)

    def clicked(at: tuple[float, float]) -> None:
        if tool == PICK:
            one_home.pick_at(visitor, at)
        elif tool == ADD or home is None:
            homes.add(visitor, at)
        else:
            one_home.move_to(visitor, home, at)
            visitor.notes["neighbours-tool"] = PICK

    drawn = MapLayout.of(layout) if layout else None
    with above:
        show.chart(
            home_map(scenario, drawn, home, contours, placing=tool != PICK),
            None,
            alt="Homes, setbacks, and noise or flicker around the turbines",
            **show.clicking("neighbours-map", clicked),
        )


def flicker_and_remedies(layout: NamedLayout | None, home: int) -> None:
    """The home's calendar and its flicker limit, and the two ways to keep a broken limit."""
    at = AtHome(scenario, layout.evaluation, home) if layout else None
    if not site.orientation:
        ask_for_latitude()
    elif at:
        at_home.calendar(at, "neighbours-calendar")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if site.orientation:
            one_home.flicker_limit(visitor, home)
        if layout:
            reoptimising.button(visitor, layout)
    one_home.say_flicker_refusal(visitor)
    if not_found:
        remedies.no_layout(visitor, not_found, on_page="neighbours")
    if layout:
        reoptimising.follow(visitor, layout)
        if any(breach.rule == "flicker" for breach in layout.evaluation.breaches):
            stopping = standstill(scenario, layout.evaluation).sentence
            show.paragraph("Re-optimising moves turbines to keep the flicker limits.", stopping)
        show.broken_rules(layout.evaluation)


def views(layout: NamedLayout, home: int) -> None:
    """The view from the home, and that of a second layout if the visitor asks for it."""
    above = st.container()
    others = {name: x for name, x in layouts.on_offer(visitor).items() if name != layout.name}
    second = None
    if others:
        second = st.selectbox(
            "Compare the view with",
            list(others),
            index=None,
            placeholder="Another layout",
            filter_mode=None,
            width=350,
        )
    with above:
        at_home.views([layout, others[second]] if second else [layout], home, "neighbours-view")


def at_my_home(layout: NamedLayout | None) -> None:
    """The tab of what one home hears and sees."""
    home = one_home.chosen(visitor, layout.evaluation if layout else None)
    one_home.picker(visitor, home)
    if layout:
        at_home.answer(AtHome(scenario, layout.evaluation, home))
    if not has_sound:
        ask_for_sound_power()
    left, right = st.columns([6, 5], gap="medium")
    with left:
        picture(layout, home)
        if layout:
            layout_picker.choose(visitor)
    with right:
        flicker_and_remedies(layout, home)
    if layout:
        views(layout, home)
    with st.expander("Change this home: its name, place and own limits", expanded=not layout):
        one_home.editor(visitor, home)
    if layout:
        with st.expander("All the homes"):
            show.paragraph(neighbours.homes_sentence(scenario, layout.evaluation))
            show.table(neighbours.homes_table(scenario, layout.evaluation), alt="Each home")
        st.caption(neighbours.cautions(scenario))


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
    """The tab that costs a setback, a noise limit or a flicker limit."""
    key = f"neighbours-{kind.kind}"
    now, suggested = kind.suggestion(scenario, layout.evaluation if layout else None)
    st.markdown(MEANINGS[kind])
    if kind is NoiseStudy and not has_sound:
        ask_for_sound_power()
        return
    if kind is FlickerStudy and not site.orientation:
        ask_for_latitude()
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        level = st.number_input(
            kind.heading(" to try"),
            *kind.span,
            step=kind.step,
            format="%g",
            width=230 if kind is FlickerStudy else 165,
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


not_found = reoptimising.take_result(visitor)
layout = current_layout()
kinds = list(MEANINGS) if site.homes else []
titles = [AT_HOME, *(kind.rule.capitalize() for kind in kinds), landowners.TITLE]
opening = landowners.TITLE if site.parcels and not site.homes else AT_HOME
chosen = remembered(visitor, "neighbours-tab", opening)
if st.session_state["neighbours-tab"] not in titles:  # It waits until there are homes.
    st.session_state["neighbours-tab"] = AT_HOME
first, *others, last = st.tabs(titles, **chosen)
if first.open:
    with first:
        if site.homes:
            at_my_home(layout)
        else:
            show.answer(
                "This site has no homes yet. Add some to see what they would hear and see, and "
                "what keeping the turbines away from them would cost."
            )
            st.button(
                "Add four example homes",
                type="primary",
                on_click=lambda: visitor.change(neighbours.with_example_homes(visitor.scenario)),
            )
            picture(layout, None)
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
