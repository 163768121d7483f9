"""A map from a file: layers with roles, all in one system of metres."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats, distances_m


class ParcelTerms(NamedTuple):
    """Whether turbines may stand on a parcel, and what reaching it costs."""

    allowed: bool
    access_cost: float


@dataclass(frozen=True, eq=False)
class Layer:
    """Shapes with one role (site, exclusions, homes, layout or ignore), and a name for each."""

    name: str
    role: str
    geometries: tuple[BaseGeometry, ...]
    names: tuple[str, ...]
    terms: tuple[ParcelTerms, ...] = ()  # In a layer of parcels, one for each.
    own_limits: tuple[dict[str, float], ...] = ()  # Of each home, by the scenario's keys.


@dataclass(frozen=True, eq=False)
class ParsedMap:
    """The layers of a map file. `repaired` counts the polygons that crossed themselves."""

    name: str
    layers: tuple[Layer, ...]
    crs: str | None = None  # None for metres that are not tied to the Earth.
    repaired: int = 0

    def named(self, role: str) -> list[tuple[str, BaseGeometry]]:
        layers = [layer for layer in self.layers if layer.role == role]
        return [pair for its in layers for pair in zip(its.names, its.geometries, strict=True)]

    def geometries(self, role: str) -> list[BaseGeometry]:
        return [geometry for _, geometry in self.named(role)]

    def points(self, role: str) -> Floats:
        return shapely.get_coordinates(self.geometries(role))

    @property
    def parcel_terms(self) -> list[ParcelTerms]:
        return [terms for layer in self.layers if layer.role == "parcels" for terms in layer.terms]

    @property
    def closed_parcels(self) -> list[BaseGeometry]:
        pairs = zip(self.geometries("parcels"), self.parcel_terms, strict=True)
        return [geometry for geometry, terms in pairs if not terms.allowed]

    @cached_property
    def extent(self) -> BaseGeometry:
        """The box round everything that is used."""
        used = [g for its in self.layers if its.role != "ignore" for g in its.geometries]
        return shapely.GeometryCollection(used).envelope

    @cached_property
    def facts(self) -> dict[str, Any]:
        layout, exclusions = self.points("layout"), self.geometries("exclusions")
        site = shapely.union_all(self.geometries("site") or self.geometries("parcels"))
        is_layout = len(layout) and site.is_empty and not exclusions
        facts: dict[str, Any] = {"kind": "layout" if is_layout else "site", "crs": self.crs}
        if not is_layout:
            net = site.difference(shapely.union_all(exclusions + self.closed_parcels))
            facts |= {
                "area_km2": site.area / 1e6 or None,
                "net_area_km2": None if site.is_empty else net.area / 1e6,
                "exclusions": len(exclusions),
                "homes": len(self.named("homes")),
                "invalid_polygons": self.repaired,
            }
        if parcels := self.named("parcels"):
            facts |= {
                "parcels": len(shapely.get_parts(self.geometries("parcels"))),
                "owners": len({name for name, _ in parcels}),
                "closed_parcels": len(shapely.get_parts(self.closed_parcels)),
                "has_boundary": bool(self.named("site")),
            }
        every = [g for its in self.layers for g in its.geometries]
        facts["points"] = sum(isinstance(geometry, shapely.Point) for geometry in every)
        return facts | layout_facts(layout)


def layout_facts(layout: Floats) -> dict[str, Any]:
    """A layout's count and least spacing, under `inspect`'s JSON keys."""
    if not len(layout):
        return {}
    apart_m = distances_m(layout, layout)[np.triu_indices(len(layout), 1)]
    least_m = float(apart_m.min()) if len(apart_m) else None
    return {"turbine_count": len(layout), "min_spacing_m": least_m}
