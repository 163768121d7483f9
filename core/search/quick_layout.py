"""A good layout at once, for a page that must follow its controls: a short, repeatable search on
a thinned grid, in the caller's own process. It proves no bound."""

import math
import threading
import time
from typing import Any

import numpy as np

from core.arrays import Floats, Ints, in_reading_order
from core.errors import InputError
from core.problem.candidates import candidates, cell_size_m, thinned
from core.problem.constraints import Constraints
from core.problem.deficit_table import DeficitTable
from core.problem.loss_curves import LossCurves
from core.problem.problem import Problem
from core.problem.wakes import Wakes, predicted_kw
from core.referee import evaluate
from core.scenario import Scenario
from core.search.capacity import pack_grid, pack_land, warm_up, with_packings
from core.search.grid.anneal import WARM, GridAnnealer
from core.search.grid.packing import plain_start
from core.search.shortfall import check_site, shortfall
from core.solving.options import Options
from core.solving.result import Result
from core.solving.run import Refusal

# Table entries built, and table entries visited by the search: each about a tenth of a second.
_ENTRIES = 600_000
_VISITS = 8_000_000
_MOST_MOVES = 400_000
_MOST_CANDIDATES = 3000
_MOST_PACKING_S = 4

# One at a time, so that a crowd of visitors cannot use up the server's memory.
_LOCK = threading.Lock()
# Results less their scenarios, by fingerprint: the cache must not keep an upload alive.
_KNOWN: dict[str, dict[str, Any]] = {}
_MOST_KNOWN = 128
# The latest table, which serves again when only the count has changed.
_LAST_WAKES: dict[object, Wakes] = {}


def quick_layout(scenario: Scenario) -> Result:
    """A good layout within about half a second, or a result that says how many turbines fit."""
    key = scenario.fingerprint
    if (known := _KNOWN.get(key)) is None:
        with _LOCK:
            began = time.monotonic()
            known = _KNOWN.get(key) or _result_fields(scenario)
            known.setdefault("seconds", round(time.monotonic() - began, 3))
            _KNOWN[key] = known
            while len(_KNOWN) > _MOST_KNOWN:
                del _KNOWN[next(iter(_KNOWN))]
    return Result(scenario, Options(model="search", seconds=1), **known)


def _result_fields(scenario: Scenario) -> dict[str, Any]:
    try:
        layout, searched = _layout(scenario)
    except Refusal as refusal:
        return {name: getattr(refusal, name) for name in ("status", "message", "known_to_fit")}
    except InputError as error:
        return {"status": "too_large", "message": str(error)}
    return {
        "status": "time_limit",
        "evaluation": evaluate(
            scenario, in_reading_order(layout, scenario.min_spacing_m)
        ).priced_for(None),
        "model_power_kw": predicted_kw(scenario, layout)["squares"],
        "found_by": "search" if searched else "start",
    }


def _layout(scenario: Scenario) -> tuple[Floats, bool]:
    """The layout, and whether it was annealed: a very large problem gets only its start."""
    check_site(scenario)
    curves, points = LossCurves.of(scenario), candidates(scenario)
    per_pair = max(DeficitTable.entries_per_pair(points, curves), 1)
    few = _at_most(scenario, points, int(math.sqrt(_ENTRIES / per_pair)))
    problem = _problem(scenario, few)
    cells = plain_start(problem.constraints)
    if len(cells) < problem.count or len(few) < min(len(points), 1.5 * problem.count):
        chosen, cells = _tight_fit(scenario, points, few)
        problem = _problem(scenario, chosen)
    if problem.size**2 * per_pair > 8 * _ENTRIES:
        return problem.points[cells], False
    moves = min(_MOST_MOVES, int(_VISITS / (problem.count * per_pair)))
    return problem.points[GridAnnealer(problem, cells, 0).cool(moves, WARM)], True


def _problem(scenario: Scenario, points: Floats) -> Problem:
    problem = Problem.of(scenario, "squares", points, _LAST_WAKES)
    for key in [key for key, wakes in _LAST_WAKES.items() if wakes is not problem.wakes]:
        del _LAST_WAKES[key]
    return problem


def _tight_fit(scenario: Scenario, points: Floats, few: Floats) -> tuple[Floats, Ints]:
    """Packs the turbines on the land, or on the full grid of a scenario that is held to it.
    Returns their positions with a few others, and which they are."""
    if scenario.site.edge_positions:
        warm_up()  # The answer is kept, so compiling must not cut its search short.
    deadline = time.monotonic() + _MOST_PACKING_S
    if scenario.site.edge_positions:
        if len(layout := pack_land(scenario, deadline)) < scenario.turbines:
            raise shortfall(scenario, layout, deadline)
        return with_packings(scenario, few, layout)
    grid = _at_most(scenario, points, _MOST_CANDIDATES)
    packing = pack_grid(Constraints.of(scenario, grid), deadline)
    if len(packing.cells) < scenario.turbines:
        is_full = len(grid) == len(points) and packing.is_too_full
        raise shortfall(scenario, packing.layout, deadline, True, is_full)
    kept = np.union1d(packing.cells, np.random.default_rng(0).permutation(len(grid))[: len(few)])
    return grid[kept], np.searchsorted(kept, np.sort(packing.cells))


def _at_most(scenario: Scenario, points: Floats, size: int) -> Floats:
    """The candidates, thinned evenly to no more than `size` and the pins."""
    pins, apart_m, kept = len(scenario.site.pinned), cell_size_m(scenario) / 1.5, points
    while len(kept) > size + pins:
        apart_m *= 1.2
        kept = points[thinned(points, pins, apart_m, edges_first=True)]
    return kept
