"""The report's scorecards, each with a small map over every column."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from core.charts.small_maps import HEIGHT, WIDTH, SmallMap, small_maps
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout
from core.studies.scorecard import Cell, Row, Scorecard

_MOST_COLUMNS = 8  # Across A4.


class Board(NamedTuple):
    """One scorecard, and the map of each of its layouts."""

    card: Scorecard
    maps: list[SmallMap]
    map_size: tuple[int, int] = WIDTH, HEIGHT

    @staticmethod
    def spans(row: Row) -> list[tuple[Cell, int]]:
        """The cells, and how many columns each covers: neighbours with the same words are one."""
        if any(cell.figure for cell in row.cells):
            return [(cell, 1) for cell in row.cells]
        return [(cell, len(list(same))) for cell, same in groupby(row.cells)]


def scored(work: Workspace) -> list[NamedLayout]:
    """The layouts for the scorecard. A report with neither proposals nor layouts of another
    scenario has none, and beside proposals the models' layouts keep to their own section."""
    if not work.proposals:
        return list(work.all_layouts) if work.others else []
    solves = set(map(id, work.results))
    return [entry for entry in work.all_layouts if id(entry.result) not in solves]


def boards(layouts: Sequence[NamedLayout]) -> list[Board]:
    """As many as the layouts need. Each starts with the first, which the rest are set against."""
    step = _MOST_COLUMNS - 1
    starts = range(1, max(len(layouts), 2), step) if layouts else ()
    parts = ([layouts[0], *layouts[at : at + step]] for at in starts)
    return [
        Board(Scorecard.of(part), small_maps([(e.scenario, e.evaluation) for e in part]))
        for part in parts
    ]
