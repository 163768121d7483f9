"""Cuts a raster to the land round a site, thins it, and puts it in the site's coordinates."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import shapely

from core import wording
from core.arrays import Flags, Floats
from core.errors import InputError
from core.formats.grids.common import gaps
from core.formats.maps.common import alignment, projection
from core.formats.options.context import ReadContext
from core.formats.parsed.raster import Raster
from core.scenario import Site
from core.scenario.grids import Grid

_MOST_GAP_SHARE = 0.1  # Of the site, that may be filled in.

Systems = tuple[str, str] | None  # The site's and the raster's, where they differ.


class MissesSiteError(InputError):
    """A grid has nothing for the site."""


class Placed(NamedTuple):
    """A grid in the site's metres, with no gaps."""

    axes: Grid
    values: Floats  # [layer, y, x]

    def at(self, points: Floats) -> Floats:
        return self.axes.interpolated(self.values, points)


def site_points(site: Site) -> Floats:
    """Points spread evenly over the site's areas."""
    west, south, east, north = site.boundary.bounds
    middles = (np.arange(80) + 0.5) / 80
    points = _nodes(west + (east - west) * middles, south + (north - south) * middles)
    inside = points[shapely.contains_xy(site.boundary, *points.T)]
    return inside if len(inside) >= 20 else shapely.get_coordinates(site.boundary)[:5000]


def placed(
    raster: Raster, site: Site, box: Floats, most_cells: int, context: ReadContext
) -> Placed:
    """The part of the raster in `box`, which is [[west, south], [east, north]] on the site.

    A raster that is in the site's coordinates keeps its own nodes."""
    land = site_points(site)
    systems = _systems(raster, site, land, context)
    frame = _moved(_nodes(*np.linspace(box[0], box[1], 9).T), systems, raster)
    columns, rows = _span(raster.x, frame[:, 0]), _span(raster.y, frame[:, 1])
    step = 1
    while len(columns[::step]) * len(rows[::step]) > most_cells * (4 if systems else 1):
        step += 1
    x, y, values = raster.part(*(slice(its.start, its.stop, step) for its in (rows, columns)))
    has_data = np.asarray(np.isfinite(values).all(axis=0))
    if not has_data.any():
        raise _no_data(raster, 1)
    # Blank rows and columns round the data are beyond its edge, and no gap in it.
    across, up = (_true_span(np.asarray(has_data.any(axis=axis))) for axis in (0, 1))
    x, y, values, has_data = x[across], y[up], values[:, up, across], has_data[up, across]
    own = Placed(Grid.model_construct(x_m=tuple(x), y_m=tuple(y)), gaps.filled(values))
    _check_cover(raster, own.axes, has_data, _moved(land, systems, raster), context)
    result = _resampled(own, systems, box, most_cells, raster) if systems else own
    if systems or (len(x), len(y)) != (len(raster.x), len(raster.y)):
        done = ["cut to the land round the site"] + ["thinned"] * (step > 1)
        done += ["put into the site's coordinates"] * bool(systems)
        x_m, y_m = result.axes.x_m, result.axes.y_m
        context.note(
            f"The grid is {wording.listed(done)}: {len(x_m):,} by {len(y_m):,} points, "
            f"{wording.length(_spacing(np.array(x_m)))} apart."
        )
    return result


def reaches(raster: Raster, site: Site) -> bool:
    try:
        _systems(raster, site, site_points(site), ReadContext())
    except MissesSiteError:
        return False
    return True


def _systems(raster: Raster, site: Site, land: Floats, context: ReadContext) -> Systems:
    """How the two line up. Metres with no projection are the other's, or else may be UTM."""

    def meet(systems: Systems) -> bool:
        with suppress(InputError):  # The other side of the Earth has no place in a projection.
            return bool(_on(raster.x, raster.y, _moved(land, systems, raster)).any())
        return False

    zones: list[tuple[str, str]] = []
    if site.crs and raster.crs:
        is_same = projection.canonical(site.crs) == raster.crs
        if meet(systems := None if is_same else (site.crs, raster.crs)):
            return systems
    elif not (raster.crs and projection.is_degrees(raster.crs)) and meet(None):
        if raster.crs:
            context.note("The site has no projection, and is taken to be in the grid's.")
        return None
    elif site.crs:
        here = alignment.middle(site.boundary, site.crs)
        zones = [(site.crs, zone) for zone in alignment.utm_zones(*here)]
    elif raster.crs:
        there = alignment.middle(shapely.Point(raster.x.mean(), raster.y.mean()), raster.crs)
        zones = [(zone, raster.crs) for zone in alignment.utm_zones(*there)]
    fitting = list(filter(meet, zones))
    if len(fitting) == 1:
        zone = projection.describe(fitting[0][1 if site.crs else 0])
        context.note(f"The metres with no projection line up as {zone}, so that is assumed.")
        return fitting[0]
    raise _misses(raster, site, land)


def _misses(raster: Raster, site: Site, land: Floats) -> MissesSiteError:
    remedy = "choose a grid of this place"
    if site.crs and raster.crs:
        with suppress(InputError):
            land = projection.transform(land, site.crs, raster.crs)
        remedy += ", or correct its coordinate system (crs)"
    else:
        lacking = "the site" if raster.crs else "the grid" if site.crs else "both"
        remedy += f", or give the coordinate system (crs) of {lacking}"
    decimals = 3 if raster.crs and projection.is_degrees(raster.crs) and site.crs else 0
    west, east, south, north, x, y = (
        wording.number(value, decimals if abs(value) > 360 else 3)
        for value in (*np.sort(raster.x[[0, -1]]), *np.sort(raster.y[[0, -1]]), *land.mean(axis=0))
    )
    return MissesSiteError(
        f"{raster.name} does not reach the site. It covers x {west} to {east} and y {south} to "
        f"{north}, and the site is at x {x}, y {y}: {remedy}."
    )


def _check_cover(
    raster: Raster, axes: Grid, has_data: Flags, land: Floats, context: ReadContext
) -> None:
    is_on = _on(np.array(axes.x_m), np.array(axes.y_m), land)
    if not is_on.any():
        raise _no_data(raster, 1)
    blank = axes.interpolated(1.0 - has_data, land) * is_on
    if (share := float(np.mean(blank > 0.5))) > _MOST_GAP_SHARE:
        raise _no_data(raster, share)
    if blank.any():
        context.note(
            f"The grid has no data under {wording.percent(100 * max(share, 1e-3))} of the site, "
            "which is filled in from the cells around."
        )
    elif not has_data.all():
        context.note("Cells with no data, beside the site, are filled in from the cells around.")
    if not is_on.all():
        context.note(
            f"{wording.percent(100 * float(np.mean(~is_on)))} of the site is beyond the grid, and "
            "takes the values at its edge."
        )


def _no_data(raster: Raster, share: float) -> InputError:
    part = "the site" if share == 1 else f"{wording.percent(100 * share)} of the site"
    return InputError(
        f"{raster.name} has no data under {part}: choose a grid that covers it, fill the gaps in a "
        "GIS, or draw the boundary round the land that has data."
    )


def _resampled(
    own: Placed, systems: tuple[str, str], box: Floats, most_cells: int, raster: Raster
) -> Placed:
    """On square cells a little finer than its own, so that little is smoothed away."""
    x, y = np.array(own.axes.x_m), np.array(own.axes.y_m)
    frame = _nodes(np.linspace(x[0], x[-1], 9), np.linspace(y[0], y[-1], 9))
    cell = frame[40] + [[0, 0], [_spacing(x), 0], [0, _spacing(y)]]
    frame, cell = (projection.transform(its, systems[1], systems[0]) for its in (frame, cell))
    low, high = np.clip(frame.min(axis=0), *box), np.clip(frame.max(axis=0), *box)
    step_m = max(math.floor(min(np.hypot(*(cell[1:] - cell[0]).T).min() / 2, 100)), 1)
    while np.prod((high - low) // step_m + 3) > most_cells:
        step_m = math.ceil(step_m * 1.02)
    x_m, y_m = (
        step_m * np.arange(first // step_m, last // step_m + 2)
        for first, last in zip(low, high, strict=True)
    )
    values = own.at(_moved(_nodes(x_m, y_m), systems, raster)).reshape(-1, len(y_m), len(x_m))
    return Placed(Grid.model_construct(x_m=tuple(x_m), y_m=tuple(y_m)), values)


def _moved(points: Floats, systems: Systems, raster: Raster) -> Floats:
    """From the site's coordinates to the raster's, whose longitudes may run past 180°."""
    if not systems:
        return points
    moved = projection.transform(points, *systems).copy()
    if projection.is_degrees(systems[1]):
        middle = raster.x.mean()
        moved[:, 0] = (moved[:, 0] - middle + 180) % 360 - 180 + middle
    return moved


def _nodes(x: Floats, y: Floats) -> Floats:
    return np.column_stack([axis.ravel() for axis in np.meshgrid(x, y)])


def _spacing(axis: Floats) -> float:
    return float(np.ptp(axis)) / max(len(axis) - 1, 1)


def _on(x: Floats, y: Floats, points: Floats) -> Flags:
    """Which points lie in a grid's cells, which reach half a step past its nodes."""
    half = np.array([_spacing(x) or _spacing(y), _spacing(y) or _spacing(x)]) / 2
    low, high = np.array([x.min(), y.min()]) - half, np.array([x.max(), y.max()]) + half
    return np.all((low <= points) & (points <= high), axis=1)


def _span(axis: Floats, wanted: Floats) -> range:
    """The indices of the nodes that enclose these positions."""
    below, above = axis[axis <= wanted.min()], axis[axis >= wanted.max()]
    low, high = below.max(initial=axis.min()), above.min(initial=axis.max())
    span = _true_span((low <= axis) & (axis <= high))
    return range(span.start, span.stop)


def _true_span(flags: Flags) -> slice:
    first, last = np.flatnonzero(flags)[[0, -1]].tolist()
    return slice(first, last + 1)
