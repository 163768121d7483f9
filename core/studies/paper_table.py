"""The paper's Table 1 beside Wakewise's results, as `benchmarks/paper.py` last measured them."""

import csv

from core import paths, wording

PATH = paths.SCENARIOS / "benchmark" / "paper.csv"


def paper_table() -> dict[str, dict[str, float | None]]:
    """Each instance's figures by column; None where a model gave none. Empty without the file."""
    if not PATH.is_file():
        return {}
    with PATH.open(encoding="utf-8", newline="") as file:
        rows = {row.pop("instance"): row for row in csv.DictReader(file)}
    return {
        instance: {column: float(cell) if cell else None for column, cell in row.items()}
        for instance, row in rows.items()
    }


def widest_gaps(table: dict[str, dict[str, float | None]]) -> str:
    paper, simple, accurate = (
        wording.gap(max(row[column] or 0 for row in table.values()))
        for column in ("paper_gap_pct", "our_lsom_gap_pct", "our_som_gap_pct")
    )
    return (
        f"Under simple wakes, the paper's hour left gaps of up to {paper}, and our 30 seconds "
        f"leave {simple} at most. Under accurate wakes, we prove {accurate} or less."
    )
