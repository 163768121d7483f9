"""What a scenario assumes, in words, and what Wakewise leaves out."""

from collections.abc import Callable

from core import wording
from core.formats.maps.common.alignment import scale_warnings
from core.formats.options.questions import quoted_list
from core.money import sentences
from core.money.finance import rated_power_kw
from core.physics.laws import wake_law
from core.physics.local_wind import is_even
from core.physics.rules import broken_already
from core.physics.wind_rose import WindRose
from core.scenario import Scenario, Site
from core.scenario.caveats import caveats, credits
from core.scenario.grids import SpeedUp
from core.scenario.site import HomeRule
from core.solving import surroundings
from core.studies.neighbours import assumed_sound, with_own
from core.studies.owner_shares import parcels_by_owner

_HOMES_NAMED = 4

NOT_MODELLED = {
    "Flow over hills": "The wind is the same all over the site, unless a grid or the terrain "
    "says otherwise. Wakes follow the ground in straight lines, and sound ignores hills.",
    "Turbulence": "Wakes fade at one fixed rate, whatever the weather.",
    "Blockage": "The wind does not slow in front of a farm. Only listed turbines cast wakes.",
    "Good and bad years": "Every figure but P90 is for an average year.",
    "Loads": "Standing in a wake wears a turbine out sooner.",
    "Cables and tracks": "Cables are straight lines at one price, and may cross. Tracks, and the "
    "line from the substation to the grid, cost the same for every layout.",
    "Financing": "There is no tax, subsidy, debt or cost of dismantling.",
    "Trees and buildings": "They are not known, so none hides a turbine or blocks its shadow.",
    "Other effects": "Birds, bats and aviation are left out.",
}


def assumptions(scenario: Scenario) -> dict[str, str]:
    """Sentences on what the scenario assumes, by subject."""
    turbine, costs = scenario.turbine, scenario.costs
    law = wake_law(scenario)
    discounted = f"discounted at {costs.discount_rate_pct:g} % a year."

    def money(amount: float) -> str:
        return f"{costs.currency} {amount:,.10g}"

    return {
        "Site": _site(scenario),
        **_public_data(scenario),
        "Rules": _rules(scenario),
        **({"Landowners": _landowners(scenario)} if scenario.site.parcels else {}),
        "Turbine": f"{turbine.name or 'Unnamed'}: a {wording.length(turbine.diameter_m)} rotor on "
        f"a {wording.length(turbine.hub_height_m)} tower, counted as "
        f"{wording.power(rated_power_kw(scenario))}. {turbine.source}".strip(),
        "Wind": _wind(scenario),
        **({"Varying wind": _varying(scenario)} if not is_even(scenario) else {}),
        **({"Other turbines": _others(scenario.site)} if scenario.site.other_turbines else {}),
        "Wakes": f"{law.description}, {law.widening}. Wakes that overlap add as a sum of squares.",
        "Other losses": f"{costs.availability_loss_pct:g} % to standstills and "
        f"{costs.electrical_loss_pct:g} % in cables. They count in delivered energy, homes and "
        "money, and not in energy after wakes.",
        "Money": f"{money(costs.fixed_cost)} fixed, {money(costs.build_cost_per_kw)} per kW to "
        f"build, and {money(costs.running_cost_per_kw_year)} per kW a year to run. Energy sells at "
        f"{money(costs.price_per_mwh)} per MWh for {wording.count(costs.lifetime_years, 'year')}, "
        + " ".join([discounted, *sentences.other_cost_assumptions(scenario)]),
        "Cables": sentences.cable_assumptions(scenario),
        "Uncertainty": sentences.uncertainty_assumptions(scenario),
        "Homes and CO₂": f"A home uses {costs.home_kwh_per_year:,.10g} kWh a year, and each MWh "
        f"avoids {costs.co2_kg_per_mwh:g} kg of CO₂.",
    }


def _public_data(scenario: Scenario) -> dict[str, str]:
    said = {
        "Caution": caveats(scenario),
        "Public data": scenario.provenance.notes if scenario.provenance else (),
        "Credits": [credit.in_full for credit in credits(scenario)],
    }
    return {subject: " ".join(words) for subject, words in said.items() if words}


def _site(scenario: Scenario) -> str:
    site = scenario.site
    said = f"{wording.significant(site.boundary.area / 1e6)} km²"
    if site.exclusions or not site.closed.is_empty:
        clear_km2 = (site.boundary.area - site.open_land.area) / 1e6
        closed = "" if site.closed.is_empty else " or in closed parcels"
        said += f", of which {wording.significant(clear_km2)} km² is kept clear{closed}"
    if site.homes:
        said += f", with {wording.count(len(site.homes), 'home')} around it"
    grid = f" Coordinates are in {site.crs}." if site.crs else ""
    return " ".join([f"{said}.{grid}", *scale_warnings(site)])


def _rules(scenario: Scenario) -> str:
    site = scenario.site
    rules = [
        f"Turbines stand at least {wording.length(scenario.min_spacing_m)} apart "
        f"({site.min_spacing_diameters:g} rotor diameters)."
    ]
    rules += _home_rules(site) if site.homes else []
    if site.edge_clearance_m:
        rules.append(
            f"Each tower is at least {wording.length(site.edge_clearance_m)} from the edge of the "
            "land that may be used."
        )
    if site.other_turbines:
        rules.append("They keep that spacing from other turbines, in the larger rotor's diameters.")
        rules += broken_already(scenario)[:_HOMES_NAMED] + assumed_sound(scenario)
    if site.max_slope_pct:
        rules.append(
            f"No turbine stands on a slope of over {site.max_slope_pct:g} %."
            if site.terrain
            else "The slope limit has no effect, since the site has no terrain."
        )
    if site.pinned:
        rules.append(f"The place of {wording.count(len(site.pinned), 'turbine')} is fixed.")
    if site.cell_size_m:
        rules.append(f"The models choose from a grid of {wording.length(site.cell_size_m)} cells.")
    return " ".join(rules)


def _landowners(scenario: Scenario) -> str:
    site = scenario.site
    owners = wording.count(len(parcels_by_owner(site)), "owner")
    said = [f"{wording.count(len(site.parcels), 'parcel')}, with {owners}."]
    if closed := [site.parcel_name(i) for i, its in enumerate(site.parcels) if not its.allowed]:
        names = quoted_list(list(dict.fromkeys(closed)))
        said.append(
            f"No turbine may stand on {wording.count(len(closed), 'closed parcel')}: {names}."
        )
    if charged := sum(parcel.access_cost > 0 for parcel in site.parcels):
        said.append(f"An access cost is paid for {wording.count(charged, 'parcel')}, if used.")
    return " ".join([*said, "Land in no parcel may be used."])


def _home_rules(site: Site) -> list[str]:
    """The site's value of each rule, and the homes that have their own."""
    kinds: list[tuple[HomeRule, str, Callable[[float], str], str]] = [
        ("setback_m", "setback", wording.length, "None is within {} of a home"),
        ("noise_limit_db", "noise limit", wording.decibels, "No home may hear more than {}"),
        (
            "flicker_limit_hours",
            "flicker limit",
            wording.hours,
            "No home may get more than {} of shadow flicker a year, in the worst case",
        ),
    ]
    said = []
    for rule, name, worded, usual in kinds:
        values = {home: getattr(site.homes[home], rule) for home in with_own(site, rule)}
        own = wording.listed(f"{worded(x)} at {site.home_name(i)}" for i, x in values.items())
        if len(values) > _HOMES_NAMED:
            low, high = worded(min(values.values())), worded(max(values.values()))
            own = f"{low}{f' to {high}' * (low != high)} at {wording.count(len(values), 'home')}"
        value = getattr(site, rule)
        if value is not None and (value or rule != "setback_m"):
            said.append(usual.format(worded(value)) + f", but the {name} is {own}" * bool(own))
        elif own:
            said.append(f"The {name} is {own}")
    return [f"{sentence}." for sentence in said]


def _wind(scenario: Scenario) -> str:
    wind, from_deg = scenario.wind, WindRose.of(scenario).prevailing_deg
    way = (
        "from all round" if from_deg is None else f"most often from the {wording.compass(from_deg)}"
    )
    speed = surroundings.mean_wind(scenario)
    said = f"{wind.name or 'Unnamed'}: a mean of {speed} at the hub, {way}."
    if wind.height_m:
        said += (
            f" It is given at {wording.length(wind.height_m)}, and scaled to the hub with a shear "
            f"exponent of {wind.shear_exponent:g}."
        )
    if density := scenario.site.air_density:
        said += f" The turbines' curves are corrected to air of {density:g} kg/m³."
    return f"{said} {wind.description}".strip()


def _varying(scenario: Scenario) -> str:
    given = scenario.site.speed_up
    if grids := scenario.wind.grids:
        said = ["Each turbine has the wind rose of its own place in a grid.", grids[0].source]
    elif isinstance(given, SpeedUp):
        said = ["The wind is multiplied by a grid of speed-ups.", given.source]
    else:
        said = []
    return " ".join(filter(None, [*said, *surroundings.caveats(scenario)]))


def _others(site: Site) -> str:
    kinds = [
        f"{len(points):,} with a {wording.length(turbine.diameter_m)} rotor on a "
        f"{wording.length(turbine.hub_height_m)} tower"
        for turbine, points, _ in site.other_groups
    ]
    if len(kinds) > _HOMES_NAMED:
        kinds = [f"{len(site.other_turbines):,} of {len(kinds)} sizes"]
    return (
        f"Turbines that are not ours: {wording.listed(kinds)}. They cast wakes, need spacing, and "
        "count in noise, flicker and the view."
    )
