"""What one home gets from a layout: the sentence, the calendar of flicker, and the view."""

from collections.abc import Sequence

import streamlit as st

from core.charts.flicker_calendar import flicker_calendar
from core.charts.panorama import frame_for, panorama, panorama_figure, strips
from core.charts.parts.drawing import drawing_figure
from core.charts.parts.style import BLUE, PURPLE
from core.solving.named_layout import NamedLayout
from core.studies.at_home import ABOUT_CLOCK, ABOUT_VIEW, AtHome
from pages.parts.display import show
from pages.parts.state import session

_PHONE_PX, _LAPTOP_PX = 358, 900  # About how wide a page's content is.
_LEAST_PX_PER_DEG = 4.5


def answer(at: AtHome) -> None:
    """The verdict, and under it the sentence with its figures in bold."""
    show.answer(at.verdict)
    clauses = (
        f"{show.md(before)} **{show.md(figure)}**{' ' * after.startswith(' ')}{show.md(after)}"
        for before, figure, after in at.clauses
    )
    st.markdown("; ".join(clauses) + ".")


def calendar(at: AtHome, key: str) -> None:
    """The site must have a latitude."""
    drawing = flicker_calendar(at)
    st.markdown(f"**{show.md(at.calendar_sentence)}**")
    show.chart(drawing_figure(drawing, 270), at.calendar_table or None, key=key, alt=drawing.title)
    st.caption(ABOUT_CLOCK)


def views(layouts: Sequence[NamedLayout], home: int, key: str) -> None:
    """One layout's panorama, or two on one scale. Their scenarios may differ."""
    sights = [(entry.scenario, entry.evaluation.layout, home) for entry in layouts]
    width_px = _PHONE_PX if session.on_phone() else _LAPTOP_PX
    frame = frame_for(sights, strip_deg=width_px / _LEAST_PX_PER_DEG)
    for index, (entry, sight) in enumerate(zip(layouts, sights, strict=True)):
        drawing = panorama(*sight, frame, PURPLE if index else BLUE)
        title = drawing.title + f": {entry.name}" * (len(layouts) > 1)
        st.markdown(f"**{show.md(title)}**")
        rows = AtHome(entry.scenario, entry.evaluation, home).view_table
        for row, strip in enumerate(strips(drawing, frame)):
            show.chart(
                panorama_figure(strip, width_px), None, key=f"{key}-{index}-{row}", alt=title
            )
        if rows:
            show.folded_table(rows, key=f"{key}-{index}", alt=title)
    st.caption(ABOUT_VIEW)
