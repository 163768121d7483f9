"""Watches a series' rows for what would tilt its rose: times that repeat, and a change of step."""

import re
from collections import Counter
from itertools import groupby

import numpy as np

from core import wording
from core.arrays import Floats
from core.formats.options.context import ReadContext
from core.formats.tables import cells, column_choice
from core.formats.tables.blocks import Block
from core.formats.tables.dialect import Row
from core.formats.tables.labels import words
from core.formats.tables.raw_table import MISALIGNED
from core.formats.tables.table import Table

_HOUR = re.compile(r"hours?|hr|hh( 24)?|(stunde|uur|heure|hora)( utc)?")
_MINUTE = re.compile(r"minutes?|min|mn|mi|mm")
_DAY = re.compile(r"years?|yr|months?|mo|mm|days?|dy|dd|doy|[md]|jahr|monat|tag")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?(?:.*?([ap])m)?|^\d{8}[ T]?(\d\d)(\d\d)?$", re.I)
_PROBES = 400
_LEAST_RUN = 5


class TimestampCheck:
    """Follows a series' times, to note repeats and changes of step.

    Is shown every block of rows as the wind is read, so that the file is gone through once."""

    def __init__(self, table: Table, measured: list[int]) -> None:
        self.table = table
        self.columns = [i for i in range(table.width) if i not in measured and self._is_time(i)]
        self._groups = {i: Counter[str]() for i in column_choice.group_columns(table)}
        self._stamps: list[Floats] = [np.empty(0)]
        self._steps: list[int | None] = []
        self._stride = max(1, table.utf8.count(b"\n") // _PROBES)

    def __call__(self, block: Block) -> None:
        for index, seen in self._groups.items():
            names, which = block.column(index)
            for name, rows in zip(names, np.bincount(which).tolist(), strict=True):
                seen[name] += rows
        if self.columns:
            self._stamps.append(block.keys(self.columns))
            probes = range(0, len(block) - 1, self._stride)
            self._steps += [self._step_s(block.row(at), block.row(at + 1)) for at in probes]

    @property
    def stamps(self) -> Floats:
        """A number for each row, equal where the times are. Empty if the rows have no times."""
        return np.concatenate(self._stamps)

    def places(self) -> list[int]:
        """The columns, named for stations or the like, in which several have rows of their own."""
        lasting = {
            index: {name.strip().casefold() for name, rows in seen.items() if rows >= 3}
            for index, seen in self._groups.items()
        }
        return [i for i, names in lasting.items() if len(names - {"", MISALIGNED}) > 1]

    def note(self, stamps: Floats, context: ReadContext) -> None:
        if count := repeats(stamps):
            context.note(
                f"The time of an earlier row is repeated in {wording.count(count, 'row')}. Each "
                "counts, so remove any that were pasted in twice."
            )
        runs = [(step, len(list(run))) for step, run in groupby(filter(None, self._steps))]
        lasting = Counter(step for step, length in runs if length >= _LEAST_RUN)
        if len(lasting) > 1:
            steps = wording.listed(f"{step / 60:g}" for step in list(lasting)[:5])
            context.note(
                f"The time step changes, between {steps} minutes. Rows count equally, so the part "
                "with the shorter step weighs more than its time: resample it to one step."
            )

    def _is_time(self, index: int) -> bool:
        own, name = self.table.labels[index], words(self.table.labels[index].text)
        if own.role == "time" or any(map(cells.is_date, self.table.glance(index)[-1:])):
            return True
        is_part = any(part.fullmatch(name) for part in (_HOUR, _MINUTE, _DAY)) or name == "hhmm"
        return self.table.is_dated and (is_part or bool(re.match(r"(day|month|hour) ", name)))

    def _step_s(self, row: Row, following: Row) -> int | None:
        """From the time of day alone, which reads the same in every order of day and month."""
        if all(row[i] == following[i] for i in self.columns):
            return None
        return (self._seconds(following) - self._seconds(row)) % 86_400 or 86_400

    def _seconds(self, row: Row) -> int:
        hour = minute = None
        for index in self.columns:
            cell, name = row[index].strip()[:40], words(self.table.labels[index].text)
            if match := _CLOCK.search(cell):
                h, m, s = (
                    int(part or 0)
                    for part in (match[1] or match[5], match[2] or match[6], match[3])
                )
                h = h % 12 + 12 * (match[4].lower() == "p") if match[4] else h
                return 3600 * h + 60 * m + s
            if cell.isdecimal() and name == "hhmm":
                hour, minute = divmod(int(cell), 100)
            elif cell.isdecimal() and _HOUR.fullmatch(name):
                hour = int(cell)
            elif cell.isdecimal() and hour is not None and _MINUTE.fullmatch(name):
                minute = int(cell)
        return 3600 * (hour or 0) + 60 * (minute or 0)


def repeats(stamps: Floats) -> int:
    return int((np.diff(np.sort(stamps)) == 0).sum())
