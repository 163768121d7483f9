"""PyWake and TopFarm, set up for the same cases as the built-in scenarios.

They come from the `peers` extra: pip install ".[peers]".
"""

import tempfile
import time
from contextlib import chdir, suppress
from typing import Any

import numpy as np
import shapely
import xarray
from py_wake.deficit_models.noj import NOJ
from py_wake.deficit_models.utils import ct2a_mom1d
from py_wake.examples.data.hornsrev1 import V80, Hornsrev1Site
from py_wake.literature.iea37_case_study1 import IEA37CaseStudy1
from py_wake.site.xrsite import XRSite
from topfarm import TopFarmProblem
from topfarm.constraint_components.boundary import CircleBoundaryConstraint, XYBoundaryConstraint
from topfarm.constraint_components.spacing import SpacingConstraint
from topfarm.cost_models.py_wake_wrapper import PyWakeAEPCostModelComponent
from topfarm.easy_drivers import EasyScipyOptimizeDriver

from core import Scenario
from core.arrays import Floats, as_points
from core.physics.rules import breaches
from core.scenario.grids import ResourceGrid, nearest_sector
from core.scenario.shapes import Circle

HORNS_REV_CASES = {"wd": np.arange(360) + 0.5, "ws": np.arange(3, 26)}

# Scales the objective so that SLSQP's first steps are of a useful length.
_EXPECTED_COST = 1e-4


def horns_rev_model() -> Any:
    return NOJ(Hornsrev1Site(), V80(), k=0.04, ct2a=ct2a_mom1d)


def resource_grid_model(grid: ResourceGrid, decay: float) -> Any:
    """V80s on a grid of Weibull roses at their hub height, each sector spread over its degrees."""
    from_deg = np.asarray(HORNS_REV_CASES["wd"], dtype=float)
    sector = nearest_sector(grid.from_deg, from_deg)
    share = grid.share.array / grid.share.array.sum(axis=0) / np.bincount(sector)[:, None, None]
    tables = {
        "Sector_frequency": share,
        "Weibull_A": grid.weibull_a.array,
        "Weibull_k": grid.weibull_k.array,
    }
    data = {name: (("x", "y", "wd"), table[sector].T) for name, table in tables.items()}
    axes = {"x": list(grid.x_m), "y": list(grid.y_m), "wd": from_deg}
    site = XRSite(xarray.Dataset(data | {"TI": 0.1}, axes), bounds="limit")
    return NOJ(site, V80(), k=decay, ct2a=ct2a_mom1d)


def pywake_gwh(model: Any, layout: Floats) -> float:
    return float(model.aep(*layout.T, **HORNS_REV_CASES))


class _TimeUp(Exception):
    pass


class _Watched:
    """A wind farm model that remembers the best layout within the rules that it is asked about,
    and ends the optimisation at the deadline, since TopFarm has no time limit of its own."""

    def __init__(self, model: Any, scenario: Scenario, seconds: float) -> None:
        self._model, self._scenario = model, scenario
        self._deadline = time.monotonic() + seconds
        self.best, self._best_gwh = as_points(scenario.layout), 0.0

    def aep(self, x: Floats, y: Floats, **cases: Any) -> float:
        if time.monotonic() > self._deadline:
            raise _TimeUp
        gwh, layout = self._model.aep(x, y, **cases), np.column_stack([x, y])
        if gwh > self._best_gwh and not breaches(self._scenario, layout):
            self.best, self._best_gwh = layout, gwh
        return float(gwh)

    def aep_gradients(self, **arguments: Any) -> Any:
        return self._model.aep_gradients(**arguments)


def topfarm_layout(scenario: Scenario, seconds: float, model: Any = None) -> Floats:
    """SLSQP with exact gradients, from the scenario's layout and then, while there is time, from
    random ones. Without a `model`, the scenario is `horns-rev` or one of the IEA cases."""
    area, count = scenario.site.areas[0], scenario.turbines
    if isinstance(area, Circle):
        model, cases = IEA37CaseStudy1(count), {}
    else:
        model, cases = model or horns_rev_model(), HORNS_REV_CASES
    watched, start = _Watched(model, scenario, seconds), as_points(scenario.layout)
    rng = np.random.default_rng(0)
    # OpenMDAO writes folders wherever it is run.
    with tempfile.TemporaryDirectory() as folder, chdir(folder), suppress(_TimeUp):
        while True:
            if isinstance(area, Circle):
                boundary = CircleBoundaryConstraint(area.centre, area.radius_m)
            else:
                boundary = XYBoundaryConstraint(area.outline, "convex_hull")
            TopFarmProblem(
                design_vars={"x": start[:, 0], "y": start[:, 1]},
                cost_comp=PyWakeAEPCostModelComponent(watched, count, **cases),
                constraints=[boundary, SpacingConstraint(scenario.min_spacing_m)],
                driver=EasyScipyOptimizeDriver(maxiter=1000, tol=1e-2, disp=False),
                expected_cost=_EXPECTED_COST,
            ).optimize()
            low, high = np.reshape(scenario.site.boundary.bounds, (2, 2))
            points = rng.uniform(low, high, (9 * count, 2))
            start = points[shapely.contains_xy(scenario.site.boundary, points)][:count]
    return watched.best
