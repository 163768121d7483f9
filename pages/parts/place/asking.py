"""The second screen: the land is marked, and one button asks the services about it."""

from collections.abc import Sequence

import streamlit as st

from core import settings, wording
from core.places.fetching import PARTS, fetch, hosts
from core.places.land import Land
from core.scenario.provenance import Part
from pages.parts.display import scrolling, show
from pages.parts.place.work import PlaceWork
from pages.parts.state.visitor import Visitor


def question(work: PlaceWork, land: Land | None) -> None:
    assert work.match
    if land and work.fetched.serving(land).missing != work.fetched.missing:
        show.answer("The land now reaches beyond what was fetched: fetch again.")
    else:
        show.answer(f"Mark your land at {work.match.label}.")


def offer(visitor: Visitor, work: PlaceWork, land: Land) -> None:
    parts = work.awaited(land)
    if not settings.is_offline():
        label = f"Fetch the {wording.listed(parts)}"
        fetch_button(visitor, work, land, parts, label, is_primary=True)
        return
    _go_on_button(work, parts, is_primary=True)
    st.caption(
        "This Wakewise works offline, so it fetches nothing. Go on with the land alone, and add "
        "your own wind and homes from files."
    )


def has_failed(work: PlaceWork, land: Land) -> bool:
    """Whether all that is awaited was asked for, and failed."""
    awaited = set(work.awaited(land))
    return bool(awaited) and awaited <= work.fetched.failures.keys()


def after_failure(visitor: Visitor, work: PlaceWork, land: Land) -> None:
    """Each cause, and the two ways on."""
    failed, missing = work.awaited(land), work.fetched.serving(land).missing
    said = f"The {wording.listed(failed)} did not arrive."
    if arrived := [part for part in PARTS if part not in missing]:
        said += f" The {wording.listed(arrived)} did, and {'are' if arrived[1:] else 'is'} kept."
    show.answer(said)
    for part in failed:
        show.problem(work.fetched.failures[part])
    fetch_button(visitor, work, land, failed, "Try again", is_primary=True)
    _go_on_button(work, failed)


def _go_on_button(work: PlaceWork, parts: Sequence[Part], is_primary: bool = False) -> None:
    def go_on() -> None:
        work.without |= set(parts)
        scrolling.to_top()

    label = f"Go on without the {wording.listed(parts)}"
    st.button(label, type="primary" if is_primary else "secondary", on_click=go_on)


def fetch_button(
    visitor: Visitor,
    work: PlaceWork,
    land: Land,
    parts: Sequence[Part],
    label: str,
    is_primary: bool = False,
) -> None:
    """Says who will be sent the place, and asks them only when it is pressed."""
    with st.container(horizontal=True, vertical_alignment="center"):
        is_pressed = st.button(
            label, type="primary" if is_primary else "secondary", icon=":material/cloud_download:"
        )
        said = st.container(width=600).empty()
    said.caption(
        show.md(
            f"This sends the position of these {wording.significant(land.area_km2, 2)} km² to "
            f"{wording.listed(hosts(parts))}."
        )
    )
    if is_pressed:
        match = work.match
        with said, st.spinner("Fetching. A busy service can take a minute.", show_time=True):
            fetched = fetch(land, parts, work.fetched, visitor.token)
            if work.match is match:  # The visitor may have gone on to another place meanwhile.
                work.fetched = fetched
                work.without &= set(fetched.missing)
        if is_primary or not fetched.failures:
            scrolling.to_top()
        else:
            st.toast(f"The {wording.listed(fetched.failures)} still did not arrive.")
        st.rerun()
