"""Real farms, with PyWake and TopFarm beside Wakewise in one run. Needs the `peers` extra.

The whole run takes about 25 minutes. Every layout is judged by Wakewise's referee.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from importlib.metadata import version
from typing import NamedTuple

import numpy as np

import core
from benchmarks.memory import PeakMemory
from core import paths
from core.arrays import Points, as_points
from core.solving.registry import PAPER_MODELS

# The best entries of IEA Wind Task 37, case study 1 (Baker et al., 2019).
CASE_STUDY_BEST_GWH = {"iea37-16": 418.92441, "iea37-36": 882.38330, "iea37-64": 1526.47480}


class Row(NamedTuple):
    measure: str
    ours: str
    peer: str


class Effort(NamedTuple):
    seconds: float
    seeds: int
    repeats: int


def one_yield(effort: Effort) -> Iterator[Row]:
    from benchmarks.peer_tools import horns_rev_model, pywake_gwh

    scenario, model = core.load_scenario("horns-rev"), horns_rev_model()
    layout = as_points(scenario.layout)
    ours_s, ours_gwh = timed(lambda: core.evaluate(scenario).aep_gwh, effort.repeats)
    peer_s, peer_gwh = timed(lambda: pywake_gwh(model, layout), effort.repeats)
    yield Row(
        "One Horns Rev yield, 8,280 wind cases, one thread",
        f"{1000 * ours_s:.1f} ms, {ours_gwh:.3f} GWh: {peer_s / ours_s:.0f} times as fast",
        f"PyWake {version('py_wake')}: {1000 * peer_s:.0f} ms, {peer_gwh:.3f} GWh",
    )


def iea_cases(effort: Effort) -> Iterator[Row]:
    for name, best_gwh in CASE_STUDY_BEST_GWH.items():
        layouts = [_free(name, effort.seconds, seed) for seed in range(effort.seeds)]
        shares = [100 * valid_gwh(name, layout) / best_gwh for layout in layouts]
        median, peer = statistics.median(shares), 100 * _topfarm_gwh(name, effort) / best_gwh
        yield Row(
            f"`free` on `{name}`, {effort.seconds:g} s, against the case study's best",
            f"{', '.join(f'{share:.2f}' for share in shares)} %; median {median:.2f} %",
            f"TopFarm {version('topfarm')}: {peer:.2f} %",
        )


def horns_rev(effort: Effort) -> Iterator[Row]:
    scenario, layout = core.load_scenario("horns-rev"), _free("horns-rev", effort.seconds, 0)
    built_gwh = core.evaluate(scenario).aep_gwh
    ours_gwh, peer_gwh = valid_gwh("horns-rev", layout), _topfarm_gwh("horns-rev", effort)
    ours, peer = (f"{g:.2f} GWh ({100 * (g / built_gwh - 1):+.2f} %)" for g in (ours_gwh, peer_gwh))
    yield Row(
        f"`free` on `horns-rev`, {effort.seconds:g} s, against the built farm",
        ours,
        f"TopFarm {version('topfarm')}: {peer}",
    )
    gains = [
        100
        * (_turned_gwh(scenario, layout, turn) / _turned_gwh(scenario, scenario.layout, turn) - 1)
        for turn in (-0.5, 0.5)
    ]
    yield Row(
        "The same layout, with the rose turned half a degree each way",
        " and ".join(f"{gain:+.2f} %" for gain in gains),
        "",
    )


def four_models(effort: Effort) -> Iterator[Row]:
    """Through the command line, so that the memory holds nothing of the peers."""
    seconds = effort.seconds / 2
    solve_in_new_process("horns-rev", "search", 0.1)  # Any compiling happens here.
    for model in PAPER_MODELS:
        result, wall_s, peak_mb = solve_in_new_process("horns-rev", model, seconds)
        valid = bool(result["layout"]) and not result["violations"]
        found = f"{result['aep_gwh']:.2f} GWh" if valid else f"no valid layout ({result['status']})"
        took = f"{result['seconds']:.1f} s ({wall_s:.1f} s with start-up)"
        yield Row(
            f"`{model}` on `horns-rev`, {seconds:g} s",
            f"{found} in {took}, {peak_mb:.0f} MB",
            "",
        )


def timed(yield_gwh: Callable[[], float], repeats: int) -> tuple[float, float]:
    """Mean processor time, which counts every thread, after one run to warm up."""
    gwh, began = yield_gwh(), time.process_time()
    for _ in range(repeats):
        yield_gwh()
    return (time.process_time() - began) / repeats, gwh


def _free(name: str, seconds: float, seed: int) -> Points:
    return core.solve(name, model="free", seconds=seconds, seed=seed).layout


def _topfarm_gwh(name: str, effort: Effort) -> float:
    from benchmarks.peer_tools import topfarm_layout

    return valid_gwh(name, topfarm_layout(core.load_scenario(name), effort.seconds))


def valid_gwh(name: str | core.Scenario, layout: Points) -> float:
    verdict = core.evaluate(name, layout)
    if verdict.violations or len(layout) != core.load_scenario(name).turbines:
        raise SystemExit(f"A layout is short or breaks a rule: {verdict.violations}")
    return verdict.aep_gwh


def _turned_gwh(scenario: core.Scenario, layout: Points, turn_deg: float) -> float:
    """The farm is turned instead of the rose, which would keep the referee's own directions: so
    the wind comes from exactly between those that the layout was tuned on."""
    points, cos, sin = as_points(layout), np.cos(np.radians(turn_deg)), np.sin(np.radians(turn_deg))
    centre = points.mean(axis=0)
    return core.evaluate(scenario, centre + (points - centre) @ [[cos, sin], [-sin, cos]]).aep_gwh


def solve_in_new_process(name: str, model: str, seconds: float) -> tuple[dict, float, float]:
    """The result, the wall time, and the peak memory of the command and its worker together."""
    command = [sys.executable, "-m", "core.cli", "solve", name, "--json"]
    command += ["--model", model, "--seconds", str(seconds)]
    process = subprocess.Popen(
        command, cwd=paths.ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    with PeakMemory(process.pid) as used:
        output, _ = process.communicate()
    return json.loads(output), used.seconds, used.peak_mb


PARTS = {"yield": one_yield, "iea": iea_cases, "horns-rev": horns_rev, "models": four_models}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seconds", type=float, default=60, help="for each solve by `free`")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--quick", action="store_true", help="a short trial, not a measurement")
    asked = parser.parse_args()
    effort = Effort(2, 1, 2) if asked.quick else Effort(asked.seconds, asked.seeds, 20)
    print("| Measure | Wakewise | Peer |")
    print("| --- " * 3 + "|")
    for part in asked.rows:
        for row in PARTS[part](effort):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
