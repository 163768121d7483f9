"""The page “Move turbines”: edit a layout by hand, and see what it makes."""

import pandas as pd
import streamlit as st

from core import wording
from core.charts.parts.map_overlays import broken_rules, marks, unfinished_outline
from core.charts.parts.style import GREY, KEPT
from core.charts.site_map import MapLayout, site_map, turbine_rows
from core.jobs.request import Request, search_model
from core.referee import Evaluation, evaluate
from core.solving import sentences
from core.solving.registry import MODELS
from core.studies.neighbours import loudest_db, worst_flicker_hours
from core.studies.own_idea import LayoutChange
from pages.parts import shell
from pages.parts.display import show
from pages.parts.display.draggable_map import Gesture, draggable_map
from pages.parts.forms import layout_picker, substation
from pages.parts.running import jobs
from pages.parts.state import drafting, layouts
from pages.parts.state.bindings import remembered
from pages.parts.state.drafting import ADD, EXCLUDE, MOVE, OUTLINE, PIN, REMOVE, TOOLS
from pages.parts.state.visitor import Batch

HINTS = {
    MOVE: "Drag a turbine to move it.",
    ADD: "Click where a new turbine should stand.",
    REMOVE: "Click a turbine to remove it.",
    PIN: "Click a turbine to pin it, so that optimising leaves it there.",
    EXCLUDE: "Click the middle of an area where no turbine may stand.",
    substation.TOOL: substation.HINT,
    OUTLINE: "Click each corner of an area where no turbine may stand, then the first again.",
}
MOST_REASONS = 5
MAP_AND_FIGURES = (3, 2)

visitor = shell.page("Move turbines")
editor = drafting.editor_of(visitor)


def take_result() -> None:
    """Makes a finished solve one more step of the draft that it started from."""
    batch = visitor.batches.get("move")
    if batch and batch.finished:
        del visitor.batches["move"]
        result = batch.results()[0]
        if result.layout:
            same = set(result.layout) == set(batch.context.draft.layout)
            said = " ".join(sentences.result_sentences(result))
            if same:
                said = f"Nothing better was found. {sentences.gap_sentence(result)}"
            batch.context.change(lambda draft: draft.with_layout(result.layout), said)
        else:
            batch.context.refusal = sentences.status_sentence(result)


def live(batch: Batch) -> None:
    """What is shown while the rest is optimised."""
    result = batch.results()[0]
    with st.container(key="move-answer"):
        show.answer(sentences.answer_sentence(result))
    shown = [MapLayout("Turbine", result.evaluation)] if result.evaluation else []
    pins = marks("Pinned", result.scenario.site.pinned, "square-open", GREY)
    figure = site_map(result.scenario, shown, over=pins, height=540)
    with st.columns(MAP_AND_FIGURES, gap="medium")[0]:
        rows = turbine_rows(result.evaluation) if result.evaluation else None
        show.chart(figure, rows, key="move-live", alt="The best layout so far")


def picture(now: Evaluation, tool: str, radius_m: float) -> None:
    """The map, on which turbines are dragged and a click uses the current tool."""
    drawn = MapLayout("Your layout", now, KEPT)
    if not editor.edited:
        drawn = MapLayout.of(layouts.current(visitor))._replace(evaluation=now)
    figure = site_map(
        scenario,
        [drawn._replace(numbered=len(now.layout) <= 60)],
        over=[
            *marks("Pinned", draft.pins, "square-open", GREY),
            *unfinished_outline(editor.corners),
            *broken_rules(scenario, now),
        ],
        height=540,
    )

    def apply(gesture: Gesture) -> None:
        if gesture.dragged and gesture.turbine:
            editor.drag(gesture.turbine, gesture.at)
        elif tool == substation.TOOL:
            substation.place(visitor, gesture.at)
        elif tool != MOVE:
            editor.click(tool, gesture.at, gesture.turbine, gesture.reach_m, radius_m)

    draggable_map(
        figure,
        turbine_rows(now),
        key="move-map",
        alt="Your layout: drag a turbine to move it",
        on_gesture=apply,
        clickable=tool != MOVE,
    )


def figures(change: LayoutChange) -> None:
    now = change.after
    # Streamlit takes a change for a fall only if it starts with a plain hyphen.
    gain = wording.energy(change.gain_gwh, signed=True).replace("−", "-")
    with st.container(horizontal=True):
        st.metric("Energy a year", wording.energy(now.aep_gwh), gain if change.gain_gwh else None)
        if (now_db := loudest_db(now)) is not None:
            rise = f"{change.louder_db:+.1f} dB(A)" if change.louder_db else None
            st.metric("Loudest home", wording.decibels(now_db), rise, delta_color="inverse")
        if (hours := worst_flicker_hours(now)) is not None:
            rise = f"{change.more_flicker_hours:+.1f} hours" if change.more_flicker_hours else None
            about = "Shadow flicker in a year at the most shaded home, if the sun always shone."
            st.metric("Most flicker", wording.hours(hours), rise, "inverse", help=about)
        substation.figures(change.before, now)


def area_shape(radius_m: float) -> tuple[str, float]:
    """The controls for an area off limits. Returns the tool that draws it, and the radius."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = remembered(visitor, "move-shape", "Circle")
        shape = st.segmented_control("Shape", ("Circle", "Polygon"), required=True, **chosen)
        if shape == "Circle":
            radius = remembered(visitor, "move-radius", radius_m)
            return EXCLUDE, st.number_input(
                "Radius (m)", 1.0, 1e5, step=50.0, format="%g", width=160, **radius
            )
        st.button("Finish the area", on_click=editor.finish_area, disabled=not editor.corners[2:])
        st.markdown(f"{wording.count(len(editor.corners), 'corner')} so far", width="content")
    return OUTLINE, radius_m


def by_keyboard(tool: str, radius_m: float) -> None:
    """A form that does what a click or a drag on the map would."""
    turbine = 1
    if tool not in (ADD, EXCLUDE, OUTLINE):
        turbine = st.selectbox("Turbine", range(1, len(draft.layout) + 1))
    at = draft.layout[turbine - 1]
    with st.form("move-typed", border=False):
        if tool not in (REMOVE, PIN):
            east, north = st.columns(2)
            at = (
                east.number_input("East (m)", value=at[0], step=50.0, format="%.0f"),
                north.number_input("North (m)", value=at[1], step=50.0, format="%.0f"),
            )
        label = "Add this corner" if tool == OUTLINE else f"Apply: {tool.lower()}"
        if st.form_submit_button(label):
            editor.use(tool, turbine - 1, at, radius_m)
            st.rerun()


def by_table() -> None:
    """The layout as a table that can be edited."""
    rows = [(i + 1, *place, i in draft.pinned) for i, place in enumerate(draft.layout)]
    with st.form("move-table", border=False):
        edited = st.data_editor(
            pd.DataFrame(rows, columns=["No.", "East (m)", "North (m)", "Pinned"]),
            disabled=["No."],
            num_rows="dynamic",
            hide_index=True,
            key=f"move-table-{hash(draft)}",
        )
        if st.form_submit_button("Apply the table"):
            cells = edited.astype(object).where(edited.notna(), None).to_numpy()[:, 1:].tolist()
            editor.change(lambda draft: draft.with_rows(map(tuple, cells)))
            st.rerun()


def optimise() -> None:
    with st.container(horizontal=True):
        pressed = st.button(
            "Optimise the rest",
            icon=":material/play_arrow:",
            help="Moves every turbine that is not pinned. You can undo it.",
        )
        with st.popover("Options", icon=":material/tune:"):
            model = st.selectbox(
                "Model",
                list(MODELS),
                format_func=lambda name: MODELS[name].label,
                filter_mode=None,
                **remembered(visitor, "move-model", search_model(scenario)),
            )
            seconds = jobs.time_limit(visitor, "move-seconds", 5)
    if pressed:
        request = Request.solve(scenario, model=model, seconds=seconds, start=draft.layout)
        if jobs.start(visitor, "move", [request], editor):
            st.rerun()


def keep() -> None:
    with (
        st.form("move-keep", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        name = st.text_input("Name for this layout", "My layout", max_chars=60)
        pressed = st.form_submit_button("Keep this layout", icon=":material/bookmark_add:")
    if pressed:
        kept = visitor.keep(name, evaluate(visitor.scenario, draft.layout))
        st.success(show.md(f"Kept as “{kept}”. It now appears on Compare and the other pages."))


take_result()
if "move" in visitor.batches:
    if jobs.follow(visitor, "move", live):
        st.rerun()
    st.stop()

draft = editor.draft
scenario = draft.scenario(visitor.scenario)
now = evaluate(scenario, draft.layout)
before = evaluate(visitor.scenario, editor.history[0].layout) if editor.edited else now
with st.container(key="move-answer"):
    if editor.edited:
        show.answer(LayoutChange(before, now).sentence)
    else:
        show.answer(f"{sentences.yield_sentence(now)} Can you do better?")

left, right = st.columns(MAP_AND_FIGURES, gap="medium")
with left:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tool = st.segmented_control(
            "What a click does",
            (*TOOLS, substation.TOOL),
            required=True,
            wrap=True,
            label_visibility="collapsed",
            **remembered(visitor, "move-tool", MOVE),
        )
        st.button(
            "Undo",
            icon=":material/undo:",
            on_click=editor.undo,
            disabled=not (editor.edited or (editor.corners and tool == EXCLUDE)),
        )
    radius_m = 250.0
    if tool == EXCLUDE:
        tool, radius_m = area_shape(radius_m)
    if tool != OUTLINE:
        editor.corners = []
    st.markdown(HINTS[tool])
    picture(now, tool, radius_m)
with right:
    figures(LayoutChange(before, now))
    if tool == substation.TOOL:
        substation.controls(visitor)
    if editor.refusal:
        show.problem(editor.refusal)
    if editor.message:
        st.info(show.md(editor.message), icon=":material/info:")
    if now.breaches:
        reasons = [show.md(reason) for reason in now.violations[:MOST_REASONS]]
        if more := now.violations[MOST_REASONS:]:
            reasons.append(f"And {len(more)} more.")
        st.warning("\n\n".join(reasons), icon=":material/warning:")
    if editor.edited:
        label = show.md(f"Start again from “{editor.start_name}”")
        st.button(
            label, icon=":material/replay:", on_click=editor.back, args=(len(editor.history),)
        )
    else:
        layout_picker.choose(visitor)
    optimise()
    keep()
    typed = MOVE if tool == substation.TOOL else tool
    for label, draw in (
        ("Type a change instead", lambda: by_keyboard(typed, radius_m)),
        ("Edit the table", by_table),
    ):
        fold = st.expander(label, key=f"move-{label}", on_change="rerun")
        if fold.open:
            with fold:
                draw()
