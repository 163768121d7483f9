"""A stretch of a table's rows, read by column.

A long series is mostly plain lines, whose cells numpy can find without making a string of each.
Such a column has few distinct cells, so only those are then read as text."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Ints
from core.formats.tables.dialect import Row

_Words = NDArray[np.uint64]  # A row of 8-byte words for each cell, padded with zeros.

_LONGEST = 64  # Of a plain cell, in bytes.
_MASKS = np.array([2 ** (8 * size) - 1 for size in range(9)], np.uint64)
_MIX = np.uint64(0x9E3779B97F4A7C15)


class Block:
    """Rows that have been split into cells already."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def row(self, at: int) -> Row:
        return self._rows[at]

    def column(self, index: int) -> tuple[list[str], Ints]:
        """Some cells, and which of them each row has in this column."""
        return [row[index] for row in self._rows], np.arange(len(self))

    def keys(self, indices: Sequence[int]) -> Floats:
        """A hash of each row's cells in these columns, the same in any block."""
        keys = np.zeros(len(self), np.uint64)
        for index in indices:
            for words in self._words(index).T:
                mixed = (keys ^ words) * _MIX
                keys = np.where(words > 0, mixed ^ (mixed >> np.uint64(29)), keys)
            keys = keys * _MIX + np.uint64(1)
        return (keys >> np.uint64(11)).astype(np.float64)

    def _words(self, index: int) -> _Words:
        cells = [row[index].encode() for row in self._rows]
        size = min(max(map(len, cells), default=0) // 8 + 1, _LONGEST // 8)
        return np.array(cells, f"S{8 * size}").view("<u8").reshape(len(cells), size)


class PlainBlock(Block):
    """Lines that all begin with a digit and have the same number of cells, none of them quoted."""

    def __init__(self, text: bytes, separator: str, ends: Ints) -> None:
        self._text, self._separator, self._ends = text, separator, ends
        self._starts = np.append(0, ends.ravel()[:-1] + 1).reshape(ends.shape)
        # The eight bytes that begin at each byte.
        self._eights = np.ndarray(len(text) + _LONGEST, "<u8", text + bytes(_LONGEST + 8), 0, (1,))

    @classmethod
    def of(cls, text: bytes, separator: str, width: int) -> "PlainBlock | None":
        """None unless these whole lines are plain."""
        if any(odd in text for odd in (b'"', b"\r", b"\0")):
            return None
        codes = np.frombuffer(text, np.uint8)
        is_newline = codes == ord("\n")
        ends = np.flatnonzero(is_newline | (codes == ord(separator)))
        if len(ends) != width * np.count_nonzero(is_newline) or not len(ends):
            return None
        block = cls(text, separator, ends.reshape(-1, width))
        first = codes[block._starts]
        is_plain = (
            is_newline[block._ends[:, -1]].all()
            and ((first[:, 0] >= ord("0")) & (first[:, 0] <= ord("9"))).all()
            and not (first == ord(" ")).any()
            and (block._ends - block._starts).max() <= _LONGEST
        )
        return block if is_plain else None

    def __len__(self) -> int:
        return len(self._ends)

    def row(self, at: int) -> Row:
        return self._text[self._starts[at, 0] : self._ends[at, -1]].decode().split(self._separator)

    def column(self, index: int) -> tuple[list[str], Ints]:
        words = self._words(index)
        if words.shape[1] == 1:
            distinct, which = np.unique(words[:, 0], return_inverse=True)
        else:
            distinct, which = words, np.arange(len(words))
        cells = distinct.view(f"S{8 * words.shape[1]}").ravel().tolist()
        return b"\n".join(cells).decode().split("\n"), which

    def _words(self, index: int) -> _Words:
        starts = self._starts[:, index]
        sizes = self._ends[:, index] - starts
        offsets = range(0, max(int(sizes.max()), 1), 8)
        return np.column_stack(
            [self._eights[starts + at] & _MASKS[np.clip(sizes - at, 0, 8)] for at in offsets]
        )
