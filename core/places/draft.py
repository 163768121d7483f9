"""A scenario from what was fetched and the visitor's corrections. Nothing here asks a service."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core import limits, wording
from core.arrays import Floats
from core.formats.maps.common.projection import LON_LAT, transform
from core.places.assembly import exclusions, ground, homes, other_turbines, room
from core.places.corrections import Corrections
from core.places.fetching import Fetched
from core.places.land import Land, LatLon, moved, repaired, ring_shape
from core.places.layers import HOMES, LAYERS, OTHER_TURBINES
from core.places.mapped import Mapped
from core.scenario import Scenario, Wind, catalogue
from core.scenario.caveats import caveats

STAND_IN_WIND = "south-westerly"
# For a default circle, so that its file stays under 300 kB. A larger land gets more.
_CORNERS, _OTHER_TURBINES = 3000, 150
_CIRCLE_KM2 = 7.1
_UNLISTED = "Near homes that are not listed"


class FoundLayer(NamedTuple):
    """One kind of land to keep clear, whether or not it is switched on."""

    key: str
    title: str
    is_on: bool
    buffer_m: float
    features: int  # On the map round the land.
    area_km2: float  # What it takes of the land by itself, or would.
    rings: list[list[list[LatLon]]]  # That land, as `Land.rings` gives it.


class FoundPoint(NamedTuple):
    """A home or another turbine. Its name may be a stranger's text: escape it."""

    id: str  # For `Corrections.struck_out`.
    name: str
    latitude: float
    longitude: float
    distance_m: float  # From the land.
    is_sure: bool  # Mapped as a home; or, for a turbine, with all its sizes.
    is_struck_out: bool
    is_listed: bool  # In the scenario.


@dataclass(frozen=True)
class Draft:
    """A scenario for a place, with what was found there."""

    land: Land
    scenario: Scenario
    layers: tuple[FoundLayer, ...]  # Empty without the map.
    homes: tuple[FoundPoint, ...]  # The nearest first, as are the turbines.
    other_turbines: tuple[FoundPoint, ...]
    room: int  # This many turbines are known to fit. More may.
    no_room: str  # If that is none, the sentence that says which rule took the land.

    @property
    def notes(self) -> list[str]:
        """All that a person should read: what is in the way, missing, doubtful and assumed."""
        assumed = self.scenario.provenance.notes if self.scenario.provenance else ()
        return [*filter(None, [self.no_room]), *caveats(self.scenario), *assumed]

    @property
    def usable(self) -> list[list[list[LatLon]]]:
        """Where a tower may stand, as `Land.rings` gives it."""
        return self.land.rings(self.scenario.site.permitted.simplify(2))

    def to_dict(self) -> dict[str, Any]:
        """The figures of `wakewise place --json`."""
        site, wind = self.scenario.site, self.scenario.wind
        return {
            "homes": len(site.homes),
            "other_turbines": len(site.other_turbines),
            "mean_speed_ms": wind.mean_speed_ms(),
            "height_m": wind.height_m or self.scenario.turbine.hub_height_m,
            "area_km2": site.boundary.area / 1e6,
            "net_area_km2": site.open_land.area / 1e6,
            "turbines": self.scenario.turbines,
            "notes": self.notes,
        }


def assemble(land: Land, fetched: Fetched, corrections: Corrections | None = None) -> Draft:
    """The same arguments give the same draft. A part that has not arrived, or that does not reach
    this land, is recorded as missing. Raises InputError for a correction that cannot be used."""
    return _Assembly(land, fetched.serving(land), corrections or Corrections()).draft()


class _Assembly:
    """Gathers a site's fields, and the notes on them, step by step."""

    def __init__(self, land: Land, fetched: Fetched, asked: Corrections) -> None:
        self.land, self.fetched, self.asked = land, fetched, asked
        self.scale = min(max(math.sqrt(land.area_km2 / _CIRCLE_KM2), 1), 8)
        self.site: dict[str, Any] = {"exclusions": []}
        self.notes: list[str] = []
        self.taken: dict[str, BaseGeometry] = {}  # By each rule, for the blame.
        self.clear: dict[str, exclusions.Named] = {}

    def draft(self) -> Draft:
        land, asked, mapped = self.land, self.asked, self.fetched.map
        wind, turbine = self._wind(), catalogue.turbine(asked.turbine_type)
        self._keep_outs()
        layers = self._layers(mapped) if mapped else ()
        found_homes = self._homes(mapped) if mapped else ()
        found_turbines = self._other_turbines(mapped) if mapped else ()
        self._exclusions()
        self._terrain()
        rules = ["noise_limit_db", "flicker_limit_hours"] + ["max_slope_pct"] * (
            "terrain" in self.site
        )
        self.site |= {rule: getattr(asked, rule) for rule in rules if rule not in asked.limits_off}
        middle = shapely.get_coordinates(land.shape.centroid)[0].round(1).tolist()
        circle = [{"centre": middle, "radius_m": land.radius_m}]
        self.site |= {
            "areas": circle if land.radius_m else exclusions.as_data("", land.shape),
            "crs": land.crs,
            "min_spacing_diameters": 4,
            "edge_clearance_m": turbine.diameter_m / 2,
            "setback_m": asked.setback_m,
        }
        self.notes.append(
            "The distances and limits are round assumptions, and not this place's planning rules."
        )
        sources = {
            "geonames": land.is_from_gazetteer,
            "open-meteo": self.fetched.wind,
            "openstreetmap": mapped,
            "terrain-tiles": self.fetched.terrain,
        }
        scenario = Scenario.from_dict(
            {
                "name": land.name,
                "description": "A first look from public data, which nobody has checked on site.",
                "turbines": 1,
                "site": self.site,
                "turbine": turbine,
                "wind": wind,
                "wake": {"model": "jensen", "decay": 0.075},
                "provenance": {
                    "sources": [name for name, is_used in sources.items() if is_used],
                    "missing": self.fetched.missing,
                    "notes": self.notes,
                },
            }
        )
        fit = room.found_room(scenario)
        count = room.suggested(fit) if asked.turbines is None else asked.turbines
        no_room = "" if fit else room.blame(scenario, self.taken)
        scenario = scenario.changed(turbines=count)
        return Draft(land, scenario, layers, found_homes, found_turbines, fit, no_room)

    def _wind(self) -> Wind:
        weather, asked = self.fetched.wind, self.asked
        if weather:
            self.notes += weather.notes
            self.site["air_density"] = weather.air_density
        wind = weather.wind if weather else catalogue.wind(STAND_IN_WIND)
        if asked.mean_speed_ms is None:
            return wind
        wind = wind.with_height(asked.speed_height_m)
        was_ms = wind.mean_speed_ms(asked.speed_height_m)
        self.notes.append(
            f"The wind is scaled from {was_ms:.1f} m/s to a given mean of {asked.mean_speed_ms:g} "
            f"m/s at {wording.length(asked.speed_height_m)}, taken as that over level ground. Its "
            f"directions are still {'the reanalysis' if weather else 'the built-in regime'}'s."
        )
        return wind.altered(speed_factor=asked.mean_speed_ms / was_ms).changed(
            name=f"{wind.name}, scaled", origin=asked.speed_origin, speed_error_ms=None
        )

    def _keep_outs(self) -> None:
        """These are the visitor's own, so they are never simplified."""
        drawn = [
            (f"Off limits {number}", repaired(moved(ring_shape(corners), LON_LAT, self.land.crs)))
            for number, corners in enumerate(self.asked.keep_outs, 1)
        ]
        own = [*self.land.excluded, *drawn]
        self.site["exclusions"] += [data for pair in own for data in exclusions.as_data(*pair)]
        self.taken["what you drew off limits"] = shapely.union_all([shape for _, shape in own])

    def _layers(self, mapped: Mapped) -> tuple[FoundLayer, ...]:
        land, found = self.land, []
        self.notes += mapped.notes
        for key, kind in LAYERS.items():
            features, buffer_m = mapped.shapes(key, land.crs), self.asked.buffer_m(key)
            groups = exclusions.kept_clear(key, features, land.shape, buffer_m)
            taken = shapely.union_all([shape for _, shape in groups]).intersection(land.shape)
            if is_on := key not in self.asked.layers_off:
                self.clear[key] = groups
                name = groups[0][0] if len(groups) == 1 else kind.title
                self.taken[f"the layer “{name}”"] = taken
            rings = land.rings(taken.simplify(3))
            found.append(
                FoundLayer(key, kind.title, is_on, buffer_m, len(features), taken.area / 1e6, rings)
            )
        titles = {key: kind.title.lower() for key, kind in LAYERS.items()}
        if off := [titles.get(key, key.replace("_", " ")) for key in self.asked.layers_off]:
            self.notes.append(
                f"Switched off, and so ignored: {wording.listed(dict.fromkeys(off))}."
            )
        return tuple(found)

    def _placed(self, points: Floats, crs: str) -> tuple[Floats, Floats, list[int]]:
        """In the land's metres, with their distances from it, and their order by that."""
        points = transform(points, crs, self.land.crs).round(1) + 0.0
        away_m = shapely.distance(self.land.shape.simplify(2), shapely.points(points))
        return points, away_m, np.argsort(away_m, kind="stable").tolist()

    def _homes(self, mapped: Mapped) -> tuple[FoundPoint, ...]:
        land, buildings, setback_m = self.land, mapped.buildings, self.asked.setback_m
        points, _, order = self._placed(mapped.building_points, mapped.crs)
        struck, is_on = set(self.asked.struck_out), HOMES not in self.asked.layers_off
        counted = np.array([i for i in order if is_on and buildings[i].id not in struck], dtype=int)
        unbuilt = homes.beyond(land.shape, points[counted], setback_m)
        self.taken[f"the setback of {wording.length(setback_m)} from homes"] = (
            land.shape.difference(unbuilt)
        )
        usable = land.shape if unbuilt.is_empty else unbuilt
        listed = counted[homes.chosen(points[counted], usable, setback_m)].tolist()
        # Numbered as on the map, so that striking one out renames no other.
        names = [
            building.name or f"{'Home' if building.is_sure else 'Building'} {number}"
            for number, building in zip(np.argsort(order) + 1, buildings, strict=True)
        ]
        self.site["homes"] = [
            {"name": names[i], "x_m": float(points[i, 0]), "y_m": float(points[i, 1])}
            for i in listed
        ]
        if len(listed) < len(counted):
            # The listed homes' own setback is drawn a little short, so that no crack is left.
            rest = homes.beyond(land.shape, points[listed], 0.995 * setback_m).difference(unbuilt)
            rest = rest.buffer(-0.004 * setback_m).buffer(0.01 * setback_m, quad_segs=2)
            self.clear[HOMES] = [(_UNLISTED, rest)]
            self.notes.append(
                f"Of {len(counted):,} homes, {len(listed)} stand for the rest: those nearest to "
                f"the usable land, and a spread of the others. The setback of "
                f"{wording.length(setback_m)} is kept from all; noise, flicker and any longer "
                "setback are checked only at those listed."
            )
        if unsure := sum(not buildings[i].is_sure for i in counted.tolist()):
            self.notes.append(
                f"{wording.count(unsure, 'building')} of unknown use "
                f"{'is counted as a home' if unsure == 1 else 'are counted as homes'}. Some may "
                "be barns, and some homes may not be mapped."
            )
        elif is_on:
            none = "" if buildings else "The map shows no homes here. "
            self.notes.append(f"{none}Some homes may not be mapped.")
        if gone := sum(building.id in struck for building in buildings):
            self.notes.append(f"Struck out as no home: {wording.count(gone, 'building')}.")
        return self._found(buildings, names, [b.is_sure for b in buildings], points, listed)

    def _other_turbines(self, mapped: Mapped) -> tuple[FoundPoint, ...]:
        turbines, struck = mapped.turbines, set(self.asked.struck_out)
        points, _, order = self._placed(mapped.turbine_points, mapped.crs)
        is_on = OTHER_TURBINES not in self.asked.layers_off
        counted = [i for i in order if is_on and turbines[i].id not in struck]
        listed = counted[: min(int(_OTHER_TURBINES * self.scale), limits.OTHER_TURBINES)]
        names = [
            turbine.name or f"Other turbine {number}"
            for number, turbine in zip(np.argsort(order) + 1, turbines, strict=True)
        ]
        self.site["other_turbines"] = [
            {"name": names[i], "x_m": float(points[i, 0]), "y_m": float(points[i, 1])}
            | {"turbine": other_turbines.turbine_like(turbines[i])}
            for i in listed
        ]
        is_whole = [None not in turbine for turbine in turbines]
        if listed:
            self.notes.append(
                f"The map lacks some size of {sum(not is_whole[i] for i in listed)} of "
                f"{wording.count(len(listed), 'other turbine')}. {other_turbines.ASSUMED}"
            )
        if len(listed) < len(counted):
            self.notes.append(
                f"Only the nearest {len(listed)} of {len(counted):,} other turbines are counted."
            )
        return self._found(turbines, names, is_whole, points, listed)

    def _found(
        self, things: Any, names: list[str], sure: list[bool], points: Floats, listed: list[int]
    ) -> tuple[FoundPoint, ...]:
        _, away_m, order = self._placed(points, self.land.crs)
        places, kept, struck = self.land.lat_lon(points), set(listed), set(self.asked.struck_out)
        return tuple(
            FoundPoint(
                things[i].id,
                names[i],
                *places[i],
                round(float(away_m[i])),
                sure[i],
                things[i].id in struck,
                i in kept,
            )
            for i in order
        )

    def _exclusions(self) -> None:
        layers, moved_m = exclusions.simplified(self.clear, int(_CORNERS * self.scale**1.5))
        pairs = (pair for groups in layers.values() for pair in groups)
        self.site["exclusions"] += [data for pair in pairs for data in exclusions.as_data(*pair)]
        if moved_m > 5:
            self.notes.append(
                f"To keep the file small, what is kept clear is drawn up to about "
                f"{wording.length(moved_m)} wider than on the map."
            )

    def _terrain(self) -> None:
        heights, mapped, crs = self.fetched.terrain, self.fetched.map, self.land.crs
        if not heights:
            return
        sea = shapely.union_all([shape for _, shape in mapped.shapes("sea", crs)] if mapped else [])
        built = transform(mapped.building_points, mapped.crs, crs) if mapped else np.empty((0, 2))
        terrain, notes = ground.terrain(self.land, heights, sea, built, self.scale)
        self.site |= {"terrain": terrain, "speed_up": "terrain"}
        self.notes += notes
