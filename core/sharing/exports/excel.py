"""An Excel workbook. Its first sheet is one layout, which is what Wakewise reads back."""

import io
from typing import Any

from core.sharing.assumptions import assumptions
from core.sharing.exports import tables
from core.sharing.exports.base import Format, lead
from core.sharing.files import printable
from core.sharing.workspace import Workspace

_WIDEST = 110  # Characters.


def write(work: Workspace) -> bytes:
    import openpyxl  # Slow to load, and seldom needed.

    scenario, first = work.scenario, lead(work)
    about = {"Scenario": scenario.name, "Layout on the Layout and Homes sheets": first.name}
    sheets = [
        ("Layout", tables.turbines(scenario, first.evaluation)),
        ("Comparison", tables.comparison(work)),
        (
            "All layouts",
            [
                {"layout": entry.name} | row
                for entry in work.all_layouts
                for row in tables.turbines(entry.scenario, entry.evaluation)
            ],
        ),
        ("Homes", tables.homes(scenario, first.evaluation)),
        ("Landowners", tables.owners(scenario, first.evaluation)),
        *((study.title, tables.study(study)) for study in work.studies),
        (
            "Assumptions",
            [{"subject": k, "assumed": v} for k, v in (about | assumptions(scenario)).items()],
        ),
    ]
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        if rows:
            _fill(book.create_sheet(title), rows)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(sheet: Any, rows: tables.Rows) -> None:
    from openpyxl.styles import Alignment, Font

    sheet.freeze_panes = "A2"
    # Layouts of different scenarios may have different columns.
    for column, heading in enumerate(dict.fromkeys(key for row in rows for key in row), 1):
        top = sheet.cell(1, column, heading)
        top.font, width = Font(bold=True), max(len(heading), 12)
        for number, row in enumerate(rows, 2):
            cell, value = sheet.cell(number, column), row.get(heading)
            if not isinstance(value, str):
                cell.value = value
                continue
            # Marked as text, or one that starts with = would be saved as a formula.
            cell.value = printable(value)
            cell.data_type, cell.quotePrefix = "s", True
            width = max(width, len(value))
            if len(value) > _WIDEST:
                cell.alignment = Alignment(wrap_text=True)
        sheet.column_dimensions[top.column_letter].width = min(width, _WIDEST) + 2


FORMAT = Format(
    title="Workbook (Excel)",
    holds="Every layout, the comparison, the homes, the studies and the assumptions.",
    suffix=".xlsx",
    mime="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    write=write,
)
