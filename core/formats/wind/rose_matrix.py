"""A rose as a matrix of frequencies: directions along one side and speeds along the other."""

import re

import numpy as np

from core import wording
from core.arrays import Floats
from core.errors import InputError
from core.formats.options.context import ReadContext
from core.formats.options.questions import quoted_list
from core.formats.parsed.content import ParsedWind
from core.formats.tables import cells, decimals
from core.formats.tables.dialect import Row, is_data
from core.formats.tables.labels import unit_in
from core.formats.tables.table import Parser, Table
from core.formats.wind.common import calms, heights, roses
from core.scenario.messages import quoted


def read(table: Table, context: ReadContext) -> ParsedWind | None:
    if not context.allows("wind") or table.is_dated or table.width < 4 or context.choices.columns:
        return None
    if table.find("k") or (table.find("speed") and table.find("direction") and table.find("share")):
        return None
    rows = [row for row in table.head if row]
    for start in [at for at, row in enumerate(rows) if len(row) >= 4][:5]:
        top, body = rows[start], [row for row in rows[start + 1 :] if _is_a_class(row[0])]
        if len(body) < 3:
            break
        strays = [row for row in rows[start + 1 :] if row not in body and is_data(row[1:])]
        top = ["", *top] if len(top) == max(map(len, body)) - 1 else top
        kept = [
            i for i in range(1, len(top)) if _is_a_class(top[i]) or top[i].lower() in cells.CALM
        ]
        across, down = [top[i] for i in kept], [row[0] for row in body]
        for sectors, classes in ((across, down), (down, across)):
            from_deg, speed = _parsed(sectors, roses.directions), _parsed(classes, roses.speeds)
            if not _are_speeds(speed):
                continue
            if _is_a_compass(from_deg):
                texts = [row[i] if i < len(row) else "" for row in body for i in kept]
                matrix = _frequencies(texts, table).reshape(len(body), len(kept))
                unit = unit_in(" ".join([*classes, top[0], table.preamble]))
                unused = [its for i, its in enumerate(top) if i and i not in kept]
                _account_for(unused, strays, table)
                return _rose(
                    table, from_deg, speed, matrix if sectors is down else matrix.T, unit, context
                )
            lost = [row[0] for row in strays if not re.match(r"(?i)calm|total|sum|all", row[0])]
            if sectors is down and lost and from_deg.max() > 150:
                what = f"{quoted(lost[0])} for a" if lost[0] else "a blank"
                raise InputError(f"{table.name} has a row with {what} direction: correct it.")
    return None


def _account_for(columns: list[str], rows: list[Row], table: Table) -> None:
    """Names the columns and rows that are neither a sector nor a class of speeds."""
    table.seen |= set(range(table.width))
    if names := list(filter(None, columns)):
        table.context.note(f"Columns that are not used: {quoted_list(names, 100)}.")
    if names := [row[0] or "(blank)" for row in rows if row[0].lower() not in cells.CALM]:
        table.context.note(f"Rows that are not used: {quoted_list(names, 100)}.")


def _rose(
    table: Table,
    from_deg: Floats,
    speed: Floats,
    matrix: Floats,
    unit: str | None,
    context: ReadContext,
) -> ParsedWind:
    totals = matrix.sum(axis=1)
    if any(np.allclose(totals, whole, rtol=0.01) for whole in (1, 100, 1000)):
        raise InputError(
            f"Every direction in {table.name} adds up to the same whole, so it does not say how "
            "often each occurs: give frequencies of all the time, or use a .tab file."
        )
    if len(speed) > 3 and (np.diff(matrix) >= 0).all() and (matrix[:, -1] > matrix[:, 0]).all():
        raise InputError(
            f"The frequencies in {table.name} only grow with the speed, as cumulative ones do: "
            "give each class its own."
        )
    from_deg, speed = np.repeat(from_deg, len(speed)), np.tile(speed, len(from_deg))
    from_deg, speed, share = calms.with_calms(table, from_deg, speed, matrix.ravel())
    share = roses.shares(share, context)
    context.note(
        "Read as a grid of frequencies; a class of speeds, such as 4-6, counts at its middle."
    )
    unit = unit or table.remarked_unit("speed")
    speed = speed * roses.speed_factor(unit, float(share @ speed), context)
    name = table.stem
    return ParsedWind(
        roses.binned(from_deg, speed, share, name, context, heights.stated(table, context))
    )


def _is_a_class(cell: str) -> bool:
    """A sector or a class of speeds, as against a total, the calms or a footnote."""
    return cells.is_value(cell) or not np.isnan(cells.compass(cell, o="E"))


def _parsed(texts: list[str], parser: Parser) -> Floats:
    return parser(texts, cells.numbers(texts, "either"), "either")


def _frequencies(texts: list[str], table: Table) -> Floats:
    one_column = [[text] for text in texts]
    decimal = decimals.mark(one_column, [0], table.separator, table.name, table.context)
    values = cells.numbers(texts, decimal)
    for text, value in zip(texts, values, strict=True):
        if np.isnan(value) and not cells.is_missing(text):
            raise InputError(f"{table.name} has {quoted(text)} among its frequencies: correct it.")
    if gaps := int(np.isnan(values).sum()):
        table.context.note(f"{wording.count(gaps, 'cell')} with no frequency counted as zero.")
    return np.nan_to_num(values)


def _is_a_compass(from_deg: Floats) -> bool:
    if len(from_deg) < 4 or not (np.abs(from_deg) <= 360).all():
        return False
    ordered, step = np.sort(from_deg % 360), 360 / len(from_deg)
    steps = np.diff(ordered, append=ordered[0] + 360)
    return bool(np.allclose(steps, step, atol=min(1, step / 10)))


def _are_speeds(speed: Floats) -> bool:
    return len(speed) >= 3 and len(set(speed)) == len(speed) and bool((np.abs(speed) < 150).all())
