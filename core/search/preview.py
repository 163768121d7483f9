"""A good layout at once, for a page that must follow its controls: a short, repeatable search on
a thinned grid, in the caller's own process. It proves no bound."""

import math
import threading
import time
from typing import Any

import numpy as np

from core.arrays import Floats, Ints
from core.errors import InputError
from core.models.options import Options
from core.models.result import Result
from core.models.run import Refusal
from core.physics.referee import evaluate
from core.problem.candidates import candidates, cell_size_m, thinned
from core.problem.ground import Ground
from core.problem.problem import Problem
from core.problem.response import Response
from core.problem.table import Table
from core.problem.wakes import Wakes, predicted_kw
from core.scenario import Scenario
from core.search.anneal import WARM, Annealer
from core.search.capacity import most_on_grid, pack_grid, pack_land, with_packings
from core.search.packing import plain_start
from core.search.shortfall import check_site, shortfall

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


def preview(scenario: Scenario) -> Result:
    """Without a layout, the result's message says why, and how many turbines are known to fit."""
    key = scenario.fingerprint
    if (known := _KNOWN.get(key)) is None:
        with _LOCK:
            began = time.monotonic()
            known = _KNOWN.get(key) or _outcome(scenario)
            known.setdefault("seconds", round(time.monotonic() - began, 3))
            _KNOWN[key] = known
            while len(_KNOWN) > _MOST_KNOWN:
                del _KNOWN[next(iter(_KNOWN))]
    return Result(scenario, Options(model="search", seconds=1), **known)


def _outcome(scenario: Scenario) -> dict[str, Any]:
    try:
        layout, searched = _layout(scenario)
    except Refusal as refusal:
        return {name: getattr(refusal, name) for name in ("status", "message", "known_to_fit")}
    except InputError as error:
        return {"status": "too_large", "message": str(error)}
    return {
        "status": "time_limit",
        "evaluation": evaluate(scenario, layout),
        "model_power_kw": predicted_kw(scenario, layout)["squares"],
        "found_by": "search" if searched else "start",
    }


def _layout(scenario: Scenario) -> tuple[Floats, bool]:
    check_site(scenario)
    response, points = Response.of(scenario), candidates(scenario)
    per_pair = max(Table.entries_per_pair(points, response), 1)
    few = _at_most(scenario, points, int(math.sqrt(_ENTRIES / per_pair)))
    ground = Ground.of(scenario, few)
    cells = plain_start(ground)
    if len(cells) < ground.count or len(few) < min(len(points), 1.5 * ground.count):
        ground, cells = _tight_fit(scenario, points, few)
    if ground.size**2 * per_pair > 8 * _ENTRIES:
        return ground.points[cells], False
    key = ground.points.tobytes(), scenario.turbine, scenario.wind, scenario.wake
    if key not in _LAST_WAKES:
        _LAST_WAKES.clear()
        _LAST_WAKES[key] = Wakes.of(ground.points, response)
    problem = Problem(ground, _LAST_WAKES[key], "squares")
    moves = min(_MOST_MOVES, int(_VISITS / (ground.count * per_pair)))
    return ground.points[Annealer(problem, cells, 0).cool(moves, WARM)], True


def _tight_fit(scenario: Scenario, points: Floats, few: Floats) -> tuple[Ground, Ints]:
    """Packs the turbines on the land, or on the full grid of a scenario that is held to it, and
    keeps their positions with a few others."""
    deadline = time.monotonic() + _MOST_PACKING_S
    if scenario.site.edge_positions:
        if len(layout := pack_land(scenario, deadline)) < scenario.turbines:
            raise shortfall(scenario, layout, deadline)
        points, cells = with_packings(scenario, few, layout)
        return Ground.of(scenario, points), cells
    ground = Ground.of(scenario, _at_most(scenario, points, _MOST_CANDIDATES))
    cells, spare = np.sort(pack_grid(ground, deadline)), len(few)
    if len(cells) < ground.count:
        is_full = ground.size == len(points) and most_on_grid(ground) < ground.count
        raise shortfall(scenario, ground.points[cells], deadline, True, is_full)
    kept = np.union1d(cells, np.random.default_rng(0).permutation(ground.size)[:spare])
    return ground.restricted(kept, ground.pins), np.searchsorted(kept, cells)


def _at_most(scenario: Scenario, points: Floats, size: int) -> Floats:
    pins, apart_m, kept = len(scenario.site.pinned), cell_size_m(scenario) / 1.5, points
    while len(kept) > size + pins:
        apart_m *= 1.2
        kept = points[thinned(points, pins, apart_m, edges_first=True)]
    return kept
