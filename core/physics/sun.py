"""Where the sun stands in every minute of a year, by the Astronomical Almanac's short formulas."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.scenario.globe import Orientation

DAYS, MINUTES_A_DAY = 365, 1440
# A lower sun is too dim to cast a shadow that flickers.
LOWEST_DEG = 3.0
# From noon on 1 January 2000, which the formulas count from, to the start of 2025.
_FIRST_DAY = 9131.5


class SunPath(NamedTuple):
    """The minutes of a year in which the sun is high enough, sorted by its place in the sky."""

    minute: Ints  # From midnight on 1 January, in local mean time.
    sin_bearing: Floats  # Of its bearing on the map.
    cos_bearing: Floats
    slope: Floats  # The tangent of its elevation.
    # [b, e]: the first of the minutes in whole degree b of bearing and e of elevation.
    starts: Ints


def sun_position_deg(latitude_deg: float, minute: Floats | Ints) -> tuple[Floats, Floats]:
    """The apparent elevation and the true bearing at these minutes of the local year."""
    day = _FIRST_DAY + minute / MINUTES_A_DAY
    # The sun moves slowly among the stars, so that is worked out once a day.
    days = _FIRST_DAY + np.arange(-1, DAYS + 2)
    anomaly = np.radians(357.528 + 0.9856003 * days)
    mean = np.radians(280.460 + 0.9856474 * days)
    true = mean + np.radians(1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    tilt = np.radians(23.436)
    lead = np.angle(np.exp(1j * mean) / (np.cos(true) + 1j * np.cos(tilt) * np.sin(true)))
    sin_dec = np.interp(day, days, np.sin(tilt) * np.sin(true)).astype(np.float32)
    hour_angle = (2 * np.pi * (day % 1) + np.interp(day, days, lead)).astype(np.float32)

    sin_lat, cos_lat = np.sin(np.radians(latitude_deg)), np.cos(np.radians(latitude_deg))
    cos_dec = np.sqrt(1 - sin_dec**2)
    meridian = cos_dec * np.cos(hour_angle)
    up = np.clip(sin_lat * sin_dec + cos_lat * meridian, -1, 1)
    bearing = np.arctan2(-cos_dec * np.sin(hour_angle), cos_lat * sin_dec - sin_lat * meridian)
    elevation_deg = np.degrees(np.arcsin(up))
    # Sæmundsson's formula for how much the air lifts it.
    above_deg = np.maximum(elevation_deg, -1)
    lift_deg = 1.02 / 60 / np.tan(np.radians(above_deg + 10.3 / (above_deg + 5.11)))
    return elevation_deg + lift_deg * (elevation_deg > -1), np.degrees(bearing) % 360


@lru_cache(maxsize=4)
def sun_path(orientation: Orientation, every: int = 1) -> SunPath:
    """With `every` above 1, only one minute in so many, for a quick estimate."""
    minute = np.arange(0, DAYS * MINUTES_A_DAY, every, dtype=np.int32)
    elevation_deg, bearing_deg = sun_position_deg(orientation.latitude_deg, minute)
    high = elevation_deg >= LOWEST_DEG
    elevation_deg = np.minimum(elevation_deg[high], 89.999)
    bearing_deg = (bearing_deg[high] + orientation.north_deg) % 360
    patch = bearing_deg.astype(np.uint16) % 360 * 90 + elevation_deg.astype(np.uint16)
    order = np.argsort(patch, kind="stable")
    starts = np.searchsorted(patch[order], 90 * np.arange(360)[:, None] + np.arange(91))
    bearing = np.radians(bearing_deg[order])
    return SunPath(
        minute[high][order],
        np.sin(bearing).astype(np.float32),
        np.cos(bearing).astype(np.float32),
        np.tan(np.radians(elevation_deg[order])).astype(np.float32),
        starts.astype(np.uint32),
    )
