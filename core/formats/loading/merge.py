"""Puts what was read from files into a scenario."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import shapely

from core import wording
from core.formats.loading import merge_ground, merge_place
from core.formats.maps.common import alignment
from core.formats.options.context import ReadContext
from core.formats.parsed.content import (
    Parsed,
    ParsedScenario,
    ParsedTurbine,
    ParsedWind,
    parcel_layer,
    parts,
)
from core.formats.parsed.layers import Layer, ParsedMap
from core.scenario import Scenario, Site, Turbine
from core.scenario.turbine_choice import with_turbine


def merge_into(base: Scenario, parsed_files: Sequence[Parsed], context: ReadContext) -> Scenario:
    """`base` with these parts in place of its own, whatever order they come in."""
    cases = [parsed.scenario for parsed in parsed_files if isinstance(parsed, ParsedScenario)]
    scenario = cases[-1] if cases else base
    loose = [part for r in parsed_files if not isinstance(r, ParsedScenario) for part in parts(r)]
    winds = [part.wind for part in loose if isinstance(part, ParsedWind)]
    turbines = [part.turbine for part in loose if isinstance(part, ParsedTurbine)]
    for found, noun in ((cases, "whole scenario"), (winds, "wind"), (turbines, "turbine")):
        if len(found) > 1:
            context.note(
                f"Of {wording.count(len(found), noun)}, the last, {found[-1].name}, is used."
            )
    own = merge_ground.own_site(scenario.site, loose, context)
    if maps := [part for part in (own, *loose) if isinstance(part, ParsedMap)]:
        scenario = _with_maps(scenario, maps, context)
    if turbines:
        scenario = _with_turbine(scenario, turbines[-1], context)
    return merge_ground.with_ground(scenario, loose, own is not None, context)


def _with_turbine(scenario: Scenario, turbine: Turbine, context: ReadContext) -> Scenario:
    sound = scenario.turbine.sound_power_db
    if turbine.sound_power_db is None and sound is not None:
        context.note("The turbine's loudness is not given, so that of the one before it is kept.")
        turbine = turbine.changed(sound_power_db=sound)
    changed = with_turbine(scenario, turbine)
    if changed.wind != scenario.wind:
        context.note(
            f"The present wind is for a hub {wording.length(scenario.turbine.hub_height_m)} up, "
            "and is scaled from there to this one."
        )
    return changed


def _with_maps(scenario: Scenario, maps: list[ParsedMap], context: ReadContext) -> Scenario:
    """The scenario with these maps' areas, exclusions, homes and layout in its site."""
    if not any(drawn.named("site") for drawn in maps):
        own = _round_far_parcels(scenario.site, maps, context)
        maps = (own or _round_a_far_layout(scenario, maps, context)) + maps
    bounded = sorted((drawn for drawn in maps if drawn.named("site")), key=lambda m: not m.crs)
    fields: dict[str, Any] = {}
    site = scenario.site
    if bounded:
        site = _new_site(scenario.site, bounded[0], context)
        fields = {"name": bounded[0].name, "description": "", "layout": ()}
        if known := scenario.provenance:
            site, fields["provenance"] = merge_place.with_fetched_map(
                scenario.site, known, site, context
            )
        if scenario.site.exclusions and not site.exclusions and scenario.site.crs:
            context.note("The last site's exclusions are not kept.")
        context.note(_carried_over(site))
    placed = []
    for drawn in maps:
        lined = alignment.aligned(drawn, site, context)
        if lined is None:
            raise alignment.misalignment_error(drawn)
        placed.append(lined)
    if site.parcels and any(drawn.named("parcels") for drawn in placed):
        context.note(f"These parcels replace the site's {len(site.parcels):,}.")
    added = [shape for drawn in placed for shape in alignment.shapes(drawn, "exclusions")]
    kept = [shape for shape in site.exclusions if shape.name not in {new["name"] for new in added}]
    homes = _new_homes(placed, site, scenario, context)
    site = site.changed(
        areas=[shape for drawn in placed for shape in alignment.shapes(drawn, "site")]
        or site.areas,
        exclusions=kept + added,
        homes=merge_place.homes_with(homes, site, scenario, context),
        parcels=[its for drawn in placed for its in alignment.parcels(drawn)] or site.parcels,
    )
    if len(layouts := [drawn.name for drawn in placed if drawn.named("layout")]) > 1:
        context.note(f"Of the layouts {wording.listed(layouts)}, the last is used.")
    for drawn in placed:
        if layout := drawn.points("layout").tolist():
            fields |= {"layout": layout, "turbines": max(len(layout), len(site.pinned))}
    if site.permitted.is_empty:
        context.note(
            f"The exclusions{', closed parcels' * (not site.closed.is_empty)} and setbacks leave "
            "no land for turbines: check each layer's use."
        )
    changed = scenario.changed(site=site, **fields)
    return merge_ground.taken_along(scenario, changed, context) if bounded else changed


def _new_homes(
    maps: list[ParsedMap], site: Site, scenario: Scenario, context: ReadContext
) -> list[dict[str, Any]]:
    """The maps' homes, less any limits of their own that the scenario cannot check yet."""
    homes = [home for drawn in maps for home in alignment.homes(drawn)]
    for rule, name, need, known in (
        ("noise_limit_db", "noise", "the turbine's sound power", scenario.turbine.sound_power_db),
        ("flicker_limit_hours", "flicker", "the site's latitude", site.orientation),
    ):
        if known is None and any(rule in home for home in homes):
            homes = [{key: x for key, x in home.items() if key != rule} for home in homes]
            context.note(
                f"The homes' own {name} limits are left out, because they need {need}: give that "
                "on the Neighbours page, and upload the homes again."
            )
    return homes


def _carried_over(site: Site) -> str:
    rules = [f"turbines {site.min_spacing_diameters:g} rotor diameters apart"]
    if site.setback_m:
        rules.append(f"{wording.length(site.setback_m)} from any home")
    if site.edge_clearance_m:
        rules.append(f"{wording.length(site.edge_clearance_m)} from any edge")
    if site.noise_limit_db:
        rules.append(f"a noise limit of {wording.decibels(site.noise_limit_db)}")
    if site.flicker_limit_hours is not None:
        rules.append(f"a flicker limit of {wording.hours(site.flicker_limit_hours)} a year")
    return f"The wake model and the rules stay as they are now: {wording.listed(rules)}."


def _new_site(old: Site, drawn: ParsedMap, context: ReadContext) -> Site:
    """The rules carry over. Homes and parcels do too, if the two sites are the same place. The
    latitude is the old place's, so it never does."""
    areas = alignment.shapes(drawn, "site")
    site = old.changed(
        areas=areas,
        crs=drawn.crs,
        latitude_deg=None,
        exclusions=(),
        homes=(),
        parcels=(),
        pinned=(),
        substation=None,
        other_turbines=(),
        terrain=None,
        speed_up=None,
        cell_size_m=None,
        edge_positions=True,
        flicker_limit_hours=None,
    )
    if site.orientation:
        site = site.changed(flicker_limit_hours=old.flicker_limit_hours)
    elif old.flicker_limit_hours is not None:
        context.note("The flicker limit is cleared, because the new site's latitude is not known.")
    if old.parcels and old.crs and site.crs:
        owned = alignment.aligned(
            ParsedMap("parcels", (parcel_layer(old),), old.crs), site, context
        )
        if owned and alignment.has_parcels_on(owned, site):
            site = site.changed(parcels=alignment.parcels(owned))
    if old.homes and old.crs and site.crs:
        points = tuple(shapely.points(old.home_points))
        layer = Layer("homes", "homes", points, tuple(home.name for home in old.homes))
        if homes := alignment.aligned(ParsedMap("homes", (layer,), old.crs), site, context):
            pairs = zip(old.homes, alignment.homes(homes), strict=True)
            return site.changed(homes=[home.changed(**place) for home, place in pairs])
    return site


def _round_far_parcels(site: Site, maps: list[ParsedMap], context: ReadContext) -> list[ParsedMap]:
    """Parcels that are not on the present site bring a site of their own."""
    owned = [drawn for drawn in maps if drawn.named("parcels")]
    placed = (alignment.aligned(drawn, site, context) for drawn in owned)
    if not owned or any(its and alignment.has_parcels_on(its, site) for its in placed):
        return []
    context.note("The parcels are not on the present site, so their land becomes the site.")
    # Out and in again, which closes the cracks between outlines that were drawn apart.
    land = shapely.union_all(
        shapely.buffer(owned[0].geometries("parcels"), 0.5, join_style="mitre")
    )
    land = land.buffer(-0.5, join_style="mitre")
    return [replace(owned[0], layers=(Layer(owned[0].name, "site", (land,), ("",)),))]


def _round_a_far_layout(
    scenario: Scenario, maps: list[ParsedMap], context: ReadContext
) -> list[ParsedMap]:
    """A layout that is not on the present site brings a site of its own."""
    for drawn in maps:
        if not drawn.named("layout"):
            continue
        site, placed = scenario.site, alignment.aligned(drawn, scenario.site, context)
        if placed and alignment.is_on(placed, site):
            continue
        context.note("The turbines are not on the present site, so their outline becomes the site.")
        hull = shapely.multipoints(drawn.points("layout")).convex_hull
        outline = hull.buffer(scenario.turbine.diameter_m / 2, quad_segs=2, cap_style="square")
        return [replace(drawn, layers=(Layer(drawn.name, "site", (outline,), ("",)),))]
    return []
