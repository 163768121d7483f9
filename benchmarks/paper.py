"""The paper's 12 instances, beside its Table 1, and a farm ten times their size.

    python -m benchmarks.paper [--parts NAME ...] [--published MODEL ...] [--quick] [--save]

The whole run takes about 40 minutes. `--save` rewrites the figures that the dashboard shows.
"""

import argparse
import csv
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import core
from benchmarks.memory import PeakMemory
from core.solving.registry import MODELS, PAPER_MODELS
from core.solving.result import Result
from core.studies import paper_table

# Table 1 of Zhang, Romero, Beck and Amon is in the columns `paper_*`, and our figures in `our_*`.
TABLE_1 = paper_table.paper_table()
# The best that our own long searches have found, in kW: under sum-of-squares and linear wakes.
BEST_KNOWN_KW = {
    "WR1-100-20": (10256.0, 10256.0),
    "WR1-100-30": (14800.9, 14702.2),
    "WR1-100-40": (18674.5, 18186.2),
    "WR1-400-20": (10368.0, 10368.0),
    "WR1-400-30": (15414.2, 15414.2),
    "WR1-400-40": (20321.7, 20171.9),
    "WR36-100-20": (17903.3, 17802.6),
    "WR36-100-30": (25948.9, 25512.7),
    "WR36-100-40": (33463.1, 32390.5),
    "WR36-400-20": (18037.0, 17925.0),
    "WR36-400-30": (26536.6, 26189.6),
    "WR36-400-40": (34440.0, 33648.2),
}
_OUR_COLUMNS = ("our_som_kw", "our_lsom_kw", "our_som_gap_pct", "our_lsom_gap_pct")
_MODEL_NAMES = [MODELS[model].short for model in PAPER_MODELS]


def instance(name: str) -> core.Scenario:
    wind, cells, turbines = name.split("-")
    cell_m = {"100": 200, "400": 100}[cells]
    return core.load_scenario("paper", turbines=int(turbines), wind=wind, cell_size_m=cell_m)


@dataclass
class Bench:
    time_scale: float
    save: bool
    published_models: list[str]
    peak_mb: float = 0.0
    overrun_s: float = 0.0
    finders: Counter[str] = field(default_factory=Counter)

    def solve(
        self, scenario: core.Scenario, model: str, seconds: float, seed: int = 0, cold: bool = False
    ) -> Result:
        seconds *= self.time_scale
        with PeakMemory() as used:
            result = core.solve(
                scenario, model=model, seconds=seconds, seed=seed, as_published=cold
            )
        if result.evaluation and result.evaluation.violations:
            raise SystemExit(f"{model} broke a rule: {result.evaluation.violations}")
        self.peak_mb = max(self.peak_mb, used.peak_mb)
        self.overrun_s = max(self.overrun_s, used.seconds - seconds)
        return result

    def quality(self) -> None:
        _head("Default mode, worst of three seeds", "Instance", *_MODEL_NAMES, "Search, 1 s")
        for name in TABLE_1:
            cells = []
            for model in (*PAPER_MODELS, "search"):
                seconds = 1 if model == "search" else 10
                runs = [self.solve(instance(name), model, seconds, seed) for seed in range(3)]
                self.finders.update(str(run.found_by) for run in runs if model != "search")
                cells.append(_against_best(name, min(runs, key=lambda r: r.model_power_kw or 0)))
            _row(name, *cells)
        print(f"\nThe four models' layouts were found by: {dict(self.finders)}")

    def published(self) -> None:
        models = self.published_models
        _head("As published, 10 s", "Instance", *(MODELS[model].short for model in models))
        for name in TABLE_1:
            runs = (self.solve(instance(name), model, 10, cold=True) for model in models)
            _row(name, *(_against_best(name, run) for run in runs))

    def proofs(self) -> None:
        _head("LSOM1 as published, 30 s", "Instance", "Status", "Own objective (kW)", "Seconds")
        for name in list(TABLE_1)[:3]:
            run = self.solve(instance(name), "lsom1", 30, cold=True)
            _row(name, run.status, f"{run.model_power_kw:,.1f}", f"{run.seconds:.1f}")

    def gaps(self) -> None:
        columns = "SOM3", "LSOM2", "SOM3's gap", "LSOM2's gap", "SOM3 against the paper's best"
        _head("30 s beside an hour", "Instance", *columns)
        rows = []
        for name, saved in TABLE_1.items():
            som, lsom = (self.solve(instance(name), model, 30) for model in ("som3", "lsom2"))
            powers = [round(run.power_kw or 0, 1) for run in (som, lsom)]
            gaps = [round(run.gap_pct or 0, 2) for run in (som, lsom)]
            ours = dict(zip(_OUR_COLUMNS, powers + gaps, strict=True))
            rows.append({"instance": name, **saved, **ours})
            best_kw = max(saved[f"paper_{model}_kw"] or 0 for model in PAPER_MODELS)
            ahead = f"{round(100 * (powers[0] / best_kw - 1), 2) + 0.0:.2f} %"
            comparable = name.startswith("WR1-")  # Our WR36 is not the paper's wind.
            _row(name, *_kw(powers), *(f"{g:.2f} %" for g in gaps), ahead if comparable else "–")
        if self.save:
            with paper_table.PATH.open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, rows[0], lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)

    def large(self) -> None:
        _head("4,000 candidates, 200 turbines, 30 s", "Model", "kW", "Gap", "Seconds", "Peak MB")
        site = [[[0, 0], [8000, 0], [8000, 5000], [0, 5000]]]
        scenario = instance("WR36-400-40").changed(turbines=200).with_site(areas=site)
        for model in PAPER_MODELS:
            with PeakMemory() as used:
                run = self.solve(scenario, model, 30)
            gap = run.status if run.gap_pct is None else f"{run.gap_pct:.1f} %"
            spent = f"{used.seconds:.1f}", f"{used.peak_mb:.0f}"
            _row(MODELS[model].short, *_kw([run.power_kw]), gap, *spent)


def _against_best(name: str, run: Result) -> str:
    if run.model_power_kw is None:
        return run.status
    best_kw = BEST_KNOWN_KW[name][MODELS[run.model].superposition == "linear"]
    pct = round(100 * (run.model_power_kw / best_kw - 1), 2) + 0.0
    return f"{pct:.2f} % {run.found_by}{', optimal' * (run.status == 'optimal')}"


def _kw(powers: Iterable[float | None]) -> list[str]:
    return ["–" if power is None else f"{power:,.1f}" for power in powers]


def _head(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    _row(*columns)
    _row(*["---"] * len(columns))


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parts = ["quality", "published", "proofs", "gaps", "large"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument(
        "--published", nargs="+", choices=PAPER_MODELS, default=PAPER_MODELS, help="its columns"
    )
    parser.add_argument("--quick", action="store_true", help="a short trial, not a measurement")
    parser.add_argument("--save", action="store_true", help=f"write {paper_table.PATH.name}")
    asked = parser.parse_args()
    bench = Bench(0.03 if asked.quick else 1, asked.save and not asked.quick, asked.published)
    core.solve("paper", model="search", seconds=0.1)  # Any compiling happens here.
    for part in asked.parts:
        bench.peak_mb = bench.overrun_s = 0
        getattr(bench, part)()
        print(f"\nPeak memory {bench.peak_mb:.0f} MB; longest overrun {bench.overrun_s:.1f} s.")


if __name__ == "__main__":
    main()
