"""Areas from OpenStreetMap's ways: rings that come in pieces, and the sea from its coast."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core.arrays import Floats
from core.places.land import repaired

_ASIDE_M = 0.05


def area(outer: Sequence[Floats], inner: Sequence[Floats]) -> tuple[BaseGeometry, bool]:
    """What these ways go round, and whether every ring closed.

    An open outer ring is closed by a straight line and an open inner one is left out, so that
    doubt keeps land clear."""
    rings = [(ring, True) for ring in _joined(outer)] + [(ring, False) for ring in _joined(inner)]
    closes = [bool((ring[0] == ring[-1]).all()) for ring, _ in rings]
    shapes = [
        (repaired(shapely.Polygon(ring)), is_outer)
        for (ring, is_outer), is_closed in zip(rings, closes, strict=True)
        if len(ring) >= 3 + is_closed and (is_outer or is_closed)
    ]
    # From the largest down, so that a pond on an island in a lake is water again.
    shapes.sort(key=lambda pair: -pair[0].area)
    whole: BaseGeometry = shapely.Polygon()
    for is_outer, run in groupby(shapes, key=lambda pair: pair[1]):
        together = shapely.union_all([shape for shape, _ in run])
        whole = whole.union(together) if is_outer else whole.difference(together)
    return whole, all(closes)


def _joined(ways: Sequence[Floats]) -> list[Floats]:
    """The ways end to end, whatever their order and direction."""
    left = {index: way for index, way in enumerate(ways) if len(way) > 1}
    ends = defaultdict(list)
    for index, way in left.items():
        ends[tuple(way[0])].append(index)
        ends[tuple(way[-1])].append(index)
    rings = []
    while left:
        chain = [left.popitem()[1]]
        for _ in ("forwards", "backwards"):
            while (end := tuple(chain[-1][-1])) != tuple(chain[0][0]):
                onward = [i for i in ends[end] if i in left and (left[i][0] != left[i][-1]).any()]
                if not onward:
                    break
                way = left.pop(onward[0])
                chain.append(way if tuple(way[0]) == end else way[::-1])
            chain = [way[::-1] for way in chain[::-1]]
        rings.append(np.vstack(chain))
    return rings


def sea(coasts: Sequence[BaseGeometry], frame: BaseGeometry) -> tuple[BaseGeometry, bool]:
    """The part of the frame that is on the coast's right hand, as OpenStreetMap draws it, and
    whether the coast divides the frame cleanly. In metres; the coast must run on past the frame."""
    edges = shapely.union_all([*coasts, frame.boundary])
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(edges)))
    faces = faces[shapely.contains(frame, shapely.point_on_surface(faces))]
    lines = [shapely.get_coordinates(coast.segmentize(200)) for coast in coasts]
    middles = np.vstack([(line[1:] + line[:-1]) / 2 for line in lines])
    steps = np.vstack([np.diff(line, axis=0) for line in lines])
    right = _ASIDE_M * steps[:, ::-1] * (1, -1) / np.hypot(*steps.T)[:, None].clip(1e-9)
    wet, dry = (
        np.bincount(
            shapely.STRtree(shapely.points(side)).query(faces, "contains")[0], None, len(faces)
        )
        for side in (middles + right, middles - right)
    )
    is_clean = bool((np.minimum(wet, dry) <= 0.02 * (wet + dry)).all())
    return shapely.union_all(faces[wet > 3 * dry]), is_clean
