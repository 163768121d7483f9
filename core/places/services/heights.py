"""The height of the ground, from Terrarium tiles."""

import io
import time
from dataclasses import dataclass
from itertools import product

import numpy as np

from core.arrays import Floats
from core.places.land import Box, Land
from core.places.services.client import Service
from core.places.services.rationing import rationed

SERVICE = Service(
    "terrain",
    "WAKEWISE_TERRAIN_URL",
    "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png",
    45,
)

_ZOOM = 12  # About the 30 m of most surveys. A wide land, or one near a pole, takes a lower one.
_MOST_TILES = 49
_SIDE = 256
_RANGE_M = (-11_500, 9000)


@dataclass(frozen=True, eq=False)
class Heights:
    """Metres above sea level, by Web Mercator pixel. The sea holds its depth."""

    box: Box
    zoom: int
    first: tuple[int, int]  # The column and row of the first pixel, on the whole world's map.
    metres: np.ndarray

    @property
    def nbytes(self) -> int:
        return self.metres.nbytes

    def serves(self, land: Land) -> bool:
        return self.box.serves(land)

    def at(self, lon_lat: Floats) -> Floats:
        """Bilinear between the pixels' centres, and the edge's beyond them."""
        x, y = _pixel(self.box.unwrapped(lon_lat[:, 0]), lon_lat[:, 1], self.zoom)
        x = np.clip(x - self.first[0] - 0.5, 0, self.metres.shape[1] - 1.001)
        y = np.clip(y - self.first[1] - 0.5, 0, self.metres.shape[0] - 1.001)
        column, row = x.astype(np.int64), y.astype(np.int64)
        upper, lower = (
            self.metres[its, column] * (1 - x % 1) + self.metres[its, column + 1] * (x % 1)
            for its in (row, row + 1)
        )
        return upper + (lower - upper) * (y % 1)


def fetch(land: Land, visitor: str | None = None) -> Heights:
    box = land.box()
    return rationed(SERVICE, box, visitor, lambda: _ask(box))


def _pixel(longitude: Floats, latitude: Floats, zoom: int) -> tuple[Floats, Floats]:
    world = _SIDE * 2**zoom
    northing = np.arcsinh(np.tan(np.radians(latitude)))
    return world * (longitude + 180) / 360, world * (1 - northing / np.pi) / 2


def _ask(box: Box) -> Heights:
    for zoom in range(_ZOOM, 0, -1):
        corners = _pixel(np.array([box.west, box.east]), np.array([box.north, box.south]), zoom)
        (left, right), (top, bottom) = np.floor(corners).astype(int).tolist()
        columns = range(left // _SIDE, right // _SIDE + 1)
        rows = range(top // _SIDE, bottom // _SIDE + 1)
        if len(columns) * len(rows) <= _MOST_TILES:
            break
    began = time.monotonic()
    tiles = {(y, x): _tile(zoom, x % 2**zoom, y, began) for y, x in product(rows, columns)}
    mosaic = np.block([[tiles[y, x] for x in columns] for y in rows])
    metres = mosaic[top % _SIDE :, left % _SIDE :][: bottom - top + 1, : right - left + 1].copy()
    if metres.min() < _RANGE_M[0] or metres.max() > _RANGE_M[1]:
        raise SERVICE.failure("has gaps or impossible heights here", "go on without the terrain")
    return Heights(box, zoom, (left, top), metres)


def _tile(zoom: int, x: int, y: int, began: float) -> np.ndarray:
    from PIL import Image

    url = SERVICE.url.replace("{z}", str(zoom)).replace("{x}", str(x)).replace("{y}", str(y))
    body = SERVICE.body(url, began=began)
    try:
        with Image.open(io.BytesIO(body), formats=["PNG"]) as image:
            if image.size != (_SIDE, _SIDE):
                raise ValueError
            colours = np.asarray(image.convert("RGB"), dtype=np.float64)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise SERVICE.failure("sent a tile that is not a whole image of heights") from None
    return (colours @ (256, 1, 1 / 256) - 32768).astype(np.float32)
