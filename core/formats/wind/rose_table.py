"""A rose with one row to a sector (Weibull A and k), or to a pair of direction and speed."""

import math
import re
from collections.abc import Sequence

import numpy as np

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.choices import DIRECTION_UNITS, Inquiry
from core.formats.readings import WindReading
from core.formats.tables import cells
from core.formats.tables.table import Parser, Table
from core.formats.wind import heights, roses

_NAMES = {"direction": "direction", "share": "frequency", "speed": "speed", "a": "A", "k": "k"}


def read(table: Table, ask: Inquiry) -> WindReading | None:
    share, direction = table.find("share"), table.find("direction")
    speed = table.find("speed") or table.find("u") or table.find("v")
    a, k = table.find("a"), table.find("k")
    if not ask.allows("wind") or (table.is_dated and "share" not in ask.choices.columns):
        return None
    if share and not (k or _is_share(table, share[0])):
        return None
    if k and not a:
        a = [i for i, label in enumerate(table.labels) if re.match(r"(?i)(c|λ)\b", label.text)]
    if not direction and (share or k) and cells.are_compass(table.glance(0)):
        direction = [0]
    if not ((a and k) or (share and direction)):
        if len(table.sample) <= 72 and not table.has_header and _goes_round(table):
            raise table.missing("share", "the frequency of each direction")
        return None
    if not (speed or a):
        raise table.missing("speed", "the wind speed or Weibull A")
    if a and not k:
        raise table.missing("k", "Weibull k")
    if not share and len(table.sample) > 1:
        raise table.missing("share", "the frequency of each sector")
    table.check_rows(limits.WIND_STATES, "for a wind rose")
    main = "a" if a else "speed"
    used = {main: heights.best_columns(table, a or speed, ask)[0]}
    for role, found in (("direction", direction), ("share", share), ("k", k if a else [])):
        if found:
            used[role] = heights.nearest_column(table, found, used[main])
    table.check_distinct(*used.values())
    sources = [f"{name} from {table.use(r, used[r])}" for r, name in _NAMES.items() if r in used]
    ask.note(f"Columns: {', '.join(sources)}.")
    return _rose(table, used, _values(table, used, ask), ask)


def _values(table: Table, used: dict[str, int], ask: Inquiry) -> dict[str, Floats]:
    """The numbers of each role's column."""
    by_role: dict[str, Parser] = {"direction": _direction_or_calm, "speed": _speed_or_blank}
    parsers = {index: by_role.get(role) for role, index in used.items()}
    stack = heights.stack(table)
    if stack is None or stack in parsers:
        columns, _ = table.complete(parsers)
    else:
        columns = heights.best_rows(table, stack, table.complete(parsers | {stack: None})[0], ask)
    values = _without_repeated_north(dict(zip(used, columns, strict=True)), ask)
    if "speed" in values:
        is_blank = np.isinf(values["speed"])
        if (is_blank & np.isfinite(values["direction"]) & (values.get("share", 1) > 0)).any():
            raise InputError(
                f"{table.name} has a frequency with no speed: add it, or remove the row."
            )
        values["speed"][is_blank] = 0
    return values


def _rose(
    table: Table, used: dict[str, int], values: dict[str, Floats], ask: Inquiry
) -> WindReading:
    main = "a" if "a" in values else "speed"
    speed, name, height_m = values[main], table.stem, roses.settled_height(ask)
    if "direction" in values:
        from_deg = _degrees(values["direction"], table.unit(used["direction"]), ask)
        if table.labels[used["direction"]].is_towards:
            from_deg = roses.turned_round(from_deg, ask)
    else:
        ask.note("The rows are taken to be equal sectors, clockwise from north.")
        from_deg = np.arange(len(speed)) * 360 / len(speed)
    share = roses.shares(values.get("share", np.ones(1)), ask)
    speed = speed * roses.speed_factor(table.unit(used[main]), float(share @ speed), ask)
    is_one_each = len(np.unique(from_deg)) == len(from_deg) and not np.isnan(from_deg).any()
    is_mean = re.search(r"(?i)mean|av(era)?g|mittel", table.labels[used[main]].text)
    if "k" not in values and is_one_each and is_mean:
        ask.note("Each sector has only a mean speed, so a Weibull k of 2 is assumed around it.")
        values["k"], speed = np.full(len(speed), 2.0), speed / math.gamma(1.5)
    if "k" not in values:
        return WindReading(roses.binned(from_deg, speed, share, name, ask, height_m))
    if np.isnan(from_deg).any():
        raise InputError(f"{table.name} has a row of calms among Weibull sectors: remove it.")
    return WindReading(roses.weibull(from_deg, share, speed, values["k"], name, height_m))


def _direction_or_calm(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    """Infinite for a calm, which has no direction and yet is a row to keep."""
    is_calm = [text.strip().lower() in cells.CALM for text in texts]
    return np.where(is_calm, np.inf, roses.directions(texts, values, decimal))


def _speed_or_blank(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    """Infinite for a blank, which is all that the row of calms needs."""
    return np.where(
        list(map(cells.is_missing, texts)), np.inf, roses.speeds(texts, values, decimal)
    )


def _without_repeated_north(values: dict[str, Floats], ask: Inquiry) -> dict[str, Floats]:
    """A table that was made for plotting closes its circle by giving north again as 360."""
    from_deg = values.get("direction", np.zeros(0))
    first, again = from_deg == 0, from_deg == 360
    others = [column for role, column in values.items() if role != "direction"]
    if not (again.any() and all(np.array_equal(its[first], its[again]) for its in others)):
        return values
    ask.note("The figures for 360° repeat those for 0°, and are counted once.")
    return {role: column[~again] for role, column in values.items()}


def _degrees(given: Floats, stated: str | None, ask: Inquiry) -> Floats:
    given = np.where(np.isinf(given), np.nan, given)
    distinct = np.unique(given[~np.isnan(given)])
    if 4 <= len(distinct) <= 72 and distinct[0] in (0, 1) and (np.diff(distinct) == 1).all():
        ask.note(f"Sectors are numbered, and number {distinct[0]:g} is taken to be north.")
        return (given - distinct[0]) * 360 / len(distinct)
    unit = ask.choices.direction_unit or (stated if stated in DIRECTION_UNITS else None)
    if unit is None and len(distinct) >= 4 and distinct[-1] <= 2 * np.pi + 0.01:
        unit = "radians"
    return roses.in_degrees(given, unit, ask).round(1 if unit == "radians" else 9)


def _is_share(table: Table, index: int) -> bool:
    """A column called "P" or "%" in a long table may well be pressure or humidity."""
    if table.labels[index].strength == 2 or "share" in table.ask.choices.columns:
        return True
    total = float(np.nansum(cells.numbers(table.glance(index), "either")))
    is_count = bool(re.match(r"(?i)hours|count", table.labels[index].text))
    return is_count or total <= 105 or (total < 1050 and len(table.sample) > 11)


def _goes_round(table: Table) -> bool:
    """Whether an unlabelled first column steps evenly round the compass, beside small numbers."""
    first, *others = [*table.numeric.values(), np.zeros(1)]
    steps = np.diff(first)
    is_even = len(steps) >= 3 and np.allclose(steps, 360 / len(first))
    return is_even and len(others) > 2 and all(column.max() <= 100 for column in others)
