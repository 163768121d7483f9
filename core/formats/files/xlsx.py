"""Turns the sheets of an .xlsx workbook into tab-separated text, to be read as any table is."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from core import limits
from core.errors import InputError
from core.formats.files import unpacking

_STEP = 1 << 20
_MOST_COLUMNS = 1_000


def is_workbook(data: bytes) -> bool:
    return unpacking.is_zip(data) and b"xl/workbook.xml" in data


class Workbook:
    """An open .xlsx file, whose sheets are turned into text one at a time."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        _check(data, name)
        import openpyxl

        try:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(
                    io.BytesIO(data), read_only=True, data_only=True, keep_links=False
                )
            sheets = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
            self.sheets = {sheet.title: sheet for sheet in sheets}
        except Exception:  # openpyxl lets through whatever its parsers raise.
            raise self._damaged() from None

    def text(self, title: str) -> bytes:
        """One sheet as tab-separated UTF-8."""
        text = io.BytesIO()
        for row in self._rows(title):
            text.write("\t".join(map(_cell, row[:_MOST_COLUMNS])).rstrip("\t").encode() + b"\n")
            if text.tell() > limits.FILE_BYTES:
                raise InputError(
                    f"A sheet of {self.name} is larger than the limit of "
                    f"{limits.FILE_BYTES // limits.MB} MB: leave out what is not needed."
                )
        return text.getvalue()

    def _rows(self, title: str) -> Iterator[tuple[Any, ...]]:
        try:
            sheet = self.sheets[title]
            sheet.reset_dimensions()  # Some programs write a wrong size.
            with warnings.catch_warnings(action="ignore"):
                for count, row in enumerate(sheet.iter_rows(values_only=True)):
                    if count > limits.SERIES_ROWS:
                        raise ValueError(count)
                    yield tuple(row)
        except Exception:
            raise self._damaged() from None

    def _damaged(self) -> InputError:
        return InputError(f"{self.name} is a damaged workbook: save it again, or save it as CSV.")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from looking as if it had a thousands mark.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value))
    text = "" if value is None else " ".join(str(value).replace("\u2212", "-").split())
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text


def _check(data: bytes, name: str) -> None:
    """Counts cells before any is parsed: a workbook is XML, and shares its limit."""
    packed, count = unpacking.opened(data, name), 0
    try:
        for member in packed.infolist():
            with packed.open(member) as stream:
                while count <= limits.VALUES and (block := stream.read(_STEP)):
                    count += max(block.count(b"<c "), block.count(b"<") // 6)
                    if b"<!ENTITY" in block:
                        count = limits.VALUES + 1
    except unpacking.DAMAGED:
        raise InputError(f"{name} is a damaged workbook: save it again.") from None
    if count > limits.VALUES:
        raise InputError(
            f"{name} holds more than the limit of {limits.VALUES:,} values for a workbook: "
            "save the sheet as CSV."
        )
