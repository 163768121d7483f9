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


def cores() -> int:
    """How many processor cores this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    count = len(affinity(0)) if affinity else os.cpu_count() or 1
    return math.ceil(min(count, cgroups.cores()))


def _container_memory_mb() -> float:
    return min(psutil.virtual_memory().total, cgroups.memory_bytes()) / limits.MB


def _setting(name: str) -> float | None:
    """A positive number from the environment, or None if it is not set."""
    text = os.environ.get(name, "").strip()
    if not text:
        return None
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise InputError(f"The setting {name} is '{text}': make it a plain number above 0.")
