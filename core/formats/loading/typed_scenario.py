"""A scenario from a few typed figures, for a visitor who has no files."""

import math

import numpy as np

from core import wording
from core.formats.wind.common import roses
from core.scenario import Scenario, Turbine, Wind

_ONSHORE_DECAY = 0.075


def rectangular_scenario(
    name: str,
    size_m: tuple[float, float],
    turbine: Turbine,
    count: int,
    mean_speed_ms: float,
    from_deg: float,
) -> Scenario:
    """A rectangle of open land in a typical wind."""
    width_m, depth_m = size_m
    corners = [(0, 0), (width_m, 0), (width_m, depth_m), (0, depth_m)]
    return Scenario.from_dict(
        {
            "name": name.strip() or None,
            "turbines": count,
            "site": {"areas": [corners], "min_spacing_diameters": 3},
            "turbine": turbine,
            "wind": _typical_wind(mean_speed_ms, from_deg),
            "wake": {"model": "jensen", "decay": _ONSHORE_DECAY},
        }
    )


def _typical_wind(mean_speed_ms: float, from_deg: float) -> Wind:
    """Rayleigh speeds (Weibull k = 2) in 12 sectors. The shares follow a von Mises curve with
    κ = 0.8, which gives the prevailing sector five times the share of the one opposite."""
    turn_deg = np.arange(12) * 30.0
    share = np.exp(0.8 * np.cos(np.radians(turn_deg)))
    a_ms = np.full(12, mean_speed_ms / math.gamma(1.5))
    name = f"{mean_speed_ms:g} m/s, mostly from the {wording.compass(from_deg)}"
    directions = (from_deg + turn_deg) % 360
    return roses.weibull(directions, share / share.sum(), a_ms, np.full(12, 2.0), name, None)
