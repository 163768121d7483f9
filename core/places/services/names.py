"""Finds a place by its name, with Open-Meteo's geocoding, or by its coordinates, with nothing."""

import re
from dataclasses import dataclass, replace
from typing import Any

from core.errors import InputError
from core.places.land import RADIUS_M, Land, LatLon, lon_lat_of, position_name
from core.places.services.client import Service, tidy
from core.places.services.rationing import rationed

SERVICE = Service(
    "place name", "WAKEWISE_PLACES_URL", "https://geocoding-api.open-meteo.com/v1/search", 20
)

_NUMBER = r"\d{1,3}(?:\.\d+)?"
_ANGLE = rf"([+-]?)({_NUMBER})(?: ?°(?: ?({_NUMBER}) ?'(?: ?({_NUMBER}) ?\")?)?)?"
_SIGNS = str.maketrans("−–º′’″”", "--°''\"\"")
_PAIRS = (
    re.compile(rf"{_ANGLE} ?([NSEW]?)(?: ?[,;/] ?| |(?<=[NSEW])){_ANGLE} ?([NSEW]?)"),
    re.compile(rf"(?=[NSEW]).? ?{_ANGLE}()[,;/ ]*[NSEW] ?{_ANGLE}()"),
)


@dataclass(frozen=True)
class Match:
    """A place that may be the one that was meant. Its texts are a stranger's: escape them."""

    name: str
    latitude: float
    longitude: float
    region: str = ""  # From the smallest district to the country.
    is_from_gazetteer: bool = False

    @property
    def label(self) -> str:
        return f"{self.name}, {self.region}" if self.region else self.name

    def circle(self, radius_m: float = RADIUS_M, centre: LatLon | None = None) -> Land:
        land = Land.circle(*(centre or (self.latitude, self.longitude)), radius_m, self.name)
        return replace(land, is_from_gazetteer=self.is_from_gazetteer)

    def outline(self, corners: list[LatLon]) -> Land:
        return replace(Land.outline(corners, self.name), is_from_gazetteer=self.is_from_gazetteer)


def search(text: str, visitor: str | None = None) -> tuple[Match, ...]:
    """At least one match, the likeliest first. Coordinates ask no service, and work offline.

    Raises InputError if there is none, and ServiceError if the service fails."""
    if position := coordinates(text):
        return (Match(position_name(*position), *position),)
    name = tidy(text, 200)
    if len(name) < 2:
        raise InputError("A place's name needs at least two letters: type a name, or coordinates.")
    matches = rationed(SERVICE, name.casefold(), visitor, lambda: _ask(name), cost=0.1)
    if not matches:
        raise InputError(
            f"No place called “{name}” was found: try the nearest town or a postcode, or give "
            "coordinates such as 52.4, -1.1."
        )
    return matches


def coordinates(text: str) -> LatLon | None:
    """The latitude and longitude in `52.4, -1.1`, `52,4; -1,1` or `52°24'N 1°06'W`; else None."""
    typed = " ".join(text[:200].translate(_SIGNS).upper().strip("()[] ").split()).replace("''", '"')
    if "." not in typed and len(re.findall(r"\d,\d", typed)) == 2 and re.search("[ ;]", typed):
        typed = re.sub(r"(?<=\d),(?=\d)", ".", typed)
    found = _PAIRS[0].fullmatch(typed) or _PAIRS[1].fullmatch(typed)
    if not found or re.fullmatch(r"[\d ]+", typed):  # That is a postcode.
        return None
    groups = found.groups()
    sides = [groups[4], groups[9]] if found.re is _PAIRS[0] else re.findall("[NSEW]", typed)
    angles = []
    for (sign, *steps), side in zip((groups[:4], groups[5:9]), sides, strict=True):
        degrees, minutes, seconds = (float(step or 0) for step in steps)
        if max(minutes, seconds) >= 60 or (sign == "-" and side):
            raise InputError(f"“{tidy(text)}” can be read in two ways: write it as 52.4, -1.1.")
        size = degrees + minutes / 60 + seconds / 3600
        angles.append(-size if sign == "-" or side in ("S", "W") else size)
    if sides[0] in ("E", "W") or sides[1] in ("N", "S"):
        angles, sides = angles[::-1], sides[::-1]
    if sides[0] in ("E", "W") or sides[1] in ("N", "S"):
        raise InputError(f"“{tidy(text)}” needs one of N and S, and one of E and W: correct it.")
    lon_lat_of([(angles[0], angles[1])])
    return angles[0], angles[1]


def _ask(name: str) -> tuple[Match, ...]:
    reply = SERVICE.json(query={"name": name, "count": 10, "language": "en"})
    try:
        return tuple(map(_match, reply.get("results") or ()))
    except (AttributeError, TypeError, ValueError):
        raise SERVICE.garbled() from None


def _match(result: dict[str, Any]) -> Match:
    # The service leaves out a field that is zero, even on the equator or at Greenwich.
    latitude, longitude = float(result.get("latitude", 0)), float(result.get("longitude", 0))
    name = tidy(result.get("name"))
    if not (name and abs(latitude) <= 90 and abs(longitude) <= 180):
        raise ValueError
    regions = dict.fromkeys(tidy(result.get(key)) for key in ("admin2", "admin1", "country"))
    return Match(name, latitude, longitude, ", ".join(filter(None, regions)), True)
