"""What surrounds every page: set-up, navigation, the sidebar, and errors as sentences."""

import os
from contextvars import ContextVar
from pathlib import Path

# Loaded before any page runs. Plotly uses pandas if it finds it among the loaded modules, and
# fails if another visitor's first table is loading it at that moment.
import pandas  # noqa: F401
import streamlit as st

from core.errors import WakewiseError
from core.solving import sentences
from pages.parts import navigation
from pages.parts.display import scrolling, show, small_print
from pages.parts.forms import remedies
from pages.parts.running import jobs
from pages.parts.shell import links, sidebar
from pages.parts.state import layouts, session
from pages.parts.state.visitor import Visitor

_VISITOR: ContextVar[Visitor | None] = ContextVar("visitor", default=None)
_LOGO, _ICON = (str(Path(__file__).with_name(name)) for name in ("logo.svg", "icon.svg"))
_STYLE = Path(__file__).with_name("style.css")


def main() -> None:
    """Runs the dashboard: the frame, and in it the page that the visitor is on."""
    _read_host_settings()
    # Before the menu, or the browser would fetch the page's own icon from the internet.
    st.set_page_config(page_icon=_ICON, layout="wide")
    chosen = navigation.menu()
    st.set_page_config(f"{chosen.title} · Wakewise")
    st.logo(_LOGO, size="large", icon_image=_ICON)
    st.html(_STYLE)
    visitor = session.recognise(is_first_page=not chosen.url_path and not st.query_params)
    scrolling.follow(chosen.url_path)
    entered = _VISITOR.set(visitor)
    try:
        links.follow_link(visitor)
        with st.sidebar:
            if session.is_first_sight() and not chosen.url_path:
                st.caption(show.md(visitor.scenario.description))
            else:
                sidebar.controls(visitor)
            jobs.keep_alive(visitor)
        chosen.run()
    except layouts.NoLayoutError as error:
        remedies.no_layout(visitor, error.result)
    except WakewiseError as error:
        show.problem(error)
    finally:
        _VISITOR.reset(entered)


def _read_host_settings() -> None:
    """Copies Streamlit's secrets into the environment, where `core` and the workers look."""
    if st.secrets.load_if_toml_exists():
        os.environ.update({k: str(v) for k, v in st.secrets.items() if k.startswith("WAKEWISE_")})


def page(title: str, has_yields: bool = True) -> Visitor:
    """Writes the page's title and returns the visitor. Every page starts with this.
    If it `has_yields` of the visitor's scenario, that scenario's cautions and credits follow.

    Until `main` has run once, Streamlit answers a link to a file in `pages/` by running that file
    without `app.py`; this then runs the whole app instead."""
    visitor = _VISITOR.get()
    if visitor is None:
        main()
        st.stop()
    st.title(title, anchor=False)
    if session.sidebar_is_hidden():
        st.caption(
            f"{show.md(sentences.scenario_line(visitor.scenario))}. Press "
            ":material/keyboard_double_arrow_right: for the menu."
        )
    if has_yields:
        small_print.cautions(visitor.scenario)
        small_print.credits(visitor.scenario)
    return visitor
