"""Works out what each group of a map's features is for.

A person's choice comes first, then what names say, then how the shapes lie.
"""

from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from core import limits
from core.errors import InputError
from core.formats.choices import ROLES, AmbiguityError, Inquiry
from core.formats.maps import grouping
from core.formats.maps.features import AREAS, LINES, POINTS, Feature
from core.formats.maps.grouping import Group
from core.formats.maps.layers import layout_facts
from core.scenario.messages import quoted

_CLOSEST_TURBINES_M = 60


def assigned(found: list[Feature], file: str, ask: Inquiry) -> list[Group]:
    groups = grouping.grouped(found)
    _narrow_to_kind(groups, ask.choices.kind)
    _apply_choices(groups, file, ask)
    _settle_areas(groups, file, ask)
    site = shapely.union_all([g.land for g in groups if g.role == "site" and g.dimension == AREAS])
    for group in groups:
        if group.role is None:
            group.role = _of_points(group, site) if group.dimension == POINTS else "exclusions"
        ask.offer(f"layers.{group.name}", group.role, _possible(group))
    return groups


def _narrow_to_kind(groups: list[Group], kind: str | None) -> None:
    """A file that is said to hold one kind of thing gives that, from its fittest layers."""
    if kind not in ROLES:
        return
    fit = [
        group for group in groups if (group.dimension == POINTS) == (kind in ("homes", "layout"))
    ]
    if kind == "site":
        fit = [group for group in fit if group.dimension == AREAS] or fit
        if all(group.role not in (None, "site") or group.dimension == LINES for group in fit):
            for group in fit:
                group.role = "site"
        return
    named = [group for group in fit if group.role == kind]
    unnamed = [group for group in fit if group.is_guess]
    chosen = named + unnamed if kind == "exclusions" else named or unnamed
    chosen = chosen or fit or groups
    for group in groups:
        group.role = kind if group in chosen and kind in _possible(group) else "ignore"


def _apply_choices(groups: list[Group], file: str, ask: Inquiry) -> None:
    known = {group.name.lower(): group for group in groups}
    for name, role in ask.choices.layers.items():
        group = known.get(name.strip().lower())
        if group is None:
            listed = ", ".join(quoted(its.name) for its in groups[:20])
            raise InputError(f"{file} has no layer {quoted(name)}: choose from {listed}.")
        if role not in _possible(group):
            raise InputError(
                f"The layer {quoted(name)} cannot be the {role}: "
                f"choose from {', '.join(_possible(group))}."
            )
        group.role, group.is_guess = role, False


def _settle_areas(groups: list[Group], file: str, ask: Inquiry) -> None:
    """Without a layer that is called the site, it is whatever lies inside nothing else."""
    sites = [group for group in groups if group.role == "site"]
    if any(role == "site" for role in ask.choices.layers.values()):
        for group in sites:
            group.role = None if group.is_guess else "site"
    if sites:
        return
    groups = [group for group in groups if group.dimension == AREAS]
    unknown = sorted((group for group in groups if group.role is None), key=lambda g: -g.land.area)
    outer = list(unknown)
    for large, small in combinations(unknown[:30], 2):
        covered = large.land.intersection(small.land).area / small.land.area
        if covered >= grouping.INSIDE and small in outer:
            outer.remove(small)
    for large, small in combinations(outer[:30], 2):
        if large.land.intersection(small.land).area > grouping.OVERLAP * small.land.area:
            cause = f"The areas in {file} overlap, and no name says which of them is the site"
            raise AmbiguityError(cause, "layers", [group.name for group in unknown])
    for group in outer:
        group.role = "site"


def _of_points(group: Group, site: BaseGeometry) -> str:
    points = shapely.get_coordinates([feature.geometry for feature in group.features])
    if len(points) > limits.TURBINES:
        return "homes"
    if not site.is_empty:
        is_on_site = shapely.dwithin(site, shapely.points(points), 1).mean() > 0.5
        return "layout" if is_on_site else "homes"
    is_crowded = 0 < (layout_facts(points)["min_spacing_m"] or 0) < _CLOSEST_TURBINES_M
    return "homes" if is_crowded else "layout"


def _possible(group: Group) -> tuple[str, ...]:
    if group.dimension == POINTS:
        return ("layout", "homes", "exclusions", "ignore")
    return ("site", "exclusions", *(("homes",) if group.dimension == AREAS else ()), "ignore")
