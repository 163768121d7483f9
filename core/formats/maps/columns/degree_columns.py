"""Finds a table's longitudes and latitudes, with their minutes, seconds and hemispheres."""

import re
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.formats.tables import angles, cells
from core.formats.tables.labels import label, words
from core.formats.tables.raw_table import is_summary
from core.formats.tables.table import Table
from core.scenario.messages import quoted

_LETTERS = {"lon": set("EWO"), "lat": set("NS")}
_COMPASS = {"lon": "e|w|(east|west)(ing)?|ost", "lat": "n|s|(north|south)(ing)?|nord"}
_DEGREES = r"deg\w*|grad\w*|dec\w*|dd|dms"
_PARTS = (
    r"\b(lat|long?)?(min\w*|mm?)\b|(?<!')['′’]\W?$",
    r"\b(lat|long?)?(se[ckg]\w*|ss?)\b|([\"″”]|'')\W?$",
)
_HEMISPHERE = r"hem|\b(n ?s|e ?w|ref|dir|ind\w*|lat\w*|lon\w*)\b"
_WIDEST = 200


@dataclass(frozen=True)
class Axis:
    """The columns that together give a longitude, or a latitude."""

    way: str  # lon or lat.
    parts: tuple[int, ...]  # Degrees, then any minutes and seconds.
    hemisphere: int | None = None

    @property
    def columns(self) -> list[int]:
        return [*self.parts, *([] if self.hemisphere is None else [self.hemisphere])]


def find(table: Table) -> tuple[list[Axis], list[Axis]]:
    """Every longitude and every latitude that the table gives."""
    found: list[Axis] = []
    for at in range(min(table.width, _WIDEST)):
        if not any(at in axis.columns for axis in found) and (way := _way(table, at)):
            found.append(_axis(table, at, way))
    if len({axis.way for axis in found}) < 2:
        found = _by_hemispheres(table) or found
    lon, lat = ([axis for axis in found if axis.way == way] for way in ("lon", "lat"))
    # A rose, too, has columns called N, E, S and W.
    is_rose = len(found) > 2 and all(_is_compass(table, its.parts[0], its.way) for its in found)
    return ([], []) if is_rose else (lon, lat)


def _heading(table: Table, at: int) -> str:
    return " ".join([_merged_above(table, at), *table.headings[at]]).strip()[:200]


def _merged_above(table: Table, at: int) -> str:
    """A merged cell may say "Latitude" above a header that says only "deg, min, sec"."""
    row = table.head[table.first_row - 2] if table.first_row >= 2 else []
    is_above = {"lat", "lon"} <= {label(cell).role for cell in row[:40]}
    return row[at] if is_above and at < len(row) and row[at] != table.headings[at][0] else ""


def _cells(table: Table, at: int) -> list[str]:
    rows = [row for row in table.sample[:50] if 0 <= at < len(row) and not is_summary(row)]
    return [_plain(row[at]) for row in rows if row[at]]


def _plain(cell: str) -> str:
    """A number with an exponent, a thousands mark or a unit, as bare digits."""
    if np.isnan(angles.degrees(cell)) and not np.isnan(number := cells.number(cell)):
        return f"{number:.12f}"
    return re.sub(r"(?i)(?<=\d) ?(min|sec)[a-z]*\.?$", "", cell)


def _values(table: Table, at: int) -> Floats:
    """The column's first values, or none if most of its cells are not numbers or angles."""
    values = np.array([angles.degrees(cell) for cell in _cells(table, at)])
    kept = values[~np.isnan(values)]
    return kept if 2 * len(kept) > len(values) else values[:0]


def _way(table: Table, at: int) -> str | None:
    """The letters in the cells count for more than the name above them."""
    values = _values(table, at)
    if not len(values):
        return None
    short = re.match(r"(lat|lon)g?(d|dd|deg|dms)\b", words(_heading(table, at)))
    named = short[1] if short else label(_merged_above(table, at)).role or table.labels[at].role
    letters = {angles.hemisphere(cell) for cell in _cells(table, at)} - {""}
    is_degrees = np.abs(values).max() <= 180 and np.ptp(values) < 5
    is_precise = is_degrees and (values % 1).any()
    for way in _LETTERS:
        if letters and letters <= _LETTERS[way] and (is_precise or named in _LETTERS):
            return way
    if named in _LETTERS:
        return None if _goes_with_degrees(table, at) else named
    is_said = is_precise or (is_degrees and _said(table, at, _DEGREES))
    return next((way for way in _COMPASS if is_said and _is_compass(table, at, way)), None)


def _goes_with_degrees(table: Table, at: int) -> bool:
    """Whether this is the minutes or the seconds of another column's whole degrees."""

    def is_part(index: int) -> bool:
        return _is_part(table, index, 0) or _is_part(table, index, 1)

    alike = [i for i, its in enumerate(table.labels[:_WIDEST]) if its.role == table.labels[at].role]
    return is_part(at) and any(
        not is_part(i) and len(values := _values(table, i)) and not (values % 1).any()
        for i in alike
    )


def _said(table: Table, at: int, pattern: str) -> bool:
    heading = _heading(table, at)
    return bool(re.search(rf"\b({pattern})\b", words(heading))) or "°" in heading


def _is_compass(table: Table, at: int, way: str) -> bool:
    """Whether the column is called "Degrees N", "°W", "East" or the like."""
    rest = re.sub(
        rf"\b({_DEGREES}|wgs|84|x|y|in|pos\w*|coord\w*)\b", "", words(_heading(table, at))
    )
    return bool(re.fullmatch(_COMPASS[way], rest.strip()))


def _is_part(table: Table, at: int, place: int) -> bool:
    """Whether both the name and the values are those of minutes (0), or of seconds (1)."""
    heading = _heading(table, at)
    is_named = any(re.search(_PARTS[place], text) for text in (words(heading), heading))
    return is_named and _is_sixtieths(table, at)


def _is_sixtieths(table: Table, at: int) -> bool:
    values = np.abs(_values(table, at))
    return bool(len(values)) and values.max() <= 60


def _axis(table: Table, at: int, way: str) -> Axis:
    """The column of degrees at `at`, with its columns of minutes, seconds and hemisphere."""
    parts, others = [at], range(min(table.width, _WIDEST))
    for place in (0, 1):
        if (_values(table, parts[-1]) % 1).any() or np.abs(_values(table, at)).max() > 360:
            break
        after = parts[-1] + 1
        alike = [i for i in others if table.labels[i].role == way and i not in parts]
        is_next = after < table.width and table.labels[after].role != _other(way)
        named = [i for i in [after] * is_next + alike if _is_part(table, i, place)]
        # A merged cell above the three leaves the last two with no name of their own.
        is_free = is_next and _is_sixtieths(table, after) and not _is_part(table, after, 1 - place)
        if not named and is_free and (after in alike or not _heading(table, after)):
            named = [after]
        if not named:
            break
        parts.append(named[0])
    for i in sorted(others, key=lambda i: abs(i - parts[-1])):
        is_beside = i in (at - 1, parts[-1] + 1) and all(len(c) == 1 for c in _cells(table, i))
        is_named = re.search(_HEMISPHERE, words(_heading(table, i)))
        if (is_beside or is_named) and _holds_hemispheres(table, i, way):
            return Axis(way, tuple(parts), i)
    return Axis(way, tuple(parts))


def _other(way: str) -> str:
    return "lat" if way == "lon" else "lon"


def _holds_hemispheres(table: Table, at: int, way: str) -> bool:
    letters = {angles.hemisphere(f"0 {_own_half(cell, way)}") for cell in _cells(table, at)}
    return bool(letters) and letters <= _LETTERS[way] and not len(_values(table, at))


def _own_half(cell: str, way: str) -> str:
    """One column may give both hemispheres, as in SW."""
    both = re.fullmatch(r"(?i)(?P<lat>[NS])\W?(?P<lon>[EW])", cell)
    return both[way] if both else cell


def _by_hemispheres(table: Table) -> list[Axis]:
    """With no header, 55 30 00 N 8 15 00 E shows by its letters which numbers go together."""
    columns = range(min(table.width, 20))
    lon, lat = ([i for i in columns if _holds_hemispheres(table, i, way)] for way in _LETTERS)
    if len(lon) != 1 or len(lat) != 1 or not 0 < (count := abs(lon[0] - lat[0]) - 1) <= 3:
        return []
    fits = []
    for start in (-count, 1):  # The letter comes last, or first.
        axes = [
            Axis(way, tuple(range(at + start, at + start + count)), at)
            for way, at in (("lon", lon[0]), ("lat", lat[0]))
        ]
        if all(len(_values(table, i)) for axis in axes for i in axis.parts):
            fits.append(axes)
    # The other reading takes an identifier or a height for degrees, and those vary more.
    return min(
        fits, key=lambda axes: sum(np.ptp(_values(table, a.parts[0])) for a in axes), default=[]
    )


def check_parts(table: Table, axes: list[Axis]) -> None:
    """Refuses split degrees of which one axis lacks its degrees, its minutes or its seconds."""
    short, full = sorted(axes, key=lambda axis: len(axis.parts))
    if len(short.parts) == len(full.parts):
        return
    first = short.parts[0]
    is_part = re.search(r"\b(min|sec)", words(_heading(table, first)))
    if is_part and not _said(table, first, _DEGREES):
        lacking = "degrees"
    elif not (_values(table, short.parts[-1]) % 1).any():
        lacking = ("minutes", "seconds")[len(short.parts) - 1]
    else:
        return  # Its decimals stand for the smaller parts.
    what = "longitude" if short.way == "lon" else "latitude"
    raise InputError(
        f"{table.name} splits positions into whole degrees and their parts, but has no column for "
        f"the {lacking} of {what}: add one, called '{short.way.title()} {lacking[:3]}'."
    )


def read(table: Table, axis: Axis, kept: np.ndarray) -> Floats:
    """Signed degrees, for these rows. Numbers too large for degrees are left as they are."""
    heading = _heading(table, axis.parts[0])
    try:
        (at,) = axis.columns
        values, written = np.array(table.texts(at))[kept].astype(float), np.array([""])
    except ValueError:  # They are not plain decimals in one column.
        values, written = _spelt_out(table, axis, kept)
    if (written == "O").any():
        values[written == "O"] *= _sign_of_o(table, heading, set(written))
    elif not any(written) and _is_reversed(table, heading, axis.way) and (values >= 0).all():
        way = "west" if axis.way == "lon" else "south"
        table.context.note(f"{quoted(heading)} is read as degrees {way}.")
        values = -values
    return np.degrees(values) if table.labels[axis.parts[0]].unit == "radians" else values


def _spelt_out(table: Table, axis: Axis, kept: np.ndarray) -> tuple[Floats, np.ndarray]:
    """Each row's degrees, and its hemisphere's letter."""
    heading = _heading(table, axis.parts[0])
    columns = [np.array([*map(_plain, table.texts(at))], dtype=object)[kept] for at in axis.columns]
    if axis.hemisphere is not None:
        columns[-1][:] = [_own_half(cell, axis.way) for cell in columns[-1]]
        if len(letters := set(columns[-1]) - {""}) == 1:
            columns[-1][:] = letters.pop()  # It is often written in the first row only.
    texts = [" ".join(row) for row in zip(*columns, strict=True)]
    values = np.array([angles.degrees(text) for text in texts])
    if np.isnan(values).any():
        row = int(np.isnan(values).argmax())
        raise InputError(
            f"Row {np.flatnonzero(kept)[row] + 1} of the data in {table.name} has "
            f"{quoted(texts[row])} under {quoted(heading)}, which is not an angle: correct it."
        )
    return values, np.array([angles.hemisphere(text) for text in texts])


def _is_reversed(table: Table, heading: str, way: str) -> bool:
    """Degrees under "Longitude (W)" or "Lat °S" are counted the other way."""
    said = set(words(re.sub(r"(?i)\bd\W*m\W*s\b|w\W?g\W?s", "", heading)).split())
    back, usual = ("west", "east") if way == "lon" else ("south", "north")
    remark = rf"(degrees|positive)( to the)? {back}|{back}\w*( \w+){{0,2}} positive"
    for line in map(words, table.preamble.split("\n")):
        if re.search(remark, line):
            said |= {word for word in line.split() if len(word) > 1}
    return bool(said & {back, back[0]} and not said & {usual, usual[0], "neg", "negative"})


def _sign_of_o(table: Table, heading: str, letters: set[str]) -> int:
    if "W" in letters or re.search(r"\b(lange|laenge)", words(heading)):
        return 1
    if "E" in letters or re.search(r"\blongitud\b", words(heading)):
        return -1
    raise InputError(
        f"The O in {table.name} could be east (Ost) or west (ouest, oeste): write E or W."
    )


def unpacked(table: Table, lat: Axis, points: Floats) -> Floats:
    """Degrees from digits that run together: a GPS unit's 5530.25 (NMEA), or 553015N."""
    size = np.abs(points)
    has_letters = lat.hemisphere is not None or angles.hemisphere(_cells(table, lat.parts[0])[0])
    heading = _heading(table, lat.parts[0]).lower()
    if "dd.mmss" in heading:
        size, places = (size * 1e4).round(6), 2
    elif size.max() > 360 or "ddmm" in heading or (has_letters and size[:, 1].min() > 90):
        places = 1 if size[:, 1].max() <= 9000 and "ddmmss" not in heading else 2
    else:
        return points
    digits = [size // 100**places, size // 100 % 100, size % 100][:: 3 - places]
    found = np.sign(points) * sum(part / 60**place for place, part in enumerate(digits))
    is_one_place = np.ptp(found, axis=0).max() < 1 and (np.abs(found) <= (180, 90)).all()
    is_said = has_letters or "ddmm" in heading or size[:, 1].min() > 360
    if not (is_said and is_one_place and np.max(digits[1:]) < 60):
        return points
    if places == 2 and not (has_letters or re.search("dd.?mmss", heading)):
        if table.context.choices.crs or table.context.choices.length_unit:
            return points
        raise InputError(
            f"The positions in {table.name} could be metres, or degrees, minutes and seconds run "
            "together: call their columns x and y, or 'Lon (DDMMSS)' and 'Lat (DDMMSS)'."
        )
    form = "degrees and minutes" if places == 1 else "degrees, minutes and seconds"
    table.context.note(f"The positions are read as {form} run together, as GPS units write them.")
    return found
