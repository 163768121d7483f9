"""For each wind direction, the power that a turbine loses to wakes whose squares add up to s."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints
from core.physics.air import running_turbine
from core.physics.cases import WindCases
from core.physics.laws import WakeLaw, wake_law
from core.problem.coarse_wind import coarse_cases, speed_up_range
from core.scenario import Scenario

# The curves are linear between this many equal steps of √s from 0 to 1, and level beyond.
STEPS = 4096
ROOTS = np.linspace(0, 1, STEPS + 1)

# On coarser directions than this, an optimiser hides wakes in the gaps between them.
MODEL_STEP_DEG = 3
_TELLING = 9

_LAST: dict[object, "LossCurves"] = {}


@dataclass(frozen=True, eq=False)
class LossRows:
    """Some curves of the power lost against √s."""

    loss_kw: Floats  # [row, step]; never falls as wakes add up.

    @staticmethod
    def below(power_kw: Floats) -> tuple[Floats, Floats]:
        """The losses on these curves of power, and the wake-free powers that they are lost from.
        Some curves gain power in a wake, which would break every cut and bound: they are raised."""
        power_kw = np.maximum.accumulate(power_kw[:, ::-1], axis=1)[:, ::-1]
        return np.ascontiguousarray(power_kw[:, :1] - power_kw), power_kw[:, 0].copy()

    @cached_property
    def quick_kw(self) -> Floats:
        """Every fourth step, which is enough for a search and stays in the processor's cache."""
        return np.ascontiguousarray(self.loss_kw[:, ::4])

    def loss(self, row: Ints | int, s: Floats | float) -> Floats:
        """The power lost on these curves to squared deficits that add up to s."""
        at = np.minimum(np.sqrt(s, dtype=np.float64), 1) * STEPS
        step = np.minimum(at.astype(np.int64), STEPS - 1)
        low = self.loss_kw[row, step]
        return low + (at - step) * (self.loss_kw[row, step + 1] - low)

    @cached_property
    def concave_kw(self) -> Floats:
        """A curve below each loss curve that is concave in s, when read linearly in s between the
        steps: the running minimum of the slopes. Cuts are valid only on such a curve."""
        widths = np.diff(ROOTS**2)
        slopes = np.minimum.accumulate(np.diff(self.loss_kw, axis=1) / widths, axis=1)
        return np.pad(np.cumsum(slopes * widths, axis=1), ((0, 0), (1, 0)))

    def concave_loss(self, row: Ints | int, s: Floats | float) -> Floats:
        at = np.minimum(s, 1, dtype=np.float64) * STEPS**2
        step = np.minimum(np.sqrt(at).astype(np.int64), STEPS - 1)
        low = self.concave_kw[row, step]
        part = (at - step**2) / (2 * step + 1)
        return low + part * (self.concave_kw[row, step + 1] - low)


@dataclass(frozen=True, eq=False)
class LossCurves(LossRows):
    """A turbine's mean power in the scenario's wind, and what it loses to wakes in each direction.

    There is a row for each direction. They come in opposite pairs, if need be with one that never
    blows, so that a search can read the wakes that a turbine gets from those that it casts."""

    law: WakeLaw
    typical_ct: float
    from_deg: Floats
    wake_free_kw: float
    step_deg: float = MODEL_STEP_DEG
    # Free speeds at which wakes cost equal shares of the loss; `typical_ct` is near their mean Ct.
    telling_ms: Floats = field(default_factory=lambda: np.full(1, 8.0))

    @classmethod
    def of(cls, scenario: Scenario, step_deg: float = MODEL_STEP_DEG) -> "LossCurves":
        """With spread directions gathered into steps of `step_deg`. The last answer is kept."""
        turbine = running_turbine(scenario)
        key = turbine, scenario.wind, scenario.wake, step_deg, speed_up_range(scenario)
        if (curves := _LAST.get(key)) is None:
            curves = cls._worked_out(scenario, step_deg)
            _LAST.clear()
            _LAST[key] = curves
        return curves

    @classmethod
    def _worked_out(cls, scenario: Scenario, step_deg: float) -> "LossCurves":
        turbine, law = running_turbine(scenario), wake_law(scenario)
        cases = coarse_cases(scenario, step_deg)
        ct = turbine.ct(cases.speed_ms)
        # Wakes cost power where the curve is steep, so Ct there is the one to get right.
        matters = cases.weight * np.maximum(
            turbine.power_kw(cases.speed_ms) - turbine.power_kw(0.9 * cases.speed_ms), 1e-12
        )
        typical_ct = max(float(np.average(ct, weights=matters)), 0.01) if len(ct) else 0.5

        axes = np.unique(np.round(cases.from_deg % 180, 9) % 180) if len(ct) else np.zeros(1)
        from_deg = np.concatenate([axes, axes + 180])
        speeds, weights = by_direction(cases, from_deg)
        loss_kw, top_kw = cls.below(weights @ waked_power_kw(scenario, law, typical_ct, speeds))
        telling_ms = np.zeros(1)
        if len(ct):
            shares = (np.arange(_TELLING) + 0.5) / _TELLING
            telling_ms = np.quantile(cases.speed_ms, shares, weights=matters, method="inverted_cdf")
        return cls(loss_kw, law, typical_ct, from_deg, float(top_kw.sum()), step_deg, telling_ms)

    @property
    def reach(self) -> tuple[float, float]:
        """The wake's half-width and its growth per metre. Leaving out what is beyond can only
        raise a bound."""
        return self.law.reach(1e-6)

    @cached_property
    def blowing(self) -> Ints:
        """The directions in which a wake can cost anything."""
        return np.flatnonzero(self.loss_kw[:, -1] > 0)

    def squares(self, down_m: Floats, across_m: Floats) -> Floats:
        """The squared deficit at these places behind a turbine."""
        return self.law.deficit(self.typical_ct, down_m, across_m) ** 2


def by_direction(cases: WindCases, from_deg: Floats) -> tuple[Floats, Floats]:
    """The cases' speeds, and their weights as [direction, speed]."""
    row = np.searchsorted(from_deg, cases.from_deg - 1e-7) % len(from_deg)
    speeds, column = np.unique(cases.speed_ms, return_inverse=True)
    weights = np.zeros((len(from_deg), len(speeds)))
    np.add.at(weights, (row, column), cases.weight)
    return speeds, weights


def waked_power_kw(scenario: Scenario, law: WakeLaw, typical_ct: float, speeds: Floats) -> Floats:
    """Power at each free speed (rows) and step of √s (columns).

    Ct belongs at the upwind turbine's own waked speed, which a table of pairs cannot know. It is
    taken a third of the way from the free speed to the waked turbine's: exact for a constant Ct.
    """
    turbine = running_turbine(scenario)
    free = speeds[:, None]
    table_ms, table_ct = turbine.thrust_table
    slowest = np.minimum(table_ms[np.argmax(table_ct > 0)], free)
    waked: Floats = free + 0 * ROOTS
    for _ in range(4):
        ct = turbine.ct(np.maximum(free + (waked - free) / 3, slowest))
        waked = free * np.maximum(1 - law.strength(ct, typical_ct) * ROOTS, 0)
    return turbine.power_kw(waked)
