"""A table whose columns are found by what they hold, and read only when they are wanted."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.formats.options.choices import LENGTH_UNITS, POWER_UNITS, SPEED_UNITS
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError, MissingColumnError, quoted_list
from core.formats.tables import cells, decimals, dialect, legend, publishers
from core.formats.tables.blocks import Block
from core.formats.tables.labels import declared_unit, label, says_towards, unit_in
from core.formats.tables.raw_table import MISALIGNED, RawTable, first_lines
from core.scenario.messages import quoted

# A column's cells, their plain numbers and the decimal mark -> the values that they stand for.
Parser = Callable[[Sequence[str], Floats, cells.Decimal], Floats]


# The words that make a remark one about a quantity, and the units that it may then give.
_SPEED_WORDS = r"speed|unit|wind|values|geschwindigkeit|einheit|vitesse|veloci|hastig"
_IN_BEAUFORT = r"(?i)(speeds?|wind|units?)( are| is)?( in |\W+)(beaufort|bft)\b(?! [a-rt-z])"
_REMARKED: dict[str, tuple[str, Collection[str]]] = {
    **dict.fromkeys(("speed", "u", "v"), (_SPEED_WORDS, SPEED_UNITS)),
    "a": (_SPEED_WORDS + r"|weibull|scale|\bA (?:is |given )*(?:in\b|[\[(])", SPEED_UNITS),
    "direction": ("direction|unit", ("radians", "tens")),
    "power": (r"(?<!rated )(?<!nominal )(power|output) (is )?(given )?in\b|units?\b", POWER_UNITS),
}


class Table(RawTable):
    """A table with a label for each column, which keeps track of the columns that were used."""

    def __init__(self, utf8: bytes, name: str, separator: str, context: ReadContext) -> None:
        super().__init__(utf8, name, separator)
        self.context = context
        labels = [label(top, below) for top, below in self.headings]
        self.labels = legend.with_legend(labels, self.remarks)
        self.publisher = self._published()
        self.has_header = any(found.role for found in self.labels)

    @classmethod
    def parse(cls, utf8: bytes, name: str, context: ReadContext) -> "Table | None":
        """None if the text holds no rows of numbers."""
        lines = [line for line in first_lines(utf8) if line.strip()]
        # A spreadsheet that took each line for one cell saves it in quotes.
        if sum(bool(re.fullmatch(r'"([^"]|"")*+"\s*', line)) for line in lines) > len(lines) / 2:
            utf8 = re.sub(rb'(?m)^"(.*)"$', rb"\1", utf8).replace(b'""', b'"')
            lines = first_lines(utf8)
        separator = dialect.separator(lines)
        if not separator:
            return None
        if upright := dialect.turned_upright(lines, separator):
            context.note("The table runs across the page, with its labels down the side.")
            utf8, separator = upright.encode(), "\t"
        return cls(utf8, name, separator, context)

    def _published(self) -> publishers.Publisher | None:
        """Where the header is a known publisher's, its conventions fill in the labels."""
        found = publishers.recognised([its.text for its in self.labels])
        if found is None:
            return None
        known, speed_at, vane_at = found
        speed, vane = self.labels[speed_at], self.labels[vane_at]
        unit = speed.unit or self._unit_in_cells(speed_at) or self.remarked_unit("speed")
        unit = unit or (known.units[0] if len(known.units) == 1 else None)
        self.labels[speed_at] = replace(speed, role="speed", unit=unit, strength=3)
        self.labels[vane_at] = replace(vane, role="direction", strength=3)
        return known

    @cached_property
    def titles(self) -> list[str]:
        """A name for each column that a person can choose it by."""
        texts = [found.text for found in self.labels]
        titles = []
        for number, text in enumerate(texts, 1):
            if not text:
                titles.append(f"column {number}")
            else:
                titles.append(text if texts.count(text) == 1 else f"{text} (column {number})")
        return titles

    @property
    def stem(self) -> str:
        return self.name.rsplit(".", 1)[0]

    def find(self, role: str) -> list[int]:
        """The column chosen for this role, or else those whose labels fit it best."""
        if (chosen := self.context.choices.given(f"columns.{role}")) is not None:
            return [self._named(chosen, role)]
        taken = {self._named(name, key) for key, name in self.context.choices.columns.items()}
        found = [
            i
            for i, its in enumerate(self.labels)
            if its.role == role and not its.is_statistic and i not in taken
        ]
        best = max((self.labels[i].strength for i in found), default=0)
        return [i for i in found if self.labels[i].strength == best]

    def use(self, role: str, index: int) -> str:
        """Offers the other columns for this role, and gives this one's name for a sentence."""
        self.seen.add(index)
        self.context.offer(f"columns.{role}", self.titles[index], self.titles)
        return quoted(self.titles[index]) if self.labels[index].text else self.titles[index]

    def note_unused(self) -> None:
        """Names, among the assumptions, every column that no reader used."""
        unused = [
            title
            for index, title in enumerate(self.titles)
            if index not in self.seen and (self.labels[index].text or any(self.glance(index)))
        ]
        if unused:
            self.context.note(f"Columns that are not used: {quoted_list(unused, 100)}.")

    def check_distinct(self, *indices: int) -> None:
        """Raises InputError if one column is chosen for two roles."""
        if twice := [index for index in indices if indices.count(index) > 1]:
            raise InputError(
                f"{quoted(self.titles[twice[0]])} in {self.name} is chosen for two things: "
                "choose a different column for each."
            )

    def missing(self, role: str, what: str) -> AmbiguityError:
        """The error that asks which column has this role."""
        cause = f"No column of {self.name} is clearly {what}"
        if self.has_header:
            cause += f", so add one if it is not among {quoted_list(self.titles)}"
        return MissingColumnError(cause, f"columns.{role}", self.titles)

    def unit(self, index: int) -> str | None:
        """From the column's label or cells, or else from the lines around the table."""
        found = self.labels[index]
        if found.foreign_unit:
            raise InputError(
                f"The column {quoted(found.text)} of {self.name} is in {found.foreign_unit}, which "
                "Wakewise does not convert: give it in metres, m/s, degrees or kW."
            )
        unit = found.unit or self._unit_in_cells(index) or self.remarked_unit(found.role)
        is_open = not (unit or self.context.choices.speed_unit) and found.role == "speed"
        if is_open and re.search(_IN_BEAUFORT, self.remarks):
            raise InputError(
                f"The speeds in {self.name} are in Beaufort, which Wakewise does not convert: "
                "give them in m/s."
            )
        return unit

    def is_towards(self, index: int) -> bool:
        """Whether a column of directions is where the wind blows to."""
        lines = re.findall(r"(?im)^.*direction.*", self.remarks)
        return self.labels[index].is_towards or says_towards(" ".join(lines))

    def _unit_in_cells(self, index: int) -> str | None:
        """Written after each number, or in a column of units beside it."""
        written = {f"x {cells.unit_of(cell)}" for cell in set(self.glance(index))}
        if re.search(r"(?i)units?$", "".join(its.text for its in self.labels[index + 1 :][:1])):
            self.seen.add(index + 1)
            written |= set(self.glance(index + 1))
        units = sorted(filter(None, set(map(unit_in, written))))
        if len(units) > 1:
            raise InputError(
                f"The column {quoted(self.titles[index])} of {self.name} mixes "
                f"{' and '.join(units)}: give it in one unit."
            )
        return units[0] if units else None

    def remarked_unit(self, role: str | None) -> str | None:
        """The one unit that the lines around the table give for this role, or None."""
        about, units = _REMARKED.get(role or "", ("$^", ()))
        lines = re.findall(rf"(?im)^.*(?:{about}).*", self.remarks)
        clauses = [clause for line in lines for clause in re.split(r"[,;] ", line[:300])]
        stated = set(map(declared_unit, clauses)) & set(units)
        return stated.pop() if len(stated) == 1 else None

    def stated_m(self, lead_in: str) -> float | None:
        """A length that the lines around the table give after this pattern, in metres or feet."""
        match = re.search(rf"(?i)(?:{lead_in})(?P<size>\d+(?:[.,]\d+)?) ?\w*", self.remarks)
        if not match:
            return None
        unit = "ft" if re.search(r"(?i)(?<![a-z])(ft|feet)\b", match[0]) else "m"
        return round(cells.number(match["size"]) * LENGTH_UNITS[unit], 3)

    @cached_property
    def numeric(self) -> dict[int, Floats]:
        """The first rows' numbers, of each column that mostly holds numbers."""
        columns = {i: cells.numbers(self.glance(i), "either") for i in range(min(self.width, 40))}
        return {i: c[~np.isnan(c)] for i, c in columns.items() if np.isnan(c).mean() < 0.5}

    @cached_property
    def is_dated(self) -> bool:
        timed = any(found.role == "time" and found.unit != "%" for found in self.labels)
        return timed or any(map(cells.is_date, self.sample[-1]))

    def read(
        self,
        parsers: dict[int, Parser | None],
        watcher: Callable[[Block], None] | None = None,
    ) -> list[Floats]:
        """Whole columns, NaN where a cell or its row cannot be read. `watcher` sees the rows."""
        self.seen |= set(parsers)
        decimal = decimals.mark(self.sample, list(parsers), self.separator, self.name, self.context)
        parts: list[list[Floats]] = [[np.empty(0)] for _ in parsers]
        for block in self.blocks():
            if watcher:
                watcher(block)
            for part, (index, parser) in zip(parts, parsers.items(), strict=True):
                texts, which = block.column(index)
                values = cells.numbers(texts, decimal)
                part.append((parser(texts, values, decimal) if parser else values)[which])
        return [np.concatenate(part) for part in parts]

    def complete(self, parsers: dict[int, Parser | None]) -> tuple[list[Floats], np.ndarray]:
        """Columns of a short table, in which no row may be lost to a slip of typing; and which
        rows were kept. Rows with none of the values, such as footnotes, are passed over."""
        columns = self.read(parsers)
        gaps = np.isnan(columns)
        for row in np.flatnonzero(gaps.any(axis=0))[:200]:
            index = list(parsers)[int(gaps[:, row].argmax())]
            cell = self.texts(index)[row]
            if cell == MISALIGNED:
                raise self._misaligned()
            if not gaps[:, row].all() and not cells.is_missing(cell):
                raise InputError(
                    f"Row {row + 1} of the data in {self.name} has {quoted(cell)} under "
                    f"{quoted(self.titles[index])}, which is not a number: correct it."
                )
        kept = np.asarray(~gaps.any(axis=0))
        if not kept.any():
            raise InputError(f"{self.name} has no complete row of numbers: check its columns.")
        if not kept.all():
            rows = ", ".join(str(row + 1) for row in np.flatnonzero(~kept)[:10])
            self.context.note(f"Rows of the data with a value missing were skipped: {rows}.")
        return [column[kept] for column in columns], kept

    def _named(self, name: str, role: str) -> int:
        wanted = name.strip().lower()
        for names in (self.titles, [found.text for found in self.labels]):
            if wanted in (lower := [text.lower() for text in names]):
                return lower.index(wanted)
        if re.fullmatch(r"[1-9]\d{0,4}", wanted) and int(wanted) <= self.width:
            return int(wanted) - 1
        cause = f"{self.name} has no column {quoted(name)}"
        raise AmbiguityError(cause, f"columns.{role}", self.titles)
