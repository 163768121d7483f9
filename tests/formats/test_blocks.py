"""A long table read in blocks gives just what it gives row by row."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.formats.options.context import ReadContext
from core.formats.tables import raw_table
from core.formats.tables.blocks import PlainBlock
from core.formats.tables.table import Table
from core.formats.wind.common import roses
from core.formats.wind.common.timestamps import TimestampCheck

CELLS = [
    "7.5",
    "12",
    "0.123456789012",
    "",
    "NaN",
    "calm",
    "NNE",
    "-999",
    " 3",
    "4 m/s",
    "9°",
    "1e1",
]
ODD_LINES = ["", "# a remark", "Time;Speed;Direction", "Total;1;2", "2020-01-01 00:00;5", "1;2;3;4"]
ROWS = st.builds(
    "2020-01-0{} 0{}:00;{};{}".format,
    *(st.integers(1, 3), st.integers(0, 2), st.sampled_from(CELLS), st.sampled_from(CELLS)),
)


def read(text):
    table = Table(text, "mast.csv", ";", ReadContext())
    watcher = TimestampCheck(table, [1, 2])
    columns = table.read({1: roses.speeds, 2: roses.directions}, watcher)
    return table, [*columns, watcher.stamps]


@settings(max_examples=40)
@given(st.lists(st.one_of(*[ROWS] * 6, st.sampled_from(ODD_LINES)), max_size=40), st.booleans())
def test_blocks_read_as_rows_do(lines, ends_in_newline):
    plain = [f"2019-12-31 {hour:02}:00;6.5;270" for hour in range(24)]
    text = ("\n".join(["Time;Speed;Direction", *plain, *lines]) + "\n" * ends_in_newline).encode()
    table, by_row = read(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(raw_table, "_BLOCK_BYTES", 60)
        assert isinstance(next(table.blocks()), PlainBlock)
        np.testing.assert_array_equal(read(text)[1], by_row)
    assert len(set(by_row[2])) == len(set(table.texts(0)))
