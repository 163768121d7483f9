"""WAsP's resource files: a Weibull rose at each node of a grid (.wrg), or at any points (.rsf).

A line has fixed columns, whose fields may touch: name (10), x (10), y (10), ground (8), height (5),
A (5), k (6), power density (15) and sectors (3); then for each sector its share in thousandths (4),
A × 10 (4) and k × 100 (5). A .wrg starts with its columns, rows, x, y and cell size."""

import io
import math
import struct
from array import array
from contextlib import suppress
from functools import cache
from itertools import islice

import numpy as np

from core import limits, wording
from core.arrays import Floats
from core.errors import InputError
from core.formats.files.source import Source
from core.formats.grids.common import coordinates, gaps, meaning, numbers, rose_layers
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.parsed.raster import ParsedGrid, Raster
from core.formats.wind.common import roses

_MOST_SECTORS = 72
_LEADING = 4  # x, y, ground and height, which come before the sectors in a record.


def read(source: Source, context: ReadContext) -> ParsedWind | ParsedGrid | None:
    sectors = _sectors(numbers.spaced(source.utf8[:20_000]))
    if not sectors:
        if source.name.lower().endswith((".wrg", ".rsf")):
            raise InputError(
                f"{source.name} has no whole line of a resource grid, so it is cut off or in "
                "another layout: export it again in WAsP's format."
            )
        return None
    header, records = _records(numbers.spaced(source.utf8), sectors, source.name)
    has_height = (records[:, 3] >= 1) & (records[:, 3] <= 1000)
    if has_height.any():
        heights_m = np.unique(records[has_height, 3])
        height_m = roses.nearest_height(heights_m.tolist(), context)
        if len(heights_m) > 1:
            records = records[records[:, 3] == height_m]
    else:
        roses.height(None, context)
    if header:
        _check_is_whole(records[:, :2], header, source.name)
    points, values = records[:, :2], _layers(records, source.name, context)
    is_known = np.asarray(np.isfinite(values).all(axis=1))
    own = rose_layers.tables(values.mean(axis=0, where=is_known[:, None]))
    from_deg, *rose = (np.array(column) for column in own.values())
    share, a_ms, k = (column.round(5) for column in rose)
    height = roses.settled_height(context)
    wind = roses.weibull(from_deg, share, a_ms, k, source.stem, height)
    facts = {"points": len(points)}
    context.note(f"Its {sectors} sectors are taken to be of one width, the first centred on north.")
    if not np.ptp(points[is_known], axis=0).any():
        context.note("It has one point, whose wind is taken to hold over the whole site.")
        return ParsedWind(wind, facts)
    raster = coordinates.located(_raster(points, values, source.name, context), source, context)
    if context.choices.kind == "terrain":
        context.note("Only the heights of the ground are read, in metres.")
        return ParsedGrid(raster.mapped(rose_layers.ground_m), "terrain")
    speeds = raster.mapped(rose_layers.mean_speed_ms)
    known = speeds.overview[2][np.isfinite(speeds.overview[2])]
    if context.choices.kind == "speed_up":
        return meaning.wind_pattern(speeds, known, height, context)
    context.note(
        "Each turbine gets the rose of its own position. The figures are the whole file's."
    )
    spread = {"lowest_speed_ms": float(known.min()), "highest_speed_ms": float(known.max())}
    return ParsedWind(wind, {"grid": "resource"} | raster.facts | facts | spread, raster)


def _sectors(head: bytes) -> int | None:
    """How many the first lines have, if these are a resource file's."""
    for line in islice(filter(None, map(bytes.rstrip, head.split(b"\n"))), 12):
        words = set(line.split()[:20]) | {line[69:72].strip()}
        for sectors in sorted(int(word) for word in words if word.isdigit() and len(word) < 3):
            record = _record(line, sectors) if 1 <= sectors <= _MOST_SECTORS else None
            if record and abs(sum(record[_LEADING::3]) - 1000) < 100:
                return sectors
    return None


@cache
def _columns(sectors: int) -> struct.Struct:
    return struct.Struct("10s10s8s5s26x3s" + "4s4s5s" * sectors)


def _record(line: bytes, sectors: int) -> list[float] | None:
    """x, y, ground, height, and each sector's three numbers; or None if the line is not that."""
    columns = _columns(sectors)
    # From the end first, since a name may be longer in bytes, or a blank one trimmed away.
    for fixed in (line.rjust(columns.size)[-columns.size :], line[10 : 10 + columns.size]):
        with suppress(ValueError, struct.error):
            record = list(map(float, columns.unpack(fixed)))
            if record.pop(_LEADING) == sectors:
                return record
    words = line.split()[-8 - 3 * sectors :]
    with suppress(ValueError):
        if len(words) == 8 + 3 * sectors and float(words[7]) == sectors:
            return list(map(float, words[:_LEADING] + words[8:]))
    return None


def _records(text: bytes, sectors: int, name: str) -> tuple[list[float], Floats]:
    """A .wrg's first line, and the records as [point, field]."""
    header: list[float] = []
    found, lines = array("d"), io.BytesIO(text)
    for number, line in enumerate(lines, 1):
        if record := _record(line.rstrip(), sectors):
            found.extend(record)
            continue
        words = line.split()
        figures = sum(map(numbers.is_number, words))
        if not found and figures == len(words) == 5:
            header = list(map(float, words))
            numbers.checked_shape(header[1], header[0], name)
        elif figures > 8 or ((found or header) and words):
            if not lines.read().strip():
                raise numbers.cut_off(name, f"its last line, {number:,}, is not a whole point")
            raise InputError(
                f"Line {number:,} of {name} is not a point with {sectors} sectors, as the others "
                "are: correct or remove that line, or export the file again."
            )
    if not found:
        raise numbers.bad_header(name)
    records = np.frombuffer(found).reshape(-1, _LEADING + 3 * sectors)
    if not (np.abs(records[:, :2]) < 1e8).all():
        raise InputError(f"{name} has a point with no position: export the file again.")
    return header, records


def _check_is_whole(points: Floats, header: list[float], name: str) -> None:
    """A grid may leave out the nodes off its land, but one that just stops was cut off."""
    columns, rows, *_, cell = header
    if len(points) >= columns * rows or not cell > 0:
        return
    across, up = np.abs((points - points[0]) / cell).round().T
    orders = (up * columns + across, across * rows + up)
    if any((order == np.arange(len(points))).all() for order in orders):
        raise numbers.cut_off(name, f"it has {len(points):,} of its {columns * rows:,.0f} points")


def _layers(records: Floats, name: str, context: ReadContext) -> Floats:
    """[point, layer], as `rose_layers` has them. A point with no wind is all NaN."""
    share, a_tenths, k_hundredths = (records[:, _LEADING + at :: 3] for at in range(3))
    total = share.sum(axis=1)
    is_known = (total > 0) & (a_tenths.max(axis=1) > 0) & (records[:, _LEADING:].min(axis=1) >= 0)
    if not is_known.any():
        raise InputError(f"{name} has no wind at any of its points: export it again.")
    if not is_known.all():
        context.note(f"No wind is given at {wording.count(int((~is_known).sum()), 'point')}.")
    # A sector that never occurs is written with zeros for A and k too.
    k_hundredths[(k_hundredths < 50) & ((share == 0) | (a_tenths == 0))] = 200
    is_odd = (np.abs(total - 1000) > 100) | (a_tenths.max(axis=1) > 500)
    is_odd |= (k_hundredths.min(axis=1) < 50) | (k_hundredths.max(axis=1) > 5000)
    if (is_odd & is_known).any():
        x, y = records[(is_odd & is_known).argmax(), :2]
        raise InputError(
            f"{name} has no real wind at x {x:.10g}, y {y:.10g}: its shares must add up to 1,000, "
            "with A in tenths of m/s and k in hundredths. Correct it, or export the file again."
        )
    share /= total[:, None]
    np.maximum(a_tenths, 1, out=a_tenths)
    a_tenths /= 10
    k_hundredths /= 100
    values = np.concatenate([records[:, 2:3], share, a_tenths, k_hundredths], axis=1, dtype="f4")
    values[~is_known] = np.nan
    return values.astype(np.float64) if len(values) < 50_000 else values


def _raster(points: Floats, values: Floats, name: str, context: ReadContext) -> Raster:
    (x, column), (y, row) = (np.unique(axis, return_inverse=True) for axis in points.T)
    layers, nodes = values.shape[1], len(x) * len(y)
    is_even = all(
        np.ptp(np.diff(its)) <= 0.1 * np.diff(its).min() for its in (x, y) if its[1:].size
    )
    is_large = len(points) >= 50 and nodes <= 5 * len(points)
    if nodes <= len(points) or (is_even and is_large and nodes * layers < limits.GRID_FILE_CELLS):
        grid = np.full((layers, len(y), len(x)), np.nan, np.float32)
        grid[:, row, column] = values.T
        return Raster.of(name, x, y, grid)
    context.note(
        f"Its {len(points):,} points are not a grid. Between them the wind is a blend of the "
        "nearest, which knows nothing of the ground there: a .wrg is better for moving turbines."
    )
    # With a line through each point, as far as there is room, the points keep their own roses.
    most = math.isqrt(limits.GRID_VALUES // (2 * layers))
    x, y = (axis if len(axis) <= most else np.linspace(axis[0], axis[-1], most) for axis in (x, y))
    is_known = np.asarray(np.isfinite(values).all(axis=1))
    return Raster.of(name, x, y, gaps.between(points[is_known], values[is_known], x, y))
