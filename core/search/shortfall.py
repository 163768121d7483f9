"""The refusal of a scenario whose turbines found no room: how many are known to fit, which rule
holds them back, and whether that is proven for the land, for the grid, or not at all."""

import numpy as np

from core import wording
from core.arrays import Floats, distances_m
from core.physics import noise
from core.problem.candidates import candidates, cell_size_m
from core.problem.constraints import Constraints
from core.referee import evaluate
from core.scenario import Scenario
from core.search.capacity import pack_grid, pack_land
from core.search.free.packing import most_by_area, most_by_noise
from core.search.free.space import SearchSpace
from core.solving.run import Refusal

_HOMES_NAMED = 4
# Finding which rule binds takes a search without each, which need not be thorough.
_GLANCE = 0.15
_OFF_GRID = "leave the grid with the free model"


def check_site(scenario: Scenario) -> None:
    """Raises a Refusal if there is no land, or if the pinned turbines break a rule."""
    site = scenario.site
    if site.pinned and (broken := evaluate(scenario, site.pinned).violations):
        raise Refusal(
            "infeasible",
            f"The pinned turbines break a rule by themselves, so move or unpin some. {broken[0]}",
        )
    if site.permitted.is_empty and len(site.pinned) < scenario.turbines:
        by_setback = not site.boundary.difference(site.excluded).is_empty
        cause = f"Setbacks of {wording.length(site.setback_m)}" if by_setback else "Exclusions"
        raise Refusal("infeasible", f"{cause} leave no land, so 0 turbines fit: make them smaller.")


def shortfall(
    scenario: Scenario,
    layout: Floats,
    deadline: float,
    on_grid: bool = False,
    grid_is_full: bool = False,
) -> Refusal:
    """`layout` is the largest that is known. `on_grid` says that only the grid was searched, and
    `grid_is_full` that the count is proven too high for the grid."""
    count, known = scenario.turbines, len(layout)
    by_area = count > most_by_area(scenario.site.permitted, scenario.min_spacing_m)
    by_noise = not by_area and count > most_by_noise(SearchSpace.of(scenario))
    rules, remedies = _binding_rules(scenario, layout, deadline, on_grid, by_area, by_noise)

    asked = wording.count(count, "turbine")
    fit = f"{known} {'is' if known == 1 else 'are'} known to fit{' on the grid' * on_grid}"
    remedies = [f"ask for {known} or fewer"] * bool(known) + remedies + [_OFF_GRID] * on_grid
    grid = f"this site's grid of {wording.length(cell_size_m(scenario))} cells"
    if by_area or by_noise:
        claim = f"{asked} cannot stand on this site {rules}"
    elif on_grid and grid_is_full:
        claim = f"On {grid}, {asked} cannot stand {rules}"
    else:
        place = f"on {grid}" if on_grid else "on this site"
        claim = f"No way was found to stand {asked} {place} {rules}"
        remedies.append("allow more time")
    proof = " Positions off the grid were tried too, but only the grid is proven to have no room."
    *first, last = remedies
    sentence = f"{claim}, and {fit}: {', '.join(first)}{', or ' * bool(first)}{last}."
    sentence += proof * (grid_is_full and not (on_grid or by_area or by_noise))
    proven = by_area or by_noise or grid_is_full
    return Refusal("infeasible" if proven else "no_layout", sentence, known)


def _binding_rules(
    scenario: Scenario,
    layout: Floats,
    deadline: float,
    on_grid: bool,
    by_area: bool,
    by_noise: bool,
) -> tuple[str, list[str]]:
    """The rules to blame, in words, and how to ease each. A rule is blamed if lifting it makes
    room for more."""
    site = scenario.site

    def room_without(**rules: float | None) -> Floats:
        eased = scenario.with_site(cell_size_m=cell_size_m(scenario), **rules)
        if not on_grid:
            return pack_land(eased, deadline, _GLANCE)
        constraints = Constraints.of(eased)
        return constraints.points[pack_grid(constraints, deadline, _GLANCE)]

    rules, remedies, loud = [], [], layout
    if site.noise_limit_db is not None and not by_area:
        loud = max(layout, room_without(noise_limit_db=None), key=len)
    if len(loud) < scenario.turbines and not by_noise:
        if on_grid and len(loud) == len(candidates(scenario)):
            rules.append("with one to a cell")
            remedies.append("use smaller cells")
        else:
            rules.append(f"at {wording.length(scenario.min_spacing_m)} apart")
            remedies.append("lower the spacing")
        if site.setback_m and len(room_without(noise_limit_db=None, setback_m=0)) > len(loud):
            rules[0] += f" and {wording.length(site.setback_m)} from homes"
            remedies.append("lower the setback")
    if by_noise or len(loud) > len(layout):
        homes = _binding_homes(scenario, layout, loud)
        rules.append(f"within the noise limit of {site.noise_limit_db:g} dB(A) at {homes}")
        remedies += ["raise the noise limit", "choose a quieter turbine"]
    return " and ".join(rules), remedies


def _binding_homes(scenario: Scenario, layout: Floats, spots: Floats) -> str:
    """The homes whose limit one more turbine would break, at most of these spots."""
    site, turbine = scenario.site, scenario.turbine
    heard = noise.energy(noise.levels_db(turbine, layout, site.home_points))
    heard = heard + noise.energy_at(turbine, distances_m(spots, site.home_points))
    blocked = (heard > noise.energy(site.noise_limit_db or 0)).sum(axis=0)
    order = np.lexsort((-heard.sum(axis=0), -blocked))
    order = order[: max(1, np.count_nonzero(blocked > blocked.max() / 4))]
    names = [site.home_name(home) for home in order.tolist()]
    if len(names) > _HOMES_NAMED + 1:
        names[_HOMES_NAMED:] = [f"{len(names) - _HOMES_NAMED:,} other homes"]
    return wording.listed(names)
