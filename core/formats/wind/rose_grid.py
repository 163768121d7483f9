"""A rose as a grid of frequencies: directions along one side and speeds along the other."""

import re

import numpy as np

from core import wording
from core.arrays import Floats
from core.errors import InputError
from core.formats.choices import Inquiry
from core.formats.readings import WindReading
from core.formats.tables import cells, decimals
from core.formats.tables.labels import unit_in
from core.formats.tables.table import Parser, Table
from core.formats.wind import roses
from core.scenario.messages import quoted

_CALM = re.compile(r"(?i)calms?\W{1,9}(\d+(?:[.,]\d+)?)( ?%)?")


def read(table: Table, ask: Inquiry) -> WindReading | None:
    if not ask.allows("wind") or table.is_dated or table.width < 4 or ask.choices.columns:
        return None
    if table.find("k") or (table.find("speed") and table.find("direction") and table.find("share")):
        return None
    rows = [row for row in table.head if row]
    for start in [at for at, row in enumerate(rows) if len(row) >= 4][:5]:
        top, body = rows[start], [row for row in rows[start + 1 :] if _is_a_class(row[0])]
        if len(body) < 3:
            break
        top = ["", *top] if len(top) == max(map(len, body)) - 1 else top
        kept = [
            i for i in range(1, len(top)) if _is_a_class(top[i]) or top[i].lower() in cells.CALM
        ]
        across, down = [top[i] for i in kept], [row[0] for row in body]
        for sectors, classes in ((across, down), (down, across)):
            from_deg, speed = _parsed(sectors, roses.directions), _parsed(classes, roses.speeds)
            if _is_a_compass(from_deg) and _are_speeds(speed):
                texts = [row[i] if i < len(row) else "" for row in body for i in kept]
                grid = _frequencies(texts, table).reshape(len(body), len(kept))
                unit = unit_in(" ".join([*classes, top[0], table.preamble]))
                grid = grid if sectors is down else grid.T
                return _rose(table, from_deg, speed, grid, unit, ask)
    return None


def _rose(
    table: Table, from_deg: Floats, speed: Floats, grid: Floats, unit: str | None, ask: Inquiry
) -> WindReading:
    totals = grid.sum(axis=1)
    if any(np.allclose(totals, whole, rtol=0.01) for whole in (1, 100, 1000)):
        raise InputError(
            f"Every direction in {table.name} adds up to the same whole, so it does not say how "
            "often each occurs: give frequencies of all the time, or use a .tab file."
        )
    calm = _CALM.search("\n".join(map(" ".join, table.head)))
    from_deg, speed = np.repeat(from_deg, len(speed)), np.tile(speed, len(from_deg))
    share = grid.ravel()
    if calm and speed.min() > 0:
        amount, is_percent = cells.number(calm[1]), "%" in calm[0]
        # A percentage beside a grid of fractions or hours has to be put on the grid's scale.
        if is_percent and amount < 100 and not 50 < share.sum() + amount < 105:
            amount *= share.sum() / (100 - amount)
        stated = f"{calm[1]} %" if is_percent else calm[1]
        ask.note(f"Calms of {stated} are counted, and shared among the directions.")
        from_deg, speed = np.append(from_deg, np.nan), np.append(speed, 0)
        share = np.append(share, amount)
    share = roses.shares(share, ask)
    ask.note("Read as a grid of frequencies; a class of speeds, such as 4-6, counts at its middle.")
    speed = speed * roses.speed_factor(unit, float(share @ speed), ask)
    name = table.stem
    return WindReading(roses.binned(from_deg, speed, share, name, ask, roses.height(None, ask)))


def _is_a_class(cell: str) -> bool:
    """A sector or a class of speeds, as against a total, the calms or a footnote."""
    return cells.is_value(cell) or not np.isnan(cells.compass(cell))


def _parsed(texts: list[str], parser: Parser) -> Floats:
    return parser(texts, cells.numbers(texts, "either"), "either")


def _frequencies(texts: list[str], table: Table) -> Floats:
    one_column = [[text] for text in texts]
    decimal = decimals.mark(one_column, [0], table.separator, table.name, table.ask)
    values = cells.numbers(texts, decimal)
    for text, value in zip(texts, values, strict=True):
        if np.isnan(value) and not cells.is_missing(text):
            raise InputError(f"{table.name} has {quoted(text)} among its frequencies: correct it.")
    if gaps := int(np.isnan(values).sum()):
        table.ask.note(f"{wording.count(gaps, 'cell')} with no frequency counted as zero.")
    return np.nan_to_num(values)


def _is_a_compass(from_deg: Floats) -> bool:
    if len(from_deg) < 4 or not (np.abs(from_deg) <= 360).all():
        return False
    ordered, step = np.sort(from_deg % 360), 360 / len(from_deg)
    steps = np.diff(ordered, append=ordered[0] + 360)
    return bool(np.allclose(steps, step, atol=min(1, step / 10)))


def _are_speeds(speed: Floats) -> bool:
    return len(speed) >= 3 and len(set(speed)) == len(speed) and bool((np.abs(speed) < 150).all())
