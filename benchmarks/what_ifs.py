"""Each point of each study beside a `free` solve of that same scenario, on cramped sites.

python -m benchmarks.what_ifs [--quick] [SITE ...]
"""

import argparse
from collections.abc import Iterator
from typing import Any

import core
from benchmarks.cramped_sites import cramped_sites


def studies(scenario: core.Scenario, seconds: float) -> Iterator[Any]:
    """With about as many points as the pages ask for."""
    count, site = scenario.turbines, scenario.site
    counts = range(max(count - 10, len(site.pinned) + 1), count + 6, 2)
    yield (sweep := core.sweep(scenario, counts, seconds=seconds))
    if site.homes:
        setbacks_m = [site.setback_m + 125 * step for step in range(-2, 4)]
        yield core.setback_tradeoff(scenario, setbacks_m, seconds=seconds)
        yield core.noise_tradeoff(scenario, range(36, 44), seconds=seconds)
    layouts = {"Some layout": sweep.points[0].evaluation.layout}
    yield core.wind_stress(scenario, layouts, regimes=["valley"], seconds=seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs="*", help="these cramped or built-in sites alone")
    parser.add_argument("--quick", action="store_true", help="one point of each study")
    parser.add_argument("--seconds", type=float, default=10, help="for a study, and for a solve")
    asked = parser.parse_args()
    known = cramped_sites()
    print("| Site | Study | Points | Worst against `free` | Turbines dropped |")
    print("| --- " * 5 + "|")
    for name in asked.sites or known:
        for study in studies(known.get(name) or core.load_scenario(name), asked.seconds):
            pairs = list(zip(study.variants, study.results, strict=True))
            pairs = [pairs[2 * len(pairs) // 3]] if asked.quick else pairs
            worst_pct, dropped = [], 0
            for variant, point in pairs:
                placed = len(point.layout)
                if placed < variant.turbines:
                    more = variant.changed(turbines=placed + 1) if placed else variant
                    dropped += bool(core.solve(more, model="free", seconds=asked.seconds).layout)
                if placed:
                    same = variant.changed(turbines=placed)
                    peer_kw = core.solve(same, model="free", seconds=asked.seconds).power_kw
                    worst_pct.append(100 * (point.power_kw / (peer_kw or point.power_kw) - 1))
            worst = f"{min(worst_pct):+.2f} %" if worst_pct else "–"
            print(f"| {name} | {study.kind} | {len(pairs)} | {worst} | {dropped} |", flush=True)


if __name__ == "__main__":
    main()
