"""Shadow flicker beside a plain numpy version of the same formula, and a solve among many homes.

python -m benchmarks.neighbours [--quick]
"""

import argparse
import statistics
import time
import tracemalloc
from collections.abc import Callable

import numpy as np

import core
from core import limits
from core.arrays import Floats
from core.charts.home_map import flicker_contours
from core.charts.parts.map_geometry import view
from core.physics import flicker, sun

_SPACING_M = 500
_PEER_PLACES = 100  # Past this many, the peer is timed on a sample and scaled up.


def farm(turbines: int, homes: int) -> tuple[core.Scenario, Floats]:
    """A square farm at 54° N and a layout of it, with homes from 600 to 1,500 m off its sides."""
    across = int(np.ceil(np.sqrt(turbines)))
    side_m, rng = _SPACING_M * across, np.random.default_rng(0)
    layout = _SPACING_M * (np.column_stack(np.divmod(np.arange(turbines), across)) + 0.5)
    off = rng.uniform(-side_m / 2, side_m / 2, homes) + 1j * (
        side_m / 2 + rng.uniform(600, 1500, homes)
    )
    places = off * 1j ** np.arange(homes) + side_m / 2 * (1 + 1j)
    scenario = core.load_scenario("community", turbines=turbines).with_site(
        areas=[[(0, 0), (side_m, 0), (side_m, side_m), (0, side_m)]],
        exclusions=(),
        homes=[{"x_m": place.real, "y_m": place.imag} for place in places.tolist()],
    )
    return scenario, layout


def plain_hours(scenario: core.Scenario, layout: Floats, places: Floats, every: int = 1) -> Floats:
    """The formula for every minute of sun, for each place and each turbine within reach of it."""
    elevation, bearing = np.radians(sun.sun_position_deg(54, np.arange(0, 525_600, every)))
    up = elevation >= np.radians(sun.LOWEST_DEG)
    sin, cos, slope = np.sin(bearing[up]), np.cos(bearing[up]), np.tan(elevation[up])
    hub_m = scenario.turbine.hub_height_m - flicker.WINDOW_HEIGHT_M
    radius_m, hours = scenario.turbine.diameter_m / 2, []
    for place in places:
        offsets, shaded = layout - place, np.zeros(len(sin), dtype=bool)
        for x, y in offsets[np.hypot(*offsets.T) <= flicker.reach_m(scenario)].tolist():
            along, across = x * sin + y * cos, x * cos - y * sin
            shaded |= (along > 0) & (across**2 + (hub_m - along * slope) ** 2 <= radius_m**2)
        hours.append(every * shaded.sum() / 60)
    return np.array(hours)


def measured(work: Callable[[], object], repeats: int) -> tuple[float, float]:
    """The median seconds, and the peak megabytes allocated. The sun's path is worked out anew."""
    seconds = []
    for _ in range(repeats):
        sun.sun_path.cache_clear()
        began = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - began)
    sun.sun_path.cache_clear()
    tracemalloc.start()
    work()
    peak_mb = tracemalloc.get_traced_memory()[1] / limits.MB
    tracemalloc.stop()
    return statistics.median(seconds), peak_mb


def flicker_row(turbines: int, homes: int, repeats: int, as_map: bool = False) -> None:
    scenario, layout = farm(turbines, homes)
    places, every = scenario.site.home_points, 1

    def work() -> object:
        if as_map:
            return flicker_contours(scenario, layout, view(scenario))
        return flicker.flicker_at(scenario, layout, places)

    if as_map:
        line, every = flicker_contours(scenario, layout, view(scenario))[0], flicker.ROUGHLY
        places = np.stack(np.meshgrid(line["x"], line["y"]), axis=-1).reshape(-1, 2)
    sample = np.random.default_rng(0).permutation(places)[: _PEER_PLACES * every]
    ours = flicker.flicker_at(scenario, layout, sample, every).hours  # Compiles, too.
    apart = np.abs(ours - plain_hours(scenario, layout, sample, every)).max()
    seconds, peak_mb = measured(work, repeats)
    sun_s, _ = measured(lambda: plain_hours(scenario, layout, sample[:0], every), repeats)
    peer_s, peer_mb = measured(lambda: plain_hours(scenario, layout, sample, every), repeats)
    peer_s = sun_s + (peer_s - sun_s) * len(places) / len(sample)
    what = f"a contour map of {len(places):,} points" if as_map else f"{homes:,} homes"
    print(
        f"| {turbines} turbines, {what} | {seconds:.3f} | {peak_mb:.0f} | {peer_s:.2f}"
        f"{' (scaled)' * (len(sample) < len(places))} | {peer_mb:.0f} | {apart:.2f} |",
        flush=True,
    )


def punctuality(seconds: float) -> None:
    print("\n| Model | Homes | Asked (s) | Took (s) | Status | GWh a year | Rules broken |")
    print("| --- " * 7 + "|")
    for model in ("som3", "free"):
        warm = farm(3, 5)[0].with_site(flicker_limit_hours=30)
        core.solve(warm, model=model, seconds=0.5)  # Compiles, and starts the worker.
        for homes in (5, 500):
            scenario = farm(20, homes)[0].with_site(flicker_limit_hours=30)
            began = time.perf_counter()
            result = core.solve(scenario, model=model, seconds=seconds)
            took, found = time.perf_counter() - began, result.evaluation
            figures = f"{found.aep_gwh:.1f} | {len(found.breaches)}" if found else "– | –"
            print(
                f"| `{model}` | {homes} | {seconds:g} | {took:.2f} | {result.status} | {figures} |",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one run of each, and short solves")
    quick = parser.parse_args().quick
    repeats = 1 if quick else 5
    print("| Flicker for | Wakewise (s) | MB | Plain numpy (s) | MB | Most apart (hours) |")
    print("| --- " * 6 + "|")
    flicker_row(20, 50, repeats)
    flicker_row(100, 2000, repeats)
    flicker_row(20, 50, repeats, as_map=True)
    punctuality(3 if quick else 10)


if __name__ == "__main__":
    main()
