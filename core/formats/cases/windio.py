"""windIO's plant files: a whole system, or its site, wind farm, wind resource or turbine."""

from typing import Any

import numpy as np
import shapely

from core.errors import InputError
from core.formats import fields
from core.formats.cases import windio_remark, windio_resource
from core.formats.choices import Choices, Inquiry
from core.formats.maps import drawing, placing
from core.formats.maps.features import Feature
from core.formats.maps.layers import MapReading
from core.formats.readings import CaseReading, PartsReading, Reading, TurbineReading, WindReading
from core.formats.source import Source
from core.formats.turbine import windio_turbine
from core.scenario import Scenario
from core.scenario.shapes import Circle

_KEYS = ("wind_farm", "boundaries", "layouts", "wind_resource", "performance")
_SPACING_DIAMETERS = 2.0
_JENSEN_DECAY = 0.04


def is_system(source: Source) -> bool:
    return source.is_document("wind_farm")


def read(source: Source, ask: Inquiry) -> Reading | None:
    if not source.is_document(*_KEYS):
        return None
    if ask.choices == Choices() and (whole := windio_remark.scenario(source, ask)):
        return CaseReading(whole)
    data = source.document
    if not (isinstance(data, dict) and set(_KEYS) & set(data)):
        return None
    ask.note("Read as windIO.")
    site, farm = (
        fields.at(data, key) if "wind_farm" in data else data for key in ("site", "wind_farm")
    )
    turbine = _turbine(farm, source.stem, ask)
    if turbine:
        ask.hub_height_m = turbine.draft.hub_height_m
    resource = fields.at(site, "energy_resource") or site
    wind = None
    if ask.allows("wind") and (given := fields.at(resource, "wind_resource")) is not None:
        wind = windio_resource.wind(given, fields.text(resource, "name", source.stem), ask)
    found = [*_areas(site, "boundaries"), *_areas(site, "exclusions"), *_layout(farm, ask)]
    crs = next((feature.crs for feature in found if feature.crs), None)
    found = [feature._replace(crs=feature.crs or crs) for feature in found]
    drawn = drawing.understood(found, source.name, ask) if found else None
    if drawn and wind and turbine and drawn.named("site") and not ask.choices.kind:
        return _case(data, drawn, wind, turbine, source.stem, ask)
    parts = [part for part in (drawn, wind, turbine) if part]
    if not parts:
        raise InputError(f"{source.name} has no site, layout, wind or turbine in it: check it.")
    return parts[0] if len(parts) == 1 else PartsReading(tuple(parts))


def _case(
    data: Any,
    drawn: MapReading,
    wind: WindReading,
    turbine: TurbineReading,
    stem: str,
    ask: Inquiry,
) -> CaseReading:
    layout = drawn.points("layout").tolist()
    if not layout:
        raise InputError("The wind farm has no layout to count its turbines by: add layouts.")
    site: dict[str, Any] = {"crs": drawn.crs}
    for key, given, role in (
        ("areas", "boundaries", "site"),
        ("exclusions", "exclusions", "exclusions"),
    ):
        site[key] = placing.shapes(drawn, role)
        circle = _circle(fields.at(data, f"site.{given}"))
        # A circle stays a true circle, unless projecting has moved it.
        if circle and len(site[key]) == 1 and drawn.geometries(role)[0].equals(circle.geometry()):
            site[key] = [circle]
    radius_m = fields.number(data, "optimisation.constraints.minimum_spacing.radius")
    spacing = radius_m / turbine.turbine.diameter_m if radius_m else _SPACING_DIAMETERS
    if not radius_m:
        ask.note(f"The file gives no least spacing, so {spacing:g} rotor diameters is assumed.")
    parts = {
        "name": fields.text(data, "name", stem),
        "site": site | {"min_spacing_diameters": spacing},
        "turbine": turbine.turbine,
        "wind": wind.wind,
        "wake": _wake(fields.at(data, "attributes.analysis"), ask),
        "layout": layout,
    }
    return CaseReading(Scenario.from_dict(parts), wind.extra)


def _wake(analysis: Any, ask: Inquiry) -> dict[str, Any]:
    model = fields.at(analysis, "wind_deficit_model")
    name = fields.text(model, "name", "")
    decay = None
    # With k_b, the growth depends on turbulence, which Wakewise does not model.
    if not fields.number(model, "wake_expansion_coefficient.k_b"):
        decay = fields.number(model, "wake_expansion_coefficient.k_a")
        decay = decay or fields.number(model, "wake_expansion_coefficient.k")
    law = "jensen" if name.lower() == "jensen" else "gaussian"
    if law == "jensen" and fields.text(analysis, "rotor_averaging.wake_averaging", "") == "center":
        law = "paper"
    growth = f"a growth of {decay:g}" if decay else "its usual growth"
    ask.note(f"Wakes follow the {law} law with {growth}; the file names {name or 'no model'}.")
    return {"model": law, "decay": decay or (None if law == "gaussian" else _JENSEN_DECAY)}


def _turbine(farm: Any, stem: str, ask: Inquiry) -> TurbineReading | None:
    given = farm if fields.at(farm, "performance") is not None else fields.at(farm, "turbines")
    types = fields.at(farm, "turbine_types")
    if given is None and isinstance(types, dict) and types:
        layouts = fields.listed(fields.at(farm, "layouts"))
        named = fields.at(layouts[0], "turbine_types") if layouts else None
        used = [str(name).strip().lower() for name in fields.listed(named)]  # As keys are.
        given = types[max(types, key=used.count)]
        if len(types) > 1:
            ask.note("The farm has several types of turbine; the commonest is used for them all.")
    return None if given is None else windio_turbine.turbine(given, stem, ask)


def _circle(given: Any) -> Circle | None:
    if fields.at(given, "circle") is None:
        return None
    centre = [fields.number(given, f"circle.center.{axis}") for axis in "xy"]
    return Circle.from_dict({"centre": centre, "radius_m": fields.number(given, "circle.radius")})


def _areas(site: Any, key: str) -> list[Feature]:
    given, found = fields.at(site, key), []
    if circle := _circle(given):
        found.append(
            Feature(circle.geometry(), key, "", key, _crs(fields.at(given, "circle.center")))
        )
    for polygon in fields.listed(fields.at(given, "polygons")):
        if len(corners := fields.points(polygon)) < 3:
            raise InputError(f"A polygon under {key} has under three corners: add the rest.")
        found.append(Feature(shapely.Polygon(corners), key, "", key, _crs(polygon)))
    return found


def _layout(farm: Any, ask: Inquiry) -> list[Feature]:
    layouts = fields.at(farm, "layouts")
    if isinstance(layouts, dict) and "coordinates" not in layouts:
        layouts = list(layouts.values())  # Version 1 names its layouts.
    layouts = fields.listed(layouts)
    if not layouts:
        return []
    if len(layouts) > 1:
        ask.note(f"Of {len(layouts)} layouts, the first is used.")
    given = fields.at(layouts[0], "coordinates")
    points = np.asarray(shapely.points(fields.points(given)))
    return [Feature(point, "layout", "", "layout", _crs(given)) for point in points]


def _crs(coordinates: Any) -> str | None:
    return fields.text(coordinates, "crs", "") or None
