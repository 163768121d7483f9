"""The cells of a TIFF, unpacked a strip or a tile at a time.

Pillow opens a picture whole, and knows neither 64-bit cells nor several bands of them. So it is
given each block as a small grey picture of bytes, and NumPy makes the numbers."""

import io
import struct
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from PIL import TiffImagePlugin as Tiff

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.grids.common import numbers

_NONE, _DEFLATE, _BY_PILLOW = 1, (8, 32946), (5, 32773, 34925, 50000)  # LZW, PackBits, LZMA, Zstd.
_UNREAD = {6: "JPEG", 7: "JPEG", 34712: "JPEG 2000", 34887: "LERC", 50001: "WebP", 50002: "JPEG XL"}
_MOST_BLOCKS = 100_000
_MOST_BLOCK_BYTES = 4 * limits.GRID_FILE_CELLS + limits.MB
_SAVE_AGAIN = "save it again in a GIS such as QGIS, in tiles, with DEFLATE or LZW compression"


def each(tags: Mapping[int, Any], tag: int, otherwise: Any = ()) -> tuple[Any, ...]:
    """A tag's values, of which there may be one."""
    value = tags.get(tag, otherwise)
    return value if isinstance(value, tuple) else (value,)


class TiffCells:
    """The first band of a TIFF."""

    def __init__(self, data: bytes, tags: Mapping[int, Any], name: str) -> None:
        self.data, self.name = data, name
        self.shape = numbers.checked_shape(tags[Tiff.IMAGELENGTH], tags[Tiff.IMAGEWIDTH], name)
        self.compression = tags.get(Tiff.COMPRESSION, _NONE)
        if self.compression not in (_NONE, *_DEFLATE, *_BY_PILLOW):
            method = _UNREAD.get(self.compression, f"method {self.compression}")
            raise InputError(
                f"{name} is compressed with {method}, which Wakewise cannot read: {_SAVE_AGAIN}."
            )
        bits, form = each(tags, Tiff.BITSPERSAMPLE, 1)[0], each(tags, Tiff.SAMPLEFORMAT, 1)[0]
        if bits not in (8, 16, 32, 64) or form not in (1, 2, 3):
            raise InputError(f"{name} has cells of an unusual type: save it again as Float32.")
        self.kind = np.dtype(f"{'<' if data[:2] == b'II' else '>'}{'uif'[form - 1]}{bits // 8}")
        self.predictor = 1 if self.compression in (_NONE, 32773) else tags.get(Tiff.PREDICTOR, 1)
        self.bands = int(tags.get(Tiff.SAMPLESPERPIXEL, 1))
        self.interleaved = self.bands if tags.get(Tiff.PLANAR_CONFIGURATION, 1) == 1 else 1
        self.is_tiled = Tiff.TILEWIDTH in tags
        if self.is_tiled:
            self.block = int(tags[Tiff.TILELENGTH]), int(tags[Tiff.TILEWIDTH])
            places = Tiff.TILEOFFSETS, Tiff.TILEBYTECOUNTS
        else:
            self.block = min(tags.get(Tiff.ROWSPERSTRIP, 2**32), self.shape[0]), self.shape[1]
            places = Tiff.STRIPOFFSETS, Tiff.STRIPBYTECOUNTS
        self.across = -(-self.shape[1] // self.block[1])
        count = self.across * -(-self.shape[0] // self.block[0])
        self.row_bytes = self.block[1] * self.interleaved * self.kind.itemsize
        is_large = self.compression != _NONE and self.block[0] * self.row_bytes > _MOST_BLOCK_BYTES
        if count > _MOST_BLOCKS or is_large or self.bands * bits > 1024:
            raise InputError(f"{name} is stored in pieces too large or too many: {_SAVE_AGAIN}.")
        self.starts, self.sizes = (each(tags, tag)[:count] for tag in places)
        ends = [start + size for start, size in zip(self.starts, self.sizes, strict=False)]
        if len(ends) < count or max(ends) > len(data):
            raise numbers.cut_off(name, "some of its cells are missing")

    def read(self, rows: slice, columns: slice) -> Floats:
        """[1, row, column]. Only the blocks that hold these cells are unpacked."""
        down, along = np.arange(self.shape[0])[rows], np.arange(self.shape[1])[columns]
        values = np.full((1, len(down), len(along)), np.nan)
        pieces = _by_block(along, self.block[1])
        for block_row, to_rows, its_rows in _by_block(down, self.block[0]):
            for block_column, to_columns, its_columns in pieces:
                index = block_row * self.across + block_column
                if self.sizes[index]:  # A sparse file leaves out the blocks that have no data.
                    packed = self._bytes(index)[its_rows]
                    values[0, to_rows, to_columns] = self._numbers(packed)[:, its_columns]
        return values

    def _bytes(self, index: int) -> Any:
        """One block, as [row, byte]."""
        height = self.block[0]
        if not self.is_tiled:
            height = min(height, self.shape[0] - index * height)
        size = height * self.row_bytes
        packed: Any = memoryview(self.data)[self.starts[index] :][: self.sizes[index]]
        try:
            if self.compression in _DEFLATE:
                packed = zlib.decompressobj().decompress(packed, size + 1)
            elif self.compression != _NONE:
                packed = _unpacked(packed, self.compression, self.row_bytes, height)
            return np.frombuffer(packed, np.uint8, size).reshape(height, self.row_bytes)
        except (zlib.error, OSError, ValueError):
            raise InputError(
                f"{self.name} is damaged, or compressed in a way that Wakewise cannot read: "
                f"download it again, or {_SAVE_AGAIN}."
            ) from None

    def _numbers(self, rows: Any) -> Any:
        """[row, column] from rows of bytes, in which a predictor leaves only differences."""
        kind, shape = self.kind, (len(rows), -1, self.interleaved)
        if self.predictor == 3:  # Of bytes, with each number's most significant ones first.
            planes = rows.reshape(shape).cumsum(axis=1, dtype=np.uint8)
            planes = planes.reshape(len(rows), kind.itemsize, -1).transpose(0, 2, 1)
            cells = np.ascontiguousarray(planes).view(kind.newbyteorder(">"))
        elif self.predictor == 2:  # Of whole numbers, which wrap round.
            whole = np.dtype(f"u{kind.itemsize}")
            steps = rows.view(whole.newbyteorder(kind.byteorder)).reshape(shape)
            cells = steps.cumsum(axis=1, dtype=whole).view(kind.newbyteorder("="))
        else:
            cells = rows.view(kind)
        return cells.reshape(shape)[:, :, 0]


def _by_block(wanted: Any, size: int) -> list[tuple[int, slice, slice]]:
    """For evenly spaced indices: each block, their places among them all, and within the block."""
    step = int(wanted[1] - wanted[0]) if len(wanted) > 1 else 1
    blocks, firsts, counts = np.unique(wanted // size, return_index=True, return_counts=True)
    found = []
    for block, first, count in zip(blocks.tolist(), firsts.tolist(), counts.tolist(), strict=True):
        start = int(wanted[first]) % size
        found.append((block, slice(first, first + count), slice(start, start + count * step, step)))
    return found


def _unpacked(packed: memoryview, compression: int, width: int, height: int) -> bytes:
    tags = {
        Tiff.IMAGEWIDTH: width,
        Tiff.IMAGELENGTH: height,
        Tiff.BITSPERSAMPLE: 8,
        Tiff.COMPRESSION: compression,
        Tiff.PHOTOMETRIC_INTERPRETATION: 1,
        Tiff.STRIPOFFSETS: 8 + 2 + 8 * 12 + 4,  # The header, and these eight tags.
        Tiff.ROWSPERSTRIP: height,
        Tiff.STRIPBYTECOUNTS: len(packed),
    }
    entries = [struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items()]
    whole = b"".join([b"II*\0", struct.pack("<IH", 8, len(tags)), *entries, bytes(4), packed])
    with Tiff.TiffImageFile(io.BytesIO(whole)) as picture:
        return picture.tobytes()
