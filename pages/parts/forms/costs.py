"""The scenario's costs and uncertainties, as a form."""

import streamlit as st

from core import wording
from core.money.finance import CUBIC_RATED_MS, rated_power_kw
from core.money.sentences import ORIGINS, cable_assumptions, uncertainty_assumptions
from core.money.uncertainty import SPEED_PCT, usual_speed_pct
from core.scenario import Costs, Scenario
from core.scenario.costs import PRESETS, SOURCES
from pages.parts.display import show
from pages.parts.forms.editing import Edit, Form
from pages.parts.state.visitor import Visitor

Fields = dict[str, tuple[str, float]]  # Each field's label and step.

_PRICES: Fields = {
    "price_per_mwh": ("Electricity price, per MWh", 1.0),
    "fixed_cost": ("Fixed project cost", 500_000.0),
    "build_cost_per_kw": ("Building cost, per kW", 50.0),
    "running_cost_per_kw_year": ("Running cost, per kW a year", 1.0),
    "rent_pct": ("Rent to landowners (% of sales)", 0.5),
    "discount_rate_pct": ("Discount rate, after inflation (%)", 0.5),
    "lifetime_years": ("Lifetime (years)", 1.0),
    "rated_power_kw": ("Turbine rating (kW)", 100.0),
}
_WORKS: Fields = {
    "tower_cost_per_m": ("Taller tower, per metre", 1000.0),
    "tower_reference_m": ("Hub height in the building cost (m)", 5.0),
    "cable_cost_per_km": ("Cable, per km", 50_000.0),
    "turbines_per_cable": ("Most turbines on one cable", 1.0),
}
_LOSSES: Fields = {
    "availability_loss_pct": ("Lost to standstills (%)", 0.5),
    "electrical_loss_pct": ("Lost in cables (%)", 0.5),
    "home_kwh_per_year": ("A home's use (kWh a year)", 100.0),
    "co2_kg_per_mwh": ("CO₂ avoided (kg per MWh)", 10.0),
}
_DEVIATIONS: Fields = {
    "speed_uncertainty_pct": ("Long-term wind speed (± %)", 1.0),
    "yearly_speed_pct": ("One year's wind speed (± %)", 1.0),
    "energy_uncertainty_pct": ("Curve, wakes and losses (± %)", 1.0),
}
_OWN = "My own figures"
_PER_ROW = 4
_SPEED_HELP = "Left empty, it follows the wind's source. " + " ".join(
    f"{ORIGINS[origin]}: {pct:g} %." for origin, pct in SPEED_PCT.items()
)


def editor(visitor: Visitor) -> None:
    """A folded form of the costs, the price, the other losses and the uncertainties."""
    scenario, form = visitor.scenario, Form(visitor, "costs")
    with st.expander("Costs, price and other losses"):
        st.caption("Changes show at once, with no new search.")
        _preset_and_currency(form, scenario.costs)
        _numbers(form, scenario, _PRICES | _LOSSES)
        st.markdown("**Towers and cables**")
        _numbers(form, scenario, _WORKS)
        st.caption(show.md(f"{cable_assumptions(scenario)} Place the substation on Move turbines."))
        st.markdown("**How sure the energy is (P90)**")
        _numbers(form, scenario, _DEVIATIONS)
        st.caption(show.md(uncertainty_assumptions(scenario)))
        form.say_refusal()
        st.caption(SOURCES)
        if scenario.turbine.cubic:
            st.caption(
                f"This turbine has no rating of its own, so its power at {CUBIC_RATED_MS:g} m/s "
                "is used unless you give one."
            )


def _preset_and_currency(form: Form, costs: Costs) -> None:
    same = (name for name, preset in PRESETS.items() if costs.changed(**preset) == costs)
    now = next(same, _OWN)
    preset, currency, *_ = st.columns(_PER_ROW)
    preset.selectbox(
        options=list(dict.fromkeys([*PRESETS, now])),
        help="Sets the currency, the price and the costs of building, running, towers and cable.",
        filter_mode=None,
        **form.field(
            "preset",
            "Typical costs",
            now,
            lambda s, name: s.changed(costs=s.costs.changed(**PRESETS.get(name, {}))),
        ),
    )
    currency.text_input(
        max_chars=8,
        help="A label only: nothing is converted.",
        **form.field("currency", "Currency", costs.currency, _edit("currency")),
    )


def _numbers(form: Form, scenario: Scenario, fields: Fields) -> None:
    # What a field that is left empty stands for.
    usual = {
        "rated_power_kw": rated_power_kw(scenario.changed(costs=Costs())),
        "tower_reference_m": scenario.turbine.hub_height_m,
        "speed_uncertainty_pct": usual_speed_pct(scenario.wind),
    }
    for at, (name, (label, step)) in enumerate(fields.items()):
        if at % _PER_ROW == 0:
            columns = st.columns(_PER_ROW, vertical_alignment="bottom")
        columns[at % _PER_ROW].number_input(
            value=None if name in usual else "min",
            step=step,
            placeholder=wording.number(usual[name]) if name in usual else None,
            help=_SPEED_HELP if name == "speed_uncertainty_pct" else None,
            **form.number(name, label, getattr(scenario.costs, name), _edit(name)),
        )


def _edit(name: str) -> Edit:
    return lambda scenario, new: scenario.changed(costs=scenario.costs.changed(**{name: new}))
