"""The first screen: a name or coordinates, and a choice among the matches."""

import streamlit as st

from core import settings
from core.errors import WakewiseError
from core.places.services import names, street_map
from core.places.services.names import Match
from core.scenario.provenance import CREDITS
from pages.parts.display import scrolling, show, small_print
from pages.parts.place.work import PlaceWork
from pages.parts.state.visitor import Visitor

_TYPED, _REFUSAL = "place-typed", "place-refusal"


def screen(visitor: Visitor, work: PlaceWork) -> None:
    show.answer("Where is your land?")
    with st.form("place-name", border=False, width=640):
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            st.session_state.setdefault(_TYPED, work.typed)
            st.text_input(
                "Coordinates" if settings.is_offline() else "Village, postcode or coordinates",
                placeholder="Such as 52.4, -1.1",
                key=_TYPED,
            )
            st.form_submit_button("Find", type="primary", on_click=_find, args=(visitor, work))
        st.caption(show.md(_who_is_asked()))
    if refusal := st.session_state.get(_REFUSAL):
        show.problem(refusal)
    if work.matches[1:]:
        st.markdown("**Which one?**")
        with st.container(gap="xsmall"):
            labels = [match.label for match in work.matches]
            for number, match in enumerate(work.matches):
                where = f" ({match.latitude:.2f}, {match.longitude:.2f})"
                st.button(
                    show.md(match.label + where * (labels.count(match.label) > 1)),
                    icon=":material/location_on:",
                    key=f"place-match-{number}",
                    on_click=_pick,
                    args=(work, match),
                )
        st.caption(small_print.linked(CREDITS["geonames"]))
    if work.match:
        st.button(
            f"Back to {show.md(work.match.name)}",
            type="tertiary",
            icon=":material/arrow_forward:",
            on_click=_pick,
            args=(work, work.match),
        )


def _who_is_asked() -> str:
    if settings.is_offline():
        return (
            "This Wakewise works offline, so it finds no names and shows no street map. You can "
            "still draw your land from its coordinates, or use files."
        )
    return (
        f"A name is sent to {names.SERVICE.host}. Your browser then asks "
        f"{street_map.SERVICE.host} for a street map of the place."
    )


def _find(visitor: Visitor, work: PlaceWork) -> None:
    work.typed, work.matches = st.session_state[_TYPED][:200], ()
    st.session_state.pop(_REFUSAL, None)
    try:
        work.matches = names.search(work.typed, visitor.token)
    except WakewiseError as error:
        st.session_state[_REFUSAL] = str(error)
    if len(work.matches) == 1:
        _pick(work, work.matches[0])


def _pick(work: PlaceWork, match: Match) -> None:
    st.session_state.pop(_REFUSAL, None)
    try:
        work.pick(match)
        scrolling.to_top()
    except WakewiseError as error:
        st.session_state[_REFUSAL] = str(error)
