"""Knows a visitor again after a reload, by a random token in their tab's sessionStorage. The
token is never in the address, so a copied address gives nothing away."""

import math
import secrets
import time

import streamlit as st

from pages.parts.state.visitor import Visitor
from pages.parts.state.visitor_store import VisitorStore

_VISITORS = VisitorStore()
_PATIENCE_S = 3.0
_PHONE_PX = 500
_SIDEBAR_FROM_PX = 768  # On a narrower screen Streamlit folds the sidebar and the menu away.

# Says which token the tab had and where it is, and stores the token that the server settles on.
_TOKEN = st.components.v2.component(
    "wakewise_token",
    js="""
    export default function ({ data, setStateValue }) {
      let had = "";
      try {
        had = sessionStorage.getItem("wakewise") ?? "";
        if (data.token) sessionStorage.setItem("wakewise", data.token);
        document.cookie = "wakewise=seen; path=/; SameSite=Lax";
      } catch {}  // Storage is blocked, so a reload starts afresh.
      // Pages lie directly below the dashboard's address. Only the address that was loaded shows
      // where that ends: later, Streamlit takes the last slash off the first page's.
      const loaded = performance.getEntriesByType("navigation")[0]?.name;
      const home = new URL(".", loaded?.startsWith("http") ? loaded : location.href).href;
      if (!data.token) setStateValue("had", { token: had, width: innerWidth, home, ask: data.ask });
    }
    """,
)


def recognise(is_first_page: bool) -> Visitor:
    """This tab's visitor: the one that its token names, or a new one."""
    state = st.session_state
    answer = state.get("tab", {}).get("had")
    # A tab that wakes up after its session was dropped repeats its old answer, which is no use.
    ask = state.setdefault("tab-ask", secrets.token_hex(8))
    if answer and answer["ask"] == ask and not state.get("recognised"):
        known = _VISITORS.find(str(answer["token"]))
        state.visitor, state.recognised = known or state.get("visitor") or Visitor(), True
        state.width_px = answer["width"]
        state.home_address = str(answer.get("home", ""))
    token = state.visitor.token if state.get("recognised") else ""
    with st.container(key="tab-token"):
        _TOKEN(key="tab", data={"token": token, "ask": ask}, on_had_change=lambda: None)
    if "visitor" not in state:
        # A browser that has not been here has no token to wait for. Some hosts pass on no cookie,
        # so the answer is still taken when it comes.
        if "wakewise" in st.context.cookies or not is_first_page:
            _await_answer()
        state.visitor = Visitor()
    _VISITORS.remember(state.visitor)
    return state.visitor


def home_address() -> str:
    """Where this dashboard is, as the visitor's browser knows it, without a last slash.

    `st.context.url` cannot tell: it cuts a page's name off any address that ends in one, such as
    /offshore-wind. Community Cloud shows an app in a frame whose path starts /~/+/, which is no
    part of its public address."""
    return str(st.session_state.get("home_address", "")).replace("/~/+", "").rstrip("/")


def on_phone() -> bool:
    return st.session_state.get("width_px", math.inf) < _PHONE_PX


def sidebar_is_hidden() -> bool:
    return st.session_state.get("width_px", math.inf) < _SIDEBAR_FROM_PX


def _await_answer() -> None:
    """Waits a moment for the browser to send its token.

    A browser's answer ends this run of the script and starts another. Waiting for it spares a
    returning visitor the sight of the opening scenario. Only browsers send a time zone."""
    deadline = time.monotonic() + _PATIENCE_S
    while st.context.timezone and time.monotonic() < deadline:
        time.sleep(0.02)
        st.session_state.get("tab")  # Streamlit interrupts a script only where it is called.
