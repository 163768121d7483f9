"""Fetches the parts of a place side by side. What arrives is kept, whatever else fails."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, as_completed
from dataclasses import dataclass, field, replace
from threading import Thread
from typing import Any

from core.errors import ServiceError
from core.places.land import Land
from core.places.mapped import Mapped
from core.places.services import heights, overpass, weather
from core.places.services.heights import Heights
from core.places.services.weather import Weather
from core.scenario.provenance import Part

PARTS: tuple[Part, ...] = ("wind", "map", "terrain")
_SOURCES: dict[Part, Any] = {"wind": weather, "map": overpass, "terrain": heights}


@dataclass(frozen=True)
class Fetched:
    """The parts that have arrived, and a sentence for each that failed when last asked for."""

    wind: Weather | None = None
    map: Mapped | None = None
    terrain: Heights | None = None
    failures: Mapping[Part, str] = field(default_factory=dict)

    @property
    def missing(self) -> tuple[Part, ...]:
        return tuple(part for part in PARTS if getattr(self, part) is None)

    def serving(self, land: Land) -> "Fetched":
        """Without the parts that do not reach this land, which may have been redrawn since."""
        stale = [p for p in PARTS if (its := getattr(self, p)) and not its.serves(land)]
        return replace(self, **dict.fromkeys(stale))  # type: ignore[arg-type]


def hosts(parts: Iterable[Part] = PARTS) -> list[str]:
    """Who is sent the land's position, for saying so beforehand."""
    return list(dict.fromkeys(_SOURCES[part].SERVICE.host for part in parts))


def fetch(
    land: Land,
    parts: Iterable[Part] = PARTS,
    have: Fetched | None = None,
    visitor: str | None = None,
    on_done: Callable[[Part, str | None], object] | None = None,
) -> Fetched:
    """`have`, with those of these parts that it lacks for this land. A service's failure raises
    nothing: it is in `failures`, and calling again retries it alone.

    `visitor` names whose allowance is used. `on_done` is called in this thread as each part ends,
    with the part and its failure's sentence, if any."""
    fetched, wanted = (have or Fetched()).serving(land), set(parts)
    asked = {_started(part, land, visitor): part for part in fetched.missing if part in wanted}
    failures = {part: why for part, why in fetched.failures.items() if part not in wanted}
    for future in as_completed(asked):
        part = asked[future]
        try:
            fetched = replace(fetched, **{part: future.result()})
        except ServiceError as error:
            failures[part] = str(error)
        if on_done:
            on_done(part, failures.get(part))
    return replace(fetched, failures={part: failures[part] for part in PARTS if part in failures})


def _started(part: Part, land: Land, visitor: str | None) -> Future[Any]:
    """In a daemon thread, and no pool's, so that Ctrl-C does not wait for a slow service."""
    future: Future[Any] = Future()

    def run() -> None:
        try:
            future.set_result(_SOURCES[part].fetch(land, visitor))
        except Exception as error:
            future.set_exception(error)

    Thread(target=run, name=f"fetch-{part}", daemon=True).start()
    return future
