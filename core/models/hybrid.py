"""`hybrid`, the paper's proposal: SOM1 on a coarse grid, then SOM3 on finer ones near that layout.

The coarse grids are subsets of the candidates, and the last grid is all of them. Only that one
gives a bound.
"""

from contextlib import nullcontext

import numpy as np

from core.arrays import Ints, distances_m
from core.models import som1, som3
from core.models.solvers import budget
from core.models.solvers.schedule import Formulation, explain_start, improve, second_core
from core.models.solvers.start import set_up
from core.problem.candidates import cell_size_m, thinned
from core.search.grid.packing import plain_start
from core.search.grid.rounds import search_briefly
from core.solving.incumbent import Incumbent
from core.solving.options import Options
from core.solving.run import Run, part_way

# The cell sizes tried, coarsest first, in the scenario's own cells; √2 is a chequerboard.
_COARSENINGS = (8, 4 * 2**0.5, 4, 2 * 2**0.5, 2, 2**0.5)
# A coarse grid must leave the turbines some choice, and be small enough to copy.
_LEAST_CHOICE, _MOST_CELLS = 1.25, 1000
_STAGE_SHARE = 0.25
_NO_COARSE_GRID = "No coarser grid holds this many turbines, so SOM3 worked alone."


def solve(run: Run) -> None:
    best, left_mb = set_up(run)
    options, cell_m = run.options, cell_size_m(run.scenario)
    with nullcontext() if options.as_published else second_core(best, options.seed, left_mb):
        if coarse := _coarsest(best, cell_m, left_mb if options.as_published else np.inf):
            apart_m, grid, layout = coarse
            layout = _stage(best, grid, layout, som1.FORMULATION, options)
            while (apart_m := apart_m / 2) > 1.1 * cell_m:
                layout = _stage(
                    best, _near(best, layout, apart_m), layout, som3.FORMULATION, options
                )
        else:
            run.remark(_NO_COARSE_GRID)
        _work(best, som3.FORMULATION, options)
    explain_start(run, best)


def _coarsest(best: Incumbent, cell_m: float, memory_mb: float) -> tuple[float, Ints, Ints] | None:
    """The first grid that the turbines fit on: its cell size, its cells and a layout on it."""
    constraints = best.problem.constraints
    for factor in _COARSENINGS:
        grid = thinned(constraints.points, constraints.pins, factor * cell_m)
        share = (len(grid) / constraints.size) ** 2
        small = len(grid) <= _MOST_CELLS and share * budget.som1_mb(best.problem) <= memory_mb
        if small and len(grid) >= _LEAST_CHOICE * constraints.count:
            cells = plain_start(constraints.restricted(grid, constraints.pins), scattered=False)
            if len(cells) == constraints.count:
                return factor * cell_m, grid, grid[cells]
    return None


def _near(best: Incumbent, layout: Ints, apart_m: float) -> Ints:
    """The layout's cells, and those of a finer grid that lie within a step or so of them."""
    constraints = best.problem.constraints
    grid = thinned(constraints.points, constraints.pins, apart_m)
    nearest_m = distances_m(constraints.points[grid], constraints.points[layout]).min(axis=1)
    close = np.argsort(nearest_m, kind="stable")[:_MOST_CELLS]
    return np.union1d(layout, grid[close[nearest_m[close] <= 1.5 * apart_m]])


def _stage(
    best: Incumbent, grid: Ints, layout: Ints, formulation: Formulation, options: Options
) -> Ints:
    """The layout, improved by this formulation on these cells for a share of the time."""
    if not best.open:
        return layout
    pins = np.arange(best.problem.pins)
    part = best.within(pins, grid, layout, part_way(best.deadline, _STAGE_SHARE))
    _work(part, formulation, options)
    return part.as_whole()


def _work(best: Incumbent, formulation: Formulation, options: Options) -> None:
    if options.as_published:
        formulation.optimise(best, options)
    else:
        search_briefly(best, options.seed)
        improve(best, formulation, options)
