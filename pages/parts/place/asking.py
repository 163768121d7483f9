"""The second screen: the land is marked, and one button asks the services about it."""

from collections.abc import Sequence

import streamlit as st

from core import settings, wording
from core.places.fetching import PARTS, fetch, hosts
from core.places.land import Land
from core.scenario.provenance import Part
from pages.parts.display import show
from pages.parts.place.work import PlaceWork
from pages.parts.state.visitor import Visitor


def question(work: PlaceWork, land: Land | None) -> None:
    assert work.match
    if land and (failed := [p for p in work.awaited(land) if p in work.fetched.failures]):
        arrived = [part for part in PARTS if part not in work.fetched.serving(land).missing]
        kept = f" The {wording.listed(arrived)} did, and {'are' if arrived[1:] else 'is'} kept."
        show.answer(f"The {wording.listed(failed)} did not arrive.{kept * bool(arrived)}")
    elif land and work.fetched.serving(land).missing != work.fetched.missing:
        show.answer("The land now reaches beyond what was fetched: fetch again.")
    else:
        show.answer(f"Mark your land at {work.match.label}.")


def offer(visitor: Visitor, work: PlaceWork, land: Land | None) -> None:
    """The button that fetches; and after a failure, its cause and the way on without."""
    if land is None:
        return
    parts, is_offline = work.awaited(land), settings.is_offline()
    failures = [why for part, why in work.fetched.failures.items() if part in parts]
    for why in failures:
        show.problem(why)
    if is_offline:
        st.info(
            "This Wakewise works offline, so it fetches nothing. Go on with the land alone, and "
            "add your own wind and homes from files.",
            icon=":material/cloud_off:",
        )
    else:
        label = "Try again" if failures else f"Fetch the {wording.listed(parts)}"
        fetch_button(visitor, work, land, parts, label, is_primary=True)
    if failures or is_offline:
        st.button(
            f"Go on without the {wording.listed(parts)}",
            type="primary" if is_offline else "secondary",
            on_click=setattr,
            args=(work, "without", work.without | set(parts)),
        )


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
        st.rerun()
