"""The scenario's costs, as a form."""

import streamlit as st

from core import wording
from core.money.finance import CUBIC_RATED_MS, rated_power_kw
from core.scenario import Costs
from core.scenario.costs import SOURCES
from pages.parts.forms.editing import Edit, Form
from pages.parts.state.visitor import Visitor

# By column: each field's label and step.
_FIELDS: tuple[dict[str, tuple[str, float]], ...] = (
    {
        "price_per_mwh": ("Electricity price, per MWh", 1.0),
        "fixed_cost": ("Fixed project cost", 500_000.0),
        "build_cost_per_kw": ("Building cost, per kW", 50.0),
        "running_cost_per_kw_year": ("Running cost, per kW a year", 1.0),
    },
    {
        "discount_rate_pct": ("Discount rate, after inflation (%)", 0.5),
        "lifetime_years": ("Lifetime (years)", 1.0),
        "availability_loss_pct": ("Lost to standstills (%)", 0.5),
        "electrical_loss_pct": ("Lost in cables (%)", 0.5),
    },
    {
        "home_kwh_per_year": ("A home's use (kWh a year)", 100.0),
        "co2_kg_per_mwh": ("CO₂ avoided (kg per MWh)", 10.0),
        "rated_power_kw": ("Turbine rating (kW)", 100.0),
    },
)


def editor(visitor: Visitor) -> None:
    """A folded form of the costs, the price and the other losses."""
    costs, form = visitor.scenario.costs, Form(visitor, "costs")
    with st.expander("Costs, price and other losses"):
        st.caption("Changes show at once, with no new search.")
        columns = st.columns(len(_FIELDS))
        rating = wording.number(rated_power_kw(visitor.scenario.changed(costs=Costs())))
        for column, fields in zip(columns, _FIELDS, strict=True):
            for name, (label, step) in fields.items():
                optional = name == "rated_power_kw"
                column.number_input(
                    value=None if optional else "min",
                    step=step,
                    placeholder=rating if optional else None,
                    **form.number(name, label, getattr(costs, name), _edit(name)),
                )
        columns[-1].text_input(
            max_chars=8,
            help="A label only: nothing is converted.",
            **form.field("currency", "Currency", costs.currency, _edit("currency")),
        )
        form.say_refusal()
        st.caption(SOURCES)
        if visitor.scenario.turbine.cubic:
            st.caption(
                f"This turbine has no rating of its own, so its power at {CUBIC_RATED_MS:g} m/s "
                "is used unless you give one."
            )


def _edit(name: str) -> Edit:
    return lambda scenario, new: scenario.changed(costs=scenario.costs.changed(**{name: new}))
