"""Fills in the parts of a scenario that point to data files."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from core.errors import InputError
from core.formats import recognise
from core.formats.files.fields import listed
from core.formats.files.source import Source
from core.formats.grids import on_site
from core.formats.maps.common import alignment, other_farms, projection
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import ParsedWind, part_of
from core.formats.parsed.layers import ParsedMap
from core.scenario import Site, Turbine, Wind, catalogue

_MOST_FILES = 50


def fill(data: dict[str, Any], source: Source, context: ReadContext) -> None:
    """Replaces each pointer in `data`, which is from `source`, by what its file holds."""
    _Pointers(source, context, _movable_crs(data)).fill(data)


def _movable_crs(data: dict[str, Any]) -> str | None:
    """The site's `crs`, unless the scenario writes positions of its own. Those are used as they
    stand, so its files must then stay in the same system, however untrue that is to scale."""
    site = data.get("site")
    if not isinstance(site, dict) or not site.get("crs"):
        return None
    placed = [
        data.get("layout"),
        *map(site.get, ("areas", "exclusions", "homes", "parcels", "pinned", "substation")),
        *map(site.get, ("other_turbines", "terrain")),
        None if site.get("speed_up") == "terrain" else site.get("speed_up"),
        data["wind"].get("grid") if isinstance(data.get("wind"), dict) else None,
    ]
    is_all_files = all(_pointer(entry) for entries in placed for entry in listed(entries))
    return str(site["crs"]) if is_all_files else None


def _pointer(value: Any) -> dict[str, Any] | None:
    """`{file: mast.csv, …}`, or just a file's name, which a built-in name never looks like."""
    if isinstance(value, dict) and "file" in value:
        return dict(value)
    if isinstance(value, str) and re.search(r"\.[A-Za-z]\w*\s*$|[/\\]", value):
        return {"file": value}
    return None


@dataclass
class _Pointers:
    """Reads the files that one scenario names, and counts them against the limit."""

    source: Source
    context: ReadContext
    movable_crs: str | None
    opened: int = 0
    turbines: dict[str, Turbine] = field(default_factory=dict)  # By their pointers.

    def fill(self, data: dict[str, Any]) -> None:
        if given := _pointer(data.get("turbine")):
            data["turbine"] = self._turbine(given)
        if isinstance(data.get("site"), dict):
            data["site"] = self._site(dict(data["site"]))
            self._other_turbines(data["site"])
            self._grids(data["site"])
        if given := _pointer(data.get("wind")):
            turbine = catalogue.with_names_resolved({"turbine": data.get("turbine")})["turbine"]
            if turbine is not None:
                self.context.hub_height_m = Turbine.from_dict(turbine).hub_height_m

            def wind(part: ParsedWind, context: ReadContext) -> Wind:
                if part.raster is None:
                    return part.wind
                return on_site.wind(part, _with_neighbours(data.get("site")), context)

            own = _taken(given, "name", "description", "sector_width_deg")
            data["wind"] = self._read(given, "wind", wind).changed(**own)
        if isinstance(data.get("site"), dict) and (given := _pointer(data.get("layout"))):
            frame = self._frame(data["site"])
            data["layout"] = self._read(
                given, "layout", lambda part, context: alignment.layout_on(part, frame, context)
            )

    def _turbine(self, given: dict[str, Any]) -> Turbine:
        key = repr(given)
        if key not in self.turbines:
            own = _taken(given, "name", "source", "sound_power_db")
            found = self._read(given, "turbine", lambda part, _: part.turbine)
            self.turbines[key] = found.changed(**own)
        return self.turbines[key]

    def _other_turbines(self, site: dict[str, Any]) -> None:
        """An entry may name a file of positions, a file of their type, or both."""
        others: list[Any] = []
        for entry in listed(site.get("other_turbines")):
            given = _pointer(entry)
            fields = given or entry
            if isinstance(fields, dict) and (kind := _pointer(fields.get("turbine"))):
                if fields.get("hub_height_m"):  # The type's file may give none.
                    kind = {"hub_height_m": fields["hub_height_m"]} | kind
                fields = fields | {"turbine": self._turbine(kind)}
            others += self._farm(fields, site) if given else [fields]
        if others:
            site["other_turbines"] = others

    def _farm(self, given: dict[str, Any], site: dict[str, Any]) -> list[dict[str, Any]]:
        if not given.get("turbine"):
            raise InputError(
                f"{self.source.name} gives no type for the other turbines in {given['file']}: "
                f"write {{file: {given['file']}, turbine: NAME_OR_FILE}}."
            )
        farm, own = given.pop("name", None), _taken(given, "turbine", "hub_height_m")
        frame = self._frame(site)
        places = self._read(
            given, "layout", lambda part, context: other_farms.positions(part, frame, context)
        )
        return [
            place | own | ({"name": f"{farm} {place['name'] or number}"} if farm else {})
            for number, place in enumerate(places, 1)
        ]

    def _grids(self, site: dict[str, Any]) -> None:
        if given := _pointer(site.get("terrain")):
            frame = _with_neighbours(site)
            site["terrain"] = self._read(
                given, "terrain", lambda part, context: on_site.terrain(part.raster, frame, context)
            )
        if given := _pointer(site.get("speed_up")):
            frame = _with_neighbours(site)
            site["speed_up"] = self._read(
                given, "speed_up", lambda part, context: on_site.speed_up(part, frame, context)
            )

    def _site(self, site: dict[str, Any]) -> dict[str, Any]:
        """The site's fields, with each named file replaced by its shapes or homes."""
        if "file" in site:
            pointer = _taken(site, "file", *(key for key in Choices.model_fields if key != "crs"))
            site["areas"] = [pointer, *listed(site.get("areas"))]
        areas = []
        beside: dict[str, list[Any]] = {"exclusions": [], "homes": [], "parcels": []}
        for entry in listed(site.get("areas")):
            if given := _pointer(entry):
                drawn = self._read(given, "site", lambda part, _: self._in_crs(part, site))
                areas += alignment.shapes(drawn, "site")
                beside["exclusions"] += alignment.shapes(drawn, "exclusions")
                beside["homes"] += alignment.homes(drawn)
                # Given a second time, to name their columns, parcels must not count twice.
                if not any(map(_pointer, listed(site.get("parcels")))):
                    beside["parcels"] += alignment.parcels(drawn)
            else:
                areas.append(entry)
        if areas:
            site["areas"] = areas
        for role, found in beside.items():
            entries = listed(site.get(role))
            if found or any(map(_pointer, entries)):
                site[role] = found + [
                    e for entry in entries for e in self._beside(entry, role, site)
                ]
        return site

    def _beside(self, entry: Any, role: str, site: dict[str, Any]) -> list[Any]:
        given = _pointer(entry)
        if given is None:
            return [entry]
        frame = self._frame(site)

        def placed(part: ParsedMap, context: ReadContext) -> list[Any]:
            drawn = alignment.aligned(part, frame, context)
            if drawn is None:
                raise alignment.misalignment_error(part)
            if role == "parcels":
                if not alignment.has_parcels_on(drawn, frame):
                    context.note("None of these parcels lies on the site: check their positions.")
                return alignment.parcels(drawn)
            return alignment.homes(drawn) if role == "homes" else alignment.shapes(drawn, role)

        return self._read(given, role, placed)

    def _frame(self, site: dict[str, Any]) -> Site:
        """Where the site is, for lining other files up with it."""
        frame = Site.from_dict(
            {"areas": site.get("areas"), "crs": site.get("crs"), "min_spacing_diameters": 0}
        )
        self.context.near, self.context.prefers_metres = alignment.position(frame), not frame.crs
        return frame

    def _read(
        self, given: dict[str, Any], kind: str, use: Callable[[Any, ReadContext], Any]
    ) -> Any:
        self.opened += 1
        if self.context.is_pointed_to or self.opened > _MOST_FILES:
            raise InputError(
                f"{self.source.name} points to more than the limit of {_MOST_FILES} files, or to a "
                "scenario that points to others: point to the data files themselves."
            )
        other = self.source.sibling(str(given.pop("file")))
        try:
            part, context = self._part(other, given, kind)
            if isinstance(part, ParsedMap) and not part.crs and self._is_stretched(part):
                part, context = self._part(other, given | {"crs": self.movable_crs}, kind)
            used = use(part, context)
        except AmbiguityError as error:
            raise InputError(
                f"{error.cause}: in {self.source.name}, put '{error.as_key()}' beside "
                f"'file: {other.name}'."
            ) from None
        for key in context.unheeded():
            context.note(f"{key} has no effect on this file.")
        self.context.notes += [f"{other.name}: {note}" for note in context.notes]
        return used

    def _part(self, file: Source, given: dict[str, Any], kind: str) -> tuple[Any, ReadContext]:
        context = self.context.about(Choices.from_dict(given | {"kind": kind}))
        context.is_pointed_to = True
        return part_of(recognise.read(file, context), kind, file.name), context

    def _is_stretched(self, drawn: ParsedMap) -> bool:
        """Whether the scenario's system is in feet, or otherwise off scale, where this map lies."""
        crs, middle = self.movable_crs, drawn.extent.centroid.coords
        return bool(crs and projection.stretch(middle, drawn.crs or crs, crs))

    def _in_crs(self, drawn: ParsedMap, site: dict[str, Any]) -> ParsedMap:
        """The first file with a projection gives the site its own, unless the scenario names one
        that is true to scale."""
        if site.get("crs") and str(site["crs"]) == self.movable_crs and self._is_stretched(drawn):
            named = projection.describe(str(site.pop("crs")))
            self.context.note(f"{named} is not in true metres here, so the site is reprojected.")
        if not site.get("crs"):
            site["crs"] = drawn.crs
        return alignment.projected(drawn, drawn.crs, str(site["crs"])) if drawn.crs else drawn


def _with_neighbours(site: Any) -> Site:
    """Where the site, its homes and the other turbines are, for cutting a grid to them."""
    if not isinstance(site, dict):
        raise InputError("A grid is cut to the site, and the scenario has none: add site.areas.")
    known = catalogue.with_names_resolved({"site": site})["site"]
    fields = {key: known.get(key) for key in ("areas", "crs", "homes", "other_turbines")}
    if not fields["crs"]:  # For a home's own flicker limit, which needs some latitude.
        fields["latitude_deg"] = site.get("latitude_deg")
    return Site.from_dict(fields | {"min_spacing_diameters": 0})


def _taken(given: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: given.pop(key) for key in keys if key in given}
