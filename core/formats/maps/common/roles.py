"""Works out what each group of a map's features is for.

A person's choice comes first, then what names say, then how the shapes lie.
"""

import re
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from core import limits
from core.errors import InputError
from core.formats.maps.common import geometry, grouping, layer_choice, parcel_layers
from core.formats.maps.common.features import AREAS, LINES, POINTS, Feature
from core.formats.maps.common.grouping import Group
from core.formats.options.choices import ROLES
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.layers import layout_facts
from core.scenario.messages import quoted

_CLOSEST_TURBINES_M = 60
_LEAST_SITE_SHARE = 0.25  # An unnamed area that is smaller, beside the parcels, is not the site.
# The names that drawing programs give by default.
_MEANINGLESS = re.compile(r"(?i)(untitled|unnamed|new|layer|folder|polygon|shape|area|[\W\d_])*")


def assign_roles(found: list[Feature], file: str, context: ReadContext) -> list[Group]:
    """The features in groups, each with its role: one of `ROLES`."""
    groups = parcel_layers.grouped(found, context.choices.kind)
    _narrow_to_kind(groups, context.choices.kind)
    _apply_choices(groups, file, context)
    layer_choice.settle_sites(groups, file, context)
    _settle_outline(groups, context)
    owned = shapely.union_all([group.land for group in groups if group.role == "parcels"])
    least_m2 = _LEAST_SITE_SHARE * owned.area
    if owned.is_empty or any(
        its.role in (None, "site") and its.land.area > least_m2 for its in groups
    ):
        _settle_areas(groups, file, context)
    layer_choice.settle_sites(groups, file, context)
    sites = [group for group in groups if group.role == "site" and group.dimension == AREAS]
    site = shapely.union_all([group.land for group in sites]) if sites else owned
    named = [group for group in groups if group.role == "layout"]
    for group in groups:
        if group.role is None and group.dimension == POINTS:
            group.role = _of_points(group, site, named)
            is_apart = all(its.features[0].layer != group.features[0].layer for its in sites)
            if (
                sites
                and is_apart
                and group.role == "homes"
                and group.is_called("wind ?(farm|park)")
            ):
                group.role = "ignore"
        elif group.role is None:
            group.role = _beside_the_site(group, site, file, context)
        elif group in named and not group.is_chosen and layer_choice.is_another_farm(group):
            group.role = "layout" if site.is_empty or _is_on(group, site) else "ignore"
    layer_choice.settle_layouts(groups, site, file, context)
    for group in groups:
        context.offer(f"layers.{group.name}", group.role, _possible(group))
    return groups


def _narrow_to_kind(groups: list[Group], kind: str | None) -> None:
    """A file that is said to hold one kind of thing gives that, from its fittest layers."""
    if kind not in ROLES:
        return
    fit = [
        group for group in groups if (group.dimension == POINTS) == (kind in ("homes", "layout"))
    ]
    if kind == "site":
        fit = [group for group in fit if group.role != "parcels"]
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


def _apply_choices(groups: list[Group], file: str, context: ReadContext) -> None:
    """Gives layers the roles that a person chose for them."""
    for name, role in context.choices.layers.items():
        wanted = name.strip().lower()
        # A file's or a folder's name stands for whatever in it has no role of its own.
        chosen = [g for g in groups if wanted in (g.name.lower(), g.alias.lower() or None)] or [
            group
            for group in groups
            if group.features[0].layer.lower().split(" / ")[-1] == wanted and group.is_guess
        ]
        if not chosen:
            listed = ", ".join(quoted(its.name) for its in groups[:20])
            raise InputError(f"{file} has no layer {quoted(name)}: choose from {listed}.")
        for group in chosen:
            if role not in _possible(group):
                raise InputError(
                    f"The layer {quoted(name)} cannot be the {role}: "
                    f"choose from {', '.join(_possible(group))}."
                )
            group.role, group.is_guess, group.is_chosen = role, False, True


def _settle_outline(groups: list[Group], context: ReadContext) -> None:
    """Unnamed lines that go round some land, and round any unnamed areas, are the boundary."""
    if context.choices.buffer_m or any(group.role == "site" for group in groups):
        return
    areas = [group for group in groups if group.dimension == AREAS and not group.role]
    for group in groups:
        if group.dimension == LINES and not group.role:
            land = geometry.enclosed([feature.geometry for feature in group.features])
            if land and all(land.contains(its.land) for its in areas):
                group.role = "site"


def _settle_areas(groups: list[Group], file: str, context: ReadContext) -> None:
    """Without a layer that is called the site, it is whatever lies inside nothing else."""
    sites = [group for group in groups if group.role == "site"]
    if any(role == "site" for role in context.choices.layers.values()):
        chosen = [group for group in sites if group.is_chosen]
        for group in sites:
            is_more_land = all(_lies_apart(group, its) for its in chosen)
            group.role = None if group.is_guess and not is_more_land else "site"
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


def _lies_apart(group: Group, other: Group) -> bool:
    """Whether two groups are areas of different layers that share no land."""
    is_elsewhere = group.features[0].layer != other.features[0].layer
    are_areas = group.dimension == other.dimension == AREAS
    return is_elsewhere and are_areas and not group.land.intersection(other.land).area


def _beside_the_site(group: Group, site: BaseGeometry, file: str, context: ReadContext) -> str:
    """The role of lines or areas that no name explains, in a map whose site is known."""
    first, *others = group.features
    is_unnamed = all(_MEANINGLESS.fullmatch(its.name) for its in group.features)
    is_outside = group.dimension == AREAS and site and not group.land.intersection(site).area
    advice = f"{quoted(group.name)} lies outside the site: if it is more land, make it site."
    if is_unnamed and is_outside and not grouping.is_obstacle(first.layer):
        if _MEANINGLESS.fullmatch(first.layer.split(" / ")[-1]):
            cause = f"{quoted(group.name)} in {file} lies outside the site, and may be more land"
            raise AmbiguityError(cause, f"layers.{group.name}", _possible(group))
        context.note(advice)
        return "ignore"
    if site.is_empty or group.dimension != AREAS or others or grouping.is_obstacle(first.name):
        return "exclusions"
    shared = first.geometry.intersection(site).area
    if not shared:
        context.note(advice)
    # A study area or a parish round the site does not mean that nothing may be built.
    return "ignore" if shared > grouping.INSIDE * site.area else "exclusions"


def _of_points(group: Group, site: BaseGeometry, named_layouts: list[Group]) -> str:
    """The role of points that no name explains, from where they lie."""
    points = shapely.get_coordinates([feature.geometry for feature in group.features])
    if len(points) > limits.TURBINES:
        return "homes"
    if site.is_empty:
        if 0 < (layout_facts(points)["min_spacing_m"] or 0) < _CLOSEST_TURBINES_M:
            return "homes"
    elif not _is_on(group, site):
        return "homes"
    # Beside points that are called turbines, a gate or a layer of boreholes is not one more.
    ours = [its for its in named_layouts if not layer_choice.is_another_farm(its)]
    is_apart = all(its.features[0].layer != group.features[0].layer for its in ours)
    is_unnumbered = all(re.fullmatch(r"\D{3,}", feature.name) for feature in group.features)
    return "ignore" if ours and (is_apart or is_unnumbered) else "layout"


def _is_on(group: Group, site: BaseGeometry) -> bool:
    return bool(shapely.dwithin(site, [its.geometry for its in group.features], 1).mean() > 0.5)


def _possible(group: Group) -> tuple[str, ...]:
    if group.dimension == POINTS:
        return ("layout", "homes", "exclusions", "ignore")
    return (
        "site",
        "exclusions",
        *(("homes", "parcels") if group.dimension == AREAS else ()),
        "ignore",
    )
