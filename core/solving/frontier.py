"""The frontier: layouts of which none is matched or beaten in everything by another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Layout
from core.money.finance import value_rates
from core.physics.flow import annual_gwh
from core.referee import Evaluation
from core.scenario import Scenario

CRITERIA = ("energy", "value", "noise", "flicker", "cable")
# The least differences that a person could notice. Energy and cable are shares, and value is what
# that share of the energy would earn.
ENERGY_STEP, NOISE_STEP_DB, FLICKER_STEP_HOURS, CABLE_STEP = 0.001, 0.5, 2.0, 0.02

# Thinning goes on until every layout has a stand-in within this many steps, and there are so many.
_NEAR_ENOUGH, _FEWEST = 0.7, 20


class FrontierPoint(NamedTuple):
    """A layout with the referee's figures. Those that its scenario cannot tell are None."""

    layout: Layout
    aep_gwh: float
    npv: float
    loudest_db: float | None
    worst_flicker_hours: float | None
    cable_km: float | None

    @classmethod
    def of(cls, found: Evaluation) -> "FrontierPoint":
        loudest_db, worst_hours = (
            max((value for value in by_home if value is not None), default=None)
            for by_home in (found.noise_db, found.flicker_hours)
        )
        npv = found.npv or 0.0
        return cls(found.layout, found.aep_gwh, npv, loudest_db, worst_hours, found.cable_km)

    @property
    def figures(self) -> tuple[float | None, ...]:
        """In the order of `CRITERIA`."""
        return self[1:]


def criteria_of(scenario: Scenario) -> tuple[str, ...]:
    """Those of `CRITERIA` in which this scenario's layouts can differ. Value counts only if
    something other than energy changes it."""
    site, has_cables = scenario.site, scenario.site.substation is not None
    has_access = any(parcel.allowed and parcel.access_cost for parcel in site.parcels)
    present = (
        True,
        has_access or (has_cables and scenario.costs.cable_cost_per_km > 0),
        bool(site.homes) and scenario.turbine.sound_power_db is not None,
        bool(site.homes and site.orientation),
        has_cables,
    )
    return tuple(name for name, is_there in zip(CRITERIA, present, strict=True) if is_there)


def in_steps(scenario: Scenario, points: Sequence[FrontierPoint], top_gwh: float = 0) -> Floats:
    """How bad each point (rows) is in each of `CRITERIA` (columns), in steps that could be noticed.
    Energy's step is a share of `top_gwh`, or else of the most that any point makes."""
    figures = np.array([[value or 0 for value in point[1:]] for point in points]).reshape(-1, 5)
    aep_gwh, npv, loudest_db, hours, cable_km = figures.T
    step_gwh = max(ENERGY_STEP * (top_gwh or aep_gwh.max(initial=0)), 1e-12)
    step_value = max(value_rates(scenario).per_kw * step_gwh / annual_gwh(1), 1e-6)
    return np.column_stack(
        [
            -aep_gwh / step_gwh,
            -npv / step_value,
            loudest_db / NOISE_STEP_DB,
            hours / FLICKER_STEP_HOURS,
            np.log(np.maximum(cable_km, 1e-6)) / np.log1p(CABLE_STEP),
        ]
    )


def unbeaten(badness: Floats) -> Flags:
    """Which rows no other row matches or beats in every column. Of equal rows, the first stays."""
    kept = np.zeros(len(badness), dtype=bool)
    for row in np.lexsort(badness.T[::-1]):
        kept[row] = not (badness[kept] <= badness[row] + 1e-9).all(axis=1).any()
    return kept


def stand_ins(badness: Floats, most: int) -> list[int]:
    """Up to `most` of these unbeaten rows that stand in for all: the best in each column, and then
    whichever row the others stand in for worst. They come back with the most energy first."""
    bests = (int(np.lexsort((badness[:, 0], column))[0]) for column in badness.T)
    kept = list(dict.fromkeys(bests))
    missed = (badness[kept, None] - badness).max(axis=2).min(axis=0)
    while len(kept) < most and missed.max() > (_NEAR_ENOUGH if len(kept) >= _FEWEST else 0.05):
        kept.append(int(missed.argmax()))
        missed = np.minimum(missed, (badness[kept[-1]] - badness).max(axis=1))
    return sorted(kept, key=lambda row: badness[row, 0])
