"""Sorts a map's features into groups that belong together, each with the role its names give."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.formats.maps.common.features import AREAS, LINES, POINTS, Feature
from core.formats.tables.labels import words

_EXCLUSION = r"exclu|constrain|setback|buffer|no ?go|keep ?out|restrict|forbid|avoid|unbuild"
_EXCLUSION += r"|no[nt] buildable|ausschluss|tabu|contrainte|interdi|wyklucz"
_SITE = r"boundar|buildable|outline|perimet|lease|\bsite\b|project area|implantation|grenze|granica"
_OBSTACLE = r"\b(road|rail|forest|wood|lake|river|water|wetland|pipeline|natura|protected"
_OBSTACLE += r"|pond|village|town|building|substation|quarry|marsh|reserve)"
_HOMES = r"\bhome|\bhous|dwelling|recept|residen|wohn|immission|habitation|maison|vivienda"
_HOMES += r"|neighbo|farmhouse|cottage"
_FARM = r"wind ?(farm|park)"  # Which may be the name of a whole project, homes and all.
_OTHER_FARM = r"(neighbo|adjacent|nearby|existing|other).* " + _FARM
_TURBINES = r"turbine|layout|\b(wtgs?|wea|wka)\b|eolienne|aerogen|^w?t$"
_OTHER_POINTS = (
    r"\bmast\b|lidar|substation|interconnect|grid connection|viewpoint|\b(oss|met ?mast)\b"
)
_BY_WORDS: dict[int, tuple[tuple[str | None, str], ...]] = {
    AREAS: (("ignore", "contour"), ("exclusions", _EXCLUSION), ("site", _SITE)),
    LINES: (("ignore", "array cable"), ("exclusions", _EXCLUSION), ("site", _SITE)),
    POINTS: (
        ("ignore", _OTHER_POINTS),
        ("homes", _HOMES),
        ("layout", f"{_TURBINES}|{_OTHER_FARM}"),
        (None, _FARM),
    ),
}
_OPTION = r"\b(option|variant|alternative|scenario|version|rev|v) \w+|\b(old|new)\b"
_STANDING = r"\b(option|variant|alternative) \w+|existing|proposed|planned|neighbo\w+"
_FAR_M = 50_000
INSIDE, OVERLAP = 0.95, 0.05  # Shares of the smaller area.
_MOST_SINGLES = 12


@dataclass(eq=False)
class Group:
    """Features of one dimension that get one role together, such as a layer's homes."""

    name: str
    dimension: int
    features: list[Feature]
    role: str | None = None
    is_guess: bool = True  # As against said by an attribute, a name or a person.
    is_chosen: bool = False  # By a person.
    alias: str = ""  # Another name that a person may choose it by.

    def is_called(self, pattern: str) -> bool:
        return bool(re.search(pattern, words(f"{self.name} {self.features[0].layer}")))

    @cached_property
    def land(self) -> BaseGeometry:
        return shapely.union_all([feature.geometry for feature in self.features])


def grouped(found: list[Feature]) -> list[Group]:
    """The features sorted into groups, of which no two have the same name."""
    groups = [part for group in _by_names(found) for part in _split(group)]
    sites = [group for group in groups if group.role == "site" and not group.is_guess]
    groups = [part for group in groups for part in _beside(group, sites)]
    names = [group.name.lower() for group in groups]
    layers = [group.features[0].layer.lower() for group in groups]
    for at, group in enumerate(groups):
        if names.count(names[at]) > 1:
            group.name = group.alias = f"{group.name} ({names[: at + 1].count(names[at])})"
            if layers.count(layers[at]) == 1 and layers[at] not in names:
                group.name = group.features[0].layer
    return groups


@lru_cache(maxsize=4096)
def role_in(text: str, dimension: int) -> str | None:
    """The role that a name suggests for points, lines or areas, or None."""
    plain = words(text)
    if dimension == POINTS:
        plain = re.split(r" (?:near|around|round|from|of|for|within|at) ", plain)[0]
    ends = {
        role: max(match.end() for match in matches)
        for role, pattern in _BY_WORDS[dimension]
        if (matches := list(re.finditer(pattern, plain)))
    }
    # "Site with exclusions" holds both.
    if not ends or (len(ends) > 1 and re.search(r"\b(with|and)\b", plain)):
        return None
    # The last word says what points are: "Home Farm turbines", but "wind farm neighbours".
    return max(ends, key=ends.__getitem__) if dimension == POINTS else next(iter(ends))


def is_obstacle(name: str) -> bool:
    """Whether a name is that of something not to build on."""
    return bool(re.search(f"{_OBSTACLE}|{_HOMES}", words(name)))


def inner_layer(outer: str, name: str) -> str:
    """A folder's layer. "North" in "Homes" is homes, and "Turbines" in "Option A" is its own."""
    is_telling = is_obstacle(name) or role_in(name, POINTS) or role_in(name, AREAS)
    is_handed_down = role_in(outer, POINTS) == "homes" or role_in(outer, AREAS) == "exclusions"
    is_option = re.search(_OPTION, words(outer))
    return f"{outer} / {name}"[-200:] if is_option or (is_handed_down and not is_telling) else name


def _by_names(found: list[Feature]) -> list[Group]:
    members = defaultdict(list)
    for feature in found:
        dimension = int(shapely.get_dimensions(feature.geometry))
        of_layer = role_in(feature.layer, dimension)
        if dimension and not of_layer and is_obstacle(feature.layer):
            of_layer = "exclusions"
        # In a layer of homes, "Mast Cottage" is a home; in a layer of exclusions all is excluded.
        stem = "" if of_layer in ("homes", "exclusions") else re.sub(r"[\W\d_]+$", "", feature.name)
        if dimension and of_layer == "exclusions" and role_in(feature.name, dimension) == "site":
            stem = feature.name if re.search(r"(?i)boundary", feature.name) else ""
        own = next((text for text in (feature.stated, stem) if role_in(text, dimension)), None)
        role = role_in(own, dimension) if own else of_layer
        if not (dimension or own) and re.search(r"exclu|no ?go|keep ?out", words(stem)):
            own, role = stem, "exclusions"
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
    if group.dimension == POINTS and group.role in ("layout", None):
        return _by_parts(group)
    if group.dimension != AREAS or len(group.features) < 2:
        return [group]
    if not group.is_guess:
        return _by_own_names(group.features, group.name, "site") if _has_rivals(group) else [group]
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


def _by_parts(group: Group) -> list[Group]:
    """Turbines may be of several options or farms, by an attribute or by their names."""
    members = defaultdict(list)
    for feature in group.features:
        said = re.search(_STANDING, words(f"{feature.stated} {feature.name}"))
        members[feature.part or (said[0] if said else group.name)].append(feature)
    if not 1 < len(members) < len(group.features):  # Or it is each turbine's own name.
        return [group]
    return [replace(group, name=name, features=its) for name, its in members.items()]


def are_rivals(name: str, land: BaseGeometry, other_name: str, other: BaseGeometry) -> bool:
    """Whether two areas are options for a site, or two sites, as against the parts of one."""
    shared = land.intersection(other).area / min(land.area, other.area)
    are_options = all(re.search(_OPTION, words(its)) for its in (name, other_name))
    is_far = land.distance(other) > _FAR_M
    return is_far or 0.5 < shared < INSIDE or (are_options and shared > OVERLAP)


def _has_rivals(group: Group) -> bool:
    pairs = combinations(group.features[:_MOST_SINGLES], 2)
    return group.role == "site" and any(
        are_rivals(a.name, a.geometry, b.name, b.geometry) for a, b in pairs if not a.stated
    )


def _beside(group: Group, sites: list[Group]) -> list[Group]:
    """A field in the site's own layer, which neither touches it nor is called an obstacle, has
    nothing to exclude: it is more of the site."""
    layer = group.features[0].layer
    sites = [its for its in sites if its.dimension == AREAS and its.features[0].layer == layer]
    if group.role or group.dimension != AREAS or not sites:
        return [group]
    named = [feature for its in sites for feature in its.features]
    site, least = (
        shapely.union_all([its.land for its in sites]),
        min(f.geometry.area for f in named),
    )

    def is_field(feature: Feature) -> bool:
        land = feature.geometry
        return (
            feature.stated == named[0].stated
            and not is_obstacle(feature.name)
            and land.area > least / 10
            and land.distance(site) < _FAR_M
            and land.intersection(site).area < OVERLAP * min(land.area, least)
        )

    verdicts = list(map(is_field, group.features))
    fields = [its for its, is_so in zip(group.features, verdicts, strict=True) if is_so]
    rest = [its for its, is_so in zip(group.features, verdicts, strict=True) if not is_so]
    parts = _by_own_names(fields, f"areas beside {sites[0].name}", "site")
    return parts + ([replace(group, features=rest)] if rest else [])


def _by_own_names(found: list[Feature], name: str, role: str | None) -> list[Group]:
    """A few areas with names of their own can each be given a role."""
    if len({feature.name for feature in found} - {""}) == len(found) <= _MOST_SINGLES:
        return [Group(feature.name, AREAS, [feature], role) for feature in found]
    return [Group(name, AREAS, found, role)]
