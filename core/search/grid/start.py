"""The layouts that a search on the grid starts from."""

import numpy as np

from core.arrays import Floats, Ints, as_points
from core.physics.superposition import Superposition
from core.problem.loss_curves import LossCurves
from core.problem.problem import Problem
from core.problem.wakes import Wakes
from core.search.grid.packing import snapped
from core.solving.run import Run


def announce_start(
    run: Run, layout: Floats, curves: LossCurves, superposition: Superposition
) -> None:
    power_kw = Wakes.of(layout, curves).power_kw(np.arange(len(layout)), superposition)
    run.emit(
        {
            "layout": layout.tolist(),
            "model_power_kw": power_kw,
            "bound_kw": len(layout) * curves.lone_kw,
            "found_by": "start",
        }
    )


def given_start(run: Run, problem: Problem) -> Ints | None:
    if not run.options.start:
        return None
    return snapped(problem.constraints, as_points(run.options.start), problem.wakes.pair_kw)
