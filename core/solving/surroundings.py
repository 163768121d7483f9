"""Sentences on what a layout gets from its surroundings: the lie of the wind, and other farms."""

from functools import lru_cache

import numpy as np
import shapely

from core import wording
from core.arrays import Floats, as_points
from core.physics import local_wind
from core.physics.home_limits import home_limits
from core.physics.terrain_speed_up import estimate_caveat
from core.referee import Evaluation
from core.scenario import Scenario

_SAMPLES_A_SIDE = 30


def findings(scenario: Scenario, evaluation: Evaluation) -> list[str]:
    """What the ground and the neighbours do to this layout; nothing on even land without any."""
    said = (windy_places(scenario, evaluation), other_farms(evaluation))
    return [sentence for sentence in said if sentence]


def caveats(scenario: Scenario, evaluation: Evaluation | None = None) -> list[str]:
    """How far the varying wind can be trusted."""
    site, said = scenario.site, []
    if site.speed_up is not None and scenario.wind.grids:
        said.append("The resource grid has the hills in it already, so the speed-up is not used.")
    elif site.speed_up == "terrain" and site.terrain:
        said.append(estimate_caveat(site.terrain))
    grids = [grid for grid in (local_wind.speed_up_grid(scenario), *scenario.wind.grids) if grid]
    if evaluation and evaluation.layout and grids:
        points = as_points(evaluation.layout)
        beyond = int((~np.all([grid.covers(points, 0.1) for grid in grids], axis=0)).sum())
        if beyond:
            said.append(
                f"{wording.count(beyond, 'turbine stands', 'turbines stand')} outside the wind's "
                "grid, where the wind is taken from its nearest edge."
            )
    return said


def over_already(scenario: Scenario) -> list[str]:
    """Why every layout's figures at homes are over a limit, if other turbines alone break one."""
    limits = home_limits(scenario) if scenario.site.other_turbines else ()
    return [
        f"Other turbines alone break the {limit.name} limit at {wording.count(homes, 'home')}. "
        f"No layout can mend that, so {limit.if_broken_already}."
        for limit in limits
        if (homes := int(limit.is_broken_already.sum()))
    ]


def mean_wind(scenario: Scenario) -> str:
    """The mean speed at the hub, as a range where it varies over the site."""
    if local_wind.is_even(scenario):
        return f"{scenario.wind.mean_speed_ms(scenario.turbine.hub_height_m):.1f} m/s"
    site_ms = _site_speeds_ms(scenario)
    return " to ".join(dict.fromkeys(f"{ms:.1f}" for ms in (site_ms.min(), site_ms.max()))) + " m/s"


def windy_places(scenario: Scenario, evaluation: Evaluation) -> str:
    """The wind where the turbines stand, against the site's."""
    if local_wind.is_even(scenario) or not evaluation.layout:
        return ""
    here_ms = local_wind.mean_speed_ms(scenario, evaluation.layout).mean()
    site_ms = _site_speeds_ms(scenario)
    if np.ptp(site_ms) < 0.1:
        return ""
    return (
        f"The wind averages from {site_ms.min():.1f} to {site_ms.max():.1f} m/s across this site: "
        f"{site_ms.mean():.1f} overall, and {here_ms:.1f} where the turbines stand."
    )


def other_farms(evaluation: Evaluation) -> str:
    """What the other turbines take from ours, and ours from them."""
    lost, taken = evaluation.lost_to_other_farms_gwh, evaluation.taken_from_other_farms_gwh
    if lost is None or taken is None:
        return ""
    alone_gwh = evaluation.aep_gwh + lost
    if max(lost, taken) <= alone_gwh * wording.ZERO_PCT / 100:
        return "The other turbines' wakes take nothing from these, nor these from them."
    share = f" ({wording.percent(100 * lost / alone_gwh)})" if alone_gwh > 0 else ""
    return (
        f"The other turbines' wakes take {wording.energy(lost)} a year{share} from these, and "
        f"these take {wording.energy(taken)} from them. The wake loss includes what they take."
    )


@lru_cache(maxsize=4)
def _site_speeds_ms(scenario: Scenario) -> Floats:
    return local_wind.mean_speed_ms(scenario, _across_site(scenario))


def _across_site(scenario: Scenario) -> Floats:
    """Points spread evenly over the site's areas."""
    land = scenario.site.boundary
    west, south, east, north = land.bounds
    steps = (np.arange(_SAMPLES_A_SIDE) + 0.5) / _SAMPLES_A_SIDE
    x_m, y_m = np.meshgrid(west + steps * (east - west), south + steps * (north - south))
    inside = shapely.contains_xy(land, x_m, y_m)
    if inside.sum() < _SAMPLES_A_SIDE:  # A thin strip, or scattered fields.
        return shapely.get_coordinates(land)[:1000]
    return np.column_stack([x_m[inside], y_m[inside]])
