"""Buildings, turbines, and the land to keep clear, from OpenStreetMap through Overpass."""

from typing import Any

from core.places.land import Box, Land
from core.places.mapped import Mapped, read_elements
from core.places.services.client import Service, tidy
from core.places.services.rationing import rationed

# The server may queue a query for 15 s, and then run it for 60.
SERVICE = Service("map", "WAKEWISE_OVERPASS_URL", "https://overpass-api.de/api/interpreter", 90)

_LINES = (
    'highway~"^((motorway|trunk|primary|secondary|tertiary)(_link)?|unclassified|residential)$"',
    'railway~"^(rail|light_rail|narrow_gauge)$"',
    'power~"^(line|minor_line)$"',
    'waterway~"^(river|canal)$"',
    "natural=coastline",
)
_AREAS = (
    'natural~"^(wood|water|wetland)$"',
    'landuse~"^(forest|residential)$"',
    "leisure=nature_reserve",
    'boundary~"^(protected_area|national_park)$"',
)


def fetch(land: Land, visitor: str | None = None) -> Mapped:
    asked = query(land)
    return rationed(SERVICE, asked, visitor, lambda: _ask(asked, land.box(), land.crs))


def query(land: Land) -> str:
    """A box finds an area only by its edge, so `is_in` adds those that surround the whole land."""
    west, south, east, north = land.box()
    west, east = west + 360 * (west < -180), east - 360 * (east > 180)
    box = f"({south:.5f},{west:.5f},{north:.5f},{east:.5f})"
    shapes = [f"way[{tags}]{box};" for tags in _LINES] + [f"wr[{tags}]{box};" for tags in _AREAS]
    return "\n".join(
        [
            "[out:json][timeout:60];",
            f"(nwr[building][building!=no]{box};",
            f'nwr[power=generator]["generator:source"=wind]{box};);',
            "out tags center;",
            "is_in({:.5f},{:.5f}); wr(pivot)->.over;".format(*land.centre),
            "(" + " ".join([*shapes, *(f"wr.over[{tags}];" for tags in _AREAS)]) + ");",
            "out geom;",
        ]
    )


def _ask(asked: str, box: Box, crs: str) -> Mapped:
    reply = SERVICE.json(_compact, form={"data": asked})
    if remark := reply.get("remark"):
        # What came before the server gave up is only a part of the map.
        raise SERVICE.failure(
            f"gave up before the map was whole, saying “{tidy(remark, 120)}”",
            "try again in a minute, or ask about a smaller area",
        )
    if not isinstance(reply.get("elements"), list):
        raise SERVICE.garbled()
    try:
        return read_elements(reply["elements"], box, crs)
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        raise SERVICE.garbled() from None


def _compact(entry: dict[str, Any]) -> Any:
    """A position as one complex number, which takes an eighth of the memory as it is parsed."""
    if len(entry) == 2 and all(isinstance(entry.get(key), int | float) for key in ("lon", "lat")):
        return complex(entry["lon"], entry["lat"])
    entry.pop("bounds", None)
    return entry
