"""Turbines placed one by one where they cost each other least: something to look at while a new
installation compiles the search and the referee. It needs no compiled code."""

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.problem.candidates import candidates
from core.problem.problem import Problem
from core.scenario import Scenario
from core.search.grid.packing import plain_start, snapped

_MOST_CANDIDATES = 120


def first_placing(scenario: Scenario) -> Floats:
    """Positions that keep the site's rules, or none if a glance finds too little room."""
    nothing, pins = np.zeros((0, 2)), len(scenario.site.pinned)
    if 2 * scenario.turbines > _MOST_CANDIDATES:
        return nothing
    try:
        points = candidates(scenario)
    except InputError:
        return nothing
    others = np.random.default_rng(0).permutation(points[pins:])[:_MOST_CANDIDATES]
    if not len(others):
        return nothing
    problem = Problem.of(scenario, "linear", np.vstack([points[:pins], others]))
    for cells in (snapped(problem, nothing), plain_start(problem.constraints)):
        if problem.is_layout(cells):
            return problem.points[cells]
    return nothing
