"""The cables' length and time, beside the best lengths known and the spanning tree."""

import argparse
import statistics
import time
from typing import Any

import numpy as np
import yaml

from core import paths
from core.money.cables import cable_tree, warm_up
from core.scenario import catalogue

_CHECKS = paths.ROOT / "tests/money/cable_checks.yaml"
# Turbines, and the most on one feeder.
_SIZES = ((12, 8), (20, 8), (30, 8), (50, 8), (80, 8), (200, 8), (500, 8), (500, 100))


def cases(quick: bool) -> dict[str, dict[str, Any]]:
    """The checked cases, then scattered farms, 600 m apart, with the substation at one side."""
    found: dict[str, dict[str, Any]] = yaml.safe_load(_CHECKS.read_text(encoding="utf-8"))
    for case in found.values():
        if isinstance(case["layout"], str):
            case["layout"] = catalogue.scenario(case["layout"]).layout
    for count, capacity in _SIZES[:3] if quick else _SIZES:
        side_m = 600 * count**0.5
        found[f"scattered_{count}_{capacity}"] = {
            "layout": np.random.default_rng(count).uniform(0, side_m, (count, 2)),
            "substation": (-300, side_m / 2),
            "capacity": capacity,
        }
    return found


def row(name: str, case: dict[str, Any], repeats: int) -> str:
    layout, substation, capacity = case["layout"], case["substation"], case["capacity"]
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        length_m = cable_tree(layout, substation, capacity).length_m
        seconds.append(time.perf_counter() - began)
    spanning_m = cable_tree(layout, substation, len(layout)).length_m
    best = over = "–"
    if best_m := case.get("best_m"):
        best = f"{best_m:,.0f}" + ", proven" * case["proven"]
        over = f"{round(100 * (length_m / best_m - 1), 2) + 0.0:.2f}"
    cells = (name, len(layout), capacity, f"{spanning_m:,.0f}", best, f"{length_m:,.0f}", over)
    return f"| {' | '.join(map(str, cells))} | {1000 * statistics.median(seconds):.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer farms, each timed once")
    quick = parser.parse_args().quick
    warm_up()
    print(
        "| Case | Turbines | On a feeder | Spanning tree (m) | Best known (m) | Ours (m) "
        "| Over the best (%) | Time (ms) |"
    )
    print("| --- " * 8 + "|")
    for name, case in cases(quick).items():
        print(row(name, case, 1 if quick else 5), flush=True)


if __name__ == "__main__":
    main()
