"""The refusal of a scenario whose turbines found no room: how many are known to fit, which rule
holds them back, and whether that is proven for the land, for the grid, or not at all."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from core import wording
from core.arrays import Floats
from core.errors import InputError
from core.physics.home_limits import HomeLimit, home_limits, proof_caveat
from core.problem.candidates import candidates, cell_size_m
from core.problem.constraints import Constraints
from core.referee import evaluate
from core.scenario import Scenario, Site
from core.search.capacity import most_by_area, most_by_limit, pack_grid, pack_land
from core.solving.run import Refusal

_HOMES_NAMED = 4
_NOTABLE_SHARE = 0.02
# Finding which rule binds takes a search without each, which need not be thorough.
_GLANCE = 0.15


@dataclass(frozen=True)
class _Cause:
    """A rule that holds the turbines back, and the ways round it."""

    rule: str  # It follows "12 turbines cannot stand".
    remedies: tuple[str, ...]


def check_site(scenario: Scenario) -> None:
    """Raises a Refusal if there is no land, or if the pinned turbines break a rule."""
    site = scenario.site
    if site.pinned and (broken := evaluate(scenario, site.pinned).breaches):
        said = "The pinned turbines break a rule by themselves, so move or unpin some."
        raise Refusal("infeasible", f"{said} {broken[0].sentence}")
    if scenario.permitted.is_empty:
        raise Refusal("infeasible", _no_land(site))


def _no_land(site: Site) -> str:
    """Blames the first rule after which nothing is left."""
    if site.boundary.difference(site.excluded).is_empty:
        return "Exclusions leave no land, so 0 turbines fit: make them smaller."
    if site.open_land.is_empty:
        return "The closed parcels leave no land, so 0 turbines fit: open some."
    if not site.permitted.is_empty:
        return "The spacing from other turbines leaves no land, so 0 turbines fit: lower it."
    if not _without_slope_limit(site).permitted.is_empty:
        slope = f"{site.max_slope_pct:g} %"
        return f"A slope limit of {slope} leaves no land, so 0 turbines fit: raise it."
    if _without_setbacks(_without_slope_limit(site)).permitted.is_empty:
        clearance = wording.length(site.edge_clearance_m)
        return f"An edge clearance of {clearance} leaves no land, so 0 turbines fit: lower it."
    return f"Setbacks of {_setbacks(site)} leave no land, so 0 turbines fit: make them smaller."


def _setbacks(site: Site) -> str:
    setbacks_m = site.home_rule("setback_m")
    return "up to " * (len(set(setbacks_m)) > 1) + wording.length(setbacks_m.max())


def _without_setbacks(site: Site) -> Site:
    return site.changed(setback_m=0, homes=[home.changed(setback_m=None) for home in site.homes])


def _without_clearance(site: Site) -> Site:
    return site.changed(edge_clearance_m=0)


def _without_slope_limit(site: Site) -> Site:
    return site.changed(max_slope_pct=None)


def _without_other_turbines(site: Site) -> Site:
    return site.changed(other_turbines=())


def _with_parcels_open(site: Site) -> Site:
    return site.changed(parcels=[parcel for parcel in site.parcels if parcel.allowed])


def _land_rules(site: Site) -> Iterator[tuple[_Cause, Callable[[Site], Site]]]:
    """Each of the site's rules that take land away, with the way to lift it."""
    if (setbacks_m := site.home_rule("setback_m")).any():
        rule = f"{_setbacks(site)} from homes"
        if len(set(setbacks_m)) > 1:
            rule = f"outside the homes' setbacks of {_setbacks(site)}"
        yield _Cause(rule, ("lower the setback",)), _without_setbacks
    if site.edge_clearance_m:
        rule = f"{wording.length(site.edge_clearance_m)} from the land's edges"
        yield _Cause(rule, ("lower the edge clearance",)), _without_clearance
    if not site.closed.is_empty:
        yield _Cause("off the closed parcels", ("open more parcels",)), _with_parcels_open
    if not site.too_steep.is_empty:
        rule = f"off slopes of over {site.max_slope_pct:g} %"
        yield _Cause(rule, ("raise the slope limit",)), _without_slope_limit
    if site.other_turbines:
        yield _Cause("clear of the other turbines", ()), _without_other_turbines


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
    rules = wording.listed(cause.rule for cause in causes)
    remedies = [f"ask for {known}{' or fewer' * (known > 1)}"] * bool(known)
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
        if self._is_too_small(scenario.site):
            return self._land_causes(self._room_within([]))
        limits = [x for x in home_limits(scenario) if (scenario.turbines > most_by_limit(x)).any()]
        return [self._limit_cause(limit, self._room_within([])) for limit in limits]

    def likely_causes(self) -> list[_Cause]:
        """Where nothing is proven: the rules without which a search finds room for more."""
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

    def _is_too_small(self, site: Site) -> bool:
        """Whether this site's land is proven not to hold the count at its spacing."""
        return self.scenario.turbines > most_by_area(self._land(site), self.scenario.min_spacing_m)

    def _land(self, site: Site) -> BaseGeometry:
        if site is self.scenario.site:
            return self.scenario.permitted
        return site.permitted_for(self.scenario.turbine.diameter_m)

    def _land_causes(self, unlimited: Floats) -> list[_Cause]:
        """The spacing, and each rule that takes away land which the turbines or the proof need.
        `unlimited` is the largest layout known without the home limits."""
        scenario, site = self.scenario, self.scenario.site
        is_proven, spacing = self._is_too_small(site), wording.length(scenario.min_spacing_m)
        causes = [_Cause(f"at least {spacing} apart", ("lower the spacing",))]
        if self.on_grid and not is_proven and len(unlimited) == len(candidates(scenario)):
            causes = [_Cause("with one to a cell", ("use smaller cells",))]
        as_told = site  # Without the rules that go unnamed: a proof must hold there too.
        for cause, lifted in _land_rules(site):
            eased = lifted(as_told)
            if (is_proven and not self._is_too_small(eased)) or self._has_more(eased, unlimited):
                causes.append(cause)
            else:
                as_told = eased
        return causes

    def _has_more(self, eased: Site, unlimited: Floats) -> bool:
        """Whether a glance finds room for more turbines on this site than `unlimited` has."""
        if self._land(eased).area <= self.scenario.permitted.area:
            return False
        try:
            return len(self._room_within([], self.scenario.changed(site=eased))) > len(unlimited)
        except InputError:  # It has more candidates than any grid may.
            return True

    def _limit_cause(self, limit: HomeLimit, spots: Floats) -> _Cause:
        """Names the homes whose limit one more turbine would break, at most of these spots."""
        levels = limit.levels()
        homes = np.flatnonzero(np.isfinite(levels))
        used = limit.shares(self.layout, homes).sum(axis=0) + limit.shares(spots, homes)
        blocked = (used > 1).sum(axis=0)
        order = np.lexsort((-used.sum(axis=0), -blocked))
        homes = homes[order[: max(1, np.count_nonzero(blocked > blocked.max() / 4))]]
        most = most_by_limit(limit)
        if most.min() < self.scenario.turbines <= most[homes].min():
            homes = np.append(most.argmin(), homes)  # The proof is for this home.
        names = [self.scenario.site.home_name(home) for home in homes.tolist()]
        if len(names) > _HOMES_NAMED + 1:
            names[_HOMES_NAMED:] = [f"{len(names) - _HOMES_NAMED:,} other homes"]
        level = f" of {levels[homes[0]]:g} {limit.unit}" * (len(set(levels[homes])) == 1)
        others = ""
        if limit.is_broken_already[homes].any():
            others = " (other turbines alone break that limit, so ours may add next to nothing)"
        elif (limit.background[homes] > _NOTABLE_SHARE * limit.allowed()[homes]).any():
            others = " (other turbines use up part of that limit)"
        return _Cause(
            f"within the {limit.name} limit{level} at {wording.listed(names)}{others}",
            (f"raise the {limit.name} limit", *limit.other_remedies),
        )
