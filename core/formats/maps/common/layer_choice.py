"""Chooses among a map's several layouts, or several sites, where they cannot all be meant."""

import re
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from core.formats.maps.common.alignment import NEAR_M
from core.formats.maps.common.features import AREAS
from core.formats.maps.common.grouping import INSIDE, Group, are_rivals
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.scenario.messages import quoted

_ALL = "all"
_NEIGHBOURS = r"neighbo|adjacent|nearby|\bother\b|external|nachbar|voisin"
_STANDING = r"existing|operati|\bbuilt|bestand"
_PLANNED = r"propos|planned|\bnew\b|geplant"
_DISTINCT = r"option|variant|alternativ|scenario|version|\b(rev|v|layout) \w\b|status|farm|park"
_DISTINCT += r"|project|\bp name"
_CLASH_M = 100
_MOST_COMPARED = 30


def settle_layouts(
    groups: list[Group], site: BaseGeometry, file: str, context: ReadContext
) -> None:
    """Leaves the role of layout with those groups that make one farm."""
    layouts = [group for group in groups if group.role == "layout"]
    if (
        len(layouts) < 2
        or not context.allows("layout")
        or "layout" in context.choices.layers.values()
    ):
        return
    names, wanted = [group.name for group in layouts], (context.choices.layout or "").lower()
    if wanted == _ALL:
        kept = layouts
    elif wanted:
        kept = [g for g in layouts if wanted in (g.name.lower(), g.name.lower().split(": ")[-1])]
    else:
        kept = _ours(layouts, context)
        on_site = [group for group in kept if shapely.dwithin(site, group.land, _CLASH_M)]
        if 0 < len(on_site) < len(kept):
            context.note("Only the turbines that are on the site are taken as its layout.")
            kept = on_site
    if not kept or (not wanted and _differ(kept)):
        cause = f"{file} holds {len(names)} sets of turbines, and nothing says which is meant"
        raise AmbiguityError(cause, "layout", [*names, _ALL])
    for group in layouts:
        group.role = "layout" if group in kept else "ignore"
    if len(kept) in (1, len(layouts)):
        context.offer("layout", _ALL if kept[1:] else kept[0].name, [*names, _ALL])


def is_another_farm(group: Group) -> bool:
    return group.is_called(f"{_NEIGHBOURS}|{_STANDING}")


def _ours(layouts: list[Group], context: ReadContext) -> list[Group]:
    has_plan = any(group.is_called(_PLANNED) for group in layouts)
    theirs = [
        group
        for group in layouts
        if group.is_called(f"{_NEIGHBOURS}|{_STANDING}" if has_plan else _NEIGHBOURS)
    ]
    for group in theirs:
        context.note(
            f"By its name, {quoted(group.name)} is another farm, whose wakes are left out."
        )
    return [group for group in layouts if group not in theirs]


def _differ(layouts: list[Group]) -> bool:
    """Whether these are options or separate farms, as against the rows or phases of one."""
    if len(layouts) > 1 and any(group.is_called(_STANDING) for group in layouts):
        return True
    return any(
        not _CLASH_M < one.land.distance(other.land) < NEAR_M
        or (one.is_called(_DISTINCT) and other.is_called(_DISTINCT))
        for one, other in combinations(layouts[:_MOST_COMPARED], 2)
    )


def settle_sites(groups: list[Group], file: str, context: ReadContext) -> None:
    """Leaves the role of site with those areas that make one site."""
    sites = [group for group in groups if group.role == "site" and group.dimension == AREAS]
    sites = [group for group in sites if not group.features[0].stated][:_MOST_COMPARED]
    for large, small in combinations(sorted(sites, key=lambda group: -group.land.area), 2):
        if not large.role == small.role == "site" or (large.is_chosen and small.is_chosen):
            continue
        is_inside = shapely.intersection(large.land, small.land).area > INSIDE * small.land.area
        if are_rivals(large.name, large.land, small.name, small.land):
            if not (large.is_chosen or small.is_chosen):
                cause = f"{file} holds more than one site, and nothing says which is meant"
                raise AmbiguityError(cause, "layers", [group.name for group in sites])
            (small if large.is_chosen else large).role = "ignore"
        elif is_inside and _is_net(small) and not (_is_net(large) or large.is_chosen):
            context.note(f"{quoted(small.name)} is the part of {quoted(large.name)} to build on.")
            large.role = "ignore"


def _is_net(group: Group) -> bool:
    return bool(re.search(r"(?i)buildable|developable", group.name))
