"""A farm's money, cables and uncertainty in words, for pages, reports and the command line."""

from core import wording
from core.money.cables import CAVEAT
from core.money.finance import Finance, tower_cost
from core.money.uncertainty import YEARS, Uncertainty, usual_speed_pct
from core.scenario import Scenario

ORIGINS = {
    "mast": "Measured on the site",
    "atlas": "A wind atlas",
    "reanalysis": "A weather model (reanalysis)",
    None: "Not known",
}


def irr_label(finance: Finance) -> str:
    """The internal rate of return, or why there is none."""
    if (irr_pct := finance.irr_pct) is not None:
        return wording.percent(irr_pct)
    return "None: never pays back" if finance.payback_years is None else "None: nothing is invested"


def money_figures(finance: Finance, spread: Uncertainty) -> dict[str, str]:
    """What an investor asks for, by label."""
    currency = finance.costs.currency
    figures = {
        "Delivered, best estimate (P50)": wording.energy(spread.p50_gwh),
        "Delivered, cautious (P90)": wording.energy(spread.p90_gwh),
        "Cost of energy, per MWh": wording.money(finance.lcoe_per_mwh, currency),
        "Net present value": wording.money(finance.npv, currency),
        "Internal rate of return": irr_label(finance),
    }
    if finance.cable_km:
        figures["Cable, in straight lines"] = wording.length(1000 * finance.cable_km)
    return figures


def build_sentence(finance: Finance) -> str:
    """What the farm costs to build, and how much of that follows from its layout and towers."""

    def money(amount: float) -> str:
        return wording.money(amount, finance.costs.currency)

    parts = {
        f"{wording.length(1000 * finance.cable_km)} of cable": finance.cable_cost,
        "access to parcels": finance.access_cost,
        "taller towers": finance.tower_cost,
    }
    said = f"It costs {money(finance.build_cost)} to build"
    if named := [f"{money(amount)} for {what}" for what, amount in parts.items() if amount > 0]:
        said += f", with {wording.listed(named)}"
    said += "."
    if finance.tower_cost < 0:
        said += f" Shorter towers save {money(-finance.tower_cost)}."
    if finance.rent:
        said += f" Landowners get {money(finance.rent)} a year."
    return said


def p90_sentence(spread: Uncertainty) -> str:
    """P50 and P90, and what lies between them."""
    way = "more" if spread.sensitivity >= 0 else "less"
    return (
        f"Over {YEARS} years, there is an even chance of delivering more than "
        f"{wording.energy(spread.p50_gwh)} a year (P50), and a nine in ten chance of more than "
        f"{wording.energy(spread.p90_gwh)} (P90). Here 1 % more wind gives "
        f"{wording.percent(abs(spread.sensitivity))} {way} energy."
    )


def uncertainty_assumptions(scenario: Scenario) -> str:
    costs, wind = scenario.costs, scenario.wind
    speed_pct, why = costs.speed_uncertainty_pct, ""
    if speed_pct is None:
        speed_pct = usual_speed_pct(wind)
        if wind.origin or not wind.blend:
            why = f" (the wind's source: {ORIGINS[wind.origin].lower()})"
    return (
        f"P90 is for a {YEARS}-year mean. It assumes standard deviations of {speed_pct:.3g} % in "
        f"the long-term wind speed{why}, {costs.yearly_speed_pct:g} % in one year's speed, and "
        f"{costs.energy_uncertainty_pct:g} % in energy for the power curve, wakes and losses."
    )


def cable_assumptions(scenario: Scenario) -> str:
    costs = scenario.costs
    if scenario.site.substation is None:
        return "No substation is placed, so a spread-out farm costs no more than a tight one."
    return (
        f"{costs.currency} {costs.cable_cost_per_km:,.10g} per km, with at most "
        f"{wording.count(costs.turbines_per_cable, 'turbine')} on each cable from the substation. "
        f"{CAVEAT}"
    )


def other_cost_assumptions(scenario: Scenario) -> list[str]:
    """Sentences on towers, access and rent, where the scenario has them."""
    costs, said = scenario.costs, []
    if (each := tower_cost(scenario)) and costs.tower_reference_m:
        said.append(
            f"Each tower costs {wording.money(abs(each), costs.currency)} "
            f"{'more' if each > 0 else 'less'} than one of "
            f"{wording.length(costs.tower_reference_m)}."
        )
    if any(parcel.access_cost for parcel in scenario.site.parcels):
        said.append("A parcel's access cost is paid once, if a turbine stands on it.")
    if costs.rent_pct:
        said.append(f"Landowners get {costs.rent_pct:g} % of sales.")
    return said
