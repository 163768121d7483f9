"""One server on loopback that plays every service, and each of their failures.

    with StandIns() as services, serve(**services.environment) as server:
        services.failing["map"] = "remark"

`python -m benchmarks.stand_ins.server` runs it until Ctrl-C, and prints the settings to export."""

import gzip
import json
import re
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple, Self
from urllib.parse import parse_qsl, urlsplit

from benchmarks.stand_ins import replies
from benchmarks.stand_ins.addresses import pointing_at
from core import limits

_PAGE = b"<!DOCTYPE html><html><body><p>Error: the server cannot answer.</p></body></html>"
_REMARK = {"elements": [], "remark": "runtime error: Query timed out after 61 seconds."}


def _error(reason: str) -> bytes:
    return json.dumps({"error": True, "reason": reason}).encode()


_CANNED = {
    "remark": (200, json.dumps(_REMARK).encode()),
    "html": (200, _PAGE),
    "empty": (200, b""),
    "other-json": (200, b'{"results": 5, "hourly": 5}'),
    "redirect": (302, b""),
    "400": (400, _error("Parameter 'end_date' is out of allowed range")),
    "401": (401, _error("A key is needed")),
    "403": (403, _error("This plan has no archive")),
    "404": (404, _PAGE),
    "406": (406, _PAGE),
    "429": (429, _PAGE),
    "429-daily": (429, _error("Daily API request limit exceeded. Please try again tomorrow.")),
    "503": (503, _error("The service is overloaded")),
    "504": (504, _PAGE),
}
# "cut" hangs up in mid-reply, and "broken" ends a 200 in plain text. "one-404" fails the second
# request, as a missing tile does, and "one-503" the first.
FAILURES = (*_CANNED, "cut", "broken", "silent", "stall", "trickle", "huge", "one-404", "one-503")


class Asked(NamedTuple):
    service: str  # places, wind, map, terrain or tiles.
    path: str
    fields: dict[str, str]
    headers: dict[str, str]


class StandIns:
    """Change any attribute while it runs. The map is drawn round whatever place is asked for."""

    def __init__(self) -> None:
        self.places: list[dict[str, Any]] = replies.PLACES
        self.archive: Callable[[str, str, str], bytes] = replies.archive
        self.map: Callable[[replies.Sketch], list[replies.Element]] = replies.countryside
        self.ground: Callable[[Any, Any], Any] = replies.hills
        self.failing: dict[str, str] = {}  # One of FAILURES, by service.
        self.asked: list[Asked] = []
        self.ended = threading.Event()
        handler = type("Handler", (_Handler,), {"services": self})
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
        self.environment = pointing_at(f"http://127.0.0.1:{self._server.server_port}")

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.ended.set()
        self._server.shutdown()
        self._server.server_close()

    def count(self, service: str) -> int:
        return sum(request.service == service for request in self.asked)

    def reply(self, request: Asked) -> bytes:
        fields = request.fields
        if request.service == "places":
            start = fields["name"].partition(",")[0].lower()
            found = [place for place in self.places if place["name"].lower().startswith(start)]
            return json.dumps({"results": found} if found else {"generationtime_ms": 1}).encode()
        if request.service == "wind":
            return self.archive(fields["start_date"], fields["end_date"], fields["hourly"])
        if request.service == "map":
            latitude, longitude = re.findall(r"is_in\((.*?),(.*?)\)", fields["data"])[0]
            elements = self.map(replies.Sketch(float(latitude), float(longitude)))
            return json.dumps({"version": 0.6, "elements": elements}).encode()
        zoom, x, y = map(int, re.findall(r"\d+", request.path))
        if request.service == "tiles":
            return replies.tile(zoom, 0, 0, lambda latitude, _: 0 * latitude + 25_067.85)  # Pale.
        return replies.tile(zoom, x, y, self.ground)


class _Handler(BaseHTTPRequestHandler):
    services: StandIns

    def do_GET(self) -> None:
        address, services = urlsplit(self.path), self.services
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        fields = dict(parse_qsl(form or address.query))
        request = Asked(address.path.split("/")[1], address.path, fields, dict(self.headers))
        services.asked.append(request)
        failure = services.failing.get(request.service, "")
        if failure.startswith("one-"):
            failure = failure[4:] * (services.count(request.service) == 1 + ("404" in failure))
        if request.service == "map" and self.headers.get("User-Agent", "python").startswith("py"):
            failure = "406"
        with suppress(OSError):  # The client has gone.
            self._answer(request, failure)

    do_POST = do_GET

    def _answer(self, request: Asked, failure: str) -> None:
        ended = self.services.ended
        if failure == "silent":
            ended.wait()
            return
        status, body = _CANNED.get(failure) or (200, self.services.reply(request))
        if failure == "broken":
            body = body[: len(body) // 2] + b"Unexpected error while streaming data"
        self.send_response(status)
        if failure == "huge":
            body = _huge()
            self.send_header("Content-Encoding", "gzip")
        if failure == "redirect":
            self.send_header("Location", "/tiles/0/0/0.png")
        self.send_header("Content-Type", "image/png" if b"PNG" in body[:4] else "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Access-Control-Allow-Origin", "*")
        self.end_headers()
        if failure == "trickle":
            for at in range(len(body)):
                self.wfile.write(body[at : at + 1])
                if ended.wait(0.05):
                    return
            return
        self.wfile.write(body[: len(body) // 2] if failure in ("cut", "stall") else body)
        if failure == "stall":
            ended.wait()

    def log_message(self, *_: Any, **__: Any) -> None:
        pass


@cache
def _huge() -> bytes:
    return gzip.compress(b" " * limits.MB) * (limits.REPLY_BYTES // limits.MB + 1)


if __name__ == "__main__":
    with StandIns() as running, suppress(KeyboardInterrupt):
        for name, value in running.environment.items():
            print(f"export {name}='{value}'", flush=True)
        running.ended.wait()
