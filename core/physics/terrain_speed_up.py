"""How hills speed the wind up, estimated by linear potential flow: for screening only.

For ground h, wave number k, its part kₛ along the wind, and height z above the ground, the wind is
faster by the share F⁻¹[F(h)·kₛ²/k·exp(−k·z)], where F is the Fourier transform."""

import math
from functools import lru_cache

import numpy as np

from core import limits
from core.arrays import Floats
from core.scenario.grids import SpeedUp, Terrain

SECTORS = 12
# The theory is for small changes, and unbounded: these keep a cliff from giving nonsense.
LEAST_FACTOR, MOST_FACTOR = 0.5, 1.8
# Behind steeper ground the flow separates, and no linear model holds.
SEPARATION_SLOPE_PCT = 30
# Against WAsP's mean speeds on Parque Ficticio at 70 m, from benchmarks/terrain.py: the rms error
# of the estimate, and that of taking the wind as the same everywhere.
MEASURED_ERROR_PCT, MEASURED_SPREAD_PCT = 15.5, 25


@lru_cache(maxsize=4)
def estimated_speed_up(terrain: Terrain, hub_height_m: float) -> SpeedUp:
    """The wind at this height over that on level ground, for each of twelve sectors."""
    x_m, y_m = _even_axes(terrain)
    nodes = np.column_stack([axis.ravel() for axis in np.meshgrid(x_m, y_m)])
    ground_m = terrain.height_at(nodes).reshape(len(y_m), len(x_m))
    step_x, step_y = (float(np.ptp(axis)) / max(len(axis) - 1, 1) or 1.0 for axis in (x_m, y_m))
    padded = _periodic(_periodic(ground_m).T).T
    kx = math.tau * np.fft.rfftfreq(padded.shape[1], step_x)
    ky = math.tau * np.fft.fftfreq(padded.shape[0], step_y)[:, None]
    k = np.maximum(np.hypot(kx, ky), 1e-12)
    spectrum = np.fft.rfft2(padded) * np.exp(-k * hub_height_m) / k

    columns, rows = _thinned(len(x_m), len(y_m))
    # kₛ² = (kx·sin + ky·cos)², so three transforms serve every direction.
    xx, xy, yy = (
        np.fft.irfft2(spectrum * term, padded.shape)[np.ix_(rows, columns)]
        for term in (kx * kx, kx * ky, ky * ky)
    )
    from_deg = np.arange(SECTORS) * 360 / SECTORS
    sin, cos = (part(np.radians(from_deg))[:, None, None] for part in (np.sin, np.cos))
    factor = 1 + sin**2 * xx + 2 * sin * cos * xy + cos**2 * yy
    return SpeedUp.from_dict(
        {
            "source": "A screening estimate from the terrain, by linear potential flow.",
            "x_m": x_m[columns].tolist(),
            "y_m": y_m[rows].tolist(),
            "from_deg": from_deg.tolist(),
            "factor": np.clip(factor, LEAST_FACTOR, MOST_FACTOR).round(5),
        }
    )


def estimate_caveat(terrain: Terrain) -> str:
    """What to tell anybody who sees a figure that rests on the estimate."""
    sentence = (
        "The wind over the hills is a screening estimate: on one very steep test site its mean "
        f"speeds were {MEASURED_ERROR_PCT:g} % (rms) from those of WAsP, the industry's flow "
        f"model, where ignoring the hills was {MEASURED_SPREAD_PCT:g} % out. It found the windy "
        "places, but only half of their advantage. A resource grid is better."
    )
    if (steep_pct := 100 * terrain.share_steeper_than(SEPARATION_SLOPE_PCT)) > 0:
        share = f"{steep_pct:.0f}" if steep_pct >= 1 else "under 1"
        sentence += (
            f" Here {share} % of the terrain is steeper than {SEPARATION_SLOPE_PCT} %: the flow "
            "separates on such slopes, so near them the estimate is unreliable."
        )
    return sentence


def _even_axes(terrain: Terrain) -> tuple[Floats, Floats]:
    """Axes in equal steps, as fine as the terrain's finest if a grid may have so many cells."""
    axes = terrain.x_m, terrain.y_m
    counts = [round(np.ptp(a) / np.diff(a).min()) + 1 if len(a) > 1 else 1 for a in axes]
    while counts[0] * counts[1] > limits.GRID_CELLS:
        longer = int(counts[1] / len(axes[1]) > counts[0] / len(axes[0]))
        counts[longer] = max(int(0.9 * counts[longer]), len(axes[longer]))
    x_m, y_m = (np.linspace(a[0], a[-1], count) for a, count in zip(axes, counts, strict=True))
    return x_m, y_m


def _periodic(ground_m: Floats) -> Floats:
    """The ground less its tilt along the rows, each row led smoothly back to its own start.

    The transform repeats the ground without end. So a plane must not become a saw's teeth, nor a
    ridge that runs off the grid end in a cliff."""
    count = ground_m.shape[1]
    rise_m = (ground_m[:, -1] - ground_m[:, 0]).mean()
    level = ground_m - rise_m * np.linspace(0, 1, count)
    blend = (1 - np.cos(np.linspace(0, math.pi, 2 * count + 2)[1:-1])) / 2
    return np.hstack([level, level[:, -1:] + blend * (level[:, :1] - level[:, -1:])])


def _thinned(columns: int, rows: int) -> tuple[np.ndarray, np.ndarray]:
    """The nodes to keep, edges included, so that all the sectors fit within a grid's limit."""
    for stride in range(1, max(columns, rows) + 1):
        kept = [np.union1d(np.arange(0, count, stride), count - 1) for count in (columns, rows)]
        if SECTORS * len(kept[0]) * len(kept[1]) <= limits.GRID_VALUES:
            break
    return kept[0], kept[1]
