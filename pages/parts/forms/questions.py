"""The questions that visitors come with. One press goes to the page and starts on the answer."""

from typing import Any, NamedTuple

import streamlit as st

from pages.parts import navigation
from pages.parts.state.visitor import Visitor


class Question(NamedTuple):
    """A button's words, and the settings that it gives its page."""

    words: str
    settings: dict[str, Any]  # Of its page's remembered controls.


QUESTIONS = {
    "data": Question("What about my own land?", {}),
    "count": Question("What do five more turbines bring?", {}),
    "neighbours": Question(
        "What does a 1\xa0km setback cost?",
        {"neighbours-tab": "Setback", "neighbours-setback-level": 1000.0},
    ),
    "wind": Question("What if the wind is 10\xa0% weaker?", {"wind-speed": 10}),
    "compare": Question("Does the simple model pick a worse layout?", {}),
    "move": Question("What about my own idea?", {}),
    "share": Question("How do I send this to someone?", {}),
}


def offer(visitor: Visitor) -> None:
    """A button for each question."""
    for name, question in QUESTIONS.items():
        icon = f":material/{navigation.ROUTES[name].icon}:"
        if st.button(question.words, icon=icon, key=f"question-{name}"):
            visitor.notes |= question.settings
            ask(name)
            st.switch_page(navigation.page(name))


def ask(name: str) -> None:
    """Has that page start on its answer when it is next drawn."""
    st.session_state["asked"] = name


def just_asked(name: str) -> bool:
    """True once, on the page that a question has led to."""
    return st.session_state.pop("asked", None) == name
