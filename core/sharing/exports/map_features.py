"""A site and a layout as features in longitude and latitude, for GeoJSON and KML."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats, Points
from core.errors import InputError
from core.formats.maps.common.projection import is_degrees, to_lon_lat
from core.money.cables import cable_lines
from core.scenario import Scenario
from core.sharing.exports.base import has_layout, lead
from core.sharing.exports.home_figures import home_figures
from core.sharing.workspace import Workspace

# A billionth of a degree is a tenth of a millimetre.
_DECIMALS = 9


class MapFeature(NamedTuple):
    """One area, home, turbine or cable, in longitude and latitude."""

    role: str  # site, exclusion, parcel, home or turbine: the words that the readers know.
    name: str
    geometry: BaseGeometry  # A point, a line, or a polygon whose outline runs anticlockwise.
    figures: dict[str, Any]


def is_georeferenced(scenario: Scenario) -> bool:
    """Whether the site's coordinates can be turned into longitude and latitude."""
    site = scenario.site
    try:
        if not site.crs or is_degrees(site.crs):
            return False
        lon_lat(scenario, np.reshape(site.boundary.bounds, (2, 2)))
    except InputError:
        return False
    return True


def can_be_mapped(work: Workspace) -> bool:
    return has_layout(work) and is_georeferenced(work.scenario)


def lon_lat(scenario: Scenario, points: Points) -> Floats:
    assert scenario.site.crs
    return np.round(to_lon_lat(points, scenario.site.crs), _DECIMALS)


def of(work: Workspace) -> list[MapFeature]:
    """The site's areas, exclusions, parcels and homes, and the leading layout's turbines."""
    scenario, evaluation = work.scenario, lead(work).evaluation
    site = scenario.site
    found = [
        MapFeature(role, shape.name, part, {})
        for role, shapes in (("site", site.areas), ("exclusion", site.exclusions))
        for shape in shapes
        for part in shapely.get_parts(shapely.orient_polygons(shape.geometry(role == "exclusion")))
    ]
    for index, parcel in enumerate(site.parcels):
        terms = {"allowed": parcel.allowed, "access_cost": round(parcel.access_cost, 2)}
        parts = shapely.get_parts(shapely.orient_polygons(site.parcel_shapes[index]))
        found += [MapFeature("parcel", site.parcel_name(index), part, terms) for part in parts]
    for home, its in zip(site.homes, home_figures(scenario, evaluation), strict=True):
        known = {key: round(value, 2) for key, value in its.items() if value is not None}
        found.append(MapFeature("home", home.name, shapely.Point(home.x_m, home.y_m), known))
    turbine = scenario.turbine
    size = {"hub_height_m": turbine.hub_height_m, "diameter_m": turbine.diameter_m}
    for index, point in enumerate(evaluation.layout):
        owner = {"parcel": name} if (name := evaluation.turbine_parcel[index]) else {}
        figures = {"power_kw": round(evaluation.turbine_power_kw[index], 3), **size, **owner}
        found.append(MapFeature("turbine", f"Turbine {index + 1}", shapely.Point(point), figures))
    if site.substation:
        found.append(MapFeature("substation", "Substation", shapely.Point(site.substation), {}))
    for number, ends in enumerate(cable_lines(scenario, evaluation.layout), 1):
        line = shapely.LineString(ends)
        length = {"length_m": round(line.length, 1)}
        found.append(MapFeature("array cable", f"Array cable {number}", line, length))
    drawn = np.array([feature.geometry for feature in found], dtype=object)
    moved = shapely.transform(drawn, lambda points: lon_lat(scenario, points))
    return [feature._replace(geometry=its) for feature, its in zip(found, moved, strict=True)]
