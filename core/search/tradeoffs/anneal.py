"""Short runs of weighted annealing, each from one refereed layout to another."""

import time
from dataclasses import replace

import numpy as np

from core.arrays import Floats, as_points
from core.problem.candidates import candidates
from core.problem.loss_curves import MODEL_STEP_DEG, LossCurves
from core.referee import Evaluation, evaluate
from core.scenario import Scenario
from core.search.free import kernels as free_kernels
from core.search.free.limit_tables import Rules
from core.search.free.local_tables import LocalRasters
from core.search.free.space import SearchSpace
from core.search.free.tables import farm_state, wake_lookup
from core.search.tradeoffs import kernels
from core.search.tradeoffs.tables import (
    SideState,
    Weights,
    exposure_background,
    exposure_rules,
    parcel_raster,
)

# The share of a run's time that takes only gains, in short steps; and of its tries that jump.
_SETTLING, _JUMPS = 0.15, 0.1
# With more homes than this, a run watches only those that some layout has been worst for.
_FEW_HOMES = 16
# The steps between wind directions while a run is hot, and while it settles.
_STEPS_DEG = (6, MODEL_STEP_DEG)


class WeightedAnnealer:
    """Anneals one scenario's layouts. Threads may share it, each with its own random numbers."""

    def __init__(self, scenario: Scenario, on_grid: bool, first: Floats) -> None:
        """With `on_grid`, turbines keep to the candidates and the positions of `first`."""
        self.scenario, self.on_grid = scenario, on_grid
        self.space = SearchSpace.of(scenario)
        space, rng = self.space, np.random.default_rng(0)
        curves = [LossCurves.of(scenario, step) for step in _STEPS_DEG]
        local = LocalRasters.of(scenario, curves[-1], space.origin)
        hot, settling = (wake_lookup(each, local) for each in curves)
        self._lookups = hot.roughly(), settling
        if on_grid:
            self.spots = np.unique(np.vstack([candidates(scenario), first]), axis=0)
            rules = space.rules._replace(spacing_m=space.rules.spacing_m - 1e-6)
            land = space.land._replace(spots=self.spots - space.origin)
            self.space = replace(space, land=land, rules=rules)
        self._strides, self._nudges = space.steps(0.01, 1.5, rng), space.steps(0.001, 0.2, rng)
        self._raster = parcel_raster(scenario, space.origin)
        self._exposure = exposure_rules(scenario, space.origin)
        self._watched = np.full(len(self._exposure.homes), len(scenario.site.homes) <= _FEW_HOMES)
        self.lift_s = 1e-4  # The time that one turbine's turn takes, measured as it goes.

    def cool(
        self,
        start: Evaluation,
        weights: Weights,
        hot_kw: float,
        seconds: float,
        rng: np.random.Generator,
    ) -> Evaluation:
        """Where a run of about this long ends, as the temperature falls from `hot_kw` to zero."""
        self._watch_worst_homes(start)
        site, space = self.scenario.site, self.space
        layout: Floats = as_points(start.layout) - space.origin
        homes = self._watched_rows()
        background = exposure_background(self.scenario, homes, space.origin)
        parent = np.full(space.count, -1)
        for turbine, towards in start.cables or ():
            parent[turbine] = towards
        for is_settling, lookup in zip((False, True), self._lookups, strict=True):
            share = _SETTLING if is_settling else 1 - _SETTLING
            lifts = 1 + int(share * seconds / self.lift_s)
            steps, jumps = (self._nudges, 0.02) if is_settling else (self._strides, _JUMPS)
            moves = space.moves(space.count, lifts, steps, jumps, hot_kw * (not is_settling), rng)
            moves.slack[:] *= np.linspace(1, 0, lifts)[:, None] ** 1.5
            if self.on_grid:
                moves.picks[:] = -1 - rng.integers(len(self.spots), size=moves.picks.shape)
            farm = farm_state(layout, lookup, space.rules)
            side = SideState(
                background.copy(),
                np.zeros(len(weights.access_kw), np.int64),
                (as_points([site.substation] if site.substation else []) - space.origin).ravel(),
                self.scenario.costs.turbines_per_cable,
                parent,
                *np.zeros((2, space.count), np.int64),
            )
            free_kernels.tally(lookup, space.rules, farm)
            began = time.perf_counter()
            kernels.anneal_weighted(
                lookup, space.land, space.rules, homes, self._raster, weights, farm, side, moves
            )
            lift_s = (time.perf_counter() - began) / lifts
            self.lift_s += 0.3 * (lift_s - self.lift_s)
            layout = farm.xy.T
        return evaluate(self.scenario, space.on_map(layout))

    def _watch_worst_homes(self, found: Evaluation) -> None:
        rows, places = self._exposure, self.scenario.site.home_points - self.space.origin
        is_noise = np.arange(len(rows.homes)) < rows.radial_rows
        for values, kind in ((found.noise_db, is_noise), (found.flicker_hours, ~is_noise)):
            if values and values[0] is not None:
                for home in np.argsort(np.array(values))[-2:]:
                    self._watched |= kind & (rows.homes == places[home]).all(axis=1)

    def _watched_rows(self) -> Rules:
        rows, kept = self._exposure, self._watched.copy()
        return rows._replace(
            homes=rows.homes[kept],
            per_dose=rows.per_dose[kept],
            reach_m=rows.reach_m[kept],
            table=rows.table[kept],
            radial_rows=int(kept[: rows.radial_rows].sum()),
        )
