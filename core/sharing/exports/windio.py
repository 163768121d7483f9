"""A windIO 2 `plant/wind_energy_system`, in one file."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from core import limits, wording
from core.formats.cases.windio import embedded_scenario
from core.physics.cases import wind_cases
from core.physics.laws import wake_law
from core.physics.local_wind import is_even
from core.scenario import Scenario, Site, Turbine
from core.scenario.shapes import Circle, Polygon, grown, without_discs
from core.sharing.exports.base import Format, lead
from core.sharing.exports.scenario_yaml import as_yaml, remarks

# A cubic turbine has no table, so it is given one at these speeds.
_CUBIC_SPEEDS_MS = np.arange(0, 40.25, 0.25)
_SAME_AREA_M2 = 0.01
# windIO's names. For any other law the file names none, rather than a wrong one.
_LAWS = {
    "paper": "Jensen",
    "jensen": "Jensen",
    "gaussian": "Bastankhah2014",
    "turbopark": "TurbOPark",
}
_PLAIN_REMARK = "# Other programs will not find {} here, so their yield will differ.\n"
_HOMES_REMARK = "# Nothing here keeps other programs' turbines away from the homes.\n"
_LAND_REMARK = (
    "# The boundaries are those for the towers: the site less any exclusions, closed parcels,\n"
    "# edge clearance, steep ground and spacing from other turbines.\n"
)


def write(scenario: Scenario) -> bytes:
    """The scenario, which must have a layout, as windIO YAML."""
    site, name = _as_plain_land(scenario), scenario.name or "Unnamed site"
    # windIO's polygons have no holes, so those become exclusions.
    holes = shapely.get_parts(
        shapely.polygonize(shapely.get_rings(shapely.get_parts(site.boundary)))
    )
    gaps = [_polygon(hole) for hole in holes if not site.boundary.contains(hole.point_on_surface())]
    system = {
        "name": name,
        "wind_farm": {
            "name": name,
            "layouts": [{"coordinates": _coordinates(scenario.layout, site.crs)}],
            "turbines": _turbine(scenario.turbine),
        },
        "attributes": {"analysis": _analysis(scenario)},
        "optimisation": {"constraints": {"minimum_spacing": {"radius": scenario.min_spacing_m}}},
        "site": {
            "name": name,
            "boundaries": _areas(site.areas, site.crs, excluded=False),
            "exclusions": _areas([*site.exclusions, *gaps], site.crs, excluded=True),
            "energy_resource": {
                "name": scenario.wind.name or "Wind",
                "wind_resource": _resource(scenario) | _turbulence(scenario),
            },
        },
    }
    remark = "" if site is scenario.site else _LAND_REMARK
    left_out = {
        "the wind's variation over the site": not is_even(scenario),
        "the other turbines": site.other_turbines,
        "the air's density": site.air_density,
    }
    if site.homes:
        remark += _HOMES_REMARK
    if any(left_out.values()):
        remark += _PLAIN_REMARK.format(wording.listed(filter(left_out.get, left_out), "or"))
    return embedded_scenario.appended(
        as_yaml(system) + remark + remarks(scenario), scenario
    ).encode()


def _as_plain_land(scenario: Scenario) -> Site:
    """The site, with the rules for land that windIO does not know taken out of its areas."""
    site = scenario.site
    land = grown(site.open_land, -site.edge_clearance_m).difference(site.too_steep)
    spacings_m = site.other_spacings_m(scenario.turbine.diameter_m)
    land = without_discs(land, site.other_points, spacings_m)
    if site.closed.is_empty and site.open_land.area - land.area < _SAME_AREA_M2:
        return site
    parts = shapely.get_parts(land)
    areas = tuple(_polygon(part) for part in parts if part.area > 0)
    # Unchecked, since rounded corners may pass the limit of vertices. No land is all excluded.
    fields = {key: getattr(site, key) for key in Site.model_fields}
    fields |= {"areas": areas or site.areas, "exclusions": () if areas else site.areas}
    return Site.model_construct(**fields)


def _polygon(shape: shapely.Polygon) -> Polygon:
    holes = tuple(hole.coords[:-1] for hole in shape.interiors)
    return Polygon(outline=shape.exterior.coords[:-1], holes=holes)


def _coordinates(points: Any, crs: str | None) -> dict[str, Any]:
    x_m, y_m = np.array(points, dtype=float).T.tolist()
    return {"x": x_m, "y": y_m, "crs": crs}


def _areas(shapes: Sequence[Circle | Polygon], crs: str | None, excluded: bool) -> Any:
    if not shapes:
        return None
    if len(shapes) == 1 and isinstance(circle := shapes[0], Circle):
        x_m, y_m = circle.centre
        return {"circle": {"center": {"x": x_m, "y": y_m, "crs": crs}, "radius": circle.radius_m}}
    parts = [part for shape in shapes for part in shapely.get_parts(shape.geometry(excluded))]
    if excluded:  # Land inside an exclusion's hole stays usable only if the exclusion is cut up.
        parts = [piece for part in parts for piece in _without_holes(part)]
    return {"polygons": [_coordinates(part.exterior.coords[:-1], crs) for part in parts]}


def _without_holes(polygon: shapely.Polygon) -> list[shapely.Polygon]:
    if not polygon.interiors:
        return [polygon]
    return list(shapely.get_parts(shapely.constrained_delaunay_triangles(polygon)))


def _turbine(turbine: Turbine) -> dict[str, Any]:
    performance: dict[str, Any]
    if rated := turbine.rated:
        speed_ms = np.array([0, rated.cut_out_ms])
        performance = {
            "rated_power": rated.power_kw * 1000,
            "cutin_wind_speed": rated.cut_in_ms,
            "rated_wind_speed": rated.rated_ms,
            "cutout_wind_speed": rated.cut_out_ms,
        }
    else:
        speed_ms = np.array(turbine.curve.speed_ms) if turbine.curve else _CUBIC_SPEEDS_MS
        power_w = np.round(turbine.power_kw(speed_ms) * 1000, 6)
        curve = {"power_values": power_w.tolist(), "power_wind_speeds": speed_ms.tolist()}
        performance = {"power_curve": curve}
    ct = np.interp(speed_ms, *turbine.thrust_table)
    performance["Ct_curve"] = {"Ct_values": ct.tolist(), "Ct_wind_speeds": speed_ms.tolist()}
    return {
        "name": turbine.name or "Turbine",
        "hub_height": turbine.hub_height_m,
        "rotor_diameter": turbine.diameter_m,
        "performance": performance,
    }


def _analysis(scenario: Scenario) -> dict[str, Any]:
    model, decay = scenario.wake.model, wake_law(scenario).decay
    growth = {"wake_expansion_coefficient": {"k_a": decay, "k_b": 0.0}}
    return {
        "wind_deficit_model": {"name": _LAWS[model], **growth} if model in _LAWS else None,
        "axial_induction_model": "1D",
        "superposition_model": {"ws_superposition": "Squared"},
        "rotor_averaging": {
            "wake_averaging": "grid" if model in ("jensen", "turbopark") else "center"
        },
    }


def _turbulence(scenario: Scenario) -> dict[str, Any]:
    if scenario.wake.model != "turbopark":
        return {}
    return {"turbulence_intensity": {"data": wake_law(scenario).turbulence, "dims": []}}


def _resource(scenario: Scenario) -> dict[str, Any]:
    """The wind resource at hub height, since not every program that reads windIO applies shear."""
    wind, hub_m = scenario.wind, scenario.turbine.hub_height_m
    if wind.sectors:
        sectors = sorted(wind.sectors, key=lambda sector: sector.from_deg % 360)
        columns = {
            "sector_probability": [s.share / wind.total_share for s in sectors],
            "weibull_a": [s.weibull_a * wind.hub_factor(hub_m) for s in sectors],
            "weibull_k": [s.weibull_k for s in sectors],
        }
        return {
            "reference_height": hub_m,
            "wind_direction": [s.from_deg % 360 for s in sectors],
        } | {key: {"data": data, "dims": ["wind_direction"]} for key, data in columns.items()}
    cases = wind_cases(wind, hub_m)
    from_deg, speed_ms = cases.from_deg, cases.speed_ms
    if len(cases.directions_deg) * len(np.unique(speed_ms)) > limits.WIND_STATES:
        from_deg, speed_ms = np.floor(from_deg) + 0.5, np.round(speed_ms * 2) / 2
    directions, row = np.unique(from_deg, return_inverse=True)
    speeds, column = np.unique(speed_ms, return_inverse=True)
    shares = np.zeros((len(directions), len(speeds)))
    np.add.at(shares, (row, column), cases.weight)
    return {
        "reference_height": hub_m,
        "wind_direction": directions.tolist(),
        "wind_speed": speeds.tolist(),
        "probability": {
            "data": shares.round(12).tolist(),
            "dims": ["wind_direction", "wind_speed"],
        },
    }


FORMAT = Format(
    title="Whole case (windIO)",
    holds="The site, wind, turbine and layout, for other wind-farm programs.",
    suffix="-windio.yaml",
    mime="application/yaml",
    write=lambda work: write(work.scenario.changed(layout=lead(work).evaluation.layout)),
)
