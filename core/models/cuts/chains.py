"""Chain coefficients: a linear limit below each turbine's sum-of-squares loss.

Put a target's sources in some order, and charge each the extra loss that it causes after those
before it. On a concave loss curve, whichever sources are really there cost at least their
charges, and the first few in the order cost exactly theirs. Sources that cannot all be there
together need not all be counted as "before": of a group of conflicting cells only the strongest
is, and no more sources than there are turbines.
"""

import math

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.compiled import inlined, kernel
from core.problem.problem import Problem


def chain_kw(problem: Problem, targets: Ints, priority: Floats) -> Floats:
    """charge[t, j] for target `targets[t]` and source j. Pins come first in the order, and then
    the sources by `priority[t]`, largest first."""
    constraints, table = problem.constraints, problem.wakes.table
    exposure, width = problem.wakes.exposure, len(problem.wakes.curves.from_deg)
    order = np.argsort(-priority[:, constraints.pins :], axis=1, kind="stable") + constraints.pins
    charges = np.zeros((len(targets), constraints.size))
    _charge(
        targets.astype(np.int64),
        np.ascontiguousarray(order),
        constraints.pins,
        constraints.count,
        constraints.conflict,
        constraints.groups,
        table.starts,
        table.direction,
        table.square,
        exposure.rows.concave_kw,
        exposure.place,
        exposure.row,
        exposure.factor,
        exposure.background,
        np.zeros((3, width)),
        np.zeros((constraints.size, width)),
        charges,
    )
    return charges


@inlined
def concave(loss_kw: Floats, row: int, s: float) -> float:
    """As LossRows.concave_loss."""
    steps = loss_kw.shape[1] - 1
    at = min(max(s, 0.0), 1.0) * steps * steps
    step = np.uint32(min(math.sqrt(at), steps - 1))
    low, high, root = loss_kw[row, step], loss_kw[row, step + np.uint32(1)], np.float64(step)
    return low + (at - root * root) / (2 * root + 1) * (high - low)


@kernel
def _charge(
    targets: Ints,
    order: Ints,
    pins: int,
    count: int,
    conflict: Flags,
    groups: Ints,
    starts: Ints,
    direction: Ints,
    square: Floats,
    loss_kw: Floats,
    place: Ints,
    curve: Ints,
    factor: Floats,
    background: Floats,
    tallies: Floats,
    in_group: Floats,
    charges: Floats,
) -> None:
    """By direction, `tallies` holds the background with the pins, the groups' sum and the
    strongest source so far, and `in_group` each group's strongest."""
    size = len(groups)
    for row in range(len(targets)):
        target = targets[row]
        at = place[target]
        others = max(count - pins - (target >= pins) - 1, 0)
        for d in range(tallies.shape[1]):
            tallies[0, d] = background[at, d]
            tallies[1, d] = tallies[2, d] = 0.0
        for rank in range(size):
            source = rank if rank < pins else order[row, rank - pins]
            if conflict[target, source]:
                continue
            pair, group = source * size + target, groups[source]
            for entry in range(starts[pair], starts[pair + 1]):
                d, q = direction[entry], np.float64(square[entry])
                before = tallies[0, d]
                if rank < pins:
                    tallies[0, d] += q
                else:
                    before += min(tallies[1, d] - in_group[group, d], others * tallies[2, d])
                    tallies[1, d] += max(q - in_group[group, d], 0.0)
                    tallies[2, d] = max(tallies[2, d], q)
                    in_group[group, d] = max(in_group[group, d], q)
                after_kw = concave(loss_kw, curve[at, d], before + q)
                before_kw = concave(loss_kw, curve[at, d], before)
                charges[row, source] += factor[at, d] * (after_kw - before_kw)
        for source in range(pins, size):
            pair = source * size + target
            for entry in range(starts[pair], starts[pair + 1]):
                in_group[groups[source], direction[entry]] = 0.0
