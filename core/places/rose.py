"""Hourly wind as a rose that is small enough to share."""

import math

import numpy as np

from core.arrays import Floats
from core.scenario import Wind, catalogue

_SECTORS = 36
_SHAPES = np.geomspace(0.5, 50, 400)
# A Weibull's variance over its squared mean, which falls as the shape k rises.
_SPREADS = np.array([math.gamma(1 + 2 / k) / math.gamma(1 + 1 / k) ** 2 - 1 for k in _SHAPES])
_YIELD_ERROR = 0.01
_JUDGE = "v112-3mw"


def rose(speed_ms: Floats, from_deg: Floats) -> Wind:
    """Weibull sectors with the hours' own mean and spread; or a table of speeds, if those would
    miss a turbine's yield from the hours by over 1 %. A direction of NaN is a calm."""
    calm, width_deg = np.isnan(from_deg), 360 / _SECTORS
    sector = np.floor(from_deg[~calm] / width_deg + 0.5).astype(np.int64) % _SECTORS
    moving_ms = speed_ms[~calm]
    # Calms are shared among the sectors, in proportion.
    calm_share = float(calm.mean())
    sectors, states = [], []
    for index in np.unique(sector).tolist():
        its_ms = moving_ms[sector == index]
        share, centre = len(its_ms) / len(moving_ms), index * width_deg
        mean, square = (float(np.mean(its_ms**power)) * (1 - calm_share) for power in (1, 2))
        k = round(float(np.interp(1 - square / mean**2, -_SPREADS, _SHAPES)), 3)
        a = min(round(mean / math.gamma(1 + 1 / k), 3), 50)
        sectors.append((centre, round(share, 5), a, k))
        bins = np.floor(its_ms + 0.5)
        for its in (its_ms[bins == whole] for whole in np.unique(bins)):
            states.append((centre, float(its.mean()), len(its) / len(speed_ms)))
        states += [(centre, 0.0, share * calm_share)] * bool(calm_share)
    power_kw = catalogue.turbine(_JUDGE).power_kw
    exact_kw, whole_ms = power_kw(speed_ms).mean(), np.arange(1.0, 41)
    edges_ms = np.arange(0.5, 41)
    fitted_kw = sum(
        share * -np.diff(np.exp(-((edges_ms / max(a, 0.1)) ** k))) @ power_kw(whole_ms)
        for _, share, a, k in sectors
    )
    if abs(fitted_kw - exact_kw) > _YIELD_ERROR * exact_kw:
        table = [
            {"from_deg": centre, "speed_ms": round(speed, 2), "share": round(share, 6)}
            for centre, speed, share in states
        ]
        return Wind.from_dict({"states": table, "sector_width_deg": width_deg})
    # An empty sector is listed too, or its neighbours would spread into it.
    empty = {index * width_deg for index in range(_SECTORS)} - {entry[0] for entry in sectors}
    sectors += [(centre, 0.0, 1.0, 2.0) for centre in empty]
    keys = ("from_deg", "share", "weibull_a", "weibull_k")
    return Wind.from_dict({"sectors": [dict(zip(keys, s, strict=True)) for s in sorted(sectors)]})
