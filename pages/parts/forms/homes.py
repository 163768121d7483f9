"""Editing the homes around a site, and the rules that protect them."""

from contextlib import suppress
from typing import Any

import pandas as pd
import streamlit as st

from core.errors import InputError
from core.referee import evaluate
from core.scenario import Scenario
from core.scenario.site import Home
from core.solving.named_layout import TO_BEAT
from pages.parts.display import show
from pages.parts.forms.editing import Edit, Form, of_site
from pages.parts.state import layouts
from pages.parts.state.visitor import Visitor

_COLUMNS = {
    "name": "Name",
    "x_m": "East (m)",
    "y_m": "North (m)",
    "setback_m": "Own setback (m)",
    "noise_limit_db": "Own noise limit, dB(A)",
    "flicker_limit_hours": "Own flicker limit (hours)",
}


class HomesForm(Form):
    """A form whose edits leave the turbines where they are, so that the visitor sees what the
    change means for that layout, and loses no solve to the renaming of a home."""

    def apply(self, name: str, label: str, new: Any, edit: Edit) -> None:
        visitor, shown = self._visitor, None
        with suppress(layouts.NoLayoutError):
            shown = layouts.current(visitor)
        super().apply(name, label, new, edit)
        if shown and shown.name != TO_BEAT and not visitor.is_current(shown.scenario):
            visitor.kept.pop(layouts.HELD, None)
            visitor.keep(layouts.HELD, evaluate(visitor.scenario, shown.evaluation.layout))


def chosen_key(visitor: Visitor) -> str:
    return f"neighbours-home-{visitor.site}"


def choose(visitor: Visitor, home: int) -> None:
    visitor.notes[chosen_key(visitor)] = home


def rules(visitor: Visitor) -> None:
    """Inputs for the site's limits, and for the sound power and latitude that they need."""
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
        if site.orientation:
            label, hours = "Flicker limit (hours a year)", site.flicker_limit_hours
            st.number_input(
                step=5.0,
                placeholder="None",
                help="The most shadow flicker at any home, in the worst case. 30 is usual.",
                **_number(visitor, "flicker_limit_hours", label, hours),
            )
            if site.latitude_deg is not None:
                latitude(visitor)
    st.caption("A home's own limits replace these.")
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


def latitude(visitor: Visitor) -> None:
    now_deg = visitor.scenario.site.latitude_deg
    field = HomesForm(visitor, "homes").number(
        "latitude_deg", "Latitude (° north)", now_deg, _with_latitude
    )
    st.number_input(
        value=None,
        step=1.0,
        placeholder="Such as 54, or -35",
        help="It sets the sun's path. South of the equator it is negative.",
        width=200,
        **field,
    )


def say_refusal(visitor: Visitor) -> None:
    Form(visitor, "homes").say_refusal()


def add(visitor: Visitor, at: tuple[float, float], name: str = "") -> None:
    """Adds a home at this point, and picks it."""
    before = visitor.scenario.site.homes
    set_homes(visitor, [*before, {"name": name, "x_m": at[0], "y_m": at[1]}])
    if visitor.scenario.site.homes != before:
        choose(visitor, len(before))


def set_homes(visitor: Visitor, homes: list[Any]) -> None:
    HomesForm(visitor, "homes").apply("homes", "Homes", homes, of_site("homes"))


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
    site, columns = visitor.scenario.site, dict(_COLUMNS)
    if visitor.scenario.turbine.sound_power_db is None:
        del columns["noise_limit_db"]
    if not site.orientation:
        del columns["flicker_limit_hours"]
    rows = [[getattr(home, key) for key in columns] for home in site.homes]
    kinds = dict.fromkeys(columns.values(), "float") | {"Name": "string"}
    with st.form("homes", border=False):
        edited = st.data_editor(
            pd.DataFrame(rows, columns=list(kinds)).astype(kinds),
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            key=f"homes-{hash(site.homes)}",
        )
        if not st.form_submit_button("Save the homes"):
            return
    cells = edited.astype(object).where(edited.notna(), None).to_numpy().tolist()
    try:
        typed = homes_from([dict(zip(columns, row, strict=True)) for row in cells])
    except InputError as error:
        show.problem(error)
        return
    set_homes(visitor, typed)
    st.rerun()


def homes_from(rows: list[dict[str, Any]]) -> list[Home]:
    """The homes in a table's rows, less empty ones. An InputError names the row and the column."""
    typed = []
    for number, row in enumerate(rows, 1):
        if all(value in (None, "") for value in row.values()):
            continue
        where = row["name"] or f"Row {number}"
        if None in (row["x_m"], row["y_m"]):
            raise InputError(f"{where} has no position: give east and north, or delete its row.")
        try:
            typed.append(Home.from_dict(row))
        except InputError as error:
            key, _, fault = str(error).partition(" ")
            raise InputError(f"{where}: “{_COLUMNS.get(key, key)}” {fault}") from None
    return typed


def _number(
    visitor: Visitor, name: str, label: str, value: float | None, edit: Edit | None = None
) -> dict[str, Any]:
    field = Form(visitor, "homes").number(name, label, value, edit or of_site(name))
    return field | {"value": None, "width": 200}


def _with_latitude(scenario: Scenario, latitude_deg: float | None) -> Scenario:
    site = scenario.site
    if latitude_deg is None and not site.crs and site.has_rule("flicker_limit_hours"):
        raise InputError("A flicker limit needs a latitude: clear the site's and the homes' first.")
    return scenario.with_site(latitude_deg=latitude_deg)


def _with_sound(scenario: Scenario, sound_db: float | None) -> Scenario:
    if sound_db is None and scenario.site.has_rule("noise_limit_db"):
        raise InputError(
            "A noise limit needs a sound power: clear the site's limit and the homes' own first."
        )
    return scenario.changed(turbine=scenario.turbine.changed(sound_power_db=sound_db))
