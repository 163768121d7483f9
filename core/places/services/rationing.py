"""Spares the services, whose quotas all visitors share: a cache of successes, one request at a time
for each service, and an allowance for each visitor."""

import math
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from core import limits, settings, wording
from core.places.services.client import Service

Answer = TypeVar("Answer")

_DAY_S = 86_400
_KEPT_S = 7 * _DAY_S
_MOST_BYTES = 40 * limits.MB
_LEAST_BYTES = 50_000  # What the smallest answer is counted as.
_QUEUE_S = 100

_LOCK = threading.Lock()
_TURNS: dict[str, threading.Lock] = {}
_KNOWN: dict[Hashable, tuple[float, int, Any]] = {}  # When it came, its size, and the answer.
_ASKED: dict[tuple[str, str], list[float]] = {}  # By service and visitor.


def rationed(
    service: Service, key: Hashable, visitor: str | None, ask: Callable[[], Answer], cost: float = 1
) -> Answer:
    """The answer that is known under this key, or else what `ask` brings, in its turn.

    A failure is never kept. `visitor` is None for the host's own scripts, which have no allowance
    to use up; `cost` is the share of one fetch that this counts as."""
    service.check_online()
    key = (service.url, key)
    if known := _fresh(key):
        return known[2]
    with _LOCK:
        turn = _TURNS.setdefault(service.title, threading.Lock())
    if not turn.acquire(timeout=_QUEUE_S):
        raise service.failure("is busy with other visitors' requests")
    try:
        if known := _fresh(key):
            return known[2]
        if visitor is not None and cost:
            _charge(service, visitor, settings.fetches_per_day() / cost)
        answer = ask()
        with _LOCK:
            _KNOWN.pop(key, None)
            _KNOWN[key] = time.time(), max(getattr(answer, "nbytes", 0), _LEAST_BYTES), answer
            while sum(size for _, size, _ in _KNOWN.values()) > _MOST_BYTES:
                del _KNOWN[next(iter(_KNOWN))]
        return answer
    finally:
        turn.release()


def _fresh(key: Hashable) -> tuple[float, int, Any] | None:
    known = _KNOWN.get(key)
    return known if known and time.time() - known[0] < _KEPT_S else None


def _charge(service: Service, visitor: str, most: float) -> None:
    """A request that fails counts too, as it may with the service."""
    now = time.time()
    with _LOCK:
        for who, times in list(_ASKED.items()):
            times[:] = [then for then in times if now - then < _DAY_S]
            if not times:
                del _ASKED[who]
        times = _ASKED.setdefault((service.title, visitor), [])
        if len(times) >= most:
            wait = wording.count(math.ceil((times[0] + _DAY_S - now) / 3600), "hour")
            raise service.failure(
                f"is shared by everyone here, and you have had your {len(times)} requests a day",
                f"try again in {wait}, or run Wakewise on your own computer",
            )
        times.append(now)
