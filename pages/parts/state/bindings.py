"""Ties a widget to a value that the visitor holds, so that Streamlit does not own the value."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.parts.state.visitor import Visitor


def bound(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and calls `store` when it is changed."""
    # Every time: a browser that missed the value would show the widget's default, and send it back.
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def is_fragment_run() -> bool:
    """Whether only a fragment is being run again, as happens every second during a search."""
    return bool(getattr(get_script_run_ctx(), "fragment_ids_this_run", None))


def remembered(visitor: Visitor, key: str, default: Any) -> dict[str, Any]:
    """Arguments for a widget whose value outlasts a change of page and a reload."""
    notes = visitor.notes
    return bound(key, notes.get(key, default), lambda value: notes.update({key: value}))
