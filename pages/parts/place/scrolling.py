"""Brings a new screen's answer into view: on a phone, the button that led to it was far below."""

import streamlit as st

_TURNS = "place-turns"
_SCROLLER = st.components.v2.component(
    "wakewise_scroller",
    js="""
    export default function ({ data }) {
      if (data.turns > (window.wakewiseTurns ?? data.turns)) {
        document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
      }
      window.wakewiseTurns = data.turns;
    }
    """,
)


def to_top() -> None:
    """Has the page scroll to its top when it is next drawn."""
    st.session_state[_TURNS] = st.session_state.get(_TURNS, 0) + 1


def follow() -> None:
    with st.container(key="place-scroller"):
        _SCROLLER(key="place-scroll", data={"turns": st.session_state.get(_TURNS, 0)})
