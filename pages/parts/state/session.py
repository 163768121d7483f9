"""Knows a visitor again after a reload, by a random token in their tab's sessionStorage. The
token is never in the address, so a copied address gives nothing away."""

import math
import secrets
import time

import streamlit as st

from pages.parts.state.visitor import Visitor
from pages.parts.state.visitor_store import VisitorStore

_VISITORS = VisitorStore()
_PATIENCE_S, _FIRST_MAP_S, _PAINTING_S = 3.0, 5.0, 0.3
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
      if (data.token) return;
      // The answer brings the rest of the page, so a new visitor's map is painted before it goes.
      const until = performance.now() + (had || data.awaited ? 0 : 4000);
      let timer;
      const answer = () =>
        setStateValue("had", { token: had, width: innerWidth, home, ask: data.ask });
      const look = () => {
        if (performance.now() >= until) return answer();
        const isDrawn = document.querySelector(".js-plotly-plot .point");
        timer = setTimeout(isDrawn ? answer : look, 80);
      };
      look();
      return () => clearTimeout(timer);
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
    # A browser that has not been here has no token to wait for. Some hosts pass on no cookie, so
    # the answer is still taken when it comes.
    awaited = "wakewise" in st.context.cookies or not is_first_page
    with st.container(key="tab-token"):
        data = {"token": token, "ask": ask, "awaited": awaited}
        _TOKEN(key="tab", data=data, on_had_change=lambda: None)
    if "visitor" not in state:
        state.is_first_sight = is_browser() and not awaited
        if awaited:
            _await_answer()
        state.visitor = Visitor()
    _VISITORS.remember(state.visitor)
    return state.visitor


def is_browser() -> bool:
    """As against a test or a script. Only browsers send a time zone."""
    return bool(st.context.timezone)


def is_first_sight() -> bool:
    """Whether a new visitor is still waiting for the opening map, which goes before all else."""
    return bool(st.session_state.get("is_first_sight")) and not st.session_state.get("recognised")


def let_the_map_go_first(shown: object) -> None:
    """Holds back the rest of the page while the browser paints a new map: it would otherwise draw
    all the charts before it showed any. `shown` stands for what the map shows."""
    state = st.session_state
    is_new, state.map_shown = state.get("map_shown") != shown, shown
    if is_first_sight():
        _await_answer(_FIRST_MAP_S)
        state.is_first_sight = False
        st.rerun()
    if is_new and is_browser():
        time.sleep(_PAINTING_S)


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


def _await_answer(seconds: float = _PATIENCE_S) -> None:
    """Waits a moment for the browser to send its token.

    A browser's answer ends this run of the script and starts another. Waiting for it spares a
    returning visitor the sight of the opening scenario."""
    deadline = time.monotonic() + seconds
    while is_browser() and time.monotonic() < deadline:
        time.sleep(0.02)
        st.session_state.get("tab")  # Streamlit interrupts a script only where it is called.
