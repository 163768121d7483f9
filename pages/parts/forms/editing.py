"""Widgets that edit the scenario. A refused edit is taken back, and explained beside its form."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core.errors import InputError
from core.scenario import Scenario
from pages.parts.display import show
from pages.parts.state.bindings import bound, is_fragment_run
from pages.parts.state.visitor import Visitor

Edit = Callable[[Scenario, Any], Scenario]


class Form:
    """A group of widgets that edit the scenario, and share one place for a refusal."""

    def __init__(self, visitor: Visitor, key: str, in_sidebar: bool = False) -> None:
        self._visitor, self._key, self._in_sidebar = visitor, key, in_sidebar

    def field(self, name: str, label: str, value: Any, edit: Edit) -> dict[str, Any]:
        """A widget's arguments. `name` is the scenario's key, and `label` the visitor's word."""

        def store(new: Any) -> None:
            # A page that polls sends back every widget's value. One that left the browser before
            # the sidebar was redrawn is no edit: it would put the old hub on a new turbine.
            if not (self._in_sidebar and is_fragment_run()):
                self.apply(name, label, new, edit)

        return bound(f"{self._key}-{name}", value, store) | {"label": label}

    def number(self, name: str, label: str, value: float | None, edit: Edit) -> dict[str, Any]:
        """The arguments of a number input: see `field`."""
        shown = None if value is None else float(value)
        return self.field(name, label, shown, edit) | {"format": "%.10g"}

    def apply(self, name: str, label: str, new: Any, edit: Edit) -> None:
        """Makes the edit, or holds on to why it was refused."""
        try:
            self._visitor.change(edit(self._visitor.scenario, new))
        except InputError as error:
            st.session_state[f"{self._key}-refusal"] = str(error).replace(name, f"“{label}”", 1)

    def say_refusal(self) -> None:
        """Shows why the last edit was refused, once."""
        if refusal := st.session_state.pop(f"{self._key}-refusal", None):
            show.problem(refusal)


def of_site(name: str) -> Edit:
    """The edit that sets this field of the site."""
    return lambda scenario, new: scenario.with_site(**{name: new})
