"""`free` against the best published layouts that we know of, in a second or a few.

    WAKEWISE_SAMPLES=FOLDER python -m benchmarks.records

The last two cases need cases/iea37-case4.yaml and cases/iea740.yaml in that folder. With five
seeds it takes about a minute and a half. Every layout is judged by the referee."""

import argparse
import os
from pathlib import Path
from typing import NamedTuple

import core
from benchmarks.peers import valid_gwh


class Case(NamedTuple):
    title: str
    source: str
    target_mwh: float
    seconds: float


CASES = (
    Case("IEA Task 37 case study 1, 16 turbines", "iea37-16", 424_130, 2),
    Case("36 turbines", "iea37-36", 882_383.3, 2),
    Case("64 turbines", "iea37-64", 1_543_800.5, 1),
    Case("Case study 4", "cases/iea37-case4.yaml", 2_913_220.6, 1),
    Case("IEA 740-10 MW", "cases/iea740.yaml", 3_440_000, 10),
)


def row(case: Case, seeds: range) -> list[str]:
    source: str | Path = case.source
    if case.source.endswith(".yaml"):
        source = Path(os.environ.get("WAKEWISE_SAMPLES", ".")) / case.source
        if not source.exists():
            return ["not run: its file is missing", "", ""]
    scenario = core.load_scenario(source)
    results = [core.solve(scenario, model="free", seconds=case.seconds, seed=s) for s in seeds]
    found_mwh = [1000 * valid_gwh(scenario, result.layout) for result in results]
    return [
        f"{min(found_mwh):,.1f} to {max(found_mwh):,.1f}",
        f"{sum(mwh >= case.target_mwh for mwh in found_mwh)} of {len(seeds)}",
        f"{max(result.seconds for result in results):.1f} s",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--first-seed", type=int, default=0)
    asked = parser.parse_args()
    core.solve("iea37-16", model="free", seconds=0.1)  # Starts the worker, which may compile.
    print("| Case | Target, MWh | Time limit | `free`, MWh | Seeds that reach it | Longest |")
    print("| --- " * 6 + "|")
    for case in CASES:
        found = row(case, range(asked.first_seed, asked.first_seed + asked.seeds))
        cells = [case.title, f"{case.target_mwh:,.1f}", f"{case.seconds:g} s", *found]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
