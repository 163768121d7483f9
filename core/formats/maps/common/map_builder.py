"""Turns the features of any map format into layers with roles, in metres."""

from collections import Counter

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import limits, wording
from core.errors import InputError
from core.formats.maps.common import (
    alignment,
    features,
    geometry,
    own_limits,
    parcel_columns,
    projection,
    roles,
)
from core.formats.maps.common.features import AREAS, LINES, POINTS, Feature
from core.formats.maps.common.grouping import Group
from core.formats.options.context import ReadContext
from core.formats.options.questions import quoted_list
from core.formats.parsed.layers import Layer, ParsedMap
from core.scenario.messages import quoted

_MOST_LAYERS = 200
_MOST_NAMED = 40
_NOUNS = {POINTS: "point", LINES: "line", AREAS: "area"}
ROLE_WORDS = {
    "site": "the site",
    "exclusions": "excluded land",
    "homes": "homes",
    "parcels": "landowners' parcels",
    "layout": "turbine positions",
    "ignore": "not used",
}


def build_map(found: list[Feature], file: str, context: ReadContext) -> ParsedMap:
    """The map that these features make: projected, repaired, and with a role for each layer."""
    found = _accounted(found, file, context)
    found, crs = geometry.in_metres(found, file, context)
    found, repaired = geometry.repaired_shapes(found, context)
    check(found, file)
    groups = roles.assign_roles(found, file, context)
    _check_parcels(groups, file)
    layers = _layers(groups, context)
    parsed = ParsedMap(file.rsplit(".", 1)[0], layers, crs, repaired)
    for role, limit, what in (
        ("layout", limits.TURBINES, "turbines"),
        ("homes", limits.HOMES, "homes"),
    ):
        if (count := len(parsed.named(role))) > limit:
            raise InputError(f"{file} has {count:,} {what} and the limit is {limit:,}: keep fewer.")
    if repeats := len(parsed.named("layout")) - len(set(parsed.geometries("layout"))):
        context.note(
            f"{wording.count(repeats, 'turbine')} at the same position as another: check it."
        )
    return _centred(parsed)


def _accounted(found: list[Feature], file: str, context: ReadContext) -> list[Feature]:
    """The features that have a shape. Whatever else the readers saw is named."""
    unread = Counter(feature.name for feature in found if feature.geometry.is_empty)
    listed = wording.listed(what + f" ({n} times)" * (n > 1) for what, n in unread.items())
    found = [feature for feature in found if not feature.geometry.is_empty]
    if unread and not found:
        raise InputError(f"{file} has only {listed}: save the areas, lines or points themselves.")
    check(found, file)
    if unread:
        context.note(f"Not used: {listed}.")
    return found


def _check_parcels(groups: list[Group], file: str) -> None:
    """Each separate piece of land counts as a parcel."""
    shapes = [its.geometry for group in groups if group.role == "parcels" for its in group.features]
    if (count := len(shapely.get_parts(shapes))) > limits.PARCELS:
        raise InputError(
            f"{file} has {count:,} parcels and the limit is {limits.PARCELS:,}: keep only those "
            "on the site, or merge each owner's."
        )


def _layers(groups: list[Group], context: ReadContext) -> tuple[Layer, ...]:
    """The groups as layers. Attributes that none of them reads are named."""
    layers, unused = [], []
    for group in groups:
        layer, used = _layer(group, context), set[str]()
        if layer.role == "parcels":
            layer, used = parcel_columns.parcel_layer(group.name, group.features, context)
        layers.append(layer)
        unused += [key for feature in group.features for key in feature.unused if key not in used]
    if keys := list(dict.fromkeys(unused)):
        context.note(f"Attributes that are not used: {quoted_list(keys, _MOST_NAMED)}.")
    return tuple(layers)


def _centred(parsed: ParsedMap) -> ParsedMap:
    """A local projection is true near its middle, which a county-wide layer may have drawn away."""
    site = shapely.GeometryCollection(parsed.geometries("site"))
    if (
        not parsed.crs
        or not projection.is_local(parsed.crs)
        or site.is_empty
        or site.distance(shapely.Point(0, 0)) < 10_000
    ):
        return parsed
    middle = np.array([alignment.middle(site, parsed.crs)])
    return alignment.projected(parsed, parsed.crs, projection.local_crs(middle))


def check(found: list[Feature], file: str) -> None:
    """Raises InputError if the features are more than the limits allow."""
    if not found:
        raise InputError(
            f"{file} has no areas, lines or points in it: draw some, and save it again."
        )
    if len({feature.layer for feature in found}) > _MOST_LAYERS:
        raise InputError(f"{file} has more than the limit of {_MOST_LAYERS} layers: merge some.")
    shapes = [feature.geometry for feature in found]
    points = int((shapely.get_dimensions(shapes) == POINTS).sum())
    rings = len(shapely.get_rings(shapely.get_parts(shapes)))
    features.check_counts(file, shapely.count_coordinates(shapes) - points - rings, points)


def _layer(group: Group, context: ReadContext) -> Layer:
    """A group as a layer, with its shapes changed to suit its role."""
    role, shapes = str(group.role), [feature.geometry for feature in group.features]
    names = [feature.name for feature in group.features]
    what = f"{quoted(group.name)} ({wording.count(len(shapes), _NOUNS[group.dimension])})"
    remark = ""
    if role == "homes" and group.dimension == AREAS:
        shapes, remark = list(shapely.centroid(shapes)), ", each at its middle"
    elif role == "site" and group.dimension == LINES:
        shapes, remark = _enclosed(shapes, what), ", with the ends joined"
        names = [""] * len(shapes)
    elif role == "exclusions" and group.dimension != AREAS:
        context.offer("buffer_m", context.choices.buffer_m)
        if not context.choices.buffer_m:
            context.note(f"{what} has no area, and is not used until a distance to keep is given.")
            return Layer(group.name, "ignore", tuple(shapes), tuple(names))
        shapes = list(shapely.buffer(shapes, context.choices.buffer_m))
        remark = f", by {context.choices.buffer_m:g} m"
    context.note(f"{what} is {'' if role == 'ignore' else 'taken as '}{ROLE_WORDS[role]}{remark}.")
    if role == "exclusions":
        names = [name or group.name for name in names]
    if role == "homes":
        own = own_limits.read([(its.name, its.limits) for its in group.features], context)
        return Layer(group.name, role, tuple(shapes), tuple(names), own_limits=tuple(own))
    if keys := sorted({key for its in group.features for key, cell in its.limits if cell}):
        context.note(f"Not used, because {what} is not homes: {quoted_list(keys)}.")
    return Layer(group.name, role, tuple(shapes), tuple(names))


def _enclosed(lines: list[BaseGeometry], what: str) -> list[BaseGeometry]:
    """The land inside a boundary that was drawn in pieces, or left open."""
    joined = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines)))
    outlines = [shapely.Polygon(line.coords) for line in joined if len(line.coords) >= 3]
    areas = [shapely.make_valid(its, method="structure", keep_collapsed=False) for its in outlines]
    # Joining the ends of lines that already cross would take in land beyond the crossing.
    if (land := geometry.enclosed(lines)) and land.area > shapely.union_all(areas).area / 2:
        return [land]
    if not any(area.area for area in areas):
        raise InputError(f"{what} encloses no land: draw the boundary as a polygon.")
    return [area for area in areas if area.area]
