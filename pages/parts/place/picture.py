"""The street map, with the visitor's drawing and what was found."""

from core.charts.parts.style import AMBER, GREEN, GREY, ORANGE, PURPLE, RED
from core.places.draft import Draft, FoundPoint
from core.places.layers import HOMES, OTHER_TURBINES
from core.places.services import street_map
from pages.parts.display.land_map import Area, Layer, Spot, land_map
from pages.parts.place.work import PlaceWork
from pages.parts.state import session

_WATER = "#56B4E9"
_COLOURS = {"woods": "#5B6B1F", "water": _WATER, "sea": _WATER, "protected": PURPLE}
_COLOURS |= {"built_up": ORANGE, "power_lines": AMBER, "railways": "#4A4A4A"}
_PHONE_PX, _LAPTOP_PX = 300, 380


def draw(work: PlaceWork, draft: Draft | None) -> None:
    assert work.match
    land_map(
        work.drawing,
        key="place-map",
        centre=(work.match.latitude, work.match.longitude),
        tiles_url=street_map.tile_template(),
        on_change=lambda drawing: setattr(work, "drawing", drawing),
        layers=_layers(draft, work.corrections.layers_off) if draft else (),
        height=_PHONE_PX if session.on_phone() else _LAPTOP_PX,
    )


def _layers(draft: Draft, off: tuple[str, ...]) -> list[Layer]:
    layers = [Layer("Free for turbines", GREEN, [Area("", rings) for rings in draft.usable])]
    layers += [
        Layer(found.title, _COLOURS.get(found.key, GREY), [Area("", r) for r in found.rings])
        for found in draft.layers
        if found.is_on
    ]
    if HOMES not in off:
        layers.append(Layer("Homes", RED, spots=_spots(draft.homes), strikable=True))
    if OTHER_TURBINES not in off:
        standing = tuple(found for found in draft.other_turbines if not found.is_struck_out)
        layers.append(Layer("Other turbines", GREY, spots=_spots(standing, "turbine ")))
    return [layer for layer in layers if layer.areas or layer.spots]


def _spots(found: tuple[FoundPoint, ...], prefix: str = "") -> list[Spot]:
    return [Spot(prefix + each.id, each.name, (each.latitude, each.longitude)) for each in found]
