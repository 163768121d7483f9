"""Finds the areas of a map that are parcels: land that is drawn to say who owns it."""

import re
from collections import defaultdict

import shapely

from core.formats.maps.common import grouping, parcel_columns
from core.formats.maps.common.features import AREAS, Feature
from core.formats.maps.common.grouping import Group, role_in
from core.formats.tables.labels import words

_PARCELS = r"parcel|\b(land ?)?owner|cadast|kadast|[ck]atast|flurst|eigent|\bplots\b|land titles"
_PARCELS += r"|landhold|\bdzia.?ki|percel"
_STATED = r"(land )?(parcel(le)?|plot|flurstuck|landowner)s?"
# Parcels that are called this are the site, or are to be kept off, and not a map of owners.
_SITE = r"\bsite\b|lease|buildable|project area"
# A name that says only what an area is for. "Boundary Farm" may be an owner's.
_BARE_ROLE = (
    r"((the|site|project|wind|farm|red|line) )*"
    r"(site|boundary|outline|perimeter|exclusion|excluded|no go)( (area|zone|land))?( \d+)?"
)


def says_parcels(name: str) -> bool:
    """Whether a layer or a file of this name is a map of owners."""
    plain = words(name)
    is_other = re.search(f"{_SITE}|{parcel_columns.CLOSED_LAYER}", plain)
    return bool(re.search(_PARCELS, plain)) and not is_other and not _is_excluded(name)


def grouped(found: list[Feature], kind: str | None) -> list[Group]:
    """The map's groups, with each layer's parcels as one."""
    taken = _parcels(found, kind == "parcels") if kind not in ("homes", "layout") else set()
    groups = grouping.grouped([its for at, its in enumerate(found) if at not in taken])
    # Fields that are given as the site or as exclusions are that, unless something else is.
    if taken and kind in ("site", "exclusions") and all(its.role != kind for its in groups):
        return grouping.grouped(found)
    layers = defaultdict(list)
    for at in sorted(taken):
        layers[found[at].layer].append(found[at])
    names = {group.name.lower() for group in groups}
    for layer, members in layers.items():
        name = f"parcels in {layer}" if layer.lower() in names else layer
        groups.append(Group(name, AREAS, members, "parcels", is_guess=False))
    return groups


def _parcels(found: list[Feature], are_expected: bool) -> set[int]:
    """The places in the list of those features that are parcels."""
    taken, layers = set(), defaultdict(list)
    for at, feature in enumerate(found):
        if shapely.get_dimensions(feature.geometry) != AREAS:
            continue
        if re.fullmatch(_STATED, words(feature.stated)):
            taken.add(at)
        elif not (role_in(feature.stated, AREAS) or re.fullmatch(_BARE_ROLE, words(feature.name))):
            layers[feature.layer].append(at)
    for layer, drawn in layers.items():
        members = _without_outline(found, drawn)
        is_closed = re.search(parcel_columns.CLOSED_LAYER, words(layer))
        is_other = role_in(layer, AREAS) or grouping.is_obstacle(layer)
        owners = {parcel_columns.owner_of(found[at]) for at in members} - {""}
        if says_parcels(layer) or (is_closed and are_expected):
            taken |= set(members)
        elif len(owners) > 1 and not (is_other or is_closed):
            taken |= {at for at in members if not _is_unowned_obstacle(found[at])}
    if are_expected and not taken:
        plain = [its for layer, its in layers.items() if not role_in(layer, AREAS)]
        return {at for members in plain or layers.values() for at in members}
    return taken


def _without_outline(found: list[Feature], members: list[int]) -> list[int]:
    """An area with no owner that goes round all the others is the site's, not a parcel."""
    largest = max(members, key=lambda at: found[at].geometry.area)
    rest = [at for at in members if at != largest]
    if len(rest) < 2 or parcel_columns.owner_of(found[largest]):
        return members
    middles = shapely.point_on_surface([found[at].geometry for at in rest])
    return rest if shapely.contains(found[largest].geometry, middles).all() else members


def _is_excluded(name: str) -> bool:
    return role_in(name, AREAS) == "exclusions"


def _is_unowned_obstacle(feature: Feature) -> bool:
    is_obstacle = role_in(feature.name, AREAS) or grouping.is_obstacle(feature.name)
    return bool(is_obstacle) and not parcel_columns.owner_of(feature)
