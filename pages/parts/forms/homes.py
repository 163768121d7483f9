"""Editing the homes around a site, and the rules that protect them."""

from typing import Any

import pandas as pd
import streamlit as st

from core.errors import InputError
from core.scenario import Scenario
from pages.parts.display import show
from pages.parts.forms.editing import Edit, Form, of_site
from pages.parts.state.visitor import Visitor


def rules(visitor: Visitor) -> None:
    """Inputs for the setback, the noise limit and the turbine's sound power."""
    site = visitor.scenario.site
    with st.container(horizontal=True):
        st.number_input(
            step=50.0,
            help="No turbine stands nearer to a home than this.",
            **_number(visitor, "setback_m", "Setback (m)", site.setback_m),
        )
        if visitor.scenario.turbine.sound_power_db is not None:
            st.number_input(
                step=1.0,
                placeholder="None",
                help="The most that any home may hear from the turbines. Clear it for no limit.",
                **_number(visitor, "noise_limit_db", "Noise limit, dB(A)", site.noise_limit_db),
            )
            sound_power(visitor)
    say_refusal(visitor)


def sound_power(visitor: Visitor) -> None:
    """An input for the turbine's sound power, unless a file gave it in octave bands."""
    sound_db = visitor.scenario.turbine.sound_power_db
    if not isinstance(sound_db, tuple):
        st.number_input(
            step=0.5,
            placeholder="Such as 104",
            help="How loud one turbine is at its source, from the maker's data sheet.",
            **_number(visitor, "sound_power_db", "Sound power, dB(A)", sound_db, _with_sound),
        )


def say_refusal(visitor: Visitor) -> None:
    Form(visitor, "homes").say_refusal()


def add(visitor: Visitor, at: tuple[float, float], name: str = "") -> None:
    """Adds a home at this point."""
    _set_homes(visitor, [*visitor.scenario.site.homes, {"name": name, "x_m": at[0], "y_m": at[1]}])


def add_by_keyboard(visitor: Visitor) -> None:
    """A form that adds a home by its name and position."""
    # The fields empty when the homes change. After a refusal, they keep what was typed.
    key = f"homes-add-{hash(visitor.scenario.site.homes)}"
    with (
        st.form("homes-add", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        name = st.text_input("Name of a new home", max_chars=60, width=200, key=key)
        x_m, y_m = (
            st.number_input(
                label, value=None, step=50.0, format="%.10g", width=150, key=key + label
            )
            for label in ("East (m)", "North (m)")
        )
        if not st.form_submit_button("Add this home"):
            return
    if x_m is None or y_m is None:
        show.problem("The new home has no position: give east and north.")
    else:
        add(visitor, (x_m, y_m), name)
        st.rerun()


def table(visitor: Visitor) -> None:
    """The homes as a table that can be edited."""
    site = visitor.scenario.site
    rows = [(site.home_name(i), home.x_m, home.y_m) for i, home in enumerate(site.homes)]
    kinds = {"Name": "string", "East (m)": float, "North (m)": float}
    with st.form("homes", border=False):
        edited = st.data_editor(
            pd.DataFrame(rows, columns=list(kinds)).astype(kinds),
            num_rows="dynamic",
            hide_index=True,
            key=f"homes-{hash(site.homes)}",
        )
        if not st.form_submit_button("Save the homes"):
            return
    edited = edited.dropna(how="all").fillna({"Name": ""})
    if edited.isna().any(axis=None):
        show.problem("A home has no position: give east and north, or delete its row.")
        return
    _set_homes(visitor, [{"name": name, "x_m": x, "y_m": y} for name, x, y in edited.to_numpy()])
    st.rerun()


def _number(
    visitor: Visitor, name: str, label: str, value: float | None, edit: Edit | None = None
) -> dict[str, Any]:
    field = Form(visitor, "homes").number(name, label, value, edit or of_site(name))
    return field | {"value": None, "width": 200}


def _set_homes(visitor: Visitor, homes: list[Any]) -> None:
    Form(visitor, "homes").apply("homes", "Homes", homes, of_site("homes"))


def _with_sound(scenario: Scenario, sound_db: float | None) -> Scenario:
    if sound_db is None and scenario.site.noise_limit_db:
        raise InputError("A noise limit needs a sound power: clear the limit first.")
    return scenario.changed(turbine=scenario.turbine.changed(sound_power_db=sound_db))
