"""A grid as its file has it: in the file's own coordinates, at full size, and with gaps."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from core.arrays import Floats

_OVERVIEW_VALUES = 250_000


@dataclass(frozen=True, eq=False)
class Raster:
    """Layers of values at each of `x` by each of `y`, which may run either way.

    A large file stays packed, and `read` unpacks only the rows and columns that are asked for."""

    name: str
    x: Floats
    y: Floats
    read: Callable[[slice, slice], Floats]  # [layer, row, column], with NaN for no data.
    crs: str | None = None
    layers: int = 1

    @classmethod
    def of(cls, name: str, x: Floats, y: Floats, values: Any, crs: str | None = None) -> "Raster":
        """From values[y, x] or values[layer, y, x]."""
        stack = values.reshape(-1, len(y), len(x))

        def read(rows: slice, columns: slice) -> Floats:
            return np.array(stack[:, rows, columns], dtype=np.float64)

        return cls(name, x, y, read, crs, len(stack))

    def mapped(self, change: Callable[[Floats], Floats], layers: int = 1) -> "Raster":
        """With this done to whatever is read."""
        return replace(self, read=lambda *window: change(self.read(*window)), layers=layers)

    def part(self, rows: slice, columns: slice) -> tuple[Floats, Floats, Floats]:
        """The x, y and values of these rows and columns, from west to east and south to north."""
        x, y, values = self.x[columns], self.y[rows], self.read(rows, columns)
        across, up = np.argsort(x), np.argsort(y)
        return x[across], y[up], values[:, up][:, :, across]

    @property
    def overview_step(self) -> int:
        cells = len(self.x) * len(self.y)
        return math.ceil(math.sqrt(cells * math.sqrt(self.layers) / _OVERVIEW_VALUES))

    @cached_property
    def overview(self) -> tuple[Floats, Floats, Floats]:
        """The whole grid, thinned if it is large."""
        every = slice(None, None, self.overview_step)
        return self.part(every, every)

    @property
    def facts(self) -> dict[str, Any]:
        return {"crs": self.crs, "columns": len(self.x), "rows": len(self.y)}


@dataclass(frozen=True, eq=False)
class ParsedGrid:
    """One figure over the ground: its height in metres, the mean wind speed, or a speed-up."""

    raster: Raster
    holds: Literal["terrain", "mean_speed", "speed_up"]
    height_m: float | None = None  # Of the wind.
    mast: tuple[float, float] | None = None  # Where the scenario's wind is from, on the site.

    @cached_property
    def facts(self) -> dict[str, Any]:
        values = self.raster.overview[2]
        low, mean, high = (float(of(values)) for of in (np.nanmin, np.nanmean, np.nanmax))
        facts = {"kind": "site" if self.holds == "terrain" else "wind", "grid": self.holds}
        if self.holds == "terrain":
            found = {"lowest_ground_m": low, "mean_ground_m": mean, "highest_ground_m": high}
        elif self.holds == "mean_speed":
            found = {"lowest_speed_ms": low, "mean_speed_ms": mean, "highest_speed_ms": high}
        else:
            found = {"lowest_factor": low, "highest_factor": high}
        height = {} if self.holds == "terrain" else {"height_m": self.height_m}
        return facts | self.raster.facts | found | height
