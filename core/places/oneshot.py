"""A whole place in one call, for the command line and for scripts."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from core import settings
from core.errors import InputError, ServiceError
from core.places.draft import Draft, assemble
from core.places.fetching import PARTS, fetch, hosts
from core.places.land import RADIUS_M, Land, lon_lat_of
from core.places.services import names
from core.scenario.messages import quoted
from core.wording import listed


def whole_place(
    at: str | Sequence[float] | None,
    name: str | None,
    boundary: str | os.PathLike[str] | None,
    radius_m: float | None,
    without: str | Iterable[str],
    tell: Callable[[str], object] = lambda sentence: None,
) -> Draft:
    """Raises ServiceError unless every part that is wanted arrives. `tell` is told the progress."""
    words = without.split(",") if isinstance(without, str) else without
    skipped = {str(word).strip().lower() for word in words} - {""}
    if unknown := sorted(skipped - set(PARTS)):
        raise InputError(
            f"There is no part {quoted(unknown[0])} to go without: use {listed(PARTS, 'or')}."
        )
    land, notes = _land(at, name, boundary, radius_m)
    for note in notes:
        tell(note)
    wanted = [part for part in PARTS if part not in skipped]
    if wanted and not settings.is_offline():
        tell(f"Asking {listed(hosts(wanted))} for the {listed(wanted)} at this place.")
    fetched = fetch(land, wanted)
    if failures := fetched.failures:
        causes = list(failures.values())[: 1 if settings.is_offline() else None]
        raise ServiceError(
            f"{' '.join(causes)} To go on without what failed, use "
            f"--without {','.join(p for p in PARTS if p in skipped or p in failures)}."
        )
    draft = assemble(land, fetched)
    known = draft.scenario.provenance
    assert known
    provenance = known.changed(notes=(*notes, *known.notes))
    return replace(draft, scenario=draft.scenario.changed(provenance=provenance))


def _land(
    at: str | Sequence[float] | None,
    name: str | None,
    boundary: str | os.PathLike[str] | None,
    radius_m: float | None,
) -> tuple[Land, list[str]]:
    if sum(given is not None for given in (at, name, boundary)) != 1:
        raise InputError(
            "A place is given in one way: use exactly one of --at, --name and --boundary."
        )
    if boundary is not None:
        unused = ["The radius is not used, because there is a boundary."] * (radius_m is not None)
        return Land.from_file(Path(boundary)), unused
    radius_m = RADIUS_M if radius_m is None else radius_m
    if name is not None:
        Land.circle(0, 0, radius_m)  # A bad radius is refused before anything is asked.
        match, *others = names.search(str(name))
        said = f"The place is {match.label}, at {match.latitude:g}, {match.longitude:g}"
        said += (
            f": the first of {len(others) + 1} matches."
            if others
            else ", the first and only match."
        )
        return match.circle(radius_m), [said] * match.is_from_gazetteer
    position = names.coordinates(at) if isinstance(at, str) else at
    if position is None:
        raise InputError(
            f"{quoted(at)} is no position: give LAT,LON in degrees, such as 52.4,-1.1."
        )
    longitude, latitude = lon_lat_of([position])[0].tolist()  # type: ignore[list-item]
    return Land.circle(latitude, longitude, radius_m), []
