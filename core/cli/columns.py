"""Sets a table to the terminal's width. Only words are folded: a figure is never split."""

import io
import math
from collections.abc import Collection, Iterable, Sequence

from rich.box import Box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from core.cli import output

_GAP = 2
_RULED = Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)  # Under the headers.


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], left: Collection[int] = (0,)
) -> None:
    """Print rows under their headers or, without headers, as a list of names and values.

    The columns numbered in `left` are words, set to the left; the others are figures."""
    heads = [output.as_shown(header).replace(" (", "\n(") for header in headers]
    body = [[output.as_shown(cell) for cell in row] for row in rows]
    if not body:
        return
    widths = _widths(heads, body, left)
    if widths is None:
        _print_singly(headers, body)
        return
    table = Table(
        box=_RULED, show_header=bool(heads), show_edge=False, padding=(0, 0, 0, 1), pad_edge=False
    )
    for index, width in enumerate(widths):
        head = Text(heads[index] if heads else "")
        table.add_column(head, width=width, justify="left" if index in left else "right")
    for row in body:
        table.add_row(*map(Text, row))
    drawn = io.StringIO()
    Console(file=drawn, width=sum(widths) + _GAP * len(widths), color_system=None).print(table)
    output.say("", *(line.rstrip() for line in drawn.getvalue().splitlines()))


def _widths(heads: list[str], body: list[list[str]], left: Collection[int]) -> list[int] | None:
    """Each column's width; None if the table cannot be folded to fit the terminal."""
    widths, unfolded, least = [], [], []
    for index, column in enumerate(zip(*body, strict=True)):
        head = heads[index] if heads else ""
        unbroken = " ".join(column).split() if index in left else column
        widths.append(max(map(cell_len, [*head.split("\n"), *column])))
        least.append(max(map(cell_len, ["", *head.split(), *unbroken])))
        unfolded.append(max(least[-1], *map(cell_len, column)))
    room = (output.terminal_width() or math.inf) - _GAP * (len(widths) - 1)
    for floors in (unfolded, least):  # The headers fold first, and then the cells.
        while sum(widths) > room and widths != floors:
            slack = [width - floor for width, floor in zip(widths, floors, strict=True)]
            widths[slack.index(max(slack))] -= 1
    return widths if sum(widths) <= room else None


def _print_singly(headers: Sequence[str], body: list[list[str]]) -> None:
    """Each row as a paragraph, with a line for each column."""
    for row in body:
        pairs = zip(headers, row, strict=True) if headers else [(row[0], row[1])]
        output.say("", *(f"{name}: {cell}" for name, cell in pairs if cell))
