"""Sets a table to the terminal's width. Only words are folded: a figure is never split."""

import math
from collections.abc import Collection, Iterable, Sequence

from rich.cells import cell_len

from core.cli import output

_GAP = "  "


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], left: Collection[int] = (0,)
) -> None:
    """The columns numbered in `left` are words, set to the left; the others are figures. A header
    has its unit on a second line. Without headers, it is a list of names and values."""
    heads = [output.as_shown(header).replace(" (", "\n(") for header in headers]
    body = [[output.as_shown(cell) for cell in row] for row in rows]
    if not body:
        return
    widths = _widths(heads, body, left)
    if widths is None:
        _print_singly(headers, body)
        return
    lines = []
    if heads:
        lines += _lines(heads, widths, left, from_below=True)
        lines.append(_GAP.join("-" * width for width in widths))
    for row in body:
        lines += _lines(row, widths, left)
    output.say("", *lines)


def _widths(heads: list[str], body: list[list[str]], left: Collection[int]) -> list[int] | None:
    """None if the table cannot be folded to fit."""
    widths, unfolded, least = [], [], []
    for index, column in enumerate(zip(*body, strict=True)):
        head = heads[index] if heads else ""
        unbroken = " ".join(column).split() if index in left else column
        widths.append(max(map(cell_len, [*head.split("\n"), *column])))
        least.append(max(map(cell_len, ["", *head.split(), *unbroken])))
        unfolded.append(max(least[-1], *map(cell_len, column)))
    room = (output.terminal_width() or math.inf) - len(_GAP) * (len(widths) - 1)
    for floors in (unfolded, least):  # The headers fold first, and then the cells.
        while sum(widths) > room and widths != floors:
            slack = [width - floor for width, floor in zip(widths, floors, strict=True)]
            widths[slack.index(max(slack))] -= 1
    return widths if sum(widths) <= room else None


def _lines(
    row: Sequence[str], widths: list[int], left: Collection[int], from_below: bool = False
) -> list[str]:
    folded = [_fold(cell, width) for cell, width in zip(row, widths, strict=True)]
    height = max(map(len, folded))
    columns = []
    for index, (lines, width) in enumerate(zip(folded, widths, strict=True)):
        blank = [""] * (height - len(lines))
        filled = blank + lines if from_below else lines + blank
        columns.append([_padded(line, width, index in left) for line in filled])
    return [_GAP.join(cells).rstrip() for cells in zip(*columns, strict=True)]


def _fold(text: str, width: int) -> list[str]:
    lines: list[str] = []
    for given in text.split("\n"):
        first, *others = given.split() or [""]
        lines.append(first)
        for word in others:
            if cell_len(f"{lines[-1]} {word}") <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def _padded(text: str, width: int, is_left: bool) -> str:
    space = " " * (width - cell_len(text))
    return text + space if is_left else space + text


def _print_singly(headers: Sequence[str], body: list[list[str]]) -> None:
    """Each row as a paragraph, with a line for each column."""
    for row in body:
        pairs = zip(headers, row, strict=True) if headers else [(row[0], row[1])]
        output.say("", *(f"{name}: {cell}" for name, cell in pairs if cell))
