"""The settings that keep a test or a benchmark away from the real services."""

import atexit
import os
import socket
from functools import cache


def pointing_at(root: str) -> dict[str, str]:
    """The environment in which every service is under this address."""
    bypassed = os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or "localhost"
    return {
        "WAKEWISE_PLACES_URL": f"{root}/places",
        "WAKEWISE_WIND_URL": f"{root}/wind",
        "WAKEWISE_OVERPASS_URL": f"{root}/map",
        "WAKEWISE_TERRAIN_URL": f"{root}/terrain/{{z}}/{{x}}/{{y}}.png",
        "WAKEWISE_TILES_URL": f"{root}/tiles/{{z}}/{{x}}/{{y}}.png",
        "WAKEWISE_WIND_KEY": "",
        "WAKEWISE_OFFLINE": "",
        "no_proxy": bypassed if "127.0.0.1" in bypassed else f"{bypassed},127.0.0.1",
    }


@cache
def nowhere() -> dict[str, str]:
    """Every service at a port that this process holds and never answers on."""
    held = socket.socket()
    held.bind(("127.0.0.1", 0))
    atexit.register(held.close)
    return pointing_at(f"http://127.0.0.1:{held.getsockname()[1]}")
