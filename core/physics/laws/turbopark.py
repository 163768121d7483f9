"""Ørsted's TurbOPark (Nygaard et al., 2022), for the long wakes between farms.

A Gaussian wake that spreads fast while the rotor's own turbulence lasts, and slowly after. It is
averaged over the downwind rotor, and a mirror image under the ground adds as one more square.
Its width depends on Ct, so the referee's kernel compiles the three formulas here, which therefore
take numbers and arrays alike."""

import math
from functools import cache
from typing import Any

import numpy as np

from core.arrays import Floats
from core.physics.laws.base import WakeLaw

# A wake is followed this many σ beyond the downwind rotor's edge: exp(−4.8²/2) is 1e-5.
SIGMAS = 4.8
# The steps of the table of rotor means, and its largest R / (R + σ).
_SIZE_STEPS, _OFFSET_STEPS, _LARGEST = 128, 384, 0.97
_TYPICAL_DIAMETERS = 7.0


def width(ct: Any, down: Any, turbulence: float, decay: float) -> Any:
    """σ. Here and below, lengths are in diameters of the upwind rotor."""
    alpha, beta = 1.5 * turbulence, 0.8 * turbulence / np.sqrt(np.maximum(ct, 1e-9))
    w = alpha + beta * down
    near, far = math.sqrt(alpha * alpha + 1), np.sqrt(w * w + 1)
    slowed = np.sqrt(1 - np.minimum(ct, 0.96))
    grown = far - near - np.log((far + 1) * alpha / ((near + 1) * w))
    return 0.25 * np.sqrt((1 + slowed) / (2 * slowed)) + decay * turbulence / beta * grown


def peak(ct: Any, sigma: Any) -> Any:
    """δ on the wake's axis."""
    return 1 - np.sqrt(np.maximum(1 - ct / (8 * sigma * sigma), 0.0))


def rotor_mean(means: Floats, sigma: Any, radius: Any, apart: Any) -> Any:
    """The mean of exp(−r²/2σ²) over a disc `apart` from the axis, from `rotor_means`."""
    size = np.minimum(radius / (radius + sigma) / _LARGEST, 1.0) * _SIZE_STEPS
    past_edge = np.minimum(np.maximum((apart - radius) / sigma / SIGMAS, -1.0), 1.0)
    offset = (past_edge + 1) * (_OFFSET_STEPS / 2)
    i, j = np.int64(size), np.int64(offset)
    low = means[i, j] + (offset - j) * (means[i, j + 1] - means[i, j])
    high = means[i + 1, j] + (offset - j) * (means[i + 1, j + 1] - means[i + 1, j])
    return low + (size - i) * (high - low)


@cache
def rotor_means() -> Floats:
    """By R / (R + σ), and by how many σ the axis lies past the disc's edge. Each is a sum over
    the disc's chords, along which the Gaussian has a closed integral."""
    size = np.maximum(np.arange(_SIZE_STEPS + 2) / _SIZE_STEPS * _LARGEST, 1e-6)
    past_edge = (np.arange(_OFFSET_STEPS + 2) / (_OFFSET_STEPS / 2) - 1) * SIGMAS
    angle = (np.arange(48) + 0.5) * math.pi / 48
    means = np.zeros((len(size), len(past_edge)))
    for row, radius in enumerate(size / (1 - size)):
        half_chord = radius * np.sin(angle)
        along = np.array([math.erf(half / math.sqrt(2)) for half in half_chord]) * half_chord
        across = np.exp(-0.5 * (past_edge[:, None] + radius - radius * np.cos(angle)) ** 2)
        means[row] = across @ along * math.sqrt(2 * math.pi) / (len(angle) * radius**2)
    means[:, _OFFSET_STEPS:] = 0
    return means


class Turbopark(WakeLaw):
    description = "Ørsted's TurbOPark, whose wakes last long"
    scales_downwind = True

    @property
    def widening(self) -> str:
        return f"at a turbulence of {100 * self.turbulence:.3g} %"

    def reach(self, negligible: float) -> tuple[float, float]:
        # σ is concave in the distance and grows with Ct, so a tangent at Ct = 1 lies above it.
        down, sigmas = 30.0, min(math.sqrt(-2 * math.log(negligible)), SIGMAS)
        slope = self.decay * math.hypot(self.turbulence, 1 / (1.5 + 0.8 * down))
        start = float(width(1.0, down, self.turbulence, self.decay)) - slope * down
        return sigmas * start * self.diameter_m + self.downwind.diameter_m / 2, sigmas * slope

    def footprint(self, down_m: Floats, across_m: Floats) -> Floats:
        """That of the widest wake, which only bounds the others: `deficit` has them exactly."""
        sigma = width(1.0, down_m / self.diameter_m, self.turbulence, self.decay)
        _, radius, apart, _ = self.geometry(down_m, across_m)
        return np.asarray(rotor_mean(rotor_means(), sigma, radius, apart))

    def strength(self, ct: Floats, typical_ct: float) -> Floats:
        """Exact only straight behind a rotor, at a usual spacing."""
        down_m = np.full(1, _TYPICAL_DIAMETERS * self.diameter_m)
        known = np.append(np.linspace(0, 1, 101), typical_ct)
        deficits = self.deficit(known, down_m, np.zeros(1))
        return np.interp(ct, known[:-1], deficits[:-1] / deficits[-1])

    def deficit(self, ct: Floats | float, down_m: Floats, across_m: Floats) -> Floats:
        down, radius, apart, mirrored = self.geometry(down_m, across_m)
        sigma, means = width(ct, down, self.turbulence, self.decay), rotor_means()
        parts = (rotor_mean(means, sigma, radius, axis) for axis in (apart, mirrored))
        return np.asarray(peak(ct, sigma) * np.hypot(*parts))

    def geometry(self, down_m: Floats, across_m: Floats) -> list[Floats]:
        """The distance downwind, the downwind rotor's radius, and how far its hub is from the
        wake's axis and from the mirror image's."""
        heights_m2 = self.upwind.hub_height_m * self.downwind.hub_height_m
        mirrored_m = np.sqrt(across_m**2 + 4 * heights_m2)
        lengths_m = np.broadcast_arrays(down_m, self.downwind.diameter_m / 2, across_m, mirrored_m)
        return [length_m / self.diameter_m for length_m in lengths_m]
