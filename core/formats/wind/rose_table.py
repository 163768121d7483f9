"""A rose with one row to a sector (Weibull A and k), or to a pair of direction and speed."""

import math
import re
from collections.abc import Sequence

import numpy as np

from core import limits
from core.arrays import Floats
from core.errors import InputError
from core.formats.options.choices import DIRECTION_UNITS
from core.formats.options.context import ReadContext
from core.formats.parsed.content import ParsedWind
from core.formats.tables import cells, column_choice
from core.formats.tables.table import Parser, Table
from core.formats.wind.common import calms, heights, rose_columns, roses

_BLANK = -np.inf


def read(table: Table, context: ReadContext) -> ParsedWind | None:
    share, direction = table.find("share"), table.find("direction")
    speed = table.find("speed") or table.find("u") or table.find("v")
    a, k = table.find("a"), table.find("k")
    if not context.allows("wind") or (table.is_dated and not _is_a_rose(table, share, k)):
        return None
    ends = rose_columns.class_ends(table)
    direction, speed = ends.get("direction", direction), ends.get("speed", speed)
    if share and not (k or _is_share(table, share[0])):
        return None
    if k and not a:
        a = [i for i, label in enumerate(table.labels) if re.match(r"(?i)(c|λ)\b", label.text)]
    is_bare = not table.has_header and len(table.sample) <= 72 and _goes_round(table)
    if not direction and (share or k) and (is_bare or cells.are_compass(table.glance(0))):
        direction = [0]
    if not ((a and k) or (share and direction)):
        if share and "share" in context.choices.columns:
            raise table.missing("direction", "the wind's direction")
        if is_bare:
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
    roles = {main: a or speed, "direction": direction, "share": share, "k": k if a else []}
    used = rose_columns.choose(
        table, {r: found for r, found in roles.items() if found}, ends, context
    )
    # Several masts or seasons show as a sector, or a cell, that comes more than once.
    is_by_sector = main == "a" or _is_mean(table, used[main])
    keys = [
        used.get("direction"),
        None if is_by_sector else used["speed"],
        heights.height_column(table),
    ]
    by = (
        column_choice.telling_apart(table, [i for i in keys if i is not None], list(used.values()))
        if direction
        else []
    )
    if by:
        column_choice.keep_one_group(table, by, may_pool=main != "a")
    values = _values(table, used, context)
    return _rose(table, used, values, context)


def _values(table: Table, used: dict[str, int], context: ReadContext) -> dict[str, Floats]:
    """The numbers of each role's column."""
    by_role: dict[str, Parser] = {"direction": _direction_or_calm, "speed": _speed_or_blank}
    by_role |= {"a": _number_or_blank, "k": _number_or_blank}
    parsers = {index: by_role.get(role.removesuffix(" top")) for role, index in used.items()}
    stack = heights.height_column(table)
    if stack is None or stack in parsers:
        columns, _ = table.complete(parsers)
    else:
        columns = heights.best_rows(
            table, stack, table.complete(parsers | {stack: None})[0], context
        )
    values = _with_blanks_settled(_middles(dict(zip(used, columns, strict=True)), context), table)
    values = _without_repeated_north(values, context)
    for role, what in (("speed", "speed"), ("a", "Weibull A"), ("k", "Weibull k")):
        if role in values:
            is_blank = np.isinf(values[role])
            has_wind = np.isfinite(values.get("direction", 0)) & (values.get("share", 1) > 0)
            if (is_blank & has_wind).any():
                raise InputError(
                    f"{table.name} has a frequency with no {what}: add it, or remove the row."
                )
            values[role][is_blank] = 0
    return values


def _middles(values: dict[str, Floats], context: ReadContext) -> dict[str, Floats]:
    if (top := values.pop("direction top", None)) is not None:
        context.note("Each sector is given by its two ends, and stands midway between them.")
        low = values["direction"]
        values["direction"] = np.where(np.isfinite(low), (low + (top - low) % 360 / 2) % 360, low)
    if (top := values.pop("speed top", None)) is not None:
        context.note("Each class of speeds is given by its two ends, and counts at its middle.")
        low = values["speed"]
        widths = np.where(top < 99, top - low, np.nan)  # The last class has no top.
        values["speed"] = low + np.nan_to_num(widths, nan=np.nan_to_num(widths).max()) / 2
    return values


def _with_blanks_settled(values: dict[str, Floats], table: Table) -> dict[str, Floats]:
    """A row with no direction is a calm, a total, or one of a group under a merged cell."""
    from_deg, share = values.get("direction", np.zeros(0)), values.get("share", np.zeros(0))
    blank = np.flatnonzero(from_deg == _BLANK)
    if not len(blank):
        return values
    speed = values.get("speed", values.get("a", share))
    if "speed" in values and len(blank) >= len(from_deg) / 2 and blank[0] > 0:
        table.context.note("A row with no direction is taken to have that of the row above.")
        for row in blank:
            from_deg[row] = from_deg[row - 1]
        return values
    kept = np.full(len(from_deg), True)
    for row in blank:
        said = f"Row {row + 1} of the data"
        if len(share) and (not share[row] or np.isclose(2 * share[row], share.sum(), rtol=0.005)):
            table.context.note(f"{said} has no direction, and is left out as a total or as empty.")
            kept[row] = False
        elif "speed" in values and not 1 < speed[row] < np.inf:
            table.context.note(f"{said} has no direction and next to no wind, and counts as calm.")
            from_deg[row] = np.inf
        else:
            raise InputError(
                f"{said} in {table.name} has a blank direction: add it, write Calm, or remove "
                "the row."
            )
    return {role: column[kept] for role, column in values.items()}


def _is_mean(table: Table, index: int) -> bool:
    return bool(re.search(r"(?i)mean|av(era)?g|mittel", table.labels[index].text))


def _rose(
    table: Table, used: dict[str, int], values: dict[str, Floats], context: ReadContext
) -> ParsedWind:
    main = "a" if "a" in values else "speed"
    is_chosen = {"a", "k"} & set(context.choices.columns)
    if main == "a" and not is_chosen and 1 < np.median(values["a"]) < 4 < np.median(values["k"]):
        context.note(
            "The columns called A and k have each other's values, so they were swapped back."
        )
        values["a"], values["k"] = values["k"], values["a"]
    speed, name, height_m = values[main], table.stem, roses.settled_height(context)
    if "direction" in values:
        from_deg = _degrees(values["direction"], table.unit(used["direction"]), context)
        if table.is_towards(used["direction"]) and "direction top" not in used:
            from_deg = roses.turned_round(from_deg, context)
    else:
        context.note("The rows are taken to be equal sectors, clockwise from north.")
        from_deg = np.arange(len(speed)) * 360 / len(speed)
    share = values.get("share", np.ones(1))
    if main == "speed" and not _is_mean(table, used[main]):
        from_deg, speed, share = calms.with_calms(table, from_deg, speed, share)
    elif re.search(r"(?i)\bcalms?\b", table.remarks):
        context.note("The calms that the file mentions are not added to its sectors.")
    share = roses.shares(share, context)
    speed = speed * roses.speed_factor(table.unit(used[main]), float(share @ speed), context)
    is_one_each = len(np.unique(from_deg)) == len(from_deg) and not np.isnan(from_deg).any()
    if "k" not in values and is_one_each and _is_mean(table, used[main]):
        context.note("Each sector has only a mean speed, so a Weibull k of 2 is assumed around it.")
        values["k"], speed = np.full(len(speed), 2.0), speed / math.gamma(1.5)
    if "k" not in values:
        return ParsedWind(roses.binned(from_deg, speed, share, name, context, height_m))
    if np.isnan(from_deg).any():
        raise InputError(f"{table.name} has a row of calms among Weibull sectors: remove it.")
    return ParsedWind(roses.weibull(from_deg, share, speed, values["k"], name, height_m))


def _direction_or_calm(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    """Infinite for a calm, which has no direction and yet is a row to keep."""
    is_calm = [text.strip().lower() in cells.CALM for text in texts]
    from_deg = roses.directions(texts, values, decimal)
    from_deg[list(map(cells.is_missing, texts))] = _BLANK
    return np.where(is_calm | (from_deg == roses.VARIABLE), np.inf, from_deg)


def _speed_or_blank(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    """Infinite for a blank, which is all that the row of calms needs."""
    return _number_or_blank(texts, roses.speeds(texts, values, decimal), decimal)


def _number_or_blank(texts: Sequence[str], values: Floats, decimal: cells.Decimal) -> Floats:
    return np.where(list(map(cells.is_missing, texts)), np.inf, values)


def _without_repeated_north(values: dict[str, Floats], context: ReadContext) -> dict[str, Floats]:
    """A table that was made for plotting closes its circle by giving north again as 360."""
    from_deg = values.get("direction", np.zeros(0))
    first, again = from_deg == 0, from_deg == 360
    others = [column for role, column in values.items() if role != "direction"]
    if not (again.any() and all(np.array_equal(its[first], its[again]) for its in others)):
        return values
    context.note("The figures for 360° repeat those for 0°, and are counted once.")
    return {role: column[~again] for role, column in values.items()}


def _degrees(given: Floats, stated: str | None, context: ReadContext) -> Floats:
    given = np.where(np.isinf(given), np.nan, given)
    distinct = np.unique(given[~np.isnan(given)])
    if 4 <= len(distinct) <= 72 and distinct[0] in (0, 1) and (np.diff(distinct) == 1).all():
        context.note(f"Sectors are numbered, and number {distinct[0]:g} is taken to be north.")
        return (given - distinct[0]) * 360 / len(distinct)
    unit = context.choices.direction_unit or (stated if stated in DIRECTION_UNITS else None)
    if unit is None and len(distinct) >= 4 and distinct[-1] <= 2 * np.pi + 0.01:
        unit = "radians"
    return roses.in_degrees(given, unit, context).round(1 if unit == "radians" else 9)


def _is_a_rose(table: Table, share: list[int], k: list[int]) -> bool:
    """Even with a column of years or dates."""
    is_named = any(re.match(r"(?i)freq|share", table.labels[i].text) for i in share)
    return "share" in table.context.choices.columns or bool(is_named and k)


def _is_share(table: Table, index: int) -> bool:
    """A column called "P" or "%" in a long table may well be pressure or humidity."""
    if table.labels[index].strength == 2 or "share" in table.context.choices.columns:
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
