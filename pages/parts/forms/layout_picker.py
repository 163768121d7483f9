"""The list from which a visitor picks the current layout."""

import streamlit as st

from core.solving.named_layout import NamedLayout
from pages.parts.state import layouts
from pages.parts.state.bindings import bound
from pages.parts.state.visitor import Visitor


def choose(visitor: Visitor) -> NamedLayout:
    """The current layout, with a widget to change it where there is a choice."""
    now, names = layouts.current(visitor), list(layouts.on_offer(visitor))
    if len(names) > 1:
        st.selectbox(
            "Layout",
            names,
            filter_mode=None,
            width=350,
            **bound("layout", now.name, lambda name: setattr(visitor, "chosen", name)),
        )
    return now
