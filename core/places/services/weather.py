"""Ten years of hourly wind and one of the air's density, from Open-Meteo's archive of ERA5."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from core import settings, wording
from core.arrays import Floats
from core.places.land import Land, LatLon
from core.places.rose import rose
from core.places.services.client import Service
from core.places.services.rationing import rationed
from core.scenario import Wind
from core.scenario.provenance import FETCHED_WIND

SERVICE = Service("wind", "WAKEWISE_WIND_URL", "https://archive-api.open-meteo.com/v1/archive", 60)
HEIGHT_M = 100.0
YEARS = 10
# The middle of the 1 to 2 m/s by which a reanalysis misses a site's mean speed.
SPEED_ERROR_MS = 1.5

_CUSTOMER_URL = "https://customer-archive-api.open-meteo.com/v1/archive"
_UNITS_MS = {"m/s": 1.0, "ms": 1.0, "km/h": 1 / 3.6, "kn": 0.514444, "mp/h": 0.44704}
_SAME_CELL_M = 5000
_LEAST_HOURS = 24
_SHEAR_RANGE = (0.0, 0.5)


@dataclass(frozen=True)
class Weather:
    """The wind at 100 m over a place, and the density of its air if the service knew it."""

    position: LatLon
    wind: Wind
    air_density: float | None
    notes: tuple[str, ...]

    def serves(self, land: Land) -> bool:
        north_m = (land.centre[0] - self.position[0]) * 111_000
        east_deg = (land.centre[1] - self.position[1] + 180) % 360 - 180
        east_m = east_deg * 111_000 * math.cos(math.radians(self.position[0]))
        return math.hypot(east_m, north_m) <= _SAME_CELL_M


def fetch(land: Land, visitor: str | None = None) -> Weather:
    position = round(land.centre[0], 4), round(land.centre[1], 4)
    last = (date.today() - timedelta(days=8)).year - 1  # ERA5 runs five days late.
    # Kept apart, so that a failure of the second does not cost the first again.
    wind, notes = rationed(SERVICE, (position, last), visitor, lambda: _wind(position, last))
    density = rationed(SERVICE, (position, last, "air"), visitor, lambda: _air(position, last), 0)
    if density is None:
        notes += ("The air's density is not known here, so the standard 1.225 kg/m³ is used.",)
    return Weather(position, wind, density, notes)


def _hourly(position: LatLon, first: int, last: int, *variables: str) -> tuple[Floats, list[str]]:
    """A row for each variable, with NaN for a null hour, and each one's unit."""
    query = {"latitude": position[0], "longitude": position[1], "hourly": ",".join(variables)}
    query |= {"start_date": f"{first}-01-01", "end_date": f"{last}-12-31"}
    query |= {"models": "era5", "wind_speed_unit": "ms"}
    key = settings.text("WAKEWISE_WIND_KEY")
    service = replace(SERVICE, default_url=_CUSTOMER_URL) if key else SERVICE
    reply: Any = service.json(query=query, key=key)
    try:
        hours = len(reply["hourly"]["time"])
        rows = np.array([reply["hourly"].get(v, [None] * hours) for v in variables], dtype=float)
        units = [str(reply.get("hourly_units", {}).get(name, "")) for name in variables]
        return rows.reshape(len(variables), hours), units
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        raise SERVICE.garbled() from None


def _wind(position: LatLon, last: int) -> tuple[Wind, tuple[str, ...]]:
    first = last - YEARS + 1
    (speed, from_deg, low), units = _hourly(
        position, first, last, "wind_speed_100m", "wind_direction_100m", "wind_speed_10m"
    )
    if units[0] not in _UNITS_MS:
        raise SERVICE.garbled()
    speed, low = speed * _UNITS_MS[units[0]], low * _UNITS_MS.get(units[2], math.nan)
    pointed = (speed > 0) & (speed <= 75) & (from_deg >= 0) & (from_deg <= 360)
    used = pointed | (speed == 0)
    if pointed.sum() < _LEAST_HOURS or used.mean() < 0.1:
        raise SERVICE.failure("has next to no hours of wind for this place", "upload a wind file")
    notes = []
    if skipped := int((~used).sum()):
        notes.append(
            f"{wording.count(skipped, 'hour')} of {len(used):,} had no wind reading, and are left "
            "out: they do not count as calms."
        )
    if used.sum() < 0.8 * YEARS * 8760:
        years = wording.significant(used.sum() / 8760, 2)
        notes.append(f"The wind rests on {years} years of readings, not the {YEARS} asked for.")
    wind = rose(speed[used], np.where(pointed, from_deg, np.nan)[used]).changed(
        name=f"{FETCHED_WIND}{first} to {last}",
        description=f"From {used.sum():,} hours at 100 m, in a cell about 25 km wide.",
        height_m=HEIGHT_M,
        origin="reanalysis",
        speed_error_ms=SPEED_ERROR_MS,
    )
    both = pointed & (low > 0) & (low <= 75)
    shear = math.log10(speed[both].mean() / low[both].mean()) if both.any() else math.nan
    if _SHEAR_RANGE[0] <= shear <= _SHEAR_RANGE[1]:
        return wind.changed(shear_exponent=round(shear, 3)), tuple(notes)
    notes.append(f"The speeds at 10 m give no likely shear, so {wind.shear_exponent:g} is assumed.")
    return wind, tuple(notes)


def _air(position: LatLon, year: int) -> float | None:
    """The mean density of dry air at the wind's height, in kg/m³."""
    (celsius, hpa), _ = _hourly(position, year, year, "temperature_2m", "surface_pressure")
    known = (np.abs(celsius) < 90) & (hpa > 400) & (hpa < 1150)
    if not known.any():
        return None
    kelvin = celsius[known] + 273.15 - 0.0065 * HEIGHT_M
    pascals = 100 * hpa[known] * np.exp(-9.81 * HEIGHT_M / (287.05 * kelvin))
    density = round(float(np.mean(pascals / (287.05 * kelvin))), 3)
    return density if 0.5 <= density <= 1.6 else None
