"""Whether a table's numbers have decimal points or decimal commas."""

import re

from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError
from core.formats.tables import cells
from core.formats.tables.dialect import Row
from core.scenario.messages import quoted


def mark(
    sample: list[Row], indices: list[int], separator: str, name: str, context: ReadContext
) -> cells.Decimal:
    """Which mark is the decimal one, for the cells that do not show it by themselves."""
    if chosen := context.choices.decimal:
        context.offer("decimal", chosen, ("point", "comma"))
        return "point" if chosen == "point" else "comma"
    columns = [[row[index] for row in sample if index < len(row)] for index in indices]
    seen = cells.marks(cell for column in columns for cell in column)
    seen = seen or cells.marks(cell for row in sample[:100] for cell in row)
    if len(seen) == 1:
        return "point" if "." in seen else "comma"
    for column in columns:
        doubtful = [cell for cell in column if cells.reads_two_ways(cell)]
        own = cells.marks(column)
        if not doubtful or set(doubtful[0]) & own:
            continue
        # 1.341 among whole numbers in the hundreds may be a thousand and more.
        among_whole = any(re.fullmatch(r"\d{3}", cell) for cell in column)
        is_usual = "." in doubtful[0] or separator == ";"
        if own or among_whole or not is_usual:
            raise AmbiguityError(
                f"{quoted(doubtful[0])} in {name} could have a decimal mark or a thousands mark",
                "decimal",
                ("point", "comma"),
            )
        if "," in doubtful[0]:
            context.note(f"The comma in {quoted(doubtful[0])} is read as a decimal mark.")
            context.offer("decimal", "comma", ("point", "comma"))
    return "either"
