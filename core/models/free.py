"""`free`: annealing with continuous positions, afresh or from a layout. It proves nothing, unless
it finds a layout that loses no power to wakes."""

import math
import time

import numpy as np

from core.scenario import catalogue
from core.search import capacity
from core.search.capacity import effort_for, pack_land
from core.search.free.anneal import FreeAnnealer
from core.search.free.search import FreeSearch, is_valid_start, scattered_start
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeTables
from core.search.shortfall import check_site, shortfall
from core.solving.options import Options
from core.solving.run import Run, part_way


def solve(run: Run) -> None:
    scenario = run.scenario
    check_site(scenario)
    space = SearchSpace.of(scenario)
    first = scattered_start(run, space)
    if len(first) < space.count:
        effort, deadline = effort_for(run.options.seconds), part_way(run.patient_deadline, 0.8)
        first = max(first, pack_land(scenario, deadline, effort) - space.origin, key=len)
        if len(first) < space.count:
            raise shortfall(scenario, space.on_map(first), run.patient_deadline)

    search = FreeSearch(run, space, WakeTables.of(scenario, space.origin), first)
    if run.options.start and not is_valid_start(run):
        run.remark("The starting layout did not fit the scenario's rules, so it was mended first.")
    search.improve(run.deadline)
    if search.reporter.is_wake_free:
        run.remark("No turbine loses power to a wake, so the search ended early.")


def warm_up() -> None:
    """Load the kernels, or compile them, before anybody's clock starts."""
    scenario, rng = catalogue.scenario("paper").changed(turbines=2), np.random.default_rng(0)
    space = SearchSpace.of(scenario)
    tables = WakeTables.of(scenario, space.origin)
    capacity.warm_up()
    layout = space.scattered(rng)
    run = Run(scenario, Options(model="free"), math.inf, math.inf, lambda _: None)
    reporter = FreeSearch(run, space, tables, layout).reporter
    FreeAnnealer(space, tables.coarse, rng, reporter).cool(layout, 0.0, time.monotonic())
