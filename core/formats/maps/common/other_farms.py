"""A layout that is taken as turbines that are not ours."""

from typing import Any

import shapely

from core.errors import InputError
from core.formats.maps.common import alignment
from core.formats.options.context import ReadContext
from core.formats.parsed.content import Parsed, ParsedOthers, part_of
from core.formats.parsed.layers import ParsedMap
from core.scenario import Site, catalogue

_AS_OURS = "the same as ours"
_FARTHEST_M = 200_000


def as_others(parsed: Parsed, name: str, context: ReadContext) -> ParsedOthers:
    """The layout in a file, with the type and hub height that were chosen for it."""
    chosen, hub_height_m = context.choices.turbine_type, context.choices.hub_height_m
    turbine = None if chosen in (None, _AS_OURS) else catalogue.turbine(str(chosen))
    context.offer("turbine_type", chosen or _AS_OURS, [_AS_OURS, *catalogue.names("turbine")])
    context.offer("hub_height_m", hub_height_m or (turbine.hub_height_m if turbine else None))
    context.note(
        f"These turbines are not ours. Their type is {turbine.name if turbine else _AS_OURS}, "
        + (f"on hubs {hub_height_m:g} m up." if hub_height_m else "at its own hub height.")
    )
    return ParsedOthers(part_of(parsed, "layout", name), turbine, hub_height_m)


def positions(drawn: ParsedMap, site: Site, context: ReadContext) -> list[dict[str, Any]]:
    """Each one's name and position on the site. Wakes carry far, so they need not be near it."""
    placed = alignment.aligned(drawn, site, context)
    if placed is None and (site.crs or not drawn.crs):
        try:
            far = alignment.projected(drawn, drawn.crs, str(site.crs)) if drawn.crs else drawn
        except InputError:
            raise alignment.misalignment_error(drawn) from None
        placed = far if shapely.dwithin(far.extent, site.boundary, _FARTHEST_M) else None
    if placed is None:
        raise alignment.misalignment_error(drawn)
    return [{"name": name, "x_m": at.x, "y_m": at.y} for name, at in placed.named("layout")]
