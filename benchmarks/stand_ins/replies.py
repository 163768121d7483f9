"""Invented replies, in the shapes that the services document. None is a recording."""

import io
import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pyproj
from PIL import Image

Element = dict[str, Any]
Metres = tuple[float, float]

PLACES = [
    {"name": "Thornby", "latitude": 52.4, "longitude": -1.1}
    | {"admin1": "England", "country": "United Kingdom"},
    {"name": "Thornby Creek", "latitude": -34.2, "longitude": 138.7, "country": "Australia"},
    {"name": "Meridian <b>*Halt*</b>", "latitude": 53.2},  # A longitude of 0 is left out.
]
UNITS = {"wind_speed_100m": "m/s", "wind_speed_10m": "m/s", "wind_direction_100m": "°"}
UNITS |= {"temperature_2m": "°C", "surface_pressure": "hPa"}
_GLOBE = pyproj.Geod(ellps="WGS84")


@lru_cache(maxsize=4)
def archive(start: str, end: str, variables: str) -> bytes:
    """A south-westerly of about 7.5 m/s, with a shear exponent of 0.2, and every 50th hour null."""
    hours = np.arange(np.datetime64(f"{start}T00"), np.datetime64(f"{end}T23") + 1)
    rng = np.random.default_rng(0)
    speed = 8.46 * rng.weibull(2.2, len(hours))
    columns = {
        "wind_speed_100m": speed.round(2),
        "wind_speed_10m": (speed / 10**0.2).round(2),
        "wind_direction_100m": (240 + np.degrees(rng.vonmises(0, 0.8, len(hours)))).round() % 360,
        "temperature_2m": np.full(len(hours), 10.0),
        "surface_pressure": np.full(len(hours), 1000.0),
    }
    hourly: dict[str, list[Any]] = {"time": np.datetime_as_string(hours, "m").tolist()}
    for name in variables.split(","):
        hourly[name] = columns[name].tolist()
        hourly[name][::50] = [None] * len(hours[::50])
    return json.dumps({"hourly_units": UNITS, "hourly": hourly}).encode()


def hills(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """Gentle ground, from 90 to 150 m."""
    return 120 + 30 * np.sin(150 * latitude) * np.cos(100 * longitude)


def tile(zoom: int, x: int, y: int, ground: Callable[[Any, Any], Any]) -> bytes:
    """A Terrarium tile of `ground(latitude, longitude)`."""
    across, down = np.meshgrid(*((n + (np.arange(256) + 0.5) / 256) / 2**zoom for n in (x, y)))
    latitude = np.degrees(2 * np.arctan(np.exp(np.pi * (1 - 2 * down)))) - 90
    steps = np.round((ground(latitude, 360 * across - 180) + 32768) * 256).astype(np.int64)
    colours = np.dstack([steps >> 16, steps >> 8 & 255, steps & 255]).astype(np.uint8)
    content = io.BytesIO()
    Image.fromarray(colours).save(content, "PNG", compress_level=1)
    return content.getvalue()


@dataclass
class Sketch:
    """Makes Overpass's elements from metres east and north of a point."""

    latitude: float
    longitude: float
    count: int = 0

    def at(self, east_m: float, north_m: float) -> dict[str, float]:
        bearing, away_m = math.degrees(math.atan2(east_m, north_m)), math.hypot(east_m, north_m)
        longitude, latitude, _ = _GLOBE.fwd(self.longitude, self.latitude, bearing, away_m)
        return {"lat": round(latitude, 7), "lon": round(longitude, 7)}

    def building(self, place: Metres, use: str = "house", **tags: str) -> Element:
        return self._element("way", tags | {"building": use}, center=self.at(*place))

    def turbine(self, place: Metres, **tags: str) -> Element:
        tags |= {"power": "generator", "generator:source": "wind"}
        return self._element("node", tags, **self.at(*place))

    def way(self, line: Sequence[Metres], **tags: str) -> Element:
        return self._element("way", tags, geometry=[self.at(*point) for point in line])

    def relation(
        self, outer: Sequence[Sequence[Metres]], inner: Sequence[Sequence[Metres]] = (), **tags: str
    ) -> Element:
        members = [
            {"type": "way", "ref": 1, "role": role, "geometry": [self.at(*p) for p in line]}
            for role, lines in (("inner", inner), ("outer", outer))
            for line in lines
        ]
        members.append({"type": "node", "ref": 2, "role": "label", **self.at(0, 0)})
        return self._element("relation", tags | {"type": "multipolygon"}, members=members)

    def _element(self, kind: str, tags: dict[str, str], **geometry: Any) -> Element:
        self.count += 1
        return {"type": kind, "id": self.count, **geometry, "tags": tags}


def square(east_m: float, north_m: float, side_m: float) -> list[Metres]:
    """A closed ring round this middle."""
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    return [(east_m + x * side_m / 2, north_m + y * side_m / 2) for x, y in signs]


def countryside(sketch: Sketch) -> list[Element]:
    """Six homes, a barn, two turbines, and one feature of each layer but the sea."""
    wood = square(-700, 700, 400)
    sizes = {"rotor:diameter": "82 m", "height:hub": "78", "generator:output:electricity": "2.3 MW"}
    return [
        sketch.building((1700, 300), "farm", name="Mill Farm"),
        sketch.building((300, -1200), "yes"),
        sketch.building((1650, 350), "barn"),
        *(sketch.building((-1900 - 40 * n, -500 + 60 * n)) for n in range(4)),
        sketch.turbine((-2400, 1500), **sizes),
        sketch.turbine((-2400, 1900), **{"generator:output:electricity": "yes"}),
        sketch.way([(-3000, -900), (0, -700), (3000, -1000)], highway="tertiary", name="Long Lane"),
        sketch.way([(1300, -3000), (1400, 3000)], railway="rail"),
        sketch.way([(-3000, 1300), (3000, 1450)], power="line"),
        sketch.relation([wood[:3], wood[:1:-1]], natural="wood", name="Crow Wood"),
        sketch.relation([square(600, 500, 300)], [square(600, 500, 100)], natural="water"),
        sketch.way(square(-1400, 200, 300), leisure="nature_reserve", name="The Moss"),
        sketch.way(square(-1960, -410, 300), landuse="residential"),
    ]


def town(sketch: Sketch, buildings: int = 5000, ways: int = 2000) -> list[Element]:
    """A town that reaches the eastern edge of a default circle, with farms, woods and ponds."""
    rng = np.random.default_rng(0)
    places = rng.uniform((1400, -2000), (3400, 2000), (buildings, 2))
    places[:40] = rng.uniform(-3400, 3400, (40, 2))
    uses = rng.choice(["house", "yes", "garage"], buildings, p=(0.5, 0.45, 0.05)).tolist()
    elements = [
        sketch.building(place, use) for place, use in zip(places.tolist(), uses, strict=True)
    ]
    turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    for number in range(ways):
        if number % 10:
            start = rng.uniform((1400, -2000), (3400, 2000))
            line = start + np.cumsum(rng.normal(0, 12, (12, 2)) + rng.normal(0, 12, 2), axis=0)
            elements.append(sketch.way(line.tolist(), highway="residential", name=f"Way {number}"))
        else:
            radii = rng.uniform(20, 90) * rng.uniform(0.7, 1, (24, 1))
            ring = rng.uniform(-3400, 3400, 2) + radii * np.c_[np.cos(turns), np.sin(turns)]
            kind = "wood" if number % 20 else "water"
            elements.append(sketch.way([*ring.tolist(), ring[0].tolist()], natural=kind))
    return elements
