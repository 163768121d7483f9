"""How many turbines to suggest, and which rule is to blame if there is room for none."""

from collections.abc import Mapping

import shapely
from shapely.geometry.base import BaseGeometry

from core import limits, wording
from core.physics.home_limits import home_limits
from core.problem.candidates import candidates, thinned
from core.problem.constraints import Constraints
from core.scenario import Scenario
from core.search.grid.packing import plain_start

_MOST_TRIED = 250
_MOST_SUGGESTED = 40


def found_room(scenario: Scenario) -> int:
    """How many turbines a quick packing places within every rule. More may fit."""
    points, apart_m = candidates(scenario), scenario.min_spacing_m / 4
    few = points
    while len(few) > _MOST_TRIED:
        few, apart_m = points[thinned(points, 0, apart_m, edges_first=True)], 1.3 * apart_m
    if not len(few):
        return 0
    return len(plain_start(Constraints.of(scenario.changed(turbines=limits.TURBINES), few)))


def suggested(room: int) -> int:
    """Fewer than fit, so that there is a choice of layouts."""
    return min(max(round(0.65 * room), 1), _MOST_SUGGESTED)


def blame(scenario: Scenario, taken: Mapping[str, BaseGeometry]) -> str:
    """Why no turbine was placed. `taken` is the land that each rule takes by itself."""
    site, whole = scenario.site, scenario.site.boundary
    plain = scenario.with_site(max_slope_pct=None, other_turbines=())
    if not plain.site.permitted.is_empty:
        if len(candidates(scenario)):
            names = wording.listed(limit.name for limit in home_limits(scenario))
            return (
                f"Some land is free, but no place was found on it that keeps the {names} limits "
                "at the homes: raise them, or choose land farther from homes and other turbines."
            )
        causes = [f"slopes over {site.max_slope_pct:g} %"] if not site.too_steep.is_empty else []
        causes += ["the spacing from other turbines"] * bool(site.other_turbines)
        return (
            f"No place was found on the land that is left, after {wording.listed(causes)}: "
            "ease that, or choose other land."
        )
    shares = {rule: shape.intersection(whole).area / whole.area for rule, shape in taken.items()}
    ranked = [rule for rule in sorted(shares, key=lambda r: -shares[r]) if shares[rule] >= 0.005]
    said = [f"{rule} takes {wording.number(100 * shares[rule])} %" for rule in ranked]
    if not shapely.is_empty(whole.difference(shapely.union_all([*taken.values()])).buffer(-1)):
        edge = f"the clearance of {wording.length(site.edge_clearance_m)} from every edge"
        said.append(f"{edge} takes {'the rest' if said else 'all of it'}")
    each = "Each by itself, " if said[1:] else "Here, "
    return (
        f"The rules leave no land for a turbine. {each}{wording.listed(said)}: switch "
        "a layer off, shorten a distance, or choose other land."
    )
