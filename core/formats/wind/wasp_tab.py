"""WAsP's observed wind climate (.tab): a histogram of speeds for each sector."""

import numpy as np

from core.errors import InputError
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.wind.common import roses
from core.formats.wind.common.wasp_text import is_count, number_lines


def read(source: Source, context: ReadContext) -> ParsedWind | None:
    lines = number_lines(source)
    start = next((i for i in range(1, min(4, len(lines) - 2)) if _is_header(lines, i)), None)
    if start is None:
        if (
            source.name.lower().endswith(".tab")
            and [len(line) for line in lines[:2]] == [3, 3]
            and (len(lines) == 2 or max(map(len, lines)) > 4)
        ):
            raise InputError(
                f"{source.name} starts like a WAsP .tab file, but its rows do not have a value "
                "for each sector: correct it, or export it again."
            )
        return None
    count, factor, offset_deg = int(lines[start][0]), *[*lines[start], 0.0][1:3]
    rows = lines[start + 1 :]
    # A fourth figure of 1 on the sectors' line means plain counts, with no line of frequencies.
    sector_share = np.array(rows.pop(0)) if len(rows[0]) == count else None
    if any(len(row) != count + 1 for row in rows):
        raise InputError(
            f"{source.name} has a row without a speed and {count} frequencies: "
            "correct it, or export the file again."
        )
    table = np.array(sorted(rows))
    tops, within = table[:, 0] * factor, table[:, 1:]
    if (within < 0).any() or tops[0] < 0 or (np.diff(tops) == 0).any():
        raise InputError(f"{source.name} has a negative value or a repeated speed: correct it.")
    totals = within.sum(axis=0)
    if sector_share is None:
        sector_share = totals / max(totals.sum(), 1e-9)
    elif 500 < totals.max() < 950:
        context.note(
            "The speeds' frequencies fall short of 1,000 per mille: the file may be cut off."
        )
    share = roses.shares((within / np.where(totals, totals, 1) * sector_share).ravel(), context)
    middles = (tops + np.append(0, tops[:-1])) / 2
    context.note(
        "Read as a WAsP .tab file: speeds are the tops of bins, which count at their middles."
    )
    if factor != 1 or offset_deg:
        context.note(f"Its speed factor of {factor:g} and offset of {offset_deg:g}° were applied.")
    from_deg = np.tile((np.arange(count) * 360 / count + offset_deg) % 360, len(tops))
    speed_ms = np.repeat(middles, count) * roses.speed_factor("m/s", 0, context)
    height_m = roses.height(lines[start - 1][2], context)
    return ParsedWind(
        roses.binned(from_deg, speed_ms, share, source.stem, context, height_m, 360 / count)
    )


def _is_header(lines: list[list[float]], at: int) -> bool:
    """Position and height; then sectors, speed factor and offset; then rows that wide."""
    count = lines[at][0]
    return (
        len(lines[at - 1]) == 3
        and 2 <= len(lines[at]) <= 4
        and is_count(count, 360)
        and count >= 4
        and 0 < lines[at][1] <= 10
        and len(lines[at + 1]) in (count, count + 1)
        and len(lines[at + 2]) == count + 1
    )
