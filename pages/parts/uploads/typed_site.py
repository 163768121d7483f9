"""A first scenario from a few figures, for somebody with no files."""

import streamlit as st

from core import limits, wording
from core.errors import InputError
from core.formats.loading.typed_scenario import rectangular_scenario
from core.scenario import catalogue
from pages.parts.display import show
from pages.parts.state.visitor import Visitor
from pages.parts.uploads import uploader

_USUAL_TURBINE = "v112-3mw"


def section(visitor: Visitor) -> None:
    """The form that describes a rectangular site, its wind and its turbine."""
    turbines = catalogue.names("turbine")
    with st.form("data-typed", border=False):
        name = st.text_input("Name of the site", "My site", max_chars=60, width=536)
        with st.container(horizontal=True):
            size_m = (
                st.number_input("West to east (m)", 100, 100_000, 3000, 100, width=260),
                st.number_input("South to north (m)", 100, 100_000, 2000, 100, width=260),
            )
        with st.container(horizontal=True):
            turbine = st.selectbox(
                "Type of turbine",
                turbines,
                turbines.index(_USUAL_TURBINE),
                format_func=lambda key: catalogue.turbine(key).name,
                width=260,
            )
            count = st.number_input("Number of turbines", 1, limits.TURBINES, 10, width=260)
        with st.container(horizontal=True):
            speed_ms = st.number_input(
                "Mean wind speed (m/s)",
                2.0,
                15.0,
                7.5,
                0.1,
                format="%.1f",
                help="At the height of the hub. The Global Wind Atlas gives it for any place.",
                width=260,
            )
            from_deg = st.selectbox(
                "Wind mostly from the", range(0, 360, 45), 5, format_func=wording.compass, width=260
            )
        st.caption(
            "The site is taken as a flat rectangle of open land, and the wind as changeable, "
            "coming five times as often from that direction as from the opposite one."
        )
        if not st.form_submit_button("Use this site", type="primary"):
            return
    try:
        scenario = rectangular_scenario(
            name, size_m, catalogue.turbine(turbine), count, speed_ms, from_deg
        )
    except InputError as error:
        show.problem(error)
    else:
        uploader.use(visitor, scenario)
        st.rerun()
