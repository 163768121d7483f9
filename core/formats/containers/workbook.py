"""An Excel workbook (.xlsx), of which one sheet is read as a table."""

from core.formats.files import xlsx
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.formats.parsed.content import Parsed
from core.formats.recognise import read
from core.formats.tables import table_choice


def read_workbook(source: Source, context: ReadContext) -> Parsed | None:
    if not xlsx.is_workbook(source.data):
        return None
    book = xlsx.Workbook(source.data, source.name)

    def read_sheet(text: bytes, own: ReadContext) -> Parsed:
        return read(Source(source.path, text), own)

    return table_choice.read_one(
        "sheet", list(book.sheets), book.text, read_sheet, source.name, context
    )
