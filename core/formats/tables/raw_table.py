"""The rows of a table, lined up under its header. What its columns mean is left to `Table`."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, takewhile, zip_longest

from core import limits
from core.errors import InputError
from core.formats.tables import cells, dialect
from core.formats.tables.blocks import Block, PlainBlock
from core.formats.tables.dialect import SPACE, Row
from core.formats.tables.labels import label

_HEAD_BYTES, _HEAD_LINES, _CHUNK_CELLS = 400_000, 700, 20_000
_FOOT_BYTES, _BLOCK_BYTES = 5_000, 2_000_000
_SUMMARY = re.compile(r"(?i)\W*(totals?|sum|summe|mean|average|all( sectors)?|omni\w*|gesamt)\W*")
MISALIGNED = "too many or too few cells"


class RawTable:
    """A delimited text as rows of cells under a header.

    `head` is the first rows of the file, and `sample` is those of them that hold data."""

    def __init__(self, utf8: bytes, name: str, separator: str) -> None:
        self.utf8, self.name, self.separator = utf8, name, separator
        lines = first_lines(utf8)
        self._raw = list(self._split(lines))
        self._is_row_a_line = len(self._raw) == len(lines)
        self.head = [dialect.with_densities(dialect.trimmed(row)) for row in self._raw]
        if not any(map(dialect.is_data, self.head)):
            raise self._unclosed()
        heading = dialect.heading(self.head, lines, separator == SPACE)
        self.first_row, self._header = heading.first_row, heading.names
        self.sample = [row for row in self.head[self.first_row :] if dialect.is_data(row)]
        self.width = dialect.usual_width([row for row in self.sample if row[1:]] or self.sample)
        names = self._aligned(heading.names)
        if separator != SPACE:
            self.width = max(self.width, len(names))
        self.seen: set[int] = set()  # The columns that a reader has had a use for.
        self.only: dict[int, str] = {}  # The cells that a row must have to be read.
        self._is_bounded = bool(names) or separator == SPACE
        shift = [""] * (len(names) - len(heading.names))
        below = [shift + row for row in heading.below]
        columns = islice(zip_longest(names, *below, [""] * self.width, fillvalue=""), self.width)
        # Each column's name, and what the rows under the header add to it.
        self.headings = [(top, " ".join(rest).strip()) for top, *rest in columns]

    @property
    def preamble(self) -> str:
        return "\n".join(" ".join(row) for row in self.head[: self.first_row])

    @cached_property
    def remarks(self) -> str:
        """The lines above the header and below the data."""
        above = [row for row in self.head[: self.first_row] if row and row != self._header]
        last = self.utf8[-_FOOT_BYTES:].decode(errors="ignore").split("\n")[:0:-1]
        rows = (dialect.trimmed(next(self._split([line]), [])) for line in last)
        below = takewhile(lambda row: not (dialect.is_data(row) and cells.is_value(row[0])), rows)
        lines = [" ".join(row).strip() for row in (*above, *below) if row]
        header = " ".join(self._header).split()
        return "\n".join(line for line in lines if line.lstrip("#%/! ").split() != header)

    def glance(self, index: int) -> list[str]:
        """A column's cells in the first rows."""
        return [row[index] if index < len(row) else "" for row in self.sample]

    def texts(self, index: int) -> list[str]:
        self.seen.add(index)
        return [row[index].strip() for chunk in self.chunks() for row in chunk]

    def check_rows(self, most: int, what: str, limit: int | None = None) -> None:
        """Refuses a long table without reading it. `most` may leave room above the `limit`, for
        footnotes, where the rows are counted again once they are read."""
        count = self.utf8.count(b"\n") + (not self.utf8.endswith(b"\n")) - self.first_row
        if count > most:
            blank = re.compile(rb"\n[ \t,;]*(?=\n)")
            start = sum(
                len(line) + 1 for line in self.utf8[:_HEAD_BYTES].split(b"\n")[: self.first_row]
            )
            count -= sum(
                1 for _ in islice(blank.finditer(self.utf8, start), 4 * limits.SERIES_ROWS)
            )
        if count > most:
            raise InputError(
                f"{self.name} has {count:,} rows and the limit is {limit or most:,} {what}: "
                "shorten it."
            )

    def _aligned(self, names: Row) -> Row:
        """The header, moved along where the rows begin with cells that it does not name."""
        extra, first = self.width - len(names), self.sample[0]
        if not names or extra == 0:
            return names
        if self.separator == SPACE:
            return [""] * extra + names if extra > 0 else []
        counts_up = self.glance(0)[:3] in (["0", "1", "2"], ["1", "2", "3"])
        if extra == 1 and counts_up and label(names[0]).role in ("x", "y", "lon", "lat", "time"):
            return ["", *names]
        # The header may end in a column that has no name.
        is_unnamed = first in self._raw and any(
            dialect.trimmed(row) == names and len(row) == self.width for row in self._raw
        )
        has_split_number = self.separator == "," and any(map(str.isdigit, first[len(names) :]))
        if extra > 0 and has_split_number and not is_unnamed:
            raise self._misaligned()
        return names

    def _unclosed(self) -> InputError:
        return InputError(f"{self.name} has a quotation mark that is never closed: remove it.")

    def _misaligned(self) -> InputError:
        return InputError(
            f"Some rows of {self.name} have more or fewer cells than its header, as when a "
            "value is left blank or a decimal comma splits a number: correct them, or save it "
            "with semicolons."
        )

    def _split(self, lines: Sequence[str] | io.TextIOWrapper) -> Iterator[Row]:
        try:
            yield from dialect.split(lines, self.separator)
        except csv.Error:
            raise self._unclosed() from None

    def chunks(self) -> Iterator[list[Row]]:
        """Rows of data at full width, without blank rows, comments, totals and repeated headers."""
        return self._chunks_of(self.utf8, self.first_row)

    def blocks(self) -> Iterator[Block]:
        """The same rows, to be read by column: quickly, wherever a long table's lines are plain."""
        text = self.utf8
        start = sum(len(line) + 1 for line in text[:_HEAD_BYTES].split(b"\n")[: self.first_row])
        # A quoted cell may hold a line break, so a text with any cannot be cut between lines.
        can_be_cut = self._is_row_a_line and text.find(b'"', start) < 0 and b"\r" not in text
        if len(text) < _BLOCK_BYTES or self.separator == SPACE or self.only or not can_be_cut:
            yield from map(Block, self.chunks())
            return
        while start < len(text):
            end = text.find(b"\n", start + _BLOCK_BYTES) + 1 or len(text)
            lines, start = text[start:end].removesuffix(b"\n") + b"\n", end
            plain = PlainBlock.of(lines, self.separator, self.width)
            yield from [plain] if plain else map(Block, self._chunks_of(lines, 0))

    def _chunks_of(self, utf8: bytes, first_row: int) -> Iterator[list[Row]]:
        rows = self._split(io.TextIOWrapper(io.BytesIO(utf8), "utf-8"))
        rows = islice(rows, first_row, None)
        width, has_quotes = self.width, b'"' in utf8
        while chunk := list(islice(rows, max(1, _CHUNK_CELLS // width))):
            if has_quotes and any(
                c.count("\n") > 1 and re.search(r"\n.*\d", c) for r in chunk for c in r[-1:]
            ):
                raise self._unclosed()
            if set(map(len, chunk)) != {width} or not self._start_plainly(chunk):
                repaired_shapes = (
                    row if len(row) == width and row[0][:1].isdigit() else self._mended(row)
                    for row in chunk
                )
                chunk = [row for row in repaired_shapes if row]
            for index, cell in self.only.items():
                chunk = [row for row in chunk if row[index].strip() == cell]
            yield chunk

    def _start_plainly(self, rows: list[Row]) -> bool:
        """Whether each row begins with a number or a name, and so needs no closer look."""
        return not any(
            not first.strip()
            or first.strip() in self._header[:1]
            or _SUMMARY.fullmatch(first)
            or not (first[0].isalnum() or cells.is_value(first))
            for first in {row[0] for row in rows if not row[0][:1].isdigit()}
        )

    def _mended(self, row: Row) -> Row | None:
        row = dialect.trimmed(row)
        if not row or row == self._header or dialect.is_comment(row) or is_summary(row):
            return None
        extra = len(row) - self.width
        if self.separator == SPACE and extra:
            if not dialect.is_data(row):
                return [""] * self.width
            if extra > 0 and not cells.is_value(row[0]) and not cells.is_value(row[1]):
                return [" ".join(row[: extra + 1]), *row[extra + 1 :]]
            return [MISALIGNED] * self.width
        splits = self.separator == "," or self._is_bounded
        if extra > 0 and splits and any(map(cells.is_value, row[self.width :])):
            return [MISALIGNED] * self.width
        return row + [""] * -extra


def is_summary(row: Row) -> bool:
    """Whether a row is a total, a mean or the like, and not data."""
    return bool(_SUMMARY.fullmatch(row[0]))


def first_lines(utf8: bytes) -> list[str]:
    """The whole lines at the start of a text, from which its dialect is told."""
    lines = utf8[:_HEAD_BYTES].decode(errors="ignore").split("\n")
    whole = lines[:-1] if len(utf8) > _HEAD_BYTES else lines
    return [f"{line}\n" for line in whole[:_HEAD_LINES]]
