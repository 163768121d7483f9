"""Sorts a map's features into groups that belong together, each with the role its names give."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.formats.maps.features import AREAS, LINES, POINTS, Feature
from core.formats.tables.labels import words

_EXCLUSION = r"exclu|constrain|setback|buffer|no ?go|keep ?out|restrict|forbid|avoid|unbuild"
_EXCLUSION += r"|no[nt] buildable|ausschluss|tabu|contrainte|interdi|wyklucz"
_SITE = r"boundar|buildable|outline|perimet|lease|\bsite\b|project area|implantation|grenze|granica"
_OBSTACLE = r"\b(road|rail|forest|wood|lake|river|water|wetland|pipeline|natura|protected)"
_HOMES = r"\bhome|\bhous|dwelling|recept|residen|neighbo|wohn|immission|habitation|maison|vivienda"
_TURBINES = r"turbine|layout|\b(wtgs?|wea|wka)\b|eolienne|aerogen|^w?t$"
_OTHER_POINTS = r"\bmast\b|lidar|substation|interconnect|grid connection|viewpoint"
_BY_WORDS = {
    AREAS: (("ignore", "contour"), ("exclusions", _EXCLUSION), ("site", _SITE)),
    LINES: (("exclusions", _EXCLUSION), ("site", _SITE)),
    POINTS: (("ignore", _OTHER_POINTS), ("homes", _HOMES), ("layout", _TURBINES)),
}
INSIDE, OVERLAP = 0.95, 0.05  # Shares of the smaller area.
_MOST_SINGLES = 12


@dataclass(eq=False)
class Group:
    name: str
    dimension: int
    features: list[Feature]
    role: str | None = None
    is_guess: bool = True  # As against said by an attribute, a name or a person.

    @cached_property
    def land(self) -> BaseGeometry:
        return shapely.union_all([feature.geometry for feature in self.features])


def grouped(found: list[Feature]) -> list[Group]:
    """No two have the same name."""
    groups = [part for group in _by_names(found) for part in _split(group)]
    names = [group.name.lower() for group in groups]
    for at, group in enumerate(groups):
        if names.count(names[at]) > 1:
            group.name += f" ({names[: at + 1].count(names[at])})"
    return groups


@lru_cache(maxsize=4096)
def _role_in(text: str, dimension: int) -> str | None:
    plain = words(text)
    roles = [role for role, pattern in _BY_WORDS[dimension] if re.search(pattern, plain)]
    # "Site with exclusions" holds both.
    return roles[0] if roles and not (roles[1:] and re.search(r"\b(with|and)\b", plain)) else None


def _by_names(found: list[Feature]) -> list[Group]:
    members = defaultdict(list)
    for feature in found:
        dimension = int(shapely.get_dimensions(feature.geometry))
        of_layer = _role_in(feature.layer, dimension)
        if dimension and not of_layer and re.search(f"{_OBSTACLE}|{_HOMES}", words(feature.layer)):
            of_layer = "exclusions"
        # In a layer of homes, "Mast Cottage" is a home; in a layer of exclusions all is excluded.
        stem = "" if of_layer in ("homes", "exclusions") else re.sub(r"[\W\d_]+$", "", feature.name)
        if dimension and of_layer == "exclusions" and _role_in(feature.name, dimension) == "site":
            stem = feature.name if re.search(r"(?i)boundary", feature.name) else ""
        own = next((text for text in (feature.stated, stem) if _role_in(text, dimension)), None)
        role = _role_in(own, dimension) if own else of_layer
        members[feature.layer, dimension, role, bool(own)].append((own, feature))
    groups = []
    for (layer, dimension, role, is_own), pairs in members.items():
        titles = {own for own, _ in pairs}
        name = str(pairs[0][0]) if is_own and len(titles) == 1 else layer
        has_named_site = any((layer, its, "site", True) in members for its in (LINES, AREAS))
        if not is_own and role == "site" and has_named_site:
            role = None
        is_guess = not is_own and role in (None, "site")
        groups.append(Group(name, dimension, [feature for _, feature in pairs], role, is_guess))
    return groups


def _split(group: Group) -> list[Group]:
    """Unnamed polygons that lie inside or across one another cannot all be the site."""
    if group.dimension != AREAS or not group.is_guess or len(group.features) < 2:
        return [group]
    shapes = np.array([feature.geometry for feature in group.features], dtype=object)
    areas = shapely.area(shapes)
    large = np.argsort(-areas, kind="stable")[:50]
    at, other = shapely.STRtree(shapes).query(shapes[large], predicate="intersects")
    smaller = areas[other] < 0.99 * areas[large[at]]
    at, other = large[at][smaller], other[smaller]
    covered = shapely.area(shapely.intersection(shapes[at], shapes[other])) / areas[other]
    inside = set(other[covered >= INSIDE].tolist())
    across = set(other[covered > OVERLAP].tolist()) - inside
    outer = [f for i, f in enumerate(group.features) if i not in inside and i not in across]
    parts = _by_own_names(outer, group.name, None if across else group.role)
    for members, where in ((inside, "inside"), (across, "across")):
        chosen = [group.features[i] for i in sorted(members)]
        parts += _by_own_names(chosen, f"areas {where} {group.name}", None)
    return parts


def _by_own_names(found: list[Feature], name: str, role: str | None) -> list[Group]:
    """A few areas with names of their own can each be given a role."""
    if len({feature.name for feature in found} - {""}) == len(found) <= _MOST_SINGLES:
        return [Group(feature.name, AREAS, [feature], role) for feature in found]
    return [Group(name, AREAS, found, role)]
