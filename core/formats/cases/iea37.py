"""The files of IEA Wind Task 37's case studies: a layout, a wind rose, a turbine or a boundary."""

import re
from typing import Any

import numpy as np
import shapely

from core.arrays import Floats
from core.errors import InputError
from core.formats.files import fields
from core.formats.files.source import Source
from core.formats.maps.common import map_builder
from core.formats.maps.common.features import Feature
from core.formats.options.context import ReadContext
from core.formats.parsed.content import Parsed, ParsedParts, ParsedTurbine, ParsedWind
from core.formats.turbine.common import curves
from core.formats.wind.common import roses

_CASE_STUDY_CT = 8 / 9


def read(source: Source, context: ReadContext) -> Parsed | None:
    if source.is_document("boundaries") and (areas := _boundaries(source.document)):
        return map_builder.build_map(areas, source.name, context)
    if not source.is_document("definitions"):
        return None
    data = fields.at(source.document, "definitions")
    if fields.at(data, "position") is None:
        return _part(source, context)
    items = fields.at(data, "position.items")
    points = (
        fields.points(items, "xc", "yc")
        if isinstance(items, dict)
        else _pairs(data, "position.items")
    )
    found = [Feature(point, "layout", "", "layout") for point in shapely.points(points)]
    parts: list[Any] = [map_builder.build_map(found, source.name, context)]
    for name in re.findall(r"\$ref\W+([\w./ -]+\.ya?ml)", source.utf8.decode())[:4]:
        if not source.folder.find(name, source.path):
            context.note(f"It names {name}, which is not with it, so that part is not read.")
        elif part := _part(source.sibling(name), context):
            parts.append(part)
    if others := [key for key in data if key not in ("position", "wind_plant")]:
        context.note(f"No wake model or yield is taken from {', '.join(others[:10])}.")
    return ParsedParts(tuple(parts))


def _part(source: Source, context: ReadContext) -> ParsedWind | ParsedTurbine | None:
    data = fields.at(source.document, "definitions")
    if (inflow := fields.at(data, "wind_inflow.properties")) is not None:
        return _wind(inflow, source.stem, context)
    return None if fields.at(data, "rotor") is None else _turbine(data, source.stem, context)


def _wind(inflow: Any, name: str, context: ReadContext) -> ParsedWind:
    from_deg = fields.array(inflow, "direction.bins")
    within: Floats
    if fields.at(inflow, "speed.bins") is None:
        speed_ms = fields.array(inflow, "speed.default")
        sector, within = fields.array(inflow, "probability.default"), np.ones((len(from_deg), 1))
    else:
        speed_ms, sector = (
            fields.array(inflow, "speed.bins"),
            fields.array(inflow, "direction.frequency"),
        )
        within = fields.array(inflow, "speed.frequency", 2)
    if len(sector) != len(from_deg) or within.shape != (len(from_deg), len(speed_ms)):
        raise InputError("The wind rose needs one frequency for each of its bins: correct it.")
    share, height_m = within * sector[:, None], roses.height(None, context)
    return ParsedWind(roses.flow_cases(from_deg, speed_ms, share, name, height_m, context))


def _turbine(data: Any, name: str, context: ReadContext) -> ParsedTurbine:
    def value(part: str, key: str, leaf: str = "default") -> float | None:
        """The later case studies leave out the level of `properties`."""
        paths = f"{part}.properties.{key}.{leaf}", f"{part}.{key}.{leaf}"
        return next((n for path in paths if (n := fields.number(data, path)) is not None), None)

    diameter_m = value("rotor", "diameter") or 2 * (value("rotor", "radius") or 0)
    rated_w = value("wind_turbine_lookup", "power", "maximum")
    rated_w = rated_w or value("wind_turbine", "rated_power", "maximum")
    speeds_ms = [
        value("operating_mode", f"{at}_wind_speed") for at in ("cut_in", "rated", "cut_out")
    ]
    context.note(
        "The file has no thrust curve, so Ct is 8/9, as in IEA Wind Task 37's case studies."
    )
    size_m = diameter_m or None, value("hub", "height")
    return curves.rated(name, rated_w, speeds_ms, _CASE_STUDY_CT, size_m, context)


def _boundaries(document: Any) -> list[Feature]:
    """The later case studies list each area's corners under a name of its own."""
    given = fields.at(document, "boundaries")
    if not isinstance(given, dict) or {"polygons", "circle"} & set(given):
        return []
    rings = [_pairs({"boundary": corners}, "boundary") for corners in given.values()]
    return [Feature(shapely.Polygon(ring), "boundaries") for ring in rings if len(ring) >= 3]


def _pairs(data: Any, path: str) -> Floats:
    points = fields.array(data, path, 2)
    if points.shape[1] != 2:
        raise InputError(f"{path} must be a list of pairs, [x, y]: correct it.")
    return points
