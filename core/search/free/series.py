"""Searches several related scenarios off the grid, within one time limit."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

from core import settings
from core.arrays import Floats
from core.scenario import Scenario
from core.search.capacity import effort_for, pack_land
from core.search.free.search import FreeSearch, scattered_start
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeTables, tables_key
from core.search.shortfall import check_site, shortfall
from core.solving.run import Refusal, Run, part_way

# Each pass takes this share of the time that is left. The first is for a page to have something
# to show; each later one starts from the neighbours' layouts too, so that differences between
# the scenarios are physics and not the search's luck.
_PASSES = (0.08, 0.6, 1.0)
_PACKING_SHARE = 0.8


def search_series(runs: Sequence[Run], fewer_if_needed: bool) -> None:
    """Searches each run's scenario in turn, in several passes.

    With `fewer_if_needed`, a scenario that has no room for all its turbines gets a layout of as
    many as are known to fit, beside the message that says so."""
    line = _searches(runs, fewer_if_needed)
    for turn, share in enumerate(_PASSES):
        until = part_way(runs[0].deadline, share)
        waiting = [at for at, search in enumerate(line) if search.is_open][:: -1 if turn % 2 else 1]
        while waiting:
            turbines = sum(line[at].space.count for at in waiting)
            at = waiting.pop(0)
            hints = [line[other].layout for other in (at - 1, at + 1) if 0 <= other < len(line)]
            line[at].improve(part_way(until, line[at].space.count / turbines), hints)


def _searches(runs: Sequence[Run], fewer_if_needed: bool) -> list[FreeSearch]:
    """Gives every scenario a first layout or a refusal. Those alike share their tables."""
    first, deadline = runs[0], part_way(runs[0].last_deadline or runs[0].deadline, _PACKING_SHARE)
    effort = effort_for(first.options.seconds / len(runs))
    most_turbines = max(run.scenario.turbines for run in runs)

    known_tables: dict[object, WakeTables] = {}

    def tables(scenario: Scenario, origin: Floats) -> WakeTables:
        if (key := tables_key(scenario)) not in known_tables:
            known_tables[key] = WakeTables.of(scenario, origin)
        return known_tables[key]

    on_each_land: dict[object, Scenario] = {}

    def largest(run: Run) -> Scenario:
        """One scenario for all with this site and turbine, which sets the spacing and noise."""
        land = run.scenario.site, run.scenario.turbine
        return on_each_land.setdefault(land, run.scenario.changed(turbines=most_turbines))

    space = cache(SearchSpace.of)

    @cache
    def packing(scenario: Scenario) -> Floats:
        return pack_land(scenario, deadline, effort)

    def first_layout(run: Run) -> Floats | None:
        try:
            check_site(run.scenario)
        except Refusal as refusal:
            run.emit(refusal.to_event())
            return None
        land = space(largest(run)).with_count(run.scenario.turbines)
        if len(layout := scattered_start(run, land)) == land.count:
            return layout
        return max(layout, packing(largest(run))[: land.count] - land.origin, key=len)

    def begin(run: Run, layout: Floats) -> FreeSearch | None:
        scenario, land = run.scenario, space(largest(run)).with_count(len(layout))
        if len(layout) < scenario.turbines:
            refusal = shortfall(scenario, land.on_map(layout), deadline)
            if not (fewer_if_needed and len(layout)):
                run.emit(refusal.to_event())
                return None
            run.remark(refusal.message)
            fewer = scenario.changed(turbines=len(layout))
            run = replace(run, scenario=fewer, options=run.options.changed(start=()))
        return FreeSearch(run, land, tables(scenario, land.origin), layout)

    # Two threads would only do the same packing twice, where all share one site.
    sites = {run.scenario.site for run in runs}
    with ThreadPoolExecutor(min(2, settings.cores(), len(sites))) as pool:
        layouts = list(pool.map(first_layout, runs))
    begun = (begin(run, x) for run, x in zip(runs, layouts, strict=True) if x is not None)
    return [search for search in begun if search]
