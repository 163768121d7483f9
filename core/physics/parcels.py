"""Whose land a turbine stands on."""

import numpy as np
import shapely

from core.arrays import Floats, Ints
from core.scenario import Site

# As for the site's other edges: a turbine this little inside a closed parcel is not on it.
_EDGE_M = 0.1
# A turbine on a parcel's very edge may be outside it by a rounding error.
_ROUNDING_M = 1e-6


def parcels_at(site: Site, points: Floats) -> Ints:
    """The index of each point's parcel, or −1. Where parcels overlap, a closed one counts before
    an allowed one, and otherwise the first that is listed."""
    found = np.full(len(points), -1)
    if not (site.parcels and len(points)):
        return found
    dots = shapely.points(points)
    dot, parcel = shapely.STRtree(site.parcel_shapes).query(dots, "dwithin", _ROUNDING_M)
    allowed = np.array([each.allowed for each in site.parcels])[parcel]
    counts = allowed.copy()
    if not allowed.all():
        counts[~allowed] = shapely.distance(site.closed.boundary, dots[dot[~allowed]]) > _EDGE_M
    dot, parcel, allowed = dot[counts], parcel[counts], allowed[counts]
    order = np.lexsort((parcel, allowed, dot))
    holders, first = np.unique(dot[order], return_index=True)
    found[holders] = parcel[order][first]
    return found
