"""Cleans a series of speeds and directions, and bins it into a compact rose."""

import numpy as np

from core import wording
from core.arrays import Flags, Floats
from core.errors import InputError
from core.formats.options.choices import DIRECTION_UNITS, SPEED_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.parsed.content import ParsedWind
from core.formats.wind.common import roses
from core.scenario import Wind

_SECTOR_DEG = 10.0
_BIN_MS = 0.5
_CALM_MS = 0.5
_HIGHEST_MS = 75.0
_LIGHT_MS = 6.0  # A stronger wind has a direction, so "variable" then means a failed vane.


def is_marker(values: Floats) -> Flags:
    """Which values are a logger's code for a gap.

    Loggers write 999 or 9999 for "missing"; and 99, which counts if nothing comes near it."""
    marked = values >= 900
    if not ((values > 85) & (values < 99)).any():
        marked |= (values >= 99) & (values < 100)
    return marked


def as_wind(
    speed: Floats,
    from_deg: Floats,
    units: tuple[str | None, str | None],
    name: str,
    context: ReadContext,
    is_towards: bool = False,
) -> ParsedWind:
    """The wind rose of a series of speeds and directions.

    `units` are those that the file states for the speeds and the directions."""
    blank = np.isnan(speed)
    is_fine = SPEED_UNITS.get(context.choices.speed_unit or units[0] or "", 1) < 0.2
    # In tenths of a unit, 99 is a fresh breeze; in centimetres a second, so is 999.
    marked = (speed < 0) | (speed >= 9000 if is_fine else is_marker(speed))
    if (blank | marked).all():
        raise InputError("No row has a wind speed: check which column holds it.")
    speed_ms = speed * roses.speed_factor(units[0], float(speed[~blank & ~marked].mean()), context)
    marked |= speed_ms > _HIGHEST_MS
    has_speed = ~blank & ~marked
    if (speed_ms[~blank & ~is_marker(speed)] > _HIGHEST_MS).mean() > 0.2:
        raise InputError(
            f"Many speeds in {name} are over {_HIGHEST_MS:g} m/s: check their unit, and that "
            "the columns of speed and direction are not swapped."
        )
    from_deg, is_variable = _degrees(from_deg, units[1], context)
    if is_towards:
        from_deg = roses.turned_round(from_deg, context)
    # A vane at rest points nowhere, whatever the logger writes. To drop calms would raise the mean.
    calm = has_speed & ((speed_ms == 0) | ((speed_ms < _CALM_MS) & np.isnan(from_deg)))
    variable = has_speed & ~calm & is_variable & (speed_ms <= _LIGHT_MS)
    pointed = has_speed & ~calm & ~np.isnan(from_deg)
    used = pointed | calm | variable
    if not pointed.any():
        raise InputError("No row has both a speed and a direction: check which columns hold them.")
    for count, what in (
        (blank.sum(), "skipped for having no speed"),
        (marked.sum(), "skipped for a mark such as -999 or 9999, or an impossible speed"),
        ((has_speed & ~used).sum(), "skipped for having no direction from 0 to 360°"),
        (calm.sum(), "of calm kept, and shared among the directions"),
        (variable.sum(), "of light and variable wind kept, and shared among the directions"),
    ):
        if count:
            context.note(f"{wording.count(int(count), 'row')} {what}.")
    if abs((whole_ms := speed_ms[has_speed].mean()) / speed_ms[used].mean() - 1) > 0.01:
        context.note(f"With the rows that have no direction, the mean would be {whole_ms:.2f} m/s.")
    if pointed.sum() >= 20 and np.ptp(from_deg[pointed]) == 0:
        context.note("Every row has the same direction: check that the vane was not stuck.")
    if used.sum() < 8000:
        context.note(
            f"{wording.count(int(used.sum()), 'row')} may be too few to stand for a whole year."
        )

    wind = _binned(speed_ms[used], np.where(calm, np.nan, from_deg)[used], name, context)
    twelve = np.bincount(((from_deg[pointed] + 15) % 360 // 30).astype(np.int64) % 12)
    facts = {"rows_used": int(used.sum()), "rows_skipped": int((~used).sum())}
    return ParsedWind(wind, facts | {"prevailing_from_deg": 30 * int(twelve.argmax())})


def _binned(speed_ms: Floats, from_deg: Floats, name: str, context: ReadContext) -> Wind:
    """A direction of NaN is a calm."""
    width_deg = _width(from_deg[~np.isnan(from_deg)])
    # Each bin stands at the mean of its own speeds, which keeps the series' mean as it is.
    bins = np.floor(speed_ms / _BIN_MS + 0.5).astype(np.int64)
    bin_ms = np.bincount(bins, speed_ms) / np.maximum(np.bincount(bins), 1)
    # Counted from 1, which leaves 0 for the calms.
    sectors = np.nan_to_num(np.floor(from_deg / width_deg + 0.5), nan=-1).astype(np.int64) + 1
    keys, counts = np.unique(sectors * len(bin_ms) + bins, return_counts=True)
    sector, speed_bin = np.divmod(keys, len(bin_ms))
    context.note(f"Rows count equally, in bins of {width_deg:g}° and {_BIN_MS:g} m/s.")
    return roses.binned(
        np.where(sector > 0, (sector - 1) * width_deg % 360, np.nan),
        bin_ms[speed_bin],
        counts / counts.sum(),
        name,
        context,
        roses.settled_height(context),
        width_deg,
    )


def _degrees(given: Floats, stated: str | None, context: ReadContext) -> tuple[Floats, Flags]:
    """From 0 up to 360, and NaN where the value is no direction; and which rows are variable."""
    known = given[np.abs(given) <= 360]
    unit = context.choices.direction_unit or (stated if stated in DIRECTION_UNITS else None)
    distinct = np.unique(known[:20_000])
    if unit is None and len(distinct) > 10 and known.max() <= 2 * np.pi + 0.01:
        cause = "No direction is above 6.3, so they may be in radians"
        raise AmbiguityError(cause, "direction_unit", DIRECTION_UNITS)
    if len(distinct) > 4 and len(known) >= 20 and (known[known != 99] <= 36).all():
        if unit is None and not (distinct % 1).any():
            cause = "No direction is above 36, so they may be in tens of degrees"
            raise AmbiguityError(cause, "direction_unit", DIRECTION_UNITS)
        if unit in (None, "degrees"):
            context.note("No direction is above 36°, which is seldom so: check the column.")
    elif unit == "tens" and (known > 36).mean() > 0.5 and not context.choices.direction_unit:
        cause = "The directions are said to be in tens of degrees, but most are above 36"
        raise AmbiguityError(cause, "direction_unit", DIRECTION_UNITS)
    given = roses.in_degrees(given, unit, context)
    known = given[np.abs(given) <= 360.5]
    # Negative directions are real only in a file that runs from -180 to 180.
    is_signed = len(np.unique(known[known < 0])) > 1 and known.max() <= 180.5
    lowest = -180.5 if is_signed else 0
    return np.where(
        (given >= lowest) & (given <= 360.5), given % 360, np.nan
    ), given == roses.VARIABLE


def _width(from_deg: Floats) -> float:
    """Directions that were recorded by compass point or by sector keep that coarser step."""
    distinct = np.unique(from_deg[:20_000])
    for step in (45.0, 30.0, 22.5, 20.0, 15.0, 11.25):
        off = np.abs((distinct + step / 2) % step - step / 2)
        if len(distinct) >= 3 and off.max() <= 0.5:
            return step
    return _SECTOR_DEG
