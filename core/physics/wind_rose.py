"""The wind rose: how often the wind at the hub comes from each sector, and how hard."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.physics.cases import wind_cases
from core.scenario import Scenario

SPEED_BANDS_MS = (0, 5, 10, 15)  # Where each band begins.

# A direction prevails if it is this many times as frequent as the average one.
_PREVAILS = 1.1


@dataclass(frozen=True, eq=False)
class WindRose:
    """The share of the time in each sector of direction and band of speed."""

    from_deg: Floats  # The sectors' centres.
    shares: Floats  # Of the time, by sector (rows) and band of speed at the hub (columns).

    @classmethod
    def of(cls, scenario: Scenario) -> "WindRose":
        cases = wind_cases(scenario.wind, scenario.turbine.hub_height_m)
        sectors = _sector_count(scenario)
        sector = np.floor(cases.from_deg * sectors / 360 + 0.5).astype(int) % sectors
        band = np.searchsorted(SPEED_BANDS_MS, cases.speed_ms, side="right") - 1
        shares = np.zeros((sectors, len(SPEED_BANDS_MS)))
        np.add.at(shares, (sector, band), cases.weight)
        return cls(np.arange(sectors) * 360 / sectors, shares)

    @property
    def commonest_deg(self) -> float:
        return float(self.from_deg[self.shares.sum(axis=1).argmax()])

    @property
    def prevailing_deg(self) -> float | None:
        """The commonest direction; None where the wind comes about equally from all round."""
        totals = self.shares.sum(axis=1)
        return self.commonest_deg if totals.max() > _PREVAILS * totals.mean() else None


def _sector_count(scenario: Scenario) -> int:
    """How many sectors to draw: the regime's own if it can, as others would beat against them."""
    wind = scenario.wind
    given = len({entry.from_deg % 360 for entry in wind.sectors or wind.states})
    if wind.sector_width_deg:
        given = round(360 / wind.sector_width_deg)
    if 8 <= given <= 36:
        return given
    return 12 if wind.is_spread else 36
