"""The other turbines' wakes, as a fixed background in each of our turbines' sums of squares."""

import numpy as np

from core.arrays import Floats
from core.physics.farm import Farm
from core.physics.flow import speed_ratios, wakes_between
from core.problem.loss_curves import LossCurves
from core.scenario import Scenario

_PAIRS_AT_ONCE = 40_000


def background_sums(scenario: Scenario, curves: LossCurves, points: Floats) -> Floats | None:
    """s[point, direction]: the squared deficits that the other turbines leave at these points in
    each of the curves' directions, on the curves' own scale. None if none is in range.

    A distant turbine's wake is narrower than the curves' steps, and a search would hide between
    two of them. So in a spread wind the deficit is the mean over the step's whole degrees."""
    others = Farm.with_others(scenario, points[:0], near=points)
    if not len(others.points):
        return None
    steps = round(360 / len(curves.from_deg)) if scenario.wind.is_spread else 1
    steps = min(max(steps, 1), round(curves.step_deg) or 1)
    turns_deg = np.arange(steps) - (steps - 1) / 2
    roots = sum(_roots(scenario, curves, others, points, turn_deg) for turn_deg in turns_deg)
    return np.asarray((roots / steps) ** 2, dtype=np.float32)


def _roots(
    scenario: Scenario, curves: LossCurves, others: Farm, points: Floats, turn_deg: float
) -> Floats:
    """√s[point, direction], with each direction turned."""
    turned_deg = (curves.from_deg + turn_deg) % 360
    order = np.argsort(turned_deg)
    from_deg, width = turned_deg[order], len(order)
    at_others = others.free_factors(scenario, from_deg)
    ct = others.ct(at_others[..., None] * curves.telling_ms).mean(axis=-1)
    sums = np.zeros((len(points), width))
    rows = max(1, _PAIRS_AT_ONCE // len(others.points))
    for first in range(0, len(points), rows):
        ours = Farm.ours(scenario, points[first : first + rows])
        found, law = wakes_between(curves.law, others, ours, from_deg, 1e-4)
        source, target = np.divmod(found.pair, len(ours.points))
        deficit = law.deficit(ct[source, found.direction], found.down_m, found.across_m)
        deficit *= speed_ratios(law, found, at_others, ours.free_factors(scenario, from_deg))
        slot = target * width + order[found.direction]
        block = sums[first : first + rows]
        block += np.bincount(slot, deficit**2, block.size).reshape(block.shape)
    return np.sqrt(sums)
