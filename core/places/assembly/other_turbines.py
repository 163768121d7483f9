"""Mapped turbines as a scenario's other turbines, with what the map leaves out assumed."""

import math
from functools import lru_cache

from core.places.mapped import MappedTurbine
from core.scenario import Turbine

_DIAMETER_M = 90
_KW_PER_M2 = 0.35
ASSUMED = (
    f"A missing size follows from the others at {1000 * _KW_PER_M2:g} W for each m² of rotor, "
    f"with the hub as high as the rotor is wide; with none, the rotor is {_DIAMETER_M} m. Power "
    "curves and loudness are typical ones for the size."
)


def turbine_like(mapped: MappedTurbine) -> Turbine:
    return _turbine(mapped.diameter_m, mapped.hub_height_m, mapped.power_kw)


@lru_cache(maxsize=256)
def _turbine(diameter_m: float | None, hub_m: float | None, power_kw: float | None) -> Turbine:
    if not diameter_m:
        by_power_m = power_kw and round(math.sqrt(4 * power_kw / _KW_PER_M2 / math.pi))
        diameter_m = max(by_power_m or hub_m or _DIAMETER_M, 1)
    if hub_m and hub_m <= diameter_m / 2:  # The blades would strike the ground: a slip in the map.
        hub_m = None
    power_kw = power_kw or round(_KW_PER_M2 * math.pi * diameter_m**2 / 4, 1)
    rated = {"power_kw": power_kw, "cut_in_ms": 3, "rated_ms": 11, "cut_out_ms": 25, "ct": 0.75}
    return Turbine.from_dict(
        {
            "diameter_m": diameter_m,
            "hub_height_m": hub_m or max(diameter_m, 10),
            "rated": rated,
            # Large turbines are hardly louder than those of 2 MW.
            "sound_power_db": round(min(105 + 8 * math.log10(power_kw / 2000), 107)),
        }
    )
