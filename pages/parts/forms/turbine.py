"""The choice of the turbine's type and of its hub's height."""

import streamlit as st

from core import wording
from core.scenario import Scenario, Turbine
from core.scenario.turbine_choice import is_same_type, with_turbine
from pages.parts.display import show
from pages.parts.forms.editing import Form
from pages.parts.state.visitor import Visitor


def controls(visitor: Visitor, form: Form) -> None:
    turbine = visitor.scenario.turbine
    title = visitor.turbine_title()  # First, because a new turbine joins the list.
    st.selectbox(
        options=list(visitor.turbines),
        help=show.md(f"Rotor {wording.length(turbine.diameter_m)} across. {turbine.source}"),
        filter_mode=None,
        **form.field(
            "turbine-type",
            "Turbine type",
            title,
            lambda _, new: _changed(visitor, visitor.turbines[new], None),
        ),
    )
    st.number_input(
        step=5.0,
        help="The wind is stronger higher up, but a taller tower costs more, is seen from further "
        "away and casts longer shadows.",
        **form.number(
            "hub_height_m",
            "Hub height (m)",
            turbine.hub_height_m,
            lambda _, new: _changed(visitor, None, new),
        ),
    )


def _changed(visitor: Visitor, kind: Turbine | None, hub_height_m: float | None) -> Scenario:
    """Going back to the site's own turbine gives its own scenario again, with its layouts."""
    original = visitor.sites[visitor.site].original
    is_own = kind is not None and is_same_type(kind, original.turbine)
    scenario = with_turbine(visitor.scenario, original.turbine if is_own else kind, hub_height_m)
    costs = scenario.costs
    if is_own:
        costs = costs.changed(
            rated_power_kw=original.costs.rated_power_kw,
            tower_reference_m=original.costs.tower_reference_m,
        )
    wind = visitor.listed_wind(visitor.wind_title(), scenario.turbine.hub_height_m)
    return scenario.changed(wind=wind, costs=costs)
