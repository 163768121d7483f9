"""What a host may set in the environment, and what the machine or container really has."""

import math
import os
from contextlib import suppress

import psutil

from core import cgroups, limits
from core.errors import InputError


def memory_mb() -> float:
    """The memory that the server and its workers may use together."""
    return _setting("WAKEWISE_MEMORY_MB") or _container_memory_mb()


def solve_memory_mb() -> float:
    """The memory that one solve may use, all its processes together."""
    return _setting("WAKEWISE_SOLVE_MEMORY_MB") or 1000


def max_seconds() -> float:
    """The longest solve that a page offers."""
    return _setting("WAKEWISE_MAX_SECONDS") or 120


def upload_bytes() -> int:
    """The size of the largest file that a visitor may upload."""
    return int(min((_setting("WAKEWISE_UPLOAD_MB") or math.inf) * limits.MB, limits.FILE_BYTES))


def is_offline() -> bool:
    """Whether neither the server nor the browser may ask any service."""
    return text("WAKEWISE_OFFLINE").lower() not in ("", "0", "false", "no", "off")


def service_seconds() -> float | None:
    """How long to wait for any service, if the host has chosen."""
    return _setting("WAKEWISE_SERVICE_SECONDS")


def fetches_per_day() -> float:
    """How often one visitor may ask each service for a place's data."""
    return _setting("WAKEWISE_FETCHES_PER_DAY") or 12


def text(name: str) -> str:
    """A setting as it was written; empty if it is not set."""
    return os.environ.get(name, "").strip()


def cores() -> int:
    """How many processor cores this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    count = len(affinity(0)) if affinity else os.cpu_count() or 1
    return math.ceil(min(count, cgroups.cores()))


def _container_memory_mb() -> float:
    return min(psutil.virtual_memory().total, cgroups.memory_bytes()) / limits.MB


def _setting(name: str) -> float | None:
    """A positive number from the environment, or None if it is not set."""
    if not (given := text(name)):
        return None
    with suppress(ValueError):
        if 0 < float(given) < math.inf:
            return float(given)
    raise InputError(f"The setting {name} is '{given}': make it a plain number above 0.")
