"""What our farm and the other turbines cost each other in wakes."""

from functools import lru_cache

import numpy as np

from core.arrays import Floats
from core.physics.farm import Farm
from core.physics.flow import farm_power_kw, working_cases
from core.scenario import Scenario


def shared_wind_kw(scenario: Scenario, layout: Floats) -> tuple[Floats, float, float]:
    """Each of our turbines' mean power beside the other turbines; how much more ours would make
    without them; and how much more they would make without ours."""
    farm, cases = Farm.with_others(scenario, layout), working_cases(scenario)
    together = farm_power_kw(scenario, farm, cases).sum(axis=1)
    ours, theirs = together[: len(layout)], together[len(layout) :]
    if not len(theirs):
        return ours, 0.0, 0.0
    ours_alone = farm_power_kw(scenario, Farm.ours(scenario, layout), cases).sum()
    theirs_alone = _alone_kw(scenario, farm.only(farm.is_other).points.tobytes())
    return ours, _less(ours_alone, ours.sum()), _less(theirs_alone, theirs.sum())


@lru_cache(maxsize=2)
def _alone_kw(scenario: Scenario, points_in_range: bytes) -> float:
    """Kept, since it is the same for nearly every layout of a scenario."""
    points = np.frombuffer(points_in_range).reshape(-1, 2)
    farm = Farm.with_others(scenario, points[:0], near=points)
    in_range = np.isin(farm.points @ (1, 1j), points @ (1, 1j))
    return float(farm_power_kw(scenario, farm.only(in_range), working_cases(scenario)).sum())


def _less(alone_kw: float, together_kw: float) -> float:
    """Without the rounding error of two sums, or a −0.0."""
    return round(float(alone_kw - together_kw), 6) + 0.0
