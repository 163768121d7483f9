"""A wind regime made into the list of directions and hub speeds that yields are summed over."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core.arrays import Floats, Ints, expand_ranges, sum_by
from core.scenario import Wind
from core.scenario.grids import nearest_sector
from core.scenario.turbine import TOP_SPEED_MS

FINE_DIRECTIONS_DEG = np.arange(360) + 0.5
WHOLE_SPEEDS_MS = np.arange(TOP_SPEED_MS + 1)

_NEVER = 1e-18


@dataclass(frozen=True, eq=False)
class WindCases:
    """One entry for each pair of direction and speed, in order of direction."""

    from_deg: Floats
    speed_ms: Floats
    weight: Floats

    @classmethod
    def merged(cls, from_deg: Floats, speed_ms: Floats, weight: Floats) -> "WindCases":
        """Sorted, with repeats added together and cases that never occur left out."""
        occurs = weight > 0
        keys = np.round(from_deg[occurs] % 360, 9) % 360 + 1j * speed_ms[occurs]
        unique, index = np.unique(keys, return_inverse=True)
        return cls(unique.real.copy(), unique.imag.copy(), sum_by(index, weight[occurs]))

    @cached_property
    def directions_deg(self) -> Floats:
        return np.unique(self.from_deg)

    @cached_property
    def starts(self) -> Ints:
        """Direction d has the cases starts[d] … starts[d + 1] − 1."""
        return np.append(np.searchsorted(self.from_deg, self.directions_deg), len(self.from_deg))

    def where(self, keep: np.ndarray | slice) -> "WindCases":
        return WindCases(self.from_deg[keep], self.speed_ms[keep], self.weight[keep])


@lru_cache(maxsize=16)
def wind_cases(wind: Wind, hub_height_m: float) -> WindCases:
    """This wind at a hub of this height, with weights that are shares of the year."""
    factor = wind.hub_factor(hub_height_m)
    if wind.blend:
        parts = [(part.share, wind_cases(part.wind, hub_height_m)) for part in wind.blend]
        from_deg = np.concatenate([cases.from_deg for _, cases in parts])
        speed_ms = np.concatenate([cases.speed_ms for _, cases in parts])
        weight = np.concatenate([share * cases.weight for share, cases in parts])
    elif wind.sectors:
        from_deg, speed_ms, weight = _from_sectors(wind, factor)
    else:
        from_deg, speed_ms, weight = np.array(
            [(state.from_deg, state.speed_ms * factor, state.share) for state in wind.states]
        ).T
        if wind.sector_width_deg:
            from_deg, state, share = _spread(from_deg, wind.sector_width_deg)
            speed_ms, weight = speed_ms[state], weight[state] * share
    return WindCases.merged(from_deg, speed_ms, weight / wind.total_share)


def _spread(centres_deg: Floats, width_deg: float) -> tuple[Floats, Ints, Floats]:
    """Each fine direction takes the part of a state's sector that its own degree covers."""
    low, high = centres_deg - width_deg / 2, centres_deg + width_deg / 2
    first = np.floor(low).astype(np.int64)
    counts = np.ceil(high).astype(np.int64) - first
    degree, state = expand_ranges(first, counts), np.repeat(np.arange(len(low)), counts)
    covered = np.minimum(degree + 1, high[state]) - np.maximum(degree, low[state])
    return degree + 0.5, state, covered / width_deg


def direction_shares(centres_deg: tuple[float, ...] | Floats) -> Floats:
    """[fine direction, sector]: each sector split equally among the directions nearest to it."""
    member = nearest_sector(centres_deg, FINE_DIRECTIONS_DEG)[:, None] == range(len(centres_deg))
    for crowded_out in np.flatnonzero(~member.any(axis=0)):
        apart = np.abs((FINE_DIRECTIONS_DEG + 1e-7 - centres_deg[crowded_out] + 180) % 360 - 180)
        member[apart.argmin(), crowded_out] = True
    return member / member.sum(axis=0)


def speed_chances(scale_ms: Floats, shape: Floats, speeds: int = len(WHOLE_SPEEDS_MS)) -> Floats:
    """[..., U]: each Weibull distribution's chance of U ± 0.5 m/s, for whole speeds from 0."""
    edges = np.maximum(np.arange(speeds + 1) - 0.5, 0)
    with np.errstate(over="ignore"):
        exceeded = np.exp(-((edges / np.maximum(scale_ms, 1e-9)[..., None]) ** shape[..., None]))
    return -np.diff(exceeded, axis=-1)


def _from_sectors(wind: Wind, factor: float) -> tuple[Floats, Floats, Floats]:
    centre, share, scale, shape = np.array(
        [(s.from_deg, s.share, s.weibull_a * factor, s.weibull_k) for s in wind.sectors]
    ).T
    weight = (direction_shares(centre) * share) @ speed_chances(scale, shape)
    # What never happens in a grid's mean rose may happen at one of its nodes.
    weight[weight < _NEVER] = _NEVER if wind.grid else 0
    speeds = WHOLE_SPEEDS_MS
    return np.repeat(FINE_DIRECTIONS_DEG, len(speeds)), np.tile(speeds, 360), weight.ravel()
