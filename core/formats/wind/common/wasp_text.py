"""The lines of numbers that WAsP's text formats are made of."""

import re
from itertools import takewhile
from math import isfinite

from core.formats.files.source import Source
from core.formats.tables import cells

_LARGEST_BYTES = 2_000_000


def number_lines(source: Source, widths: tuple[int, ...] = (3, 4)) -> list[list[float]]:
    """Each line that starts with a number, up to any remark. Titles are left to the caller,
    who knows what the first real line looks like, and the `widths` of the early ones."""
    if len(source.utf8) > _LARGEST_BYTES:
        return []
    text = source.utf8.decode().replace('"', " ")
    found = []
    for line in text.split("\n"):
        # Commas are decimal marks where spaces or semicolons alone separate some of the numbers.
        commas_separate = "." in line or not re.search(r"\d[ \t;]+[-\d]", line)
        tokens = re.findall(r"[^\s;,]+" if commas_separate else r"[^\s;]+", line)
        values = [cells.number(token) for token in tokens[:400]]
        row = list(takewhile(isfinite, values))
        if row:
            found.append(row)
        elif len(found) > 1 and sum(map(isfinite, values)) > max(3, len(values) - 3):
            found.append([-1.0])  # A damaged row must be missed by the caller, not passed over.
        if len(found) == 8 and not any(len(early) in widths for early in found):
            return []
    return found


def is_count(value: float, most: int) -> bool:
    return value.is_integer() and 1 <= value <= most
