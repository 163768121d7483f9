"""Puts another type of turbine, or another hub height, into a scenario."""

from core import wording
from core.errors import InputError
from core.scenario.scenario import Scenario
from core.scenario.turbine import Turbine


def with_turbine(
    scenario: Scenario, kind: Turbine | None = None, hub_height_m: float | None = None
) -> Scenario:
    """The scenario with this type, at its own hub height unless one is given.

    The wind stays at the height that it was for, and towers are priced from the type's own."""
    old, costs = scenario.turbine, scenario.costs
    turbine = kind or old
    if kind:
        rating_kw = costs.rated_power_kw if is_same_type(kind, old) else None
        costs = costs.changed(rated_power_kw=rating_kw, tower_reference_m=None)
    if turbine.sound_power_db is None and scenario.site.has_rule("noise_limit_db"):
        raise InputError(
            f"{turbine.name or 'That turbine'} has no sound power, so the site's noise limit "
            "cannot be checked: choose another type, or remove the limit first."
        )
    if hub_height_m is not None and hub_height_m != turbine.hub_height_m:
        costs = costs.changed(tower_reference_m=costs.tower_reference_m or turbine.hub_height_m)
        turbine = turbine.changed(hub_height_m=hub_height_m)
        _check_clearance(turbine)
        if costs.tower_reference_m == turbine.hub_height_m:
            costs = costs.changed(tower_reference_m=None)
    wind = scenario.wind
    if turbine.hub_height_m != old.hub_height_m:
        wind = wind.with_height(old.hub_height_m)
    site = scenario.site
    if scenario.provenance and site.edge_clearance_m == old.diameter_m / 2:
        # A fetched place keeps the blades over its own land, whatever their length.
        site = site.changed(edge_clearance_m=turbine.diameter_m / 2)
    return scenario.changed(turbine=turbine, wind=wind, costs=costs, site=site)


def is_same_type(one: Turbine, other: Turbine) -> bool:
    """Whether they differ in nothing but the height of their hubs."""
    return one.diameter_m == other.diameter_m and (
        one.changed(hub_height_m=other.hub_height_m) == other
    )


def _check_clearance(turbine: Turbine) -> None:
    radius_m = turbine.diameter_m / 2
    if turbine.hub_height_m <= radius_m:
        raise InputError(
            f"On a hub {wording.length(turbine.hub_height_m)} up, blades of "
            f"{wording.length(radius_m)} would reach the ground: raise the hub, or choose a "
            "smaller turbine."
        )
