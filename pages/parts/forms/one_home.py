"""Picking one home, and editing it: its name, its place and its own limits."""

from collections import Counter
from typing import Any

import numpy as np
import streamlit as st

from core.charts.parts.map_geometry import view
from core.charts.parts.map_overlays import click_reach_m
from core.referee import Evaluation
from core.scenario import Scenario
from core.studies import neighbours
from pages.parts.forms import homes
from pages.parts.forms.editing import Edit
from pages.parts.forms.homes import HomesForm
from pages.parts.state.bindings import bound
from pages.parts.state.visitor import Visitor


def chosen(visitor: Visitor, layout: Evaluation | None) -> int:
    """The home that the visitor picked. At first it is the most affected. There must be homes."""
    scenario = visitor.scenario
    home: int | None = visitor.notes.get(homes.chosen_key(visitor))
    if home is None or home >= len(scenario.site.homes):
        home = neighbours.most_affected(scenario, layout)[0].home if layout else 0
        homes.choose(visitor, home)
    return home


def picker(visitor: Visitor, home: int) -> None:
    site = visitor.scenario.site
    names = [site.home_name(index) for index in range(len(site.homes))]
    uses = Counter(names)  # Streamlit tells options apart by their labels.
    labels = [name + f" (no. {i + 1})" * (uses[name] > 1) for i, name in enumerate(names)]
    st.selectbox(
        "Which home?",
        range(len(labels)),
        format_func=labels.__getitem__,
        width=280,
        **bound("home", home, lambda picked: homes.choose(visitor, picked)),
    )


def pick_at(visitor: Visitor, at: tuple[float, float]) -> None:
    """Picks the home at this point of the map, if there is one."""
    apart_m = np.hypot(*(visitor.scenario.site.home_points - at).T)
    if apart_m.min(initial=np.inf) <= click_reach_m(view(visitor.scenario)):
        homes.choose(visitor, int(apart_m.argmin()))


def move_to(visitor: Visitor, home: int, at: tuple[float, float]) -> None:
    HomesForm(visitor, "homes").apply(
        "homes", "Homes", at, lambda scenario, at: _changed(scenario, home, x_m=at[0], y_m=at[1])
    )


def flicker_limit(visitor: Visitor, home: int) -> None:
    """An input for the home's own flicker limit. A refusal waits for `say_flicker_refusal`."""
    form, label = HomesForm(visitor, "home-flicker"), "Flicker limit here (hours a year)"
    _limit(visitor, form, home, "flicker_limit_hours", label, 5)


def say_flicker_refusal(visitor: Visitor) -> None:
    HomesForm(visitor, "home-flicker").say_refusal()


def editor(visitor: Visitor, home: int) -> None:
    """Inputs for the home's name, place, setback and noise limit, and a button to remove it."""
    scenario, form = visitor.scenario, HomesForm(visitor, "home")
    now = scenario.site.homes[home]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(width=210, **form.field("name", "Name", now.name, _of_home(home, "name")))
        for name, label in (("x_m", "Its east (m)"), ("y_m", "Its north (m)")):
            field = form.number(name, label, getattr(now, name), _of_home(home, name))
            st.number_input(step=50.0, width=150, **field)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _limit(visitor, form, home, "setback_m", "Setback here (m)", 50)
        if scenario.turbine.sound_power_db is not None:
            _limit(visitor, form, home, "noise_limit_db", "Noise limit here, dB(A)", 1)
        others = [other for index, other in enumerate(scenario.site.homes) if index != home]
        st.button(
            "Remove this home",
            icon=":material/delete:",
            on_click=homes.set_homes,
            args=(visitor, others),
        )
    form.say_refusal()


def _limit(visitor: Visitor, form: HomesForm, home: int, rule: str, label: str, step: int) -> None:
    site = visitor.scenario.site
    usual, own = getattr(site, rule), getattr(site.homes[home], rule)
    st.number_input(
        value=None,
        step=float(step),
        placeholder="None" if usual is None else f"The site's: {usual:g}",
        width=210,
        **form.number(rule, label, own, _of_home(home, rule)),
    )


def _of_home(home: int, name: str) -> Edit:
    return lambda scenario, new: _changed(scenario, home, **{name: new})


def _changed(scenario: Scenario, home: int, **fields: Any) -> Scenario:
    edited = list(scenario.site.homes)
    if home < len(edited):  # It may have been removed since the page was drawn.
        edited[home] = edited[home].changed(**fields)
    return scenario.with_site(homes=edited)
