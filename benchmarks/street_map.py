"""Drives the street map of `pages.parts.display.land_map`, and stands in for its tile server."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from benchmarks.browser import Dashboard

Place = Sequence[float]  # Latitude, then longitude.

_TILE = b"""<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
<path d="M0 0H256V256H0Z" fill="#F2EFE9" stroke="#CCC"/></svg>"""


class StreetMap:
    """The page's street map. Each change waits for the page to settle."""

    def __init__(self, app: Dashboard, *, finger: bool = False) -> None:
        """A finger needs a visitor made with `has_touch=True`."""
        self.app, self.finger = app, finger
        self.root = app.page.locator(".land-map")
        self.canvas = self.root.locator("canvas")
        self.root.locator(".land-scale:not(:empty)").wait_for()

    def pixel(self, place: Place) -> list[float]:
        """Where the place is in the window, once the map is scrolled into view."""
        self.canvas.evaluate("canvas => canvas.scrollIntoView({block: 'center'})")
        x, y = self.root.evaluate("(map, place) => map.pixelOf(place)", list(place))
        box = self.canvas.bounding_box()
        assert box and 0 <= x - box["x"] <= box["width"] and 0 <= y - box["y"] <= box["height"], (
            f"{place} is out of view. Zoom out first."
        )
        return [x, y]

    def press(self, button: str) -> None:
        self.root.get_by_role("button", name=button, exact=True).click()
        self.app.settle()

    def click(self, *places: Place) -> None:
        page = self.app.page
        for place in places:
            (page.touchscreen.tap if self.finger else page.mouse.click)(*self.pixel(place))
        self.app.settle()

    def drag(self, start: Place, end: Place) -> None:
        self.app.drag(self.pixel(start), self.pixel(end), finger=self.finger)
        self.app.settle()

    def outline(self, corners: Sequence[Place], tool: str = "Outline") -> None:
        """Draws the land or, with the tool "Off limits", an area of it."""
        self.root.get_by_role("button", name=tool, exact=True).click()
        self.click(*corners, corners[0])


@dataclass
class TileServer:
    url: str = ""  # With {z}, {x} and {y}.
    asked: list[str] = field(default_factory=list)
    failing: bool = False


@contextmanager
def serve_tiles() -> Iterator[TileServer]:
    """Blank tiles, on loopback."""
    tiles = TileServer()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            tiles.asked.append(self.path)
            self.send_response(503 if tiles.failing else 200)
            self.send_header("Content-Type", "image/svg+xml")
            self.end_headers()
            self.wfile.write(b"" if tiles.failing else _TILE)

        def log_message(self, *_: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        tiles.url = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield tiles
        finally:
            server.shutdown()
