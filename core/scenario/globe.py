"""Where on the globe a site's map projection puts it."""

import math
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

_STEP_DEG = 1e-4


class Orientation(NamedTuple):
    """What the sun's path over a site depends on."""

    latitude_deg: float
    north_deg: float = 0.0  # The bearing of true north on the map, clockwise from y.


@lru_cache(maxsize=16)
def orientation_at(crs: str, x_m: float, y_m: float) -> Orientation | None:
    """At this point of this projection; None if it is no projection, or the point is off it."""
    import pyproj  # It takes a tenth of a second to load.

    with suppress(pyproj.exceptions.ProjError, ValueError):
        system = pyproj.CRS.from_user_input(crs)
        if system.is_projected and system.geodetic_crs:
            to_map = pyproj.Transformer.from_crs(system.geodetic_crs, system, always_xy=True)
            longitude, latitude = to_map.transform(x_m, y_m, direction="INVERSE", errcheck=True)
            south = to_map.transform(longitude, max(latitude - _STEP_DEG, -90), errcheck=True)
            north = to_map.transform(longitude, min(latitude + _STEP_DEG, 90), errcheck=True)
            # A few projections count their angles in grads.
            unit_deg = math.degrees(system.geodetic_crs.axis_info[0].unit_conversion_factor)
            bearing_deg = math.degrees(math.atan2(north[0] - south[0], north[1] - south[1]))
            return Orientation(round(latitude * unit_deg, 4), round(bearing_deg, 3))
    return None
