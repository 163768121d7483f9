"""The words that let the report's page of proposals be handed round alone."""

from core import wording
from core.money.finance import rated_power_kw
from core.scenario import Scenario
from core.solving.surroundings import mean_wind
from core.studies.tradeoffs import TradeoffsStudy


def key_assumptions(scenario: Scenario) -> str:
    """The few assumptions on which the scorecard's figures depend most."""
    turbine, site, costs = scenario.turbine, scenario.site, scenario.costs
    tip_m = round(turbine.hub_height_m + turbine.diameter_m / 2)
    limits = [f"{wording.length(site.setback_m)} from homes"] if site.setback_m else []
    if site.noise_limit_db:
        limits.append(f"at most {wording.decibels(site.noise_limit_db)}")
    if site.flicker_limit_hours is not None:
        limits.append(f"at most {site.flicker_limit_hours:g} hours of flicker")
    said = [
        f"{wording.count(scenario.turbines, 'turbine')} of "
        f"{wording.power(rated_power_kw(scenario))}, {wording.length(tip_m)} to the tip",
        f"a mean wind of {mean_wind(scenario)} at the hub",
        wording.listed(limits) if site.homes and limits else "",
        f"energy sold at {costs.currency} {costs.price_per_mwh:,g} a MWh for "
        f"{wording.count(costs.lifetime_years, 'year')}, discounted at "
        f"{costs.discount_rate_pct:g} %",
    ]
    return "; ".join(filter(None, said)) + "."


def origin(study: TradeoffsStudy, columns: int) -> str:
    """Who found the layouts on a scorecard of so many columns, and how far to trust them."""
    result = study.results[0]
    among = f", among {len(study.frontier)} that it kept" * (
        len(study.frontier) > len(study.proposals)
    )
    added = " The later columns were added for comparison." * (columns > len(study.proposals))
    return (
        f"Wakewise's automatic search found the proposals in {wording.duration(result.seconds)}"
        f"{among}. They keep the site's rules, and a longer search may find better ones.{added} "
        "The figures are screening estimates, not a planning assessment."
    )
