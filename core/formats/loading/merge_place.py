"""Keeps what was fetched for a place, when the visitor's own boundary or homes join it."""

from typing import Any

import shapely

from core import wording
from core.formats.maps.common import alignment
from core.formats.options.context import ReadContext
from core.formats.parsed.layers import Layer, ParsedMap
from core.scenario import Scenario, Site
from core.scenario.provenance import Provenance

# Two homes this near are one, and land this near to the fetched land is on its map.
_SAME_HOME_M, _ON_THE_MAP_M = 20, 50


def with_fetched_map(
    old: Site, known: Provenance, site: Site, context: ReadContext
) -> tuple[Site, Provenance]:
    """`site`, which has a new boundary, with the old one's exclusions if it is the same place; and
    what is then known and missing. The credits stay, since the wind and the homes may too."""
    shapes = tuple(zone.geometry(enclosing=True) for zone in old.exclusions)
    zones = Layer("", "exclusions", shapes, tuple(zone.name for zone in old.exclusions))
    land = Layer("", "site", (old.boundary,), ("",))
    drawn = ParsedMap("", (land, zones), old.crs)
    placed = alignment.aligned(drawn, site, context)
    missing = set(known.missing)
    if not placed:
        return site, known.changed(missing=sorted(missing & {"wind"}), notes=())
    mapped = placed.geometries("site")[0].buffer(_ON_THE_MAP_M)
    if not mapped.intersects(site.boundary):
        return site, known.changed(missing=sorted(missing | {"map"}), notes=())
    if old.exclusions:
        context.note("The exclusions from the fetched map are kept.")
    if "map" not in missing and not mapped.covers(site.boundary):
        missing.add("map")
        context.note(
            "This boundary reaches beyond the land that was fetched, where roads, woods and the "
            "like are not known: draw the land wider and fetch again, before you use this file."
        )
    site = site.changed(exclusions=alignment.shapes(placed, "exclusions"))
    return site, known.changed(missing=sorted(missing), notes=())


def homes_with(
    new: list[dict[str, Any]], site: Site, scenario: Scenario, context: ReadContext
) -> list[Any]:
    """The site's homes after an upload of these. They join fetched ones, and replace others."""
    if not (new and site.homes):
        return [*(new or site.homes)]
    if not (scenario.provenance and "openstreetmap" in scenario.provenance.sources):
        context.note(f"These homes replace the site's {len(site.homes):,}.")
        return new
    spots = shapely.multipoints([(home["x_m"], home["y_m"]) for home in new])
    is_again = shapely.dwithin(spots, shapely.points(site.home_points), _SAME_HOME_M)
    kept = [home for home, again in zip(site.homes, is_again, strict=True) if not again]
    context.note(f"These homes join the site's {wording.count(len(kept), 'other')}.")
    return [*kept, *new]
