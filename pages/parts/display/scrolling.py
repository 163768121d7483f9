"""Brings a new page's or screen's answer into view: on a phone, the button that led to it was far
below, and Streamlit leaves the page scrolled that far."""

import streamlit as st

_TURNS = "scrolling-turns"
_SCROLLER = st.components.v2.component(
    "wakewise_scroller",
    js="""
    export default function ({ data }) {
      if (data.screen !== (window.wakewiseScreen ?? data.screen)) {
        document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
      }
      window.wakewiseScreen = data.screen;
    }
    """,
)


def to_top() -> None:
    """Has the page scroll to its top when it is next drawn."""
    st.session_state[_TURNS] = st.session_state.get(_TURNS, 0) + 1


def follow(page: str) -> None:
    """Scrolls to the top if the page is another than the last, or if `to_top` was called."""
    with st.container(key="scroller"):
        _SCROLLER(key="scroll", data={"screen": f"{page} {st.session_state.get(_TURNS, 0)}"})
