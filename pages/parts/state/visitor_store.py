"""The visitors that this process remembers, within bounds."""

import threading
import time
from collections import OrderedDict
from typing import NamedTuple

from pages.parts.state.visitor import Visitor


class _Entry(NamedTuple):
    """A visitor, when they were last seen, and how much they hold."""

    visitor: Visitor
    seen: float
    values: int


class VisitorStore:
    """Recent visitors by token, so that a reload finds their work again.

    Forgetting a visitor costs them nothing while their tab is open: it holds them too."""

    def __init__(self, most: int = 200, most_values: int = 400_000, idle_s: float = 12 * 3600):
        self._most, self._most_values, self._idle_s = most, most_values, idle_s
        self._entries: OrderedDict[str, _Entry] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, token: str) -> Visitor | None:
        with self._lock:
            entry = self._entries.get(token)
        return entry.visitor if entry else None

    def remember(self, visitor: Visitor) -> None:
        """Marks the visitor as just seen, and forgets the oldest while there are too many."""
        entry = _Entry(visitor, time.monotonic(), visitor.value_count())
        with self._lock:
            self._entries[visitor.token] = entry
            self._entries.move_to_end(visitor.token)
            while len(self._entries) > 1 and self._overfull(entry.seen):
                self._entries.popitem(last=False)

    def _overfull(self, now: float) -> bool:
        entries = self._entries.values()
        return (
            len(entries) > self._most
            or sum(entry.values for entry in entries) > self._most_values
            or now - next(iter(entries)).seen > self._idle_s
        )
