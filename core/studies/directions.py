"""Which wind directions cost most? A layout's power and wake loss by direction."""

from dataclasses import dataclass, replace

import numpy as np

from core import wording
from core.arrays import Floats, Points, as_points
from core.physics.cases import WindCases, wind_cases
from core.physics.flow import mean_power_kw, unwaked_power_kw, working_cases
from core.physics.local_wind import case_weights
from core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class OutputByDirection:
    """The farm's mean power while the wind is from each direction that it ever comes from."""

    from_deg: Floats
    power_kw: Floats
    wake_free_kw: Floats
    supposed: bool = False  # The directions are not the scenario's own.

    @classmethod
    def all_round(cls, scenario: Scenario, layout: Points) -> "OutputByDirection":
        """As `of`; but a wind with one direction is supposed to come from each in turn."""
        cases = _cases(scenario)
        if len(cases.directions_deg) > 1 or scenario.wind.blend:
            return cls.of(scenario, layout)
        spread = scenario.changed(wind=scenario.wind.changed(sector_width_deg=360))
        return replace(cls.of(spread, layout), supposed=True)

    @classmethod
    def of(cls, scenario: Scenario, layout: Points) -> "OutputByDirection":
        points, every, working = as_points(layout), _cases(scenario), working_cases(scenario)
        from_deg = every.directions_deg
        weight = case_weights(scenario, points, every).mean(axis=0) if len(points) else every.weight
        shares = np.maximum(np.add.reduceat(weight, every.starts[:-1]), 1e-300)
        power_kw, wake_free_kw = np.zeros((2, len(from_deg)))
        worked = np.searchsorted(from_deg, working.directions_deg)
        power_kw[worked] = mean_power_kw(scenario, points, working).sum(axis=0)
        wake_free_kw[worked] = unwaked_power_kw(scenario, points, working).sum(axis=0)
        return cls(from_deg, power_kw / shares, wake_free_kw / shares)

    @property
    def loss_pct(self) -> Floats:
        lost_kw = self.wake_free_kw - self.power_kw
        return 100 * lost_kw / np.where(self.wake_free_kw > 0, self.wake_free_kw, np.inf)

    @property
    def sentence(self) -> str:
        worst = self.loss_pct.argmax()
        from_deg, loss_pct = float(self.from_deg[worst]), float(self.loss_pct[worst])
        if loss_pct < wording.ZERO_PCT:
            return "Wakes cost nothing in any direction that the wind comes from."
        lead = "If the wind turned, wakes would cost" if self.supposed else "Wakes cost"
        return (
            f"{lead} most, {wording.percent(loss_pct)}, in wind from "
            f"{from_deg:.0f}° ({wording.compass(from_deg)})."
        )


def _cases(scenario: Scenario) -> WindCases:
    return wind_cases(scenario.wind, scenario.turbine.hub_height_m)
