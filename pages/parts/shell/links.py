"""Opens the share link that a visitor arrives with."""

import streamlit as st

from core.errors import InputError
from core.sharing.link import PARAMETER
from pages.parts.display import show
from pages.parts.state import sharing
from pages.parts.state.visitor import Visitor


def follow_link(visitor: Visitor) -> None:
    """Opens the link in the address, once. It stays there until the scenario is changed, so that
    the address can be copied, and so that a reload works even after the server has restarted."""
    packed, state = st.query_params.get(PARAMETER), st.session_state
    if packed is not None and state.get("sharing-link") != (packed, visitor):
        state["sharing-fault"] = _open_link(visitor, packed)
    state["sharing-link"] = packed, visitor
    if packed is not None and (fault := state["sharing-fault"]):
        show.problem(f"{fault} What follows is not from the link.")
    elif packed is not None and visitor.notes.get(PARAMETER) != (packed, visitor.scenario):
        del st.query_params[PARAMETER]
    for note in state.pop("sharing-notes", ()):
        st.warning(show.md(note), icon=":material/warning:")


def _open_link(visitor: Visitor, packed: str) -> str | None:
    """Opens the link, unless it is open already; returns what is wrong with it, if anything."""
    if visitor.notes.get(PARAMETER) != (packed, visitor.scenario):
        try:
            sharing.adopt(visitor, sharing.opened_link(packed))
        except InputError as error:
            return str(error)
        visitor.notes[PARAMETER] = packed, visitor.scenario
        st.toast("Opened from a link. Its figures were worked out afresh.")
    return None
