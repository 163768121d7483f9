"""The picture under a site map: shaded relief with height lines, and windier land in amber.

It is one small, partly clear PNG, which serves light and dark pages and the report alike."""

import base64
import io
from typing import NamedTuple

import numpy as np
import shapely
from PIL import Image

from core.arrays import Flags, Floats, Ints
from core.charts.parts.map_geometry import Bounds, scale_bar_m
from core.charts.parts.style import AMBER, GREY, faded
from core.physics.local_wind import is_even, mean_speed_ms
from core.scenario import Scenario
from core.scenario.grids import Grid, Terrain

_PIXELS = 200_000
_WIND_NODES = 56  # Along each side of the site.
_WIDEST = 2.2  # A map's width over its height, on a large screen.
_SHADES = 20  # On either side of level ground's.
_DARKEST, _LIGHTEST = 0.2, 0.18  # Opacities.
_MOST_LINES, _LINE_OPACITY = 12, 0.38
_FULL_SHADE_SLOPE = 0.08  # Gentler country is drawn fainter.
# Each band is windier than about this share of the site, and has this opacity.
_BANDS = ((0.45, 0.2), (0.7, 0.42), (0.88, 0.7))

_KNOWN: dict[tuple[str, Bounds, int], "GroundPicture"] = {}
_MOST_KNOWN = 16


class GroundPicture(NamedTuple):
    address: str  # A data: address.
    bounds: Bounds
    key: list[tuple[str, str]]  # The name and colour of each band of wind.


def ground_picture(
    scenario: Scenario, bounds: Bounds, pixels: int = _PIXELS
) -> GroundPicture | None:
    """For a map of these bounds; None for level land with the same wind all over."""
    if not scenario.site.terrain and is_even(scenario):
        return None
    if (known := _KNOWN.get((scenario.fingerprint, bounds, pixels))) is None:
        if len(_KNOWN) >= _MOST_KNOWN:
            _KNOWN.clear()
        known = _KNOWN[scenario.fingerprint, bounds, pixels] = _painted(scenario, bounds, pixels)
    return known


def _painted(scenario: Scenario, bounds: Bounds, pixels: int) -> GroundPicture:
    site = scenario.site
    low, high = np.reshape(bounds if site.terrain else site.boundary.bounds, (2, 2))
    if site.terrain:  # A map shows more than its bounds along one axis.
        width_m, height_m = high - low
        beyond = max((_WIDEST * height_m - width_m) / 2, 0.05 * width_m), 0.2 * height_m
        low, high = low - beyond, high + beyond
    step_m = float(np.sqrt(np.prod(high - low) / pixels))
    columns, rows = np.ceil((high - low) / step_m).astype(int).clip(2, 2000)
    x_m = np.linspace(low[0], high[0], 2 * columns + 1)[1::2]
    y_m = np.linspace(high[1], low[1], 2 * rows + 1)[1::2]
    points = np.stack(np.meshgrid(x_m, y_m), axis=-1).reshape(-1, 2)
    shade = _shades(site.terrain, points, x_m, y_m) if site.terrain else np.zeros(len(points), int)
    band, levels_ms = _wind_bands(scenario, points)
    opacities = [0, *(opacity for _, opacity in _BANDS[len(_BANDS) - len(levels_ms) :])]
    colours = (band * (2 * _SHADES + 1) + shade + _SHADES).astype(np.uint8)
    if site.terrain:
        lines = _height_lines(site.terrain, points, rows)
        colours[lines] = len(opacities) * (2 * _SHADES + 1) + band[lines]
    image = Image.frombytes("P", (columns, rows), colours.tobytes())
    image.putpalette(_palette(opacities), "RGBA")
    image.save(file := io.BytesIO(), "PNG")
    key = [
        (f"{'' if index else 'Mean wind '}over {level:g} m/s", faded(AMBER, opacity))
        for index, (level, opacity) in enumerate(zip(levels_ms, opacities[1:], strict=True))
    ]
    address = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
    return GroundPicture(address, (*low.tolist(), *high.tolist()), key)


def _shades(terrain: Terrain, points: Floats, x_m: Floats, y_m: Floats) -> Ints:
    """Above zero where the ground faces a light in the north-west. Zero off the terrain's grid."""
    heights = terrain.height_at(points).reshape(len(y_m), len(x_m))
    # Slopes over a whole cell either way, or each cell of a coarse grid would show as a facet.
    rises = []
    for axis, (nodes, pixels) in enumerate(((terrain.y_m, y_m), (terrain.x_m, x_m))):
        pixel_m = abs(pixels[1] - pixels[0])
        reach = max(round(np.ptp(nodes) / len(nodes) / pixel_m / 2), 1)
        reach, at = min(reach, 12), np.arange(len(pixels))
        ahead, behind = (heights.take(at + by, axis, mode="clip") for by in (reach, -reach))
        rises.append((ahead - behind) / (2 * reach * pixel_m))
    lit = (rises[0] + rises[1]).ravel() / np.sqrt(2)
    edges = terrain.cell_edges_m
    for axis in (0, 1):
        # It fades out towards the grid's edge, which would otherwise look like a cliff.
        inside_m = np.minimum(points[:, axis] - edges[axis][0], edges[axis][-1] - points[:, axis])
        lit *= np.clip(inside_m / (0.03 * np.ptp(y_m)), 0, 1)
    full = max(np.quantile(np.abs(lit), 0.98), _FULL_SHADE_SLOPE)
    return np.rint(_SHADES * np.tanh(lit / full)).astype(np.int64)


def _height_lines(terrain: Terrain, points: Floats, rows: int) -> Flags:
    """The pixels on which the ground passes a round height."""
    on_grid = np.ones(len(points), dtype=bool)
    for at_m, edges_m in zip(points.T, terrain.cell_edges_m, strict=True):
        on_grid &= (edges_m[0] <= at_m) & (at_m <= edges_m[-1])
    heights = terrain.height_at(points).reshape(rows, -1)
    # Rough ground gets fewer lines, or they would fill the picture.
    least_m = max(np.ptp(heights) / _MOST_LINES, 12 * np.abs(np.diff(heights)).mean(), 2)
    step_m = scale_bar_m(8 * float(least_m))
    level = (heights - 0.5) // step_m
    lines = np.diff(level, axis=0, append=level[-1:]) != 0
    lines |= np.diff(level, axis=1, append=level[:, -1:]) != 0
    return lines.ravel() & on_grid


def _wind_bands(scenario: Scenario, points: Floats) -> tuple[Ints, list[float]]:
    """The band of each point on the site, from 0 for none; and the speeds where they begin."""
    band, boundary = np.zeros(len(points), np.int64), scenario.site.boundary
    if is_even(scenario) or not (on_site := shapely.contains_xy(boundary, points)).any():
        return band, []
    x_m, y_m = np.linspace(boundary.bounds[:2], boundary.bounds[2:], _WIND_NODES).T
    nodes = np.stack(np.meshgrid(x_m, y_m), axis=-1)
    at_nodes = mean_speed_ms(scenario, nodes.reshape(-1, 2)).reshape(nodes.shape[:2])
    grid = Grid.model_construct(x_m=tuple(x_m), y_m=tuple(y_m))
    speeds_ms = grid.interpolated(at_nodes, points[on_site])
    levels = np.quantile(speeds_ms, [share for share, _ in _BANDS])
    per_ms = 10 if np.ptp(speeds_ms) > 0.5 else 100
    levels = np.unique(np.floor(levels * per_ms) / per_ms)
    if not len(levels := levels[levels > speeds_ms.min()]):  # Most of the site is alike.
        middle = np.round((speeds_ms.min() + speeds_ms.max()) / 2 * per_ms) / per_ms
        levels = np.array([middle] if np.ptp(speeds_ms) > 0.02 else [])
    band[on_site] = np.searchsorted(levels, speeds_ms)
    return band, levels.tolist()


def _palette(opacities: list[float]) -> bytes:
    """RGBA for each shade laid over each band, and then for a height line over each band."""
    shade = np.linspace(-1, 1, 2 * _SHADES + 1)[:, None]
    strength = np.abs(shade) * np.where(shade < 0, _DARKEST, _LIGHTEST)
    amber, grey = (np.array(list(bytes.fromhex(colour[1:]))) for colour in (AMBER, GREY))

    def over_bands(colour: Floats, opacity: Floats) -> bytes:
        under = np.array(opacities)[:, None, None] * (1 - opacity)
        both = opacity + under
        mixed = (colour * opacity + amber * under) / np.maximum(both, 1e-9)
        return np.rint(np.concatenate([mixed, 255 * both], axis=-1)).astype(np.uint8).tobytes()

    return over_bands(255.0 * (shade > 0), strength) + over_bands(grey, np.array([[_LINE_OPACITY]]))
