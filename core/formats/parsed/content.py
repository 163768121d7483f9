"""What a reader returns: the wind, turbine, map or scenario that a file holds."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from core.errors import InputError
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.layers import Layer, ParcelTerms, ParsedMap, layout_facts
from core.formats.parsed.raster import ParsedGrid, Raster
from core.scenario import Scenario, Site, Turbine, Wind

Facts = dict[str, Any]


@dataclass(frozen=True)
class ParsedWind:
    """A wind from a file. `extra` holds facts about the reading, such as the rows used.

    Of a resource grid, `wind` is the mean rose. `grids.on_site.wind` gives it whole, for a site."""

    wind: Wind
    extra: Facts = field(default_factory=dict)
    raster: Raster | None = None

    @property
    def facts(self) -> Facts:
        return {"kind": "wind"} | wind_facts(self.wind) | self.extra


@dataclass(frozen=True)
class ParsedTurbine:
    """A turbine from a file, which may lack its size or its thrust curve.

    `draft` stands in for a size that the file does not give, so that its curve can be shown."""

    draft: Turbine
    has_diameter: bool = True
    has_hub_height: bool = True
    has_ct: bool = True

    @property
    def turbine(self) -> Turbine:
        """The turbine, or an AmbiguityError that asks for a missing size."""
        for known, key, what in (
            (self.has_diameter, "diameter_m", "rotor diameter"),
            (self.has_hub_height, "hub_height_m", "hub height"),
        ):
            if not known:
                raise AmbiguityError(f"The turbine's file gives no {what}", key)
        return self.draft

    @property
    def facts(self) -> Facts:
        draft = self.draft
        return {
            "kind": "turbine",
            "rotor_diameter_m": draft.diameter_m if self.has_diameter else None,
            "hub_height_m": draft.hub_height_m if self.has_hub_height else None,
            "rated_power_kw": draft.rated_power_kw,
            "power_kw_at_8ms": float(draft.power_kw(8.0)),
            "ct_at_8ms": float(np.interp(8.0, *draft.thrust_table)) if self.has_ct else None,
        }


@dataclass(frozen=True)
class ParsedOthers:
    """A layout of turbines that are not ours. With no type, they are of ours."""

    drawn: ParsedMap
    turbine: Turbine | None
    hub_height_m: float | None

    @property
    def facts(self) -> Facts:
        return self.drawn.facts


Part = ParsedWind | ParsedTurbine | ParsedMap | ParsedGrid | ParsedOthers


@dataclass(frozen=True)
class ParsedParts:
    """Some parts of a case, such as a windIO site with its wind. The first is the main one."""

    parts: tuple[Part, ...]

    @property
    def facts(self) -> Facts:
        merged: Facts = {}
        for part in self.parts:
            merged = part.facts | merged
        return merged


@dataclass(frozen=True)
class ParsedScenario:
    """A whole scenario from a file."""

    scenario: Scenario
    extra: Facts = field(default_factory=dict)

    @property
    def facts(self) -> Facts:
        scenario = self.scenario
        site = scenario.site
        return (
            ParsedTurbine(scenario.turbine).facts
            | wind_facts(scenario.wind)
            | layout_facts(np.array(scenario.layout))
            | {
                "kind": "scenario",
                "turbine_count": len(scenario.layout) or scenario.turbines,
                "area_km2": site.boundary.area / 1e6,
                "net_area_km2": site.open_land.area / 1e6,
                "exclusions": len(site.exclusions),
                "homes": len(site.homes),
                "points": len(site.homes),
            }
            | _parcel_facts(site)
            | self.extra
        )


Parsed = Part | ParsedParts | ParsedScenario


def parts(parsed: Parsed) -> tuple[Part, ...]:
    """The maps, winds and turbines in a file's content, one by one."""
    if isinstance(parsed, ParsedScenario):
        scenario = parsed.scenario
        wind = ParsedWind(scenario.wind, parsed.extra)
        return map_of(scenario), wind, ParsedTurbine(scenario.turbine)
    return parsed.parts if isinstance(parsed, ParsedParts) else (parsed,)


def part_of(parsed: Parsed, kind: str, file: str) -> Any:
    """The wind, the turbine, the grid, or the map that has a layer with this role."""
    for part in parts(parsed):
        if part.named(kind) if isinstance(part, ParsedMap) else kind_of(part) == kind:
            return part
    if isinstance(parsed, ParsedGrid):
        holds = "ground heights" if parsed.holds == "terrain" else "wind speeds with no directions"
        raise InputError(
            f"{file} is a grid of {holds}, and holds no {kind}: name it in a scenario as "
            f"site.{kind_of(parsed)}."
        )
    if kind == "exclusions" and isinstance(parsed, ParsedMap):
        raise AmbiguityError(f"{file} has no areas, and no distance to keep is given", "buffer_m")
    raise InputError(f"{file} holds no {kind}: choose a file that does.")


def kind_of(part: Part) -> str:
    """As `inspect` has it, but a grid is told apart from a site or a wind."""
    if isinstance(part, ParsedGrid):
        return "terrain" if part.holds == "terrain" else "speed_up"
    return str(part.facts["kind"])


def map_of(scenario: Scenario) -> ParsedMap:
    """A scenario's site and layout as a map."""
    site = scenario.site
    drawn = {
        "site": [(shape.name, shape.geometry()) for shape in site.areas],
        "exclusions": [(shape.name, shape.geometry(enclosing=True)) for shape in site.exclusions],
        "homes": [(home.name, shapely.Point(home.x_m, home.y_m)) for home in site.homes],
        "layout": [("", shapely.Point(point)) for point in scenario.layout],
    }
    layers = [
        Layer(role, role, tuple(shape for _, shape in pairs), tuple(name for name, _ in pairs))
        for role, pairs in drawn.items()
        if pairs
    ]
    layers += [parcel_layer(site)] if site.parcels else []
    return ParsedMap(scenario.name, tuple(layers), site.crs)


def parcel_layer(site: Site) -> Layer:
    names = tuple(map(site.parcel_name, range(len(site.parcels))))
    terms = tuple(ParcelTerms(parcel.allowed, parcel.access_cost) for parcel in site.parcels)
    return Layer("parcels", "parcels", tuple(site.parcel_shapes), names, terms)


def _parcel_facts(site: Site) -> Facts:
    if not site.parcels:
        return {}
    return {
        "parcels": len(site.parcels),
        "owners": len(set(map(site.parcel_name, range(len(site.parcels))))),
        "closed_parcels": sum(not parcel.allowed for parcel in site.parcels),
    }


def wind_facts(wind: Wind) -> Facts:
    """A wind's height, mean speed and prevailing direction, under `inspect`'s JSON keys."""
    return {
        "height_m": wind.height_m,
        "mean_speed_ms": wind.mean_speed_ms(),
        "prevailing_from_deg": 30 * int(sector_shares(wind).argmax()),
    }


def sector_shares(wind: Wind) -> np.ndarray:
    """The share of each 30° sector from north, with the wind's own bins split by overlap."""
    if wind.blend:
        return sum((p.share * sector_shares(p.wind) for p in wind.blend), np.zeros(12))
    entries = wind.states or wind.sectors
    from_deg, share = np.array([(entry.from_deg % 360, entry.share) for entry in entries]).T
    count = len(np.unique(from_deg))
    width = wind.sector_width_deg or (360 / count if wind.sectors or count >= 4 else 1e-3)
    apart = np.abs((from_deg[:, None] - 30 * np.arange(12) + 180) % 360 - 180)
    overlap = np.clip(width / 2 + 15 - apart, 0, min(width, 30))
    overlap *= 1 - 1e-9 * apart  # Of sectors that a wide bin fills alike, its middle one leads.
    return share @ overlap / width / share.sum()
