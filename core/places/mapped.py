"""What OpenStreetMap shows round a place, sorted by its tags and put into metres."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import wording
from core.arrays import Floats
from core.formats.maps.common.projection import LON_LAT, transform
from core.places import rings
from core.places.land import Box, Land, moved, repaired
from core.places.services.client import tidy

_HOMES = {"house", "detached", "semidetached_house", "terrace", "bungalow", "apartments"}
_HOMES |= {"residential", "farm", "cabin"}
_NOT_HOMES = {"barn", "farm_auxiliary", "cowshed", "stable", "sty", "shed", "garage", "garages"}
_NOT_HOMES |= {"greenhouse", "silo", "roof", "ruins", "industrial", "warehouse", "no"}
# A tag, its values, the layer, and whether it marks an area or a line.
_TAGS = (
    ("highway", "(motorway|trunk|primary|secondary|tertiary)(_link)?", "roads", False),
    ("highway", "unclassified|residential", "roads", False),
    ("railway", "rail|light_rail|narrow_gauge", "railways", False),
    ("power", "line|minor_line", "power_lines", False),
    ("waterway", "river|canal", "water", False),
    ("natural", "coastline", "sea", False),
    ("natural", "wood", "woods", True),
    ("landuse", "forest", "woods", True),
    ("natural", "water|wetland", "water", True),
    ("landuse", "residential", "built_up", True),
    ("leisure", "nature_reserve", "protected", True),
    ("boundary", "protected_area|national_park", "protected", True),
)
_WATTS = {"w": 1e-3, "kw": 1.0, "mw": 1e3}
_BEYOND_DEG = 0.001


class Building(NamedTuple):
    """One that is, or may be, a home."""

    id: str  # Such as way/123.
    name: str
    is_sure: bool  # Whether it is mapped as a home, and not merely as a building.


class MappedTurbine(NamedTuple):
    """A size is None where the map does not give it."""

    id: str
    name: str
    diameter_m: float | None
    hub_height_m: float | None
    power_kw: float | None


class Feature(NamedTuple):
    layer: str
    name: str
    shape: BaseGeometry


@dataclass(frozen=True, eq=False)
class Mapped:
    """All that was found in a box, in the metres of `crs`."""

    box: Box
    crs: str
    buildings: tuple[Building, ...]
    building_points: Floats
    turbines: tuple[MappedTurbine, ...]
    turbine_points: Floats
    features: tuple[Feature, ...]
    notes: tuple[str, ...]

    @property
    def nbytes(self) -> int:
        corners = sum(shapely.get_num_coordinates(feature.shape) for feature in self.features)
        return int(24 * corners + 400 * len(self.features) + 200 * len(self.buildings))

    def serves(self, land: Land) -> bool:
        return self.box.serves(land)

    def shapes(self, layer: str, crs: str) -> list[tuple[str, BaseGeometry]]:
        """A layer's features, by name."""
        its = [feature for feature in self.features if feature.layer == layer]
        shapes = moved(np.array([feature.shape for feature in its], dtype=object), self.crs, crs)
        return [(feature.name, shape) for feature, shape in zip(its, shapes, strict=True)]


def read_elements(elements: list[dict[str, Any]], box: Box, crs: str) -> Mapped:
    """From Overpass's elements, with each {lat, lon} as a complex number. One that lacks its
    position raises KeyError: to skip it would be to lose a home in silence."""
    nodes = {e["id"]: complex(e["lon"], e["lat"]) for e in elements if "lat" in e and "lon" in e}
    # A relation's members may only refer to ways that are listed apart.
    ways = {e["id"]: e["nodes"] for e in elements if e["type"] == "way" and "nodes" in e}
    for member in (member for e in elements for member in e.get("members", ())):
        if "geometry" not in member and member.get("ref") in ways:
            member["nodes"] = ways[member["ref"]]
    window = shapely.box(*box).buffer(_BEYOND_DEG, join_style="mitre")
    buildings: dict[str, tuple[Building, complex]] = {}
    turbines: dict[str, tuple[MappedTurbine, complex]] = {}
    features: dict[tuple[str, str], Feature] = {}
    broken: dict[str, str] = {}
    for element in elements:
        tags, key = element.get("tags") or {}, f"{element['type']}/{int(element['id'])}"
        address = f"{tags.get('addr:housenumber', '')} {tags.get('addr:street', '')}"
        name = tidy(tags.get("name") or tags.get("addr:housename") or tags.get("ref"), 60)
        if tags.get("power") == "generator" and tags.get("generator:source") == "wind":
            turbines[key] = _turbine(key, name, tags), _middle(element, nodes)
        elif (use := tags.get("building", "no")) not in _NOT_HOMES and key not in buildings:
            called = name or tidy(address, 60) * ("addr:street" in tags)
            buildings[key] = Building(key, called, use in _HOMES), _middle(element, nodes)
        # One with a centre comes again with its outline, if it is to be kept clear.
        if element["type"] == "node" or "center" in element:
            continue
        for tag, values, layer, is_area in _TAGS:
            if tag in tags and re.fullmatch(values, tags[tag]):
                shape, is_whole = _shape(element, nodes, box, is_area)
                broken |= {} if is_whole else {key: name or key}
                if not window.contains(shape):
                    shape = shape.intersection(window)
                if not shape.is_empty:
                    features[key, layer] = Feature(layer, name, shape)
    in_degrees = np.array([feature.shape for feature in features.values()], dtype=object)
    shapes = moved(in_degrees, LON_LAT, crs)
    found = [
        feature._replace(shape=shape if shape.is_valid else repaired(shape))
        for feature, shape in zip(features.values(), shapes, strict=True)
    ]
    notes = []
    if broken:
        names = wording.listed([f"“{name}”" for name in broken.values()][:3])
        notes.append(
            f"On the map, the outline of {wording.count(len(broken), 'area')} does not close "
            f"({names}). An open ring was closed with a straight line: check what is kept clear."
        )
    coasts = [part for f in found if f.layer == "sea" for part in shapely.get_parts(f.shape)]
    found = [feature for feature in found if feature.layer != "sea"]
    if coasts := [coast for coast in coasts if coast.length]:
        sea, is_clean = rings.sea(coasts, moved(shapely.box(*box), LON_LAT, crs))
        found += [Feature("sea", "", sea)] * (not sea.is_empty)
        if not is_clean:
            notes.append("The map's coastline has a gap here: draw the sea off limits yourself.")

    def points(pairs: dict[str, tuple[Any, complex]]) -> Floats:
        return transform(_lon_lat([place for _, place in pairs.values()], box), LON_LAT, crs)

    return Mapped(
        box,
        crs,
        tuple(building for building, _ in buildings.values()),
        points(buildings),
        tuple(turbine for turbine, _ in turbines.values()),
        points(turbines),
        tuple(found),
        tuple(notes),
    )


def _lon_lat(positions: list[complex], box: Box) -> Floats:
    given = np.array(positions, dtype=np.complex128)
    if not np.isfinite(given).all():
        raise ValueError("A position is missing.")
    return np.column_stack([box.unwrapped(given.real), given.imag])


def _positions(way: dict[str, Any], nodes: dict[int, complex]) -> list[complex]:
    return way["geometry"] if "geometry" in way else [nodes[node] for node in way["nodes"]]


def _members(relation: dict[str, Any], *roles: str) -> list[dict[str, Any]]:
    ways = (member for member in relation["members"] if member["type"] == "way")
    return [way for way in ways if way.get("role", "") in roles]


def _middle(element: dict[str, Any], nodes: dict[int, complex]) -> complex:
    if element["type"] == "node":
        return nodes[element["id"]]
    if "center" in element:
        return complex(element["center"])
    ways = [element] if element["type"] == "way" else _members(element, "outer", "")
    corners = {corner for way in ways for corner in _positions(way, nodes)}
    return sum(corners) / len(corners) if corners else element["center"]


def _shape(
    element: dict[str, Any], nodes: dict[int, complex], box: Box, is_area: bool
) -> tuple[BaseGeometry, bool]:
    """In degrees, and whether it is whole."""
    is_way = element["type"] == "way"
    outer, inner = (
        [_lon_lat(_positions(way, nodes), box) for way in ways]
        for ways in (
            ([element], [])
            if is_way
            else (_members(element, "outer", ""), _members(element, "inner"))
        )
    )
    if is_area:
        shape, closes = rings.area(outer, inner)
        return shape, closes and bool(outer)
    return shapely.MultiLineString([line for line in outer if len(line) > 1]), True


def _turbine(key: str, name: str, tags: dict[str, str]) -> MappedTurbine:
    def size(tag: str, units: dict[str, float], least: float, most: float) -> float | None:
        found = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?([a-z]*)", tidy(tags.get(tag)).lower())
        if not found:
            return None
        digits, unit = found.groups()
        # 2,300 kW and 2.300 kW are both 2.3 MW, and so is 2.300 MW.
        is_grouped = unit in ("w", "kw") and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits)
        value = float(re.sub("[.,]", "" if is_grouped else ".", digits)) * units.get(unit, 0)
        return value if least <= value <= most else None

    metres = {"": 1.0, "m": 1.0, "ft": 0.3048}
    return MappedTurbine(
        key,
        name,
        size("rotor:diameter", metres, 1, 350),
        size("height:hub", metres, 2, 300),
        size("generator:output:electricity", _WATTS, 0.1, 30_000),
    )
