"""Sound at homes by ISO 9613-2's general method over flat ground: a screening estimate."""

import math
from functools import lru_cache

import numpy as np

from core.arrays import Floats, Points, as_points, distances_m
from core.scenario import Scenario, Site, Turbine
from core.scenario.other_turbines import OtherTurbine, grouped

GROUND_FACTOR = 0.5
RECEIVER_HEIGHT_M = 4.0
_TABLE_STEPS = 4096

# Octave bands from 63 Hz to 8 kHz. The air is at 10 °C and 70 % humidity.
_AIR_DB_PER_KM = (0.121, 0.406, 1.038, 1.924, 3.658, 9.701, 33.058, 118.380)
_TYPICAL_SPECTRUM_DB = np.array([86, 92, 96, 98.5, 99.5, 97.5, 92, 80])


def energy(decibels: float | Floats) -> Floats:
    return np.power(10.0, np.divide(decibels, 10))


def decibels(sound_energy: Floats) -> Floats:
    """Never below 0 dB, the threshold of hearing."""
    return 10 * np.log10(np.maximum(sound_energy, 1.0))


def levels_db(turbine: Turbine, layout: Points, receivers: Points) -> Floats:
    """The A-weighted level at each receiver from these turbines, which must have a sound power."""
    return decibels(_energy_from(turbine, layout, receivers))


def total_db(scenario: Scenario, layout: Points, receivers: Points) -> Floats:
    """The level at each receiver from the layout and the other turbines together."""
    ours = _energy_from(scenario.turbine, layout, receivers)
    return decibels(ours + others_energy(scenario.site, receivers))


def others_energy(site: Site, receivers: Points) -> Floats:
    """The sound energy at each receiver from the other turbines. Do not change the result."""
    points = as_points(receivers)
    if not site.other_turbines:
        return np.zeros(len(points))
    return _others_energy(site.other_turbines, points.tobytes())


def assumed_sound_power_db(turbine: Turbine) -> float:
    """For another turbine whose own is not known: a round figure for a rotor of its size, which
    follows those of the built-in types to within 3 dB."""
    return float(np.clip(round(106 + 18 * math.log10(turbine.diameter_m / 100)), 80, 120))


@lru_cache(maxsize=4)
def _others_energy(others: tuple[OtherTurbine, ...], packed_receivers: bytes) -> Floats:
    receivers = np.frombuffer(packed_receivers).reshape(-1, 2)
    total = np.zeros(len(receivers))
    for turbine, points, _ in grouped(others):
        if turbine.sound_power_db is None:
            turbine = turbine.changed(sound_power_db=assumed_sound_power_db(turbine))
        # Thousands of receivers make a map, which a large farm must not hold up.
        steps_m = np.geomspace(1, 1e5, _TABLE_STEPS)
        if len(points) * len(receivers) < 20 * _TABLE_STEPS:
            total += _energy_from(turbine, points, receivers)
            continue
        table = energy_at(turbine, steps_m)
        for point in points:
            total += np.interp(np.hypot(*(receivers - point).T), steps_m, table)
    return total


def _energy_from(turbine: Turbine, layout: Points, receivers: Points) -> Floats:
    sources, points = as_points(layout), as_points(receivers)
    total = np.zeros(len(points))
    for first in range(0, len(sources), 32):
        total += energy_at(turbine, distances_m(sources[first : first + 32], points)).sum(axis=0)
    return total


def energy_at(turbine: Turbine, ground_m: Floats) -> Floats:
    """What one turbine adds to the sound energy at these distances along the ground."""
    hub_m = turbine.hub_height_m
    slant_m = np.maximum(np.hypot(ground_m, hub_m - RECEIVER_HEIGHT_M), 1.0)
    spreading = 20 * np.log10(slant_m) + 11
    middle = -3 * np.maximum(0, 1 - 30 * (hub_m + RECEIVER_HEIGHT_M) / np.maximum(ground_m, 1e-9))
    ends = zip(_end_db(hub_m, ground_m), _end_db(RECEIVER_HEIGHT_M, ground_m), strict=True)
    total = np.zeros_like(slant_m)
    for band, (power, (source, receiver)) in enumerate(zip(_bands_db(turbine), ends, strict=True)):
        ground = source + receiver + middle * (1 - GROUND_FACTOR if band else 1)
        total += energy(power - spreading - _AIR_DB_PER_KM[band] * slant_m / 1000 - ground)
    return total


def _bands_db(turbine: Turbine) -> Floats:
    given = turbine.sound_power_db
    assert given is not None
    if isinstance(given, tuple):
        return np.array(given)
    return _TYPICAL_SPECTRUM_DB + given - decibels(energy(_TYPICAL_SPECTRUM_DB).sum())


def _end_db(height_m: float, ground_m: Floats) -> list[Floats | float]:
    """Ground attenuation near the source or the receiver, by band (the standard's table 3)."""
    near = 1 - np.exp(-ground_m / 50)
    far = 1 - np.exp(-2.8e-6 * ground_m**2)
    square = height_m**2
    porous = [
        3 * np.exp(-0.12 * (height_m - 5) ** 2) * near + 5.7 * np.exp(-0.09 * square) * far,
        8.6 * np.exp(-0.09 * square) * near,
        14 * np.exp(-0.46 * square) * near,
        5 * np.exp(-0.9 * square) * near,
        0.0,
        0.0,
        0.0,
    ]
    return [-1.5, *(-1.5 + GROUND_FACTOR * (1.5 + term) for term in porous)]
