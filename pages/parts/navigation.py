"""The list of pages. Each is a file in `pages/`, whose name is its address."""

from typing import NamedTuple

import streamlit as st

from core import paths

FOLDER = paths.ROOT / "pages"


class Route(NamedTuple):
    """A page's place in the menu."""

    group: str
    title: str
    icon: str


ROUTES = {
    "explore": Route("", "Explore", "explore"),
    "tradeoffs": Route("", "Trade-offs", "balance"),
    "solve": Route("", "Solve", "play_circle"),
    "compare": Route("", "Compare", "compare"),
    "count": Route("What if?", "How many turbines", "tag"),
    "wind": Route("What if?", "If the wind changes", "air"),
    "neighbours": Route("What if?", "Neighbours", "home"),
    "move": Route("What if?", "Move turbines", "open_with"),
    "data": Route("More", "Your data", "upload_file"),
    "share": Route("More", "Share", "share"),
    "about": Route("More", "How it works", "school"),
}


def page(name: str) -> st.Page:
    """The page of this name, for `st.page_link` and `st.switch_page`."""
    route = ROUTES[name]
    return st.Page(
        FOLDER / f"{name}.py",
        title=route.title,
        icon=f":material/{route.icon}:",
        default=name == "explore",
    )


def menu() -> st.Page:
    """Draws the menu, and returns the page that the visitor is on."""
    groups: dict[str, list[st.Page]] = {}
    for name, route in ROUTES.items():
        groups.setdefault(route.group, []).append(page(name))
    return st.navigation(groups, position="top")
