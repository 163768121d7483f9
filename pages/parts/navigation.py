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


# The short way comes first, outside any group.
ROUTES = {
    "data": Route("", "Your site", "location_on"),
    "explore": Route("", "Explore", "explore"),
    "tradeoffs": Route("", "Trade-offs", "balance"),
    "share": Route("", "Share", "share"),
    "neighbours": Route("What if?", "Neighbours", "home"),
    "count": Route("What if?", "How many turbines", "tag"),
    "move": Route("What if?", "Move turbines", "open_with"),
    "wind": Route("What if?", "If the wind changes", "air"),
    "solve": Route("For analysts", "Solve", "play_circle"),
    "compare": Route("For analysts", "Compare", "compare"),
    "about": Route("For analysts", "How it works", "school"),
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
