"""Turns what grid files hold into a scenario's terrain, speed-up and wind."""

from typing import Any

import numpy as np
import shapely

from core import limits, wording
from core.arrays import Floats, as_points
from core.errors import InputError
from core.formats.grids.common import placing, rose_layers
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.parsed.raster import ParsedGrid, Raster
from core.scenario import Site, Wind
from core.scenario.grids import SpeedUp, Terrain

# Hills this far from the site still bend its wind.
_TERRAIN_MARGIN_M = 3000.0
_WIND_MARGIN_M = 500.0
# Homes and other turbines are on the grid if they are this near: turbines are seen that far.
_NEIGHBOURS_M = 10_000.0
# Below the limits, since a scenario is sent to each solve and saved in each study.
_MOST_CELLS = 160_000
_DIVIDED = ", divided by "
_SEA_BED_M = -450  # No land is lower.


def terrain(raster: Raster, site: Site, context: ReadContext, margin_m: float = 0) -> Terrain:
    """The ground under and round the site, and out to its homes and the other turbines."""
    beside = np.vstack([site.home_points, site.other_points])
    box = _box(site, max(margin_m, _TERRAIN_MARGIN_M), beside)
    grid = placing.placed(raster, site, box, _MOST_CELLS, context)
    heights_m = grid.values[0]
    if heights_m.min() < _SEA_BED_M:
        context.note("It goes deeper than any land, so all below zero is taken as sea, at 0 m.")
        heights_m = np.maximum(heights_m, 0)
    decimals = 3 if heights_m.size < 2500 else 1
    return Terrain.from_dict(_fields(grid, raster.name) | {"height_m": heights_m.round(decimals)})


def speed_up(parsed: ParsedGrid, site: Site, context: ReadContext, margin_m: float = 0) -> SpeedUp:
    """Mean speeds over that at the wind's own position, or else over their mean on the site."""
    raster, mast = parsed.raster, as_points([parsed.mast] if parsed.mast else [])
    box = _box(site, max(margin_m, _WIND_MARGIN_M), site.other_points)
    grid = placing.placed(raster, site, box, _MOST_CELLS // raster.layers, context)
    factor, source = grid.values[0], raster.name
    if parsed.holds == "mean_speed":
        if parsed.mast:
            reference_ms, where = _at_mast(raster, site, mast), "at the wind's own position"
        else:
            reference_ms = float(grid.at(placing.site_points(site)).mean())
            where = "on average over the site"
        said = f"the {wording.number(reference_ms, 2)} m/s that it has {where}"
        context.note(
            f"The speed-up is the grid's mean speed divided by {said}"
            + ("." if parsed.mast else ", since the wind's own position is not given.")
        )
        factor, source = np.clip(factor / reference_ms, 0.05, 3), source + _DIVIDED + said
    return SpeedUp.from_dict(_fields(grid, source) | {"factor": factor.round(4)})


def wind(parsed: ParsedWind, site: Site, context: ReadContext, margin_m: float = 0) -> Wind:
    """A file's wind, with its resource grid if it has one."""
    raster = parsed.raster
    if raster is None:
        return parsed.wind
    box = _box(site, max(margin_m, _WIND_MARGIN_M), site.other_points)
    grid = placing.placed(raster, site, box, limits.GRID_VALUES // raster.layers, context)
    tables = rose_layers.tables(grid.values.round(4))
    return parsed.wind.changed(grid=_fields(grid, raster.name) | tables, sectors=())


def moved(old: SpeedUp, raster: Raster, was: Site, site: Site, context: ReadContext) -> SpeedUp:
    """A speed-up, which is also given as a raster, on a new site. One that was relative to its mean
    over the last site is made relative to its mean over this one."""
    box = _box(site, _WIND_MARGIN_M, site.other_points)
    grid = placing.placed(raster, site, box, _MOST_CELLS // raster.layers, context)
    factor, source = grid.values, old.source
    before = float(old.interpolated(old.factor.array, placing.site_points(was)).mean())
    if not old.from_deg and abs(before - 1) < 2e-4:
        mean = float(grid.at(placing.site_points(site)).mean())
        factor, source = np.clip(factor / mean, 0.05, 3), source.partition(_DIVIDED)[0]
        source += f"{_DIVIDED}its mean over the site"
        context.note("It is now relative to its mean over the new site.")
    return old.changed(
        **_fields(grid, source), factor=factor.round(4)[slice(None) if old.from_deg else 0]
    )


def _at_mast(raster: Raster, site: Site, mast: Floats) -> float:
    spot = Site.from_dict(
        {"areas": [{"centre": mast[0].tolist(), "radius_m": 5}], "min_spacing_diameters": 0}
        | {"crs": site.crs}
    )
    try:
        box = _box(spot, 100, as_points([]))
        return float(placing.placed(raster, spot, box, _MOST_CELLS, ReadContext()).at(mast)[0, 0])
    except InputError:
        raise InputError(
            f"{raster.name} has no data at the wind's own position: give that in the site's "
            "coordinates, or leave it out."
        ) from None


def _box(site: Site, margin_m: float, beside: Floats) -> Floats:
    near = beside[shapely.dwithin(site.boundary.envelope, shapely.points(beside), _NEIGHBOURS_M)]
    corners = np.reshape(site.boundary.bounds, (2, 2)) + np.array([[-margin_m], [margin_m]])
    points = np.vstack([corners, near - 200, near + 200])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _fields(grid: placing.Placed, source: str) -> dict[str, Any]:
    x_m, y_m = (np.round(axis, 3).tolist() for axis in (grid.axes.x_m, grid.axes.y_m))
    return {"source": source, "x_m": x_m, "y_m": y_m}
