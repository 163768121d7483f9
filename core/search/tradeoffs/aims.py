"""What each short run of a weighted search aims at."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, as_points
from core.money.finance import value_rates
from core.physics import noise
from core.physics.parcels import parcels_at
from core.referee import Evaluation
from core.scenario import Scenario
from core.search.tradeoffs.tables import NOISE_UNIT_DB, Weights
from core.solving.frontier import CABLE_STEP, ENERGY_STEP, FLICKER_STEP_HOURS, NOISE_STEP_DB

ENERGY, VALUE, NOISE, FLICKER, CABLE = range(5)  # The columns of `frontier.in_steps`.

# Whatever else a run aims at, it takes a step of noise, flicker or cable for this much energy.
_TIE_BREAK = 0.01
# Steps of these sizes fill a cube evenly, however many are taken (Roberts's R₃ sequence).
_EVEN_STEPS = 1.2207440846 ** -np.arange(1.0, 4)


class Aim(NamedTuple):
    """A way to score layouts, in steps that could be noticed. Lower is better."""

    for_value: bool = False  # Cables and access count at their price.
    noise_target: float = np.inf
    flicker_target: float = np.inf
    stiffness: float = 1.0  # The steps of energy that one step above a target is worth.
    cable_weight: float = 0.0  # The steps of energy that one step of cable is worth.
    tie_break: float = _TIE_BREAK

    def scores(self, badness: Floats) -> Floats:
        excess = np.maximum(badness[:, NOISE:CABLE] - (self.noise_target, self.flicker_target), 0)
        return (
            badness[:, VALUE if self.for_value else ENERGY]
            + self.stiffness * (excess**2).sum(axis=1)
            + self.cable_weight * badness[:, CABLE]
            + self.tie_break * badness[:, NOISE:].sum(axis=1)
        )

    def weights(self, scenario: Scenario, start: Evaluation, rng: np.random.Generator) -> Weights:
        """This aim as the prices in kW that the annealing's kernel charges, near this layout."""
        step_kw = ENERGY_STEP * start.power_kw
        step_m = max(1000 * CABLE_STEP * (start.cable_km or 0), 1)
        kw_per_m = (self.cable_weight + self.tie_break) * step_kw / step_m
        access_kw, turbine_kw = np.zeros((2, len(scenario.site.parcels) + 1))
        if self.for_value:
            rates = value_rates(scenario)
            # Where energy earns nothing, only the costs count.
            per_kw = max(rates.per_kw, 1e-3)
            kw_per_m += rates.per_cable_m / per_kw
            access_kw[:-1] = [parcel.access_cost / per_kw for parcel in scenario.site.parcels]
            _favour_a_parcel(
                parcels_at(scenario.site, as_points(start.layout)), access_kw, turbine_kw, rng
            )
        return Weights(
            float(noise.energy(min(NOISE_STEP_DB * self.noise_target, 300) - NOISE_UNIT_DB)),
            self.stiffness * step_kw / NOISE_STEP_DB**2,
            self.tie_break * step_kw / NOISE_STEP_DB,
            float(FLICKER_STEP_HOURS * self.flicker_target),
            self.stiffness * step_kw / FLICKER_STEP_HOURS**2,
            self.tie_break * step_kw / FLICKER_STEP_HOURS,
            kw_per_m,
            access_kw,
            turbine_kw,
        )


def spread_aim(
    turn: int, criteria: tuple[str, ...], badness: Floats, rng: np.random.Generator
) -> Aim:
    """An aim far from those of the turns before, between the layout with the most energy and a
    little past the best known in each criterion."""
    for_noise, for_flicker, for_cable = (0.5 + turn * _EVEN_STEPS) % 1
    top, best = badness[badness[:, ENERGY].argmin()], badness.min(axis=0)

    def target(name: str, column: int, part: float) -> float:
        if name not in criteria or part > 0.85:
            return np.inf
        low = best[column] - 1
        # The strict end is the hardest to reach, and gets the most turns.
        return float(low + (part / 0.85) ** 1.5 * (top[column] - low))

    cable_weight = 0.0
    if "cable" in criteria and for_cable > 0.35:
        cable_weight = 0.15 * 40 ** ((for_cable - 0.35) / 0.65)
    return Aim(
        "value" in criteria
        and (0.2 < for_cable <= 0.35 or rng.random() < 0.2 * (for_cable > 0.35)),
        target("noise", NOISE, for_noise),
        target("flicker", FLICKER, for_flicker),
        0.3 * 30 ** rng.random(),
        cable_weight,
    )


def _favour_a_parcel(
    used: np.ndarray, access_kw: Floats, turbine_kw: Floats, rng: np.random.Generator
) -> None:
    """No single move saves a parcel's cost while it holds two turbines, or earns a new one's. So a
    run may be made to clear one that is in use, and may have another for nothing."""
    used = used[access_kw[used] > 0]
    unused = np.setdiff1d(np.flatnonzero(access_kw), used)
    if len(used) and rng.random() < 0.4:
        cleared = rng.choice(np.unique(used))
        turbine_kw[cleared] = 3 * access_kw[cleared]
    if len(unused) and rng.random() < 0.3:
        access_kw[rng.choice(unused)] = 0
