"""windIO's plant files: a whole system, or its site, wind farm, wind resource or turbine."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from core.errors import InputError
from core.formats.cases.windio import embedded_scenario, resource, rules, unused_keys
from core.formats.cases.windio import turbine as windio_turbine
from core.formats.files import fields
from core.formats.files.source import Source
from core.formats.maps.common import alignment, map_builder
from core.formats.maps.common.features import Feature
from core.formats.options.choices import Choices
from core.formats.options.context import Offer, ReadContext
from core.formats.options.questions import AmbiguityError, quoted_list
from core.formats.parsed.content import (
    Parsed,
    ParsedParts,
    ParsedScenario,
    ParsedTurbine,
    ParsedWind,
)
from core.formats.parsed.layers import Layer, ParsedMap
from core.scenario import Scenario
from core.scenario.messages import quoted
from core.scenario.shapes import Circle

_KEYS = ("wind_farm", "boundaries", "layouts", "wind_resource", "performance")
_PARCELS = "site parcels"
_SHAPE_KEYS = ("polygons", "polygon", "circle", "circles")


def is_system(source: Source) -> bool:
    return source.is_document("wind_farm")


def read(source: Source, context: ReadContext) -> Parsed | None:
    if not source.is_document(*_KEYS):
        return None
    if context.choices == Choices() and (whole := embedded_scenario.scenario(source, context)):
        context.notes += alignment.scale_warnings(whole.site)
        return ParsedScenario(whole)
    data = source.document
    if not (isinstance(data, dict) and set(_KEYS) & set(data)):
        return None
    context.note("Read as windIO.")
    site, farm = _site(data), _farm(data, source.name, context)
    layout = _layout(farm, context)
    turbine = _turbine(farm, layout, source.stem, context)
    if turbine:
        context.hub_height_m = turbine.draft.hub_height_m
    energy = fields.at(site, "energy_resource") or site
    wind = None
    if context.allows("wind") and (given := fields.at(energy, "wind_resource")) is not None:
        wind = resource.wind(given, fields.text(energy, "name", source.stem), context)
    found = [*_land(site, rules.constraints(data)), *_positions(layout)]
    crs = next((feature.crs for feature in found if feature.crs), None)
    found = [feature._replace(crs=feature.crs or crs) for feature in found]
    drawn = map_builder.build_map(found, source.name, context) if found else None
    drawn = drawn and _within_parcels(drawn, context)
    if drawn and wind and turbine and drawn.named("site") and not context.choices.kind:
        case = _case(data, drawn, wind, turbine, source.stem, context)
        unused_keys.note_unused(data, context, is_whole_case=True)
        return case
    unused_keys.note_unused(data, context, is_whole_case=False)
    parts = [part for part in (drawn, wind, turbine) if part]
    if not parts:
        raise InputError(f"{source.name} has no site, layout, wind or turbine in it: check it.")
    return parts[0] if len(parts) == 1 else ParsedParts(tuple(parts))


def _case(
    data: Any,
    drawn: ParsedMap,
    wind: ParsedWind,
    turbine: ParsedTurbine,
    stem: str,
    context: ReadContext,
) -> ParsedScenario:
    """A whole scenario from a system's map, wind, turbine and rules."""
    layout = drawn.points("layout").tolist()
    if not layout:
        raise InputError("The wind farm has no layout to count its turbines by: add layouts.")
    site: dict[str, Any] = {"crs": drawn.crs}
    for key, given, role in (
        ("areas", "boundaries", "site"),
        ("exclusions", "exclusions", "exclusions"),
    ):
        site[key] = alignment.shapes(drawn, role)
        circle = _circle(fields.at(_site(data), f"{given}.circle"))
        # A circle stays a true circle, unless projecting has moved it.
        if circle and len(site[key]) == 1 and drawn.geometries(role)[0].equals(circle.geometry()):
            site[key] = [circle]
    spacing = rules.spacing_diameters(data, turbine.turbine.diameter_m, context)
    parts = {
        "name": fields.text(data, "name", stem),
        "site": site | {"min_spacing_diameters": spacing},
        "turbine": turbine.turbine,
        "wind": wind.wind,
        "wake": rules.wake(data, context),
        "layout": layout,
    }
    return ParsedScenario(Scenario.from_dict(parts), wind.extra)


def _site(data: Any) -> Any:
    if "wind_farm" not in data:
        return data
    first, *others = fields.listed(fields.at(data, "site")) or [None]
    if others:
        raise InputError(f"The windIO file has {len(others) + 1} sites: keep one.")
    return first


def _farm(data: Any, file: str, context: ReadContext) -> Any:
    if "wind_farm" not in data:
        return data
    farms = _by_name(fields.listed(fields.at(data, "wind_farm")), "farm")
    if len(farms) < 2 or not context.allows("layout", "turbine"):
        return next(iter(farms.values()), None)
    if context.choices.layout not in farms:
        raise AmbiguityError(f"{file} holds {len(farms)} wind farms", "layout", list(farms))
    return _picked(farms, context.choices.layout, "farms", context)


def _layout(farm: Any, context: ReadContext) -> Any:
    given = fields.at(farm, "layouts")
    is_named = isinstance(given, dict) and "coordinates" not in given  # As in version 1.
    layouts = given if is_named else _by_name(fields.listed(given), "layout")
    first = next(iter(layouts), "")
    if len(layouts) < 2:
        return layouts.get(first)
    wanted = (
        None if "layout" in context.offers else context.choices.layout
    )  # Or it has named the farm.
    if wanted and wanted not in layouts:
        raise AmbiguityError("The wind farm has no such layout", "layout", list(layouts))
    return _picked(layouts, str(wanted or first), "layouts", context)


def _by_name(entries: list[Any], noun: str) -> dict[str, Any]:
    names = [fields.text(entry, "name", "") for entry in entries]
    if not all(names) or len(set(names)) < len(names):
        names = [f"{noun} {number} {name}".strip() for number, name in enumerate(names, 1)]
    return dict(zip(names, entries, strict=True))


def _picked(entries: dict[str, Any], name: str, plural: str, context: ReadContext) -> Any:
    others = quoted_list([its for its in entries if its != name])
    context.note(f"Of {len(entries)} {plural}, {quoted(name)} is used, and not {others}.")
    context.offers.setdefault("layout", Offer("layout", name, tuple(entries)))
    return entries[name]


def _turbine(farm: Any, layout: Any, stem: str, context: ReadContext) -> ParsedTurbine | None:
    given = farm if fields.at(farm, "performance") is not None else fields.at(farm, "turbines")
    types = fields.at(farm, "turbine_types")
    if isinstance(given, list):
        types, given = {str(index): its for index, its in enumerate(given)}, None
    placed = fields.listed(fields.at(layout, "turbine_types"))
    if isinstance(types, dict) and types and (given is None or placed):
        used = [str(name).strip().lower() for name in placed]  # As keys are.
        commonest = max(types, key=used.count)
        given = types[commonest]
        if len(types) > 1:
            names = [fields.text(its, "name", key) for key, its in types.items()]
            context.note(
                f"The farm has several types of turbine ({quoted_list(names)}); the "
                f"{'commonest' if commonest in used else 'first'} is used for them all: "
                f"{quoted(fields.text(given, 'name', commonest))}."
            )
    return None if given is None else windio_turbine.turbine(given, stem, context)


def _circle(given: Any) -> Circle | None:
    if not isinstance(given, dict):
        return None
    centre = [fields.number(given, f"center.{axis}") for axis in "xy"]
    return Circle.from_dict({"centre": centre, "radius_m": fields.number(given, "radius")})


def _land(site: Any, constraints: Any) -> list[Feature]:
    """Whatever limits where turbines may stand."""
    limits = fields.at(constraints, "area_constraints")
    return [
        *_areas(site, "boundaries", "boundaries"),
        *_areas(site, "exclusions", "exclusions"),
        *_areas(limits, "exclusion_zones", "exclusion zones"),
        *_areas(limits, "parcels", _PARCELS),
    ]


def _areas(parent: Any, key: str, layer: str) -> list[Feature]:
    found = []
    for given in filter(None, fields.listed(fields.at(parent, key))):
        circles = fields.listed(fields.at(given, "circle") or fields.at(given, "circles"))
        polygons = fields.listed(fields.at(given, "polygons") or fields.at(given, "polygon"))
        if not isinstance(given, dict) or set(given).isdisjoint(_SHAPE_KEYS):
            if fields.at(given, "x") is None:
                raise InputError(f"{key} has neither polygons nor a circle: write its shapes out.")
            polygons = [given]
        for its in circles:
            if (circle := _circle(its)) is None:
                raise InputError(f"A circle under {key} needs a center and a radius: add them.")
            crs = _crs(fields.at(its, "center"))
            found.append(Feature(circle.geometry(), layer, "", layer, crs))
        for polygon in polygons:
            if len(corners := fields.points(polygon)) < 3:
                raise InputError(f"A polygon under {key} has under three corners: add the rest.")
            found.append(Feature(shapely.Polygon(corners), layer, "", layer, _crs(polygon)))
    return found


def _within_parcels(drawn: ParsedMap, context: ReadContext) -> ParsedMap:
    """Parcels are the part of the site that may be built on, so the rest of it is excluded."""
    sites = {layer.name: layer for layer in drawn.layers if layer.role == "site"}
    parcels = sites.pop(_PARCELS, None)
    if not (parcels and sites):
        return drawn
    site = shapely.union_all([shape for layer in sites.values() for shape in layer.geometries])
    rest = site.difference(shapely.union_all(parcels.geometries))
    layers = [layer for layer in drawn.layers if layer is not parcels]
    context.note("Turbines may stand only in the parcels, so the rest of the site is excluded.")
    if not rest.is_empty:
        layers.append(Layer("outside the parcels", "exclusions", (rest,), ("Outside the parcels",)))
    return replace(drawn, layers=tuple(layers))


def _positions(layout: Any) -> list[Feature]:
    if layout is None:
        return []
    given = fields.at(layout, "coordinates")
    points = np.asarray(shapely.points(fields.points(given)))
    return [Feature(point, "layout", "", "layout", _crs(given)) for point in points]


def _crs(coordinates: Any) -> str | None:
    code = fields.at(coordinates, "crs")
    return str(code) if isinstance(code, str | int) and code else None
