"""`free`: annealing with continuous positions, afresh or from a layout. It proves nothing, unless
it finds a layout that loses no power to wakes."""

import math
import time
from contextlib import suppress

import numpy as np

from core.arrays import Floats, as_points, distances_m
from core.errors import InputError
from core.models.feasible import find_room
from core.models.options import Options
from core.models.run import Refusal, Run, part_way
from core.physics import noise
from core.physics.rules import ALLOWANCE_M, breaches
from core.problem.candidates import candidates
from core.problem.ground import Ground
from core.problem.response import Response
from core.problem.room import check_pins, no_positions, shortfall
from core.scenario import Scenario, catalogue
from core.search.free.anneal import Annealer
from core.search.free.contest import search
from core.search.free.packing import most_by_area, most_by_noise, packed, squeezed
from core.search.free.record import Record
from core.search.free.space import Space
from core.search.free.tables import flow_of

PLAIN = (
    "Uses trial and error too, but lets turbines stand anywhere instead of on a grid. "
    "It can polish any other layout, and proves nothing about the best possible."
)
LATEX = (r"\max_{p_1 \dots p_k} \sum_i \sum_d F_d\Big(\sum_j q_d(p_j, p_i)\Big)",)

# The referee's own step, so that the finished layout hides no wake between directions.
FINE_STEP_DEG = 1

# Once the count is proven too high, this long goes on finding how many do fit.
_COUNTING_S = 1.0
_MOST_CANDIDATES = 2000


def solve(run: Run) -> None:
    scenario = run.scenario
    check_pins(scenario)
    if scenario.site.permitted.is_empty:
        raise Refusal("infeasible", no_positions(scenario))
    space, start = Space.of(scenario), as_points(run.options.start)
    loose = _without_pins(start, space.pinned) - space.origin
    is_valid = len(start) == space.count == len(loose) + len(space.pinned)
    is_valid = is_valid and _keeps_rules(scenario, start)
    first = np.vstack([space.pins, loose]) if is_valid else _first_layout(run, space, loose)

    fine = Response.of(scenario, FINE_STEP_DEG)
    record = Record(run, space, fine, first, start if is_valid else None)
    if len(start) and not is_valid:
        message = "The starting layout did not fit this scenario's rules, so it was mended first."
        run.emit({"message": message})
    if space.count > len(space.pinned) and record.seconds_left() > 0:
        coarse = flow_of(Response.of(scenario))
        search(space, coarse, flow_of(fine), first, run.options.seed, record)
        record.report()
    if record.is_wake_free:
        run.emit({"message": "No turbine loses power to a wake, so the search ended early."})


def warm_up() -> None:
    """Load the kernels, or compile them, before anybody's clock starts."""
    scenario, rng = catalogue.scenario("paper").changed(turbines=2), np.random.default_rng(0)
    space, response = Space.of(scenario), Response.of(scenario)
    layout = squeezed(space, space.pins, rng, math.inf)
    run = Run(scenario, Options(model="free"), math.inf, math.inf, lambda _: None)
    record = Record(run, space, response, space.onto_land(layout), None)
    Annealer(space, flow_of(response), rng, record).cool(layout, 0.0, time.monotonic())


def _without_pins(layout: Floats, pins: Floats) -> Floats:
    """Each pin stands for the nearest turbine, if that is where it is."""
    if not len(layout):
        return layout
    apart_m = distances_m(pins, layout)
    return np.delete(layout, apart_m.argmin(axis=1)[apart_m.min(axis=1) <= ALLOWANCE_M], axis=0)


def _keeps_rules(scenario: Scenario, layout: Floats) -> bool:
    site, levels_db = scenario.site, None
    if site.noise_limit_db is not None:
        levels_db = noise.levels_db(scenario.turbine, layout, site.home_points)
    return not breaches(scenario, layout, levels_db)


def _first_layout(run: Run, space: Space, wanted: Floats) -> Floats:
    """Any layout that keeps the rules, with as many of the `wanted` positions as they allow."""
    scenario, rng = run.scenario, np.random.default_rng(run.options.seed)
    layout = space.filled(space.onto_land(wanted), rng.permutation(space.land.spots))
    if len(layout) == space.count:
        return layout
    most = most_by_area(scenario.site.permitted, scenario.min_spacing_m)
    proven = space.count > min(most, most_by_noise(space))
    deadline = min(run.deadline, time.monotonic() + _COUNTING_S) if proven else run.deadline
    layout = max(layout, packed(space, rng, part_way(deadline, 0.2)), key=len)
    layout = squeezed(space, layout, rng, part_way(deadline, 0.4))
    if len(layout) < space.count and not proven:
        on_grid = _on_grid(scenario, part_way(deadline, 0.3)) - space.origin
        layout = max(layout, on_grid, key=len)
    layout = squeezed(space, layout, rng, part_way(deadline, 0.9))
    if len(layout) < space.count:
        place = "this site", "use more land"
        raise shortfall(
            scenario, layout + space.origin, space.land.spots + space.origin, proven, place
        )
    return layout


def _on_grid(scenario: Scenario, deadline: float) -> Floats:
    """The grid's solver finds some exact fits that annealing misses. Cells may be unusable."""
    with suppress(InputError):
        if len(candidates(scenario)) <= _MOST_CANDIDATES:
            ground = Ground.of(scenario)
            return ground.points[np.sort(find_room(ground, deadline).cells)[: ground.count]]
    return as_points(())
