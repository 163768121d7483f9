"""The frontier at 10 s: how soon it comes, and how it does beside longer searches and NSGA-II.

python -m benchmarks.tradeoffs [--quick] [--parts longer,limits,value,peer] [--sites 0,1]

The peer needs the `peers` extra.
"""

import argparse
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import core
from benchmarks.memory import PeakMemory
from benchmarks.tradeoff_sites import tradeoff_sites
from core.arrays import Floats
from core.jobs.queue import shared_queue
from core.jobs.ticket import Ticket
from core.money.finance import value_rates
from core.physics.flow import annual_gwh
from core.search.free.space import SearchSpace
from core.solving.frontier import FrontierPoint, in_steps
from core.studies.tradeoffs import TradeoffsStudy


def timed_frontier(scenario: core.Scenario, seconds: float) -> tuple[TradeoffsStudy, float]:
    """The study, and the seconds until it had three proposals."""
    study, began = TradeoffsStudy.of(scenario), time.perf_counter()
    first_s: list[float] = []

    def watch(ticket: Ticket) -> None:
        if not first_s and len(study.with_results(ticket.results()).proposals) >= 3:
            first_s.append(time.perf_counter() - began)

    results = shared_queue().submit(study.request(seconds)).wait(watch)
    return study.with_results(results), first_s[0] if first_s else np.inf


def misses(frontier: Sequence[FrontierPoint], rivals: Sequence[FrontierPoint]) -> Floats:
    """For each rival, how far the frontier's best stand-in falls short in its worst criterion, as a
    multiple of 0.2 % of the energy, 0.5 dB, 4 h and 4 % of cable."""
    ours, theirs = (
        np.array([[p.aep_gwh, p.loudest_db, p.worst_flicker_hours, p.cable_km] for p in points])
        for points in (frontier, rivals)
    )
    worse = ours[:, None] - theirs
    allowed = theirs * (-0.002, 0, 0, 0.04) + (0, 0.5, 4, 0)
    return (worse / allowed).max(axis=2).min(axis=0)


def under_limits(study: TradeoffsStudy, seconds: float) -> list[FrontierPoint]:
    """What `free` finds with no more limits, and with some that lie within the frontier's range."""
    top, scenario = study.frontier[0], study.scenario
    quietest_db = min(point.loudest_db or 0 for point in study.frontier)
    middle_db, hours = ((top.loudest_db or 0) + quietest_db) / 2, top.worst_flicker_hours or 0
    rules: tuple[dict[str, float], ...] = (
        {},
        {"noise_limit_db": middle_db},
        {"noise_limit_db": quietest_db + 0.7, "flicker_limit_hours": hours / 3},
    )
    results = (core.solve(scenario.with_site(**r), model="free", seconds=seconds) for r in rules)
    return [FrontierPoint.of(result.evaluation) for result in results if result.evaluation]


def value_shortfall_pct(
    scenario: core.Scenario, seconds: float, known: list[FrontierPoint]
) -> float:
    """Of `--objective value` against the best value known, in the income's present value."""
    found = core.solve(scenario, model="free", objective="value", seconds=seconds, seed=1)
    assert found.evaluation and found.evaluation.npv is not None
    income = value_rates(scenario).per_kw * found.evaluation.aep_gwh / annual_gwh(1)
    return 100 * (max(point.npv for point in known) - found.evaluation.npv) / income


def nsga2(scenario: core.Scenario, seconds: float) -> list[FrontierPoint]:
    """pymoo's NSGA-II on the referee. It starts from random layouts that keep the rules, and any
    turbine that leaves the land is put back on its edge."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.optimize import minimize
    from pymoo.termination.max_time import TimeBasedTermination

    space, rng = SearchSpace.of(scenario), np.random.default_rng(0)

    def judged(genes: Floats) -> core.Evaluation:
        return core.evaluate(scenario, space.on_map(space.onto_land(genes.reshape(-1, 2))))

    class Layouts(ElementwiseProblem):
        def _evaluate(self, genes: Floats, out: dict[str, object]) -> None:
            found = judged(genes)
            out["F"] = in_steps(scenario, [FrontierPoint.of(found)], found.gross_aep_gwh)[0]
            out["G"] = [len(found.breaches)]

    low, high = np.reshape(scenario.site.permitted.bounds, (2, 2)) - space.origin
    count = scenario.turbines
    problem = Layouts(
        n_var=2 * count, n_obj=5, n_ieq_constr=1, xl=np.tile(low, count), xu=np.tile(high, count)
    )
    starts = [x.ravel() for _ in range(400) if len(x := space.scattered(rng)) == count][:100]
    algorithm = NSGA2(pop_size=100, sampling=np.array(starts))
    ended = minimize(problem, algorithm, TimeBasedTermination(seconds), seed=0)
    return [FrontierPoint.of(judged(genes)) for genes in np.atleast_2d(ended.X)]


def hypervolumes(scenario: core.Scenario, *frontiers: Sequence[FrontierPoint]) -> list[float]:
    """On one scale: 0 at the best of all in each criterion, 1 at the worst, measured up to 1.1."""
    from pymoo.indicators.hv import HV

    every = in_steps(scenario, [point for frontier in frontiers for point in frontier])
    every = (every - every.min(axis=0)) / np.maximum(np.ptp(every, axis=0), 1e-9)
    parts = np.split(every, np.cumsum([len(frontier) for frontier in frontiers])[:-1])
    return [HV(ref_point=np.full(5, 1.1))(part) / 1.1**5 for part in parts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a short trial, not a measurement")
    parser.add_argument("--parts", default="longer,limits,value,peer")
    parser.add_argument("--sites", default="0,1,2,3,4", help="by their place in the list")
    parser.add_argument("--longer", type=float, default=60, help="seconds for each longer search")
    asked = parser.parse_args()
    seconds, longer_s = (2, 4) if asked.quick else (10, asked.longer)
    sites = [list(tradeoff_sites().items())[int(at)] for at in asked.sites.split(",")]
    core.tradeoffs(sites[0][1], seconds=0.2)  # Compiles, and starts the worker.
    studies = []
    for name, scenario in sites:
        with PeakMemory() as memory:
            study, first_s = timed_frontier(scenario, seconds)
        studies.append(study)
        known = list(study.frontier)
        said: list[str] = []
        for part in {"longer", "limits"} & set(asked.parts.split(",")):
            if part == "longer":
                rivals = list(core.tradeoffs(scenario, seconds=longer_s, seed=1).frontier)
            else:
                rivals = under_limits(study, longer_s)
            missed, known = misses(study.frontier, rivals), known + rivals
            said.append(f"{part}: {(missed <= 1).sum()} of {len(missed)}, worst {missed.max():.2f}")
        if "value" in asked.parts:
            said.append(f"value: {value_shortfall_pct(scenario, seconds, known):+.2f} % short")
        print(
            f"{name}: proposals after {first_s:.1f} s; {len(study.frontier)} layouts; "
            f"{memory.peak_mb:.0f} MB; {'; '.join(sorted(said))}",
            flush=True,
        )
    if "peer" in asked.parts:
        with ProcessPoolExecutor(2) as pool:  # The peer uses one core, so two sites go at once.
            peers = pool.map(nsga2, [s for _, s in sites], [10 * seconds] * len(sites))
            for (name, scenario), study, peer in zip(sites, studies, peers, strict=True):
                ours, theirs = hypervolumes(scenario, study.frontier, peer)
                print(f"{name}: hypervolume {ours:.3f}, NSGA-II {theirs:.3f}", flush=True)


if __name__ == "__main__":
    main()
