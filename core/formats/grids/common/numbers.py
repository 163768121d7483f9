"""The numbers of a text grid, however a spreadsheet has separated them."""

import re

import numpy as np
from numpy.typing import NDArray

from core import limits
from core.errors import InputError
from core.scenario.messages import quoted

_CHUNK_BYTES = 1 << 20
_SPACE = re.compile(rb"\s")


def spaced(text: bytes) -> bytes:
    """The text, as long as it was, with decimal points and only spaces between its fields."""
    head = text[:100_000]
    # Commas are decimal marks where something else separates the numbers.
    if re.search(rb"\d,\d", head) and len(re.findall(rb"\d\.\d", head)) < 3:
        if re.search(rb'"-?\d+,\d+"', head):
            text = re.sub(rb'(?<=\d),(?=[\dEe+-]+")', b".", text)
        elif re.search(rb"\d,\d[\dEe+-]*[ \t;|]+-?\d|\d[ \t;|]+-?\d+,\d+\s", head):
            text = re.sub(rb"(?<=\d),(?=\d)", b".", text)
    if any(mark in text for mark in b',;|"\t'):
        return text.translate(bytes.maketrans(b',;|"\t', b"     "))
    return text


def cells(text: bytes, start: int, shape: tuple[int, int], name: str) -> NDArray[np.float32]:
    """The rows by columns of numbers that follow `start` in a spaced text."""
    values, filled = np.empty(shape[0] * shape[1], np.float32), 0
    while start < len(text):
        gap = _SPACE.search(text, start + _CHUNK_BYTES)
        end = gap.end() if gap else len(text)
        words = text[start:end].split()
        try:
            found = np.array(list(map(float, words)))
        except ValueError:
            odd = next(word for word in words if not is_number(word))
            line = text.count(b"\n", 0, text.index(odd, start)) + 1
            raise InputError(
                f"{name} has {quoted(odd.decode(errors='replace'))} among its numbers, near line "
                f"{line:,}: correct that, or export the grid again."
            ) from None
        if filled + len(found) > len(values):
            raise InputError(
                f"{name} has more numbers than the {shape[1]:,} columns by {shape[0]:,} rows in "
                "its header: correct the header, or export the grid again."
            )
        values[filled : filled + len(found)] = found
        start, filled = end, filled + len(found)
    if filled < len(values):
        raise cut_off(name, f"it has {filled:,} of its {len(values):,} cells")
    return values.reshape(shape)


def is_number(word: bytes) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def checked_shape(rows: float, columns: float, name: str) -> tuple[int, int]:
    """A header's rows and columns, unless they are no counts or are past the limit."""
    if not all(count >= 1 and float(count).is_integer() for count in (rows, columns)):
        raise bad_header(name)
    if rows * columns > limits.GRID_FILE_CELLS:
        raise InputError(
            f"{name} has {rows * columns:,.0f} cells and the limit is {limits.GRID_FILE_CELLS:,}: "
            "clip it to the land round the site, in a GIS such as QGIS."
        )
    return int(rows), int(columns)


def cut_off(name: str, sign: str) -> InputError:
    return InputError(f"{name} is cut off ({sign}): download or export it again.")


def bad_header(name: str) -> InputError:
    return InputError(
        f"{name} has a header that does not give the grid's size and position: export it again."
    )
