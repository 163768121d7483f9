"""What varies over the ground: its height, the wind's speed-up, and a resource of Weibull roses."""

from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
import shapely
from pydantic import AfterValidator, Field, model_validator
from shapely.geometry.base import BaseGeometry

from core import limits
from core.arrays import Flags, Floats, Ints
from core.scenario.base import Coordinate, Direction, Text, ValidatedData
from core.scenario.grid_values import GridValues


def _rising(axis: tuple[float, ...]) -> tuple[float, ...]:
    if np.any(np.diff(axis) <= 0):
        raise ValueError("is out of order or repeats itself: list it from low to high")
    return axis


def _distinct(directions: tuple[float, ...]) -> tuple[float, ...]:
    if len({direction % 360 for direction in directions}) < len(directions):
        raise ValueError("has one direction twice: keep one (360 is 0)")
    return directions


Axis = Annotated[
    tuple[Coordinate, ...],
    Field(min_length=1, max_length=limits.GRID_CELLS, fail_fast=True),
    AfterValidator(_rising),
]
SectorCentres = Annotated[tuple[Direction, ...], Field(max_length=360), AfterValidator(_distinct)]


class Grid(ValidatedData):
    """Values at each of `x_m` by each of `y_m`: bilinear between them, and the edge's beyond."""

    source: Text = ""  # Where the values come from, and what was done to them.
    x_m: Axis
    y_m: Axis

    def interpolated(self, values: Floats, points: Floats) -> Floats:
        """values[..., y, x] at these points, as [..., point]."""
        west, east, x_part = _bracket(self.x_m, points[:, 0])
        south, north, y_part = _bracket(self.y_m, points[:, 1])

        def along(row: Ints) -> Floats:
            return values[..., row, west] + x_part * (
                values[..., row, east] - values[..., row, west]
            )

        below = along(south)
        return below + y_part * (along(north) - below)

    def covers(self, points: Floats, margin_m: float = 0.0) -> Flags:
        """Which of these points lie on the grid, or within the margin of it."""
        low, high = np.array([self.x_m[0], self.y_m[0]]), np.array([self.x_m[-1], self.y_m[-1]])
        return np.all((low - margin_m <= points) & (points <= high + margin_m), axis=1)

    def reaches(self, land: BaseGeometry) -> bool:
        """Whether any of this land lies on the grid."""
        corners = [(self.x_m[0], self.y_m[0]), (self.x_m[-1], self.y_m[-1])]
        return bool(land.intersects(shapely.multipoints(corners).envelope))

    @property
    def value_count(self) -> int:
        fields = (getattr(self, name) for name in type(self).model_fields)
        return sum(field.array.size for field in fields if isinstance(field, GridValues))

    def _check(self, key: str, sectors: int, low: float, high: float, remedy: str) -> None:
        """That this field has a value for each node, by sector if there are any, in this range."""
        values: Floats = getattr(self, key).array
        shape = (sectors, len(self.y_m), len(self.x_m))[0 if sectors else 1 :]
        if (cells := len(self.x_m) * len(self.y_m)) > limits.GRID_CELLS:
            raise ValueError(
                f"has {cells:,} cells and the limit is {limits.GRID_CELLS:,}: thin or crop it"
            )
        if values.shape != shape:
            order = "[sector][y][x], with from_deg" if sectors or values.ndim == 3 else "[y][x]"
            raise ValueError(
                f"has a {key} of {' × '.join(map(str, values.shape)) or 'one'} numbers, and its "
                f"axes need {' × '.join(map(str, shape))}: give them as {order}"
            )
        if (wrong := values[(values < low) | (values > high)]).size:
            raise ValueError(f"has a {key} of {wrong[0]:g}, outside {low:g} to {high:g}: {remedy}")


class Terrain(Grid):
    """The height of the ground."""

    height_m: GridValues

    def height_at(self, points: Floats) -> Floats:
        return self.interpolated(self.height_m.array, points)

    @cached_property
    def axes_m(self) -> tuple[Floats, Floats]:
        return np.array(self.x_m, dtype=np.float64), np.array(self.y_m, dtype=np.float64)

    @cached_property
    def rows_m(self) -> Floats:
        """The heights, laid out as a compiled kernel takes them."""
        return np.array(self.height_m.array, order="C")

    @cached_property
    def cell_slopes_pct(self) -> Floats:
        """[y][x]: the slope at the middle of each cell between four nodes."""
        (x_m, y_m), heights = self.cell_edges_m, self.height_m.array
        heights = np.broadcast_to(heights, (len(y_m), len(x_m)))
        east, north = np.diff(heights, axis=1), np.diff(heights, axis=0)
        return 50 * np.hypot(
            (east[1:] + east[:-1]) / np.diff(x_m),
            (north[:, 1:] + north[:, :-1]) / np.diff(y_m)[:, None],
        )

    @property
    def cell_edges_m(self) -> tuple[Floats, Floats]:
        """The axes. One of a single node, along which nothing varies, spans any site."""
        x_m, y_m = (np.array(a if len(a) > 1 else (-1e8, 1e8)) for a in (self.x_m, self.y_m))
        return x_m, y_m

    def share_steeper_than(self, slope_pct: float) -> float:
        """The share of the grid's area."""
        widths_m, depths_m = map(np.diff, self.cell_edges_m)
        steep = self.cell_slopes_pct > slope_pct
        return float(depths_m @ steep @ widths_m / (widths_m.sum() * depths_m.sum()))

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self._check("height_m", 0, -500, 9000, "give metres, and fill in cells that have no data")
        return self


class SpeedUp(Grid):
    """The wind at each place over the scenario's wind: for all directions, or for each sector."""

    from_deg: SectorCentres = ()
    factor: GridValues

    def factor_at(self, points: Floats, from_deg: Floats) -> Floats:
        """[point, direction], each direction taking its nearest sector."""
        by_sector = self.interpolated(self.factor.array, points).reshape(
            len(self.from_deg) or 1, len(points)
        )
        return by_sector.T[:, nearest_sector(self.from_deg or (0,), from_deg)]

    @model_validator(mode="after")
    def _fits(self) -> Self:
        remedy = "give factors, where 1 is no change, and not speeds or per cent"
        self._check("factor", len(self.from_deg), 0.05, 3, remedy)
        return self


class ResourceGrid(Grid):
    """A Weibull rose at each node. Each table is [sector][y][x]."""

    from_deg: Annotated[SectorCentres, Field(min_length=1)]
    share: GridValues  # A node's shares are scaled to add up to 1.
    weibull_a: GridValues
    weibull_k: GridValues

    def roses_at(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The share, A and k, each as [point, sector]."""
        share, scale, shape = (
            self.interpolated(table.array, points).T
            for table in (self.share, self.weibull_a, self.weibull_k)
        )
        return share / share.sum(axis=1, keepdims=True), scale, shape

    def mean_sectors(self) -> list[dict[str, Any]]:
        """One rose for the whole grid, as a wind's `sectors`."""
        share = self.share.array / self.share.array.sum(axis=0)
        columns = (
            table.mean(axis=(1, 2)).round(5).tolist()
            for table in (share, self.weibull_a.array, self.weibull_k.array)
        )
        keys = ("from_deg", "share", "weibull_a", "weibull_k")
        return [
            dict(zip(keys, row, strict=True)) for row in zip(self.from_deg, *columns, strict=True)
        ]

    def altered(self, turn_deg: float, speed_factor: float) -> Self:
        """Turned clockwise, with every speed multiplied."""
        return self.changed(
            from_deg=[(centre + turn_deg) % 360 for centre in self.from_deg],
            weibull_a=self.weibull_a.array * speed_factor,
        )

    @model_validator(mode="after")
    def _fits(self) -> Self:
        sectors = len(self.from_deg)
        self._check("share", sectors, 0, 1e6, "give each sector's share of the time")
        self._check("weibull_a", sectors, 0, 50, "give it in m/s")
        self._check("weibull_k", sectors, 0.5, 50, "it is usually near 2")
        if self.share.array.sum(axis=0).min() <= 0:
            raise ValueError("has a node whose shares are all zero: fill it in, or crop the grid")
        if self.value_count > limits.GRID_VALUES:
            raise ValueError(
                f"has {self.value_count:,} numbers and the limit is {limits.GRID_VALUES:,}: "
                "thin or crop it"
            )
        return self


def nearest_sector(centres_deg: tuple[float, ...] | Floats, from_deg: Floats) -> Ints:
    """Each direction's sector. One that is halfway between two goes to the clockwise one."""
    apart = np.abs((from_deg[:, None] + 1e-7 - np.asarray(centres_deg) + 180) % 360 - 180)
    return apart.argmin(axis=1)


def _bracket(axis: tuple[float, ...], at: Floats) -> tuple[Ints, Ints, Floats]:
    """The nodes on either side of each position, and how far it is from the first to the second."""
    place = np.interp(at, axis, np.arange(len(axis)))
    first = place.astype(np.int64)
    return first, np.minimum(first + 1, len(axis) - 1), place - first
