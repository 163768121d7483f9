"""The street map that a visitor draws on. The browser fetches its tiles, and the server never."""

from core import settings
from core.places.services.client import Service
from core.scenario.provenance import CREDITS

SERVICE = Service(
    "street map", "WAKEWISE_TILES_URL", "https://tile.openstreetmap.org/{z}/{x}/{y}.png", 0
)
CREDIT = CREDITS["openstreetmap"]


def tile_template() -> str | None:
    """The tiles' address, with {z}, {x} and {y} in it; None when offline."""
    return None if settings.is_offline() else SERVICE.url
