"""Placing and removing the substation, which every page then uses."""

import streamlit as st

from core import wording
from core.referee import Evaluation
from pages.parts.forms.editing import Form, of_site
from pages.parts.state.visitor import Visitor

TOOL = "Substation"
HINT = "Click where the substation should stand. Cables run to it in straight lines."


def place(visitor: Visitor, at: tuple[float, float] | None) -> None:
    Form(visitor, "substation").apply("substation", TOOL, at, of_site("substation"))


def controls(visitor: Visitor) -> None:
    """A form that does what a click on the map would, and a button that takes it away."""
    site = visitor.scenario.site
    middle = site.boundary.point_on_surface()
    x_m, y_m = site.substation or (float(round(middle.x)), float(round(middle.y)))
    with st.form("substation", border=False):
        east, north = st.columns(2)
        at = (
            east.number_input("Substation, east (m)", value=x_m, step=50.0, format="%.0f"),
            north.number_input("Substation, north (m)", value=y_m, step=50.0, format="%.0f"),
        )
        with st.container(horizontal=True):
            placed = st.form_submit_button("Place the substation")
            removed = st.form_submit_button("Remove it", disabled=site.substation is None)
    if placed or removed:
        place(visitor, at if placed else None)
        st.rerun()
    Form(visitor, "substation").say_refusal()


def figures(before: Evaluation, now: Evaluation) -> None:
    """The cable's length and the farm's value, each with its change, if there is a substation."""
    if now.cable_km is None or now.finance is None:
        return
    currency, longer_m = now.finance.costs.currency, 1000 * (now.cable_km - (before.cable_km or 0))
    gain = now.finance.npv - (before.npv or 0)
    # Streamlit takes a change for a fall only if it starts with a plain hyphen.
    longer = f"{'+' if longer_m > 0 else '-'}{wording.length(abs(longer_m))}"
    gained = wording.money(gain, currency, signed=True).replace("−", "-")
    st.metric(
        "Cable",
        wording.length(1000 * now.cable_km),
        longer if abs(longer_m) >= 1 else None,
        delta_color="inverse",
    )
    st.metric(
        "Net present value", wording.money(now.npv, currency), gained if abs(gain) >= 1 else None
    )
