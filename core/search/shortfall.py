"""The refusal of a scenario whose turbines found no room: how many are known to fit, which rule
holds them back, and whether that is proven for the land, for the grid, or not at all."""

from dataclasses import dataclass

import numpy as np

from core import wording
from core.arrays import Floats
from core.physics.home_limits import HomeLimit, home_limits, proof_caveat
from core.problem.candidates import candidates, cell_size_m
from core.problem.constraints import Constraints
from core.referee import evaluate
from core.scenario import Scenario, Site
from core.search.capacity import most_by_area, most_by_limit, pack_grid, pack_land
from core.solving.run import Refusal

_HOMES_NAMED = 4
# Finding which rule binds takes a search without each, which need not be thorough.
_GLANCE = 0.15


@dataclass(frozen=True)
class _Cause:
    rule: str  # It follows "12 turbines cannot stand".
    remedies: tuple[str, ...]


def check_site(scenario: Scenario) -> None:
    """Raises a Refusal if there is no land, or if the pinned turbines break a rule."""
    site = scenario.site
    if site.pinned and (broken := evaluate(scenario, site.pinned).violations):
        raise Refusal(
            "infeasible",
            f"The pinned turbines break a rule by themselves, so move or unpin some. {broken[0]}",
        )
    if site.permitted.is_empty:
        raise Refusal("infeasible", _no_land(site))


def _no_land(site: Site) -> str:
    """Blames the first rule after which nothing is left."""
    if site.boundary.difference(site.excluded).is_empty:
        return "Exclusions leave no land, so 0 turbines fit: make them smaller."
    if site.open_land.is_empty:
        return "The closed parcels leave no land, so 0 turbines fit: open some."
    if _without_setbacks(site).permitted.is_empty:
        clearance = wording.length(site.edge_clearance_m)
        return f"An edge clearance of {clearance} leaves no land, so 0 turbines fit: lower it."
    return f"Setbacks of {_setbacks(site)} leave no land, so 0 turbines fit: make them smaller."


def _setbacks(site: Site) -> str:
    setbacks_m = site.home_rule("setback_m")
    return "up to " * (len(set(setbacks_m)) > 1) + wording.length(setbacks_m.max())


def _without_setbacks(site: Site) -> Site:
    return site.changed(setback_m=0, homes=[home.changed(setback_m=None) for home in site.homes])


def shortfall(
    scenario: Scenario,
    layout: Floats,
    deadline: float,
    on_grid: bool = False,
    grid_is_full: bool = False,
) -> Refusal:
    """The refusal to give when `layout` is the largest that is known. `on_grid` says that only the
    grid was searched, and `grid_is_full` that the count is proven too high for the grid."""
    count, known = scenario.turbines, len(layout)
    blame = _Blame(scenario, layout, deadline, on_grid)
    causes, for_land = blame.proven_causes(), True
    if not causes:
        causes, for_land = blame.likely_causes(), False
    rules = " and ".join(cause.rule for cause in causes)
    remedies = [f"ask for {known} or fewer"] * bool(known)
    remedies += [remedy for cause in causes for remedy in cause.remedies]
    remedies += ["leave the grid with the free model"] * on_grid

    asked = wording.count(count, "turbine")
    grid = f"this site's grid of {wording.length(cell_size_m(scenario))} cells"
    if for_land:
        claim = f"{asked} cannot stand on this site {rules}"
    elif on_grid and grid_is_full:
        claim = f"On {grid}, {asked} cannot stand {rules}{proof_caveat(scenario)}"
    else:
        claim = f"No way was found to stand {asked} on {grid if on_grid else 'this site'} {rules}"
        remedies.append("allow more time")
    fit = f"{known} {'is' if known == 1 else 'are'} known to fit{' on the grid' * on_grid}"
    *first, last = remedies
    sentence = f"{claim}, and {fit}: {', '.join(first)}{', or ' * bool(first)}{last}."
    if grid_is_full and not (on_grid or for_land):
        sentence += " Positions off the grid were tried too, but only the grid is proven to have "
        sentence += f"no room{proof_caveat(scenario)}."
    return Refusal("infeasible" if for_land or grid_is_full else "no_layout", sentence, known)


@dataclass(frozen=True)
class _Blame:
    """Finds the rules that keep a layout from growing: those whose lifting makes room for more."""

    scenario: Scenario
    layout: Floats
    deadline: float
    on_grid: bool

    def proven_causes(self) -> list[_Cause]:
        """The rules that alone forbid the count anywhere on the land, if any do."""
        scenario = self.scenario
        if scenario.turbines > most_by_area(scenario.site.permitted, scenario.min_spacing_m):
            return self._land_causes(self._room_within([]))
        limits = [x for x in home_limits(scenario) if scenario.turbines > most_by_limit(x)]
        return [self._limit_cause(limit, self._room_within([])) for limit in limits]

    def likely_causes(self) -> list[_Cause]:
        limits, known = home_limits(self.scenario), len(self.layout)
        unlimited = self._room_within([])
        causes = self._land_causes(unlimited) if len(unlimited) < self.scenario.turbines else []
        if len(unlimited) == known:
            return causes
        others = ([other for other in limits if other is not limit] for limit in limits)
        alone = [
            x
            for x, rest in zip(limits, others, strict=True)
            if len(self._room_within(rest)) > known
        ]
        return causes + [self._limit_cause(limit, unlimited) for limit in alone or limits]

    def _room_within(self, limits: list[HomeLimit], eased: Scenario | None = None) -> Floats:
        """The largest layout that a glance finds under these limits alone."""
        if eased is None and len(limits) == len(home_limits(self.scenario)):
            return self.layout
        scenario = eased or self.scenario
        if self.on_grid:
            points = candidates(scenario.with_site(cell_size_m=cell_size_m(self.scenario)))
            found = pack_grid(
                Constraints.of(scenario, points, limits), self.deadline, _GLANCE
            ).layout
        else:
            found = pack_land(scenario, self.deadline, _GLANCE, limits)
        return max(self.layout, found, key=len)

    def _land_causes(self, unlimited: Floats) -> list[_Cause]:
        scenario, site = self.scenario, self.scenario.site
        causes = [
            _Cause(f"at {wording.length(scenario.min_spacing_m)} apart", ("lower the spacing",))
        ]
        if self.on_grid and len(unlimited) == len(candidates(scenario)):
            causes = [_Cause("with one to a cell", ("use smaller cells",))]
        eased = scenario.changed(site=_without_setbacks(site))
        if site.home_rule("setback_m").any() and len(self._room_within([], eased)) > len(unlimited):
            causes.append(_Cause(f"{_setbacks(site)} from homes", ("lower the setback",)))
        if not site.closed.is_empty:
            causes.append(_Cause("off the closed parcels", ("open more parcels",)))
        return causes

    def _limit_cause(self, limit: HomeLimit, spots: Floats) -> _Cause:
        """Names the homes whose limit one more turbine would break, at most of these spots."""
        levels = limit.levels()
        homes = np.flatnonzero(np.isfinite(levels))
        used = limit.shares(self.layout, homes).sum(axis=0) + limit.shares(spots, homes)
        blocked = (used > 1).sum(axis=0)
        order = np.lexsort((-used.sum(axis=0), -blocked))
        homes = homes[order[: max(1, np.count_nonzero(blocked > blocked.max() / 4))]]
        names = [self.scenario.site.home_name(home) for home in homes.tolist()]
        if len(names) > _HOMES_NAMED + 1:
            names[_HOMES_NAMED:] = [f"{len(names) - _HOMES_NAMED:,} other homes"]
        level = f" of {levels[homes[0]]:g} {limit.unit}" * (len(set(levels[homes])) == 1)
        return _Cause(
            f"within the {limit.name} limit{level} at {wording.listed(names)}",
            (f"raise the {limit.name} limit", *limit.other_remedies),
        )
