"""Invented sites that a grid of candidates serves badly: slivers, strips and many small parts."""

import math
from typing import Any

import numpy as np

from core import Scenario, load_scenario


def cramped_sites() -> dict[str, Scenario]:
    """By name. Each has homes, and about as many turbines as its rules leave room for."""
    common, rng = load_scenario("community"), np.random.default_rng(1)

    def site(turbines: int, areas: list[Any], **rules: Any) -> Scenario:
        return common.with_site(areas=areas, exclusions=(), cell_size_m=None, **rules).changed(
            turbines=turbines
        )

    fields = [
        {"centre": rng.uniform((300, 300), (3400, 2600)).tolist(), "radius_m": rng.uniform(40, 260)}
        for _ in range(14)
    ]
    star = [
        [1800 + radius_m * math.cos(turn), 1400 + radius_m * math.sin(turn)]
        for radius_m, turn in zip([1150, 220] * 7, np.arange(14) * math.tau / 14, strict=True)
    ]
    strips = [[[400, y], [3200, y + 300], [3200, y + 330], [400, y + 30]] for y in (900, 1190)]
    bend = [[600, 600], [3000, 600], [3000, 2200], [2700, 2200], [2700, 880], [600, 880]]
    ring = common.with_site(
        areas=[{"centre": [1800, 1400], "radius_m": 800}],
        exclusions=[{"centre": [1840, 1400], "radius_m": 620}],
    )
    return {
        "Wide setback": common.with_site(setback_m=1500).changed(turbines=14),
        "Wider setback": common.with_site(setback_m=1650).changed(turbines=7),
        "Low noise limit": common.with_site(noise_limit_db=36).changed(turbines=12),
        "Noise and setback": common.with_site(setback_m=1200, noise_limit_db=39).changed(
            turbines=20
        ),
        "Full common": common.changed(turbines=44),
        "Pinned": common.with_site(setback_m=1300, pinned=[[1900, 1500]]).changed(turbines=18),
        "Many fields": site(20, fields),
        "Star": site(16, [star]),
        "Two strips": site(16, strips),
        "Bend": site(19, [bend]),
        "Ring": ring.changed(turbines=15),
        "Small square": site(10, [[[1400, 1000], [2210, 1000], [2210, 1810], [1400, 1810]]]),
    }
