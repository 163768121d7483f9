"""Tables fit the terminal, and keep their figures whole."""

import io

import pytest

from core.cli import output
from core.cli.columns import print_table

HEADERS = ("Home", "Energy a year (GWh)", "Own prediction (kW)", "Note")
ROWS = [("Łąka… Straße", "129.6", "14,702.2", "Cheapest energy"), ("Mill", "−1.5", "0.03 %", "")]


@pytest.fixture
def printed(monkeypatch):
    def run(width, encoding="utf-8"):
        stream = io.TextIOWrapper(io.BytesIO(), encoding)
        with monkeypatch.context() as patch:
            patch.setattr("sys.stdout", stream)
            patch.setattr(output, "terminal_width", lambda: width)
            output.prepare_streams()
            print_table(HEADERS, ROWS, left=(0, 3))
        return stream.buffer.getvalue().decode(encoding)

    return run


@pytest.mark.parametrize("width", [80, 50, 40, 30, 20])
def test_a_table_fits_and_splits_no_figure_or_word(printed, width):
    text = printed(width)
    assert max(map(len, text.splitlines())) <= width
    assert all(whole in text for whole in ("14,702.2", "0.03 %", "prediction", "Cheapest"))


def test_columns_line_up_with_stand_ins_for_what_a_console_lacks(printed):
    assert printed(None, "ascii").splitlines()[-2:] == [
        "Laka... Strasse          129.6        14,702.2  Cheapest energy",
        "Mill                      -1.5          0.03 %",
    ]
