"""Finds a table's separator, its header and its first row of data, from its first lines."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress, islice, zip_longest
from math import isnan

from core.formats.tables import cells
from core.formats.tables.labels import label

Row = list[str]
SPACE = " "

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+!)|%(?=\s*\w)|//|!)")
_DESCRIBED = re.compile(r"(?i)\W*col(?:umn)?\.? ?(\d\d?)\s*[:=-]\s*(.+)")
_JUNK = re.compile(r"[-+\d.,]+[ \t;][-+\d.,; \t]+")
_is_value = lru_cache(maxsize=8192)(cells.is_value)


@dataclass
class Heading:
    """A table's header, and the row at which its data starts."""

    first_row: int  # Among all rows, blank ones included.
    names: Row = field(default_factory=list)
    below: list[Row] = field(default_factory=list)  # Rows of units and the like.


def split(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator != SPACE:
        return csv.reader(lines, delimiter=separator, skipinitialspace=True)
    return (
        [a or b for a, b in _TOKEN.findall(line)] if '"' in line else line.split() for line in lines
    )


def trimmed(row: Row) -> Row:
    """The row without spaces around its cells, or empty cells at its end."""
    row = [cell.strip() for cell in row]
    while row and not row[-1]:
        row.pop()
    return row


def with_densities(row: Row) -> Row:
    """The row, with any bare air densities made into column names.

    Makers head their columns of power with bare air densities, which would pass for data."""
    if len(row) < 3 or not all(0.85 <= cells.number(cell) <= 1.4 for cell in row[1:]):
        return row
    return (
        [row[0], *(f"{cell} kg/m3" for cell in row[1:])] if label(row[0]).role == "speed" else row
    )


def is_comment(row: Row) -> bool:
    return bool(row and _COMMENT.match(" ".join(row[:2]))) and not re.fullmatch(r"#\d+", row[0])


def is_data(row: Row) -> bool:
    """Whether a row is data: at least two values, or one beside a compass name or a gap."""
    values = len(list(islice(filter(_is_value, row[:60]), 2)))
    if values == 1:
        named = any(not isnan(cells.compass(c)) or c.lower() in cells.CALM for c in row[:60])
        values += named or (len(row) > 1 and any(map(cells.is_date, row[:3])))
    return (values >= 2 and not is_comment(row)) or _is_gap(row)


def _is_gap(row: Row) -> bool:
    """A record with nothing measured. A series may start with days of them."""
    if len(row) == 1:
        return ":" in row[0] and cells.is_date(row[0])
    return bool(row) and all(cell.lower() in ("nan", "na", "n/a", "null") for cell in row)


def separator(lines: list[str]) -> str | None:
    """The first of the usual separators under which about as many rows hold data as under any."""
    lines = lines[:40] + lines[40 :: max(1, len(lines) // 60)]
    scores = {}
    for candidate in ("\t", ";", "|", ",", SPACE):
        rows = [next(split([line[:20_000]], candidate), []) for line in lines]
        rows = list(filter(is_data, (trimmed(row) for row in rows if len(row) > 1)))
        spoilt = [r for r in rows if any(_JUNK.fullmatch(c) and not _is_value(c) for c in r[:60])]
        scores[candidate] = len(rows) - len(spoilt)
        if candidate == "\t" and _only_aligns(rows):
            scores[candidate] = 0
    best = max(scores.values())
    return next(s for s, score in scores.items() if score >= 0.7 * best) if best else None


def _only_aligns(rows: list[Row]) -> bool:
    """Whether runs of tabs line the columns up, as against leaving cells empty."""
    filled = {sum(map(bool, row)) for row in rows}
    return len(filled) == 1 and len(set(map(len, rows))) > 1


def turned_upright(lines: list[str], separator: str) -> str | None:
    """A short table whose labels run down its first column, as tab-separated rows."""
    if len(lines) > 300:
        return None
    rows = [trimmed(next(split([line[:20_000]], separator), [])) for line in lines]
    is_kept = [len(row) > 3 and not _is_value(row[0]) for row in rows]
    remarks = [f"# {' '.join(row)}" for row, kept in zip(rows, is_kept, strict=True) if not kept]
    rows = list(compress(rows, is_kept))
    roles = [label(row[0]).role for row in rows]
    named = [role for role in roles if role not in (None, "name", "other", "time")]
    are_compass_points = any(not isnan(cells.compass(row[0])) for row in rows)
    is_labelled = len(named) >= max(2, len(rows) - 2) and len(set(named)) >= 2 and len(lines) <= 30
    if not is_labelled and _are_curves(rows):
        rows[0][0] = rows[0][0] if roles[0] == "speed" else "Wind speed"
    elif not is_labelled or are_compass_points:
        return None
    if sum(is_data(row[1:]) for row in rows) < max(2, len(rows) - 1) or len(rows) < len(lines) - 6:
        return None
    return "\n".join([*remarks, *map("\t".join, zip_longest(*rows, fillvalue=""))])


def _are_curves(rows: list[Row]) -> bool:
    """Whether the first row is wind speeds, and each row under it rises as a turbine's does."""
    if len(rows) < 2 or len(rows[0]) < 8 or cells.are_compass([row[0] for row in rows[1:]]):
        return False
    speeds, *curves = (cells.numbers(row[1:], "either") for row in rows)
    if not (speeds[0] <= 5 and 10 <= speeds[-1] <= 50 and (speeds[1:] > speeds[:-1]).all()):
        return False
    is_by_speed = label(rows[0][0]).role in ("speed", "name", "power")
    return is_by_speed or any(its[-1] > 5 * its[0] for its in curves)


def usual_width(rows: list[Row]) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0]


def heading(rows: list[Row], lines: list[str], is_spaced: bool) -> Heading:
    """Finds the header and the first row of data.

    Of the rows that name two known quantities, the header is the one with most data under
    it. Without one, the data starts at the first row that is shaped like the rest."""
    data = [is_data(row) for row in rows]
    width = usual_width([row for row, is_so in zip(rows, data, strict=True) if is_so])
    under: Counter[int] = Counter()
    current = None
    for index, row in enumerate(rows):
        if data[index]:
            if current is not None:
                under[current] += 1
        elif known(row) >= 2 and (current is None or row != rows[current]):
            names = _regrouped(row, lines[index], width) if is_spaced else row
            follows = current is not None and not under[current] and len(rows[current]) >= len(row)
            is_beneath = follows and known(row) <= known(rows[current or 0]) and _is_units(row)
            is_prose = len(names) > width + 1 if is_spaced else 2 * len(names) < width
            if not (is_beneath or is_prose or (is_comment(row) and sum(under.values()) > 3)):
                current = index
    top = under.most_common(1)[0][0] if under else None
    if top is None:
        first = next(i for i, row in enumerate(rows) if data[i] and len(row) == width)
        while first and data[first - 1] and not is_spaced and abs(len(rows[first - 1]) - width) < 3:
            first -= 1
        described = {m[1]: m[2] for line in lines[:first] if (m := _DESCRIBED.match(line))}
        if described:
            return Heading(
                first, [described.get(str(i + 1), "").strip(',;\t "\n') for i in range(width)]
            )
        above = [i for i in range(first) if rows[i]]
        if not above or len(_uncommented(rows[above[-1]])) != width:
            return Heading(first)
        top = above[-1]
    first = next(i for i in range(top + 1, len(rows)) if data[i] or any(map(_is_value, rows[i])))
    while not data[first] and (is_comment(rows[first]) or len(rows[first]) < 2):
        first += 1
    names = _regrouped(rows[top], lines[top], width) if is_spaced else _uncommented(rows[top])
    below = [_uncommented(row) for row in rows[top + 1 : first] if len(row) > 1][:4]
    if top and len(rows[top - 1]) == len(names) and _is_upper_half(rows[top - 1]):
        below.append(rows[top - 1])
    return Heading(first, names, [row for row in below if not is_spaced or len(row) == len(names)])


def known(row: Row) -> int:
    """How many of the cells name a quantity."""
    labels = [label(cell) for cell in _uncommented(row)[:300] if 0 < len(cell) < 120]
    return sum(1 for found in labels if found.role)


def _is_upper_half(row: Row) -> bool:
    """Whether the row above a header belongs to it, as against being a title or settings."""
    return not row[0] or all(label(cell).unit and len(cell) < 9 for cell in row[1:])


def _is_units(row: Row) -> bool:
    return sum(label(cell).strength == 2 for cell in _uncommented(row)[:300]) < 2


def _uncommented(row: Row) -> Row:
    if not is_comment(row):
        return row
    first = row[0].lstrip("#%/! ")
    return [first, *row[1:]] if first else row[1:] if len(row) > 1 else row


def _regrouped(tokens: Row, line: str, width: int) -> Row:
    """Puts labels such as "Wind speed [m/s]" together again after a split at every space."""
    tokens = _uncommented(tokens)
    for gap in (r"\s{2,}|\t", r"\s*[,;|]\s*"):
        if len(names := re.split(gap, line.strip().lstrip("#%/! "))) == width:
            return names
    for eager in (False, True):
        groups: Row = []
        for token in tokens:
            is_unit = token[:1] in "[(" or (label(token).unit and not label(token).strength)
            opens = label(token).strength or token.lower() in ("wind", "weibull", "thrust")
            is_open = bool(groups) and re.fullmatch(
                r"(?i)(mean |wind |weibull |turbine )+", f"{groups[-1]} "
            )
            if groups and (is_unit or (eager and (is_open or not opens))):
                groups[-1] += f" {token}"
            else:
                groups.append(token)
        if len(tokens) > width >= len(groups):
            return groups
    return tokens
