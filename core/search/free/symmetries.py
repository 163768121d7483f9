"""Turns and mirror images that leave a site much as it is. They keep a layout's pattern, which took
long to find, and give it another bearing to the wind."""

import math
from itertools import islice

import numpy as np

from core.arrays import Floats
from core.search.free.lattices import has_few_directions
from core.search.free.reporter import ScoredLayout, scored
from core.search.free.space import SearchSpace
from core.search.free.tables import WakeLookup

_PROBES = 40
# The share of the pitch by which the land may differ from its image.
_NEAR = 0.05


def symmetries(space: SearchSpace, lookup: WakeLookup) -> Floats:
    """Matrices that map the land onto itself, and turn by whole steps between the wind's directions
    if those are even. None where a layout has no pattern, or its places matter more."""
    if len(space.pins) or lookup.local.is_uneven or not has_few_directions(lookup):
        return np.empty((0, 2, 2))
    turns = len(lookup.loss_kw)
    angles = np.arange(turns) * math.tau / turns
    turned = np.array([[np.cos(angles), np.sin(angles)], [-np.sin(angles), np.cos(angles)]]).T
    matrices = np.concatenate([turned[1:], turned * [1, -1]])
    images = (space.land.spots[:_PROBES] @ matrices).reshape(-1, 2)
    off_m = np.hypot(*(space.onto_land(images) - images).T).reshape(len(matrices), -1)
    return matrices[off_m.max(axis=1) < _NEAR * space.pitch_m]


def best_images(
    space: SearchSpace, lookup: WakeLookup, matrices: Floats, layout: Floats, count: int
) -> list[ScoredLayout]:
    """The best few of a layout's images that keep the rules."""
    images = space.onto_land((layout @ matrices).reshape(-1, 2)).reshape(-1, *layout.shape)
    found = sorted((scored(space, lookup, x) for x in images), key=lambda entry: entry.loss_kw)
    return list(islice((x for x in found if len(space.filled(x.layout)) == space.count), count))
