"""Keeping a proposal, taking it to another page, and kept layouts of any scenario side by side."""

from dataclasses import replace

import streamlit as st

from core.charts.panorama import frame_for, panorama, panorama_figure, strips
from core.solving.named_layout import NamedLayout, unused_name
from core.studies.at_home import ABOUT_VIEW
from pages.parts import navigation
from pages.parts.display import show
from pages.parts.display.board import board
from pages.parts.state import layouts, session
from pages.parts.state.bindings import bound, remembered
from pages.parts.state.visitor import Visitor

_ONWARD = {"neighbours": "See it from the homes", "move": "Move its turbines", "share": "Share it"}
_MOST_COLUMNS = 4
_PHONE_PX, _LAPTOP_PX, _LEAST_PX_PER_DEG = 358, 900, 4


def actions(visitor: Visitor, entry: NamedLayout, key: str, disabled: bool = False) -> None:
    """Buttons that keep the layout, or make it the current one and go on to another page."""
    is_kept = _kept_as(visitor, entry) is not None
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            show.md(f"Kept {entry.name}" if is_kept else f"Keep {entry.name}"),
            icon=":material/check:" if is_kept else ":material/bookmark_add:",
            type="primary",
            key=f"{key}-keep",
            disabled=disabled or is_kept,
            on_click=_keep,
            args=(visitor, entry),
        )
        for name, label in _ONWARD.items():
            icon = f":material/{navigation.ROUTES[name].icon}:"
            if st.button(label, icon=icon, key=f"{key}-{name}", disabled=disabled):
                _keep(visitor, entry)
                st.switch_page(navigation.page(name))


def side_by_side(visitor: Visitor, picked: NamedLayout | None) -> None:
    """The kept layouts, each in its own scenario, and the picked one if it is not among them."""
    st.subheader("Your shortlist, side by side", anchor=False)
    offered = visitor.kept | {entry.name: entry for entry in layouts.kept(visitor)}
    if picked and _kept_as(visitor, picked) is None:
        name = unused_name(f"{picked.name}, now", offered)
        offered[name] = replace(picked, name=name)
    if len(offered) < 2:
        st.markdown(
            "A few tall turbines, or more small ones? **Keep** a proposal, then change the "
            "turbine, its height or their number in the sidebar. Both will stand here."
        )
        return
    shown = [offered[name] for name in _chosen_names(visitor, list(offered))]
    if shown:
        board(shown, key="tradeoffs-shortlist", title="Your shortlist")
        _views(visitor, shown)


def _chosen_names(visitor: Visitor, names: list[str]) -> list[str]:
    """The latest few, until the visitor chooses others."""
    of, chosen = visitor.notes.get("tradeoffs-columns", (None, None))
    return st.multiselect(
        "Layouts to compare",
        names,
        max_selections=_MOST_COLUMNS,
        **bound(
            "tradeoffs-columns",
            chosen if of == names else names[-_MOST_COLUMNS:],
            lambda new: visitor.notes.update({"tradeoffs-columns": (names, new)}),
        ),
    )


def _views(visitor: Visitor, shown: list[NamedLayout]) -> None:
    """Each layout on this site as one of its homes would see it, all on one scale."""
    site = visitor.scenario.site
    here = [entry for entry in shown if entry.scenario.site.areas == site.areas]
    if not (site.homes and here):
        return
    home = st.selectbox(
        "The view from",
        range(len(site.homes)),
        format_func=site.home_name,
        width=300,
        **remembered(visitor, f"tradeoffs-home-{len(site.homes)}", 0),
    )
    # By its place, since a kept layout's scenario may have had other homes.
    at = site.homes[home].changed(noise_limit_db=None, flicker_limit_hours=None)
    sights = [(e.scenario.with_site(homes=[at]), e.evaluation.layout, 0) for e in here]
    abreast = 1 if session.on_phone() else min(len(here), 2)
    width_px = _PHONE_PX if session.on_phone() else _LAPTOP_PX // abreast
    frame = frame_for(sights, strip_deg=width_px / _LEAST_PX_PER_DEG)
    for index, (entry, sight) in enumerate(zip(here, sights, strict=True)):
        if index % abreast == 0:
            columns = st.columns(abreast)
        with columns[index % abreast]:
            st.markdown(f"**{show.md(entry.name)}**")
            drawing = panorama(*sight, frame)
            for row, strip in enumerate(strips(drawing, frame)):
                key, alt = f"tradeoffs-view-{index}-{row}", f"{drawing.title}: {entry.name}"
                show.chart(panorama_figure(strip, width_px), None, key=key, alt=alt)
    st.caption(ABOUT_VIEW)


def _kept_as(visitor: Visitor, entry: NamedLayout) -> str | None:
    layout = entry.evaluation.layout
    return next((e.name for e in layouts.kept(visitor) if e.evaluation.layout == layout), None)


def _keep(visitor: Visitor, entry: NamedLayout) -> None:
    visitor.chosen = _kept_as(visitor, entry) or visitor.keep(entry.name, entry.evaluation)
