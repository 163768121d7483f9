"""Puts uploaded grids and other turbines into a scenario, and takes them along to a new site."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import shapely

from core import wording
from core.arrays import Floats
from core.errors import InputError
from core.formats.grids import on_site
from core.formats.grids.common import placing, rose_layers
from core.formats.maps.common import alignment, other_farms, projection
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedOthers, ParsedWind, Part, kind_of
from core.formats.parsed.layers import Layer, ParsedMap
from core.formats.parsed.raster import ParsedGrid, Raster
from core.scenario import Scenario, Site, catalogue
from core.scenario.grids import Grid, SpeedUp
from core.scenario.wind_choice import everywhere_alike

# A grid that is wider than this is a region, and its middle stands in for a site.
_WIDEST_SITE_M, _STAND_IN_M = 12_000, 4000
# While it does, this many cells are kept on each side, for a boundary that comes later.
_SPARE_CELLS = 150


def own_site(site: Site, loose: Sequence[Part], context: ReadContext) -> ParsedMap | None:
    """A site on the land of a grid that came with no boundary, in place of a built-in one."""
    rasters = [its.raster for its in loose if isinstance(its, ParsedGrid | ParsedWind)]
    maps = [part for part in loose if isinstance(part, ParsedMap)]
    if any(drawn.named(role) for drawn in maps for role in ("site", "layout", "parcels")):
        return None
    far = [raster for raster in rasters if raster and not placing.reaches(raster, site)]
    if not far or not _is_built_in(site):
        return None
    raster = min(far, key=lambda its: np.ptp(its.x) * np.ptp(its.y) * _unit_m(its) ** 2)
    x, y, values = raster.overview
    row, column = np.nonzero(np.isfinite(values).all(axis=0))
    points, crs = np.column_stack([x[column], y[row]]), raster.crs
    middle = points[[np.hypot(*(points - points.mean(axis=0)).T).argmin()]]
    land = shapely.multipoints(points).convex_hull
    is_region = np.ptp(points, axis=0).max() * _unit_m(raster) > _WIDEST_SITE_M
    if raster.crs:
        crs = projection.working_crs(middle, raster.crs)[0]
        middle = projection.transform(middle, raster.crs, crs)
        if not is_region:
            land = shapely.transform(land, lambda its: projection.transform(its, raster.crs, crs))
    what = "its land"
    if is_region or not land.area:
        land = shapely.Point(middle[0]).buffer(_STAND_IN_M / 2, cap_style="square")
        what = f"a square of {wording.length(_STAND_IN_M)} in its middle"
    context.note(
        f"{raster.name} does not reach the present site, so {what} becomes the site. Add your "
        "boundary to these files, or upload it next."
    )
    name = raster.name.rpartition(".")[0] or raster.name
    return ParsedMap(name, (Layer(name, "site", (land.simplify(1),), ("",)),), crs)


def with_ground(
    scenario: Scenario, loose: Sequence[Part], keeps_spare: bool, context: ReadContext
) -> Scenario:
    """The scenario with the other turbines, the grids and the last wind among these parts."""
    for part in loose:
        if isinstance(part, ParsedOthers):
            scenario = _with_others(scenario, part, context)
    last: dict[str, Any] = {}
    for part in loose:
        if isinstance(part, ParsedGrid) and kind_of(part) in last:
            context.note(f"Of two grids of one kind, the last, {part.raster.name}, is used.")
        last[kind_of(part)] = part
    site, wind = scenario.site, scenario.wind
    for kind in ("terrain", "speed_up", "wind"):
        if (found := last.get(kind)) is None:
            continue
        raster, attempt = found.raster, ReadContext()
        margin_m = _SPARE_CELLS * _cell_m(raster) if raster and keeps_spare else 0
        if kind == "terrain":
            site = site.changed(terrain=on_site.terrain(raster, site, attempt, margin_m))
        elif kind == "speed_up":
            site = site.changed(speed_up=on_site.speed_up(found, site, attempt, margin_m))
        else:
            wind = on_site.wind(found, site, attempt, margin_m)
            site = _with_its_ground(site, raster, attempt) if raster else site
        context.adopt(attempt, f"{raster.name}: " if raster else "")
    if wind.grids and site.speed_up and last.keys() & {"wind", "speed_up"}:
        context.note(
            "The resource grid already says where it blows harder, so no speed-up is used."
        )
        site = site.changed(speed_up=None)
    return scenario.changed(site=site, wind=wind)


def _with_its_ground(site: Site, raster: Raster, context: ReadContext) -> Site:
    """A resource grid has the height of the ground too, which is better than none."""
    ground = raster.mapped(rose_layers.ground_m)
    if not site.terrain and np.nanmin(ground.overview[2]) < np.nanmax(ground.overview[2]):
        with suppress(InputError):
            site = site.changed(terrain=on_site.terrain(ground, site, ReadContext()))
            context.note("Its heights of the ground become the terrain.")
    return site


def _with_others(scenario: Scenario, part: ParsedOthers, context: ReadContext) -> Scenario:
    site = scenario.site
    kind = {"turbine": part.turbine or scenario.turbine, "hub_height_m": part.hub_height_m}
    added = other_farms.positions(part.drawn, site, context)
    spots = shapely.multipoints([(its["x_m"], its["y_m"]) for its in added])
    is_again = shapely.dwithin(spots, shapely.points(site.other_points), 5)
    kept = [its for its, again in zip(site.other_turbines, is_again, strict=True) if not again]
    context.note(
        f"{part.drawn.name} adds {wording.count(len(added), 'other turbine')}, the nearest "
        f"{wording.length(spots.distance(site.boundary))} from the site"
        + (f", in place of {int(is_again.sum()):,} on the same spots." if is_again.any() else ".")
    )
    return scenario.with_site(other_turbines=kept + [place | kind for place in added])


def taken_along(old: Scenario, new: Scenario, context: ReadContext) -> Scenario:
    """`new`, which has a new boundary, with the old site's grids and other turbines if they are of
    the same place. Those of a built-in site are not."""
    was, site, wind = old.site, new.site, new.wind
    is_invented = _is_built_in(was)
    lost = []

    def raster(name: str, grid: Grid, values: Floats) -> Raster | None:
        crs = was.crs and projection.canonical(was.crs)
        found = Raster.of(grid.source, np.array(grid.x_m), np.array(grid.y_m), values, crs)
        if not is_invented and placing.reaches(found, site):
            return found
        lost.append(name)
        return None

    def done(name: str, attempt: ReadContext) -> None:
        context.note(f"The {name} is kept.")
        context.adopt(attempt, f"The {name}: ")

    if was.other_turbines:
        layer = Layer(
            "", "layout", tuple(shapely.points(was.other_points)), ("",) * len(was.other_points)
        )
        drawn = (
            None
            if is_invented
            else alignment.aligned(ParsedMap("", (layer,), was.crs), site, context)
        )
        if drawn:
            pairs = zip(was.other_turbines, drawn.points("layout").tolist(), strict=True)
            site = site.changed(other_turbines=[its.changed(x_m=x, y_m=y) for its, (x, y) in pairs])
        else:
            lost.append("other turbines")
    if was.terrain and (found := raster("terrain", was.terrain, was.terrain.height_m.array)):
        terrain = on_site.terrain(found, site, attempt := ReadContext())
        site = site.changed(
            terrain=terrain, speed_up="terrain" if was.speed_up == "terrain" else None
        )
        done("terrain", attempt)
    grid = was.speed_up
    if isinstance(grid, SpeedUp) and (found := raster("speed-up", grid, grid.factor.array)):
        site = site.changed(
            speed_up=on_site.moved(grid, found, was, site, attempt := ReadContext())
        )
        done("speed-up", attempt)
    if wind.grid and (found := raster("resource grid", wind.grid, rose_layers.stacked(wind.grid))):
        moved = on_site.wind(ParsedWind(wind, {}, found), site, attempt := ReadContext())
        assert moved.grid
        wind = moved.changed(grid=moved.grid.changed(from_deg=wind.grid.from_deg), sectors=())
        done("resource grid", attempt)
    elif wind.grids:
        lost += ["resource grid"] * bool(wind.blend)
        wind = everywhere_alike(wind)
        context.note("The wind is the resource grid's mean rose, the same everywhere.")
    if lost:
        context.note(
            f"The last site's {wording.listed(lost)} cannot be used on this one: to have any here, "
            "upload the files together with this boundary."
        )
    return new.changed(site=site, wind=wind)


def _is_built_in(site: Site) -> bool:
    built_in = map(catalogue.scenario, catalogue.names("scenario"))
    return any(site.areas == scenario.site.areas for scenario in built_in)


def _unit_m(raster: Raster) -> float:
    """Roughly how long a unit of its coordinates is."""
    if not raster.crs:
        return 1
    return 100_000 if projection.is_degrees(raster.crs) else projection.unit_m(raster.crs)


def _cell_m(raster: Raster) -> float:
    return min(float(np.ptp(raster.y)) / len(raster.y) * _unit_m(raster), 300) / raster.layers**0.5
