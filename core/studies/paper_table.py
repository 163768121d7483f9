"""How does Wakewise do beside the paper? Its Table 1, and our figures as last measured."""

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
    """Sentences on the gaps. The WR36 cases stand apart, since our wind is not the paper's."""

    def widest(column: str, prefix: str = "") -> str:
        return wording.gap(max(r[column] or 0 for n, r in table.items() if n.startswith(prefix)))

    leads = {
        "WR1-": "With one wind direction and simple wakes",
        "WR36-": "With 36 directions, where our wind is not quite the paper's",
    }
    sentences = [
        f"{lead}, the paper's hour left gaps of up to {widest('paper_gap_pct', prefix)}, and our "
        f"30 seconds leave {widest('our_lsom_gap_pct', prefix)} at most."
        for prefix, lead in leads.items()
        if any(name.startswith(prefix) for name in table)
    ]
    accurate = f"Under accurate wakes, we prove {widest('our_som_gap_pct')} or less on these cases."
    return " ".join([*sentences, accurate, "On a real site the gap can be several times as wide."])


def where_behind(table: dict[str, dict[str, float | None]]) -> str:
    """Sentences on the cases with the paper's own wind in which its layout makes more than ours."""
    sentences = []
    for name, row in table.items():
        paper_kw, our_kw = (
            max(kw or 0 for key, kw in row.items() if key.startswith(who) and key.endswith("_kw"))
            for who in ("paper_", "our_")
        )
        if name.startswith("WR1-") and paper_kw > our_kw > 0:
            more = wording.percent(100 * (paper_kw / our_kw - 1))
            sentences.append(f"On {name}, the paper's best layout makes {more} more than ours.")
    return " ".join(sentences)
