"""A sweep's quality in its time, and how soon a hand move is redrawn.

python -m benchmarks.studies [--quick] [--no-browser] [--no-sweep]
"""

from __future__ import annotations

import argparse
import statistics
import time
from typing import TYPE_CHECKING, Any

import core
from benchmarks.browser import Dashboard, chromium_path, launch_chromium, serve
from benchmarks.paper import BEST_KNOWN_KW

if TYPE_CHECKING:
    from collections.abc import Sequence

# Mean kW under sum of squares on WR36-100, by the number of turbines.
BEST_KW = {n: BEST_KNOWN_KW[f"WR36-100-{n}"][0] for n in (20, 30, 40)}
COUNTS = range(10, 41, 5)

_TURBINES = """() => {
  const traces = document.querySelector('.js-plotly-plot')?._fullData;
  const trace = traces?.find(t => t.meta == 'turbines');
  return trace ? Array.from(trace.x, (x, i) => [x, trace.y[i]]) : [];
}"""
_PIXEL = """(plot, [x, y]) => {
  const box = plot.getBoundingClientRect(), {xaxis, yaxis} = plot._fullLayout;
  return [box.left + xaxis._offset + xaxis.l2p(x), box.top + yaxis._offset + yaxis.l2p(y)];
}"""
# Starts a clock when the pointer lets go. Stops it in the frame after turbine 1 is drawn elsewhere
# and the figures have changed.
_STOPWATCH = f"""() => {{
  const shown = () => [
    String(({_TURBINES})()[0] ?? ''),
    document.querySelector('[data-testid=stMetric]')?.textContent,
  ];
  const before = shown(), changed = () => shown().every((now, i) => now && now != before[i]);
  window.redrawMs = null;
  window.addEventListener('pointerup', ({{timeStamp: began}}) => {{
    const look = () => requestAnimationFrame(
      changed() ? () => window.redrawMs = performance.now() - began : look);
    look();
  }}, {{once: true, capture: true}});
}}"""


def turbines_on_map(app: Dashboard) -> list[list[float]]:
    return app.page.evaluate(_TURBINES)


def map_pixel(app: Dashboard, place: Sequence[float]) -> list[float]:
    """Where the page's first chart has these coordinates, once it is scrolled into view."""
    plot = app.page.locator(".js-plotly-plot").first
    plot.scroll_into_view_if_needed()
    return plot.evaluate(_PIXEL, list(place))


def click_map(app: Dashboard, place: Sequence[float]) -> None:
    """Clicks a point of the page's first chart. Plotly clicks what it last hovered."""
    x_px, y_px = map_pixel(app, place)
    app.page.mouse.move(x_px, y_px, steps=2)
    app.page.wait_for_timeout(120)
    app.page.wait_for_function("document.querySelector('.js-plotly-plot')._hoverdata?.length")
    app.page.mouse.click(x_px, y_px)


def sweep(seconds: float, seeds: range) -> None:
    """Beside it, the same time shared between separate searches that borrow no layouts."""
    scenario = core.load_scenario("paper", wind="wr36")
    core.solve(scenario, model="search", seconds=0.2)  # Compiles, and starts the worker.
    print(
        "| Method | Seed | Wall time (s) | " + " | ".join(f"{n} turbines" for n in BEST_KW) + " |"
    )
    print("| --- " * (3 + len(BEST_KW)) + "|")
    for seed in seeds:
        for method in ("Sweep", "Separate searches"):
            began = time.perf_counter()
            if method == "Sweep":
                results = list(core.sweep(scenario, COUNTS, seconds=seconds, seed=seed).results)
            else:
                each: dict[str, Any] = {
                    "model": "search",
                    "seconds": seconds / len(COUNTS),
                    "seed": seed,
                }
                results = [core.solve(scenario.changed(turbines=n), **each) for n in COUNTS]
            took_s = time.perf_counter() - began
            found_kw = {result.scenario.turbines: result.power_kw or 0 for result in results}
            cells = [
                f"{found_kw[n]:,.1f} kW ({100 * (found_kw[n] / best_kw - 1):+.3f} %)"
                for n, best_kw in BEST_KW.items()
            ]
            print(f"| {method} | {seed} | {took_s:.1f} | {' | '.join(cells)} |", flush=True)
    print("\nPercentages are against our own best.\n")


def hand_moves(moves: int) -> None:
    from playwright.sync_api import sync_playwright

    times_s = []
    with serve() as server, sync_playwright() as driver, launch_chromium(driver) as browser:
        app = Dashboard(browser, server)
        app.open("/move")
        app.choose("Site", "Larkfield")
        for move in range(moves):
            app.page.evaluate(_STOPWATCH)
            places = turbines_on_map(app)[0], (1200 + 300 * (move % 2), 900)
            app.drag(*(map_pixel(app, place) for place in places))
            times_s.append(app.page.wait_for_function("window.redrawMs").json_value() / 1000)
            app.settle()
    print("| From letting go to the new map and figures | Moves | Median (s) | Slowest (s) |")
    print("| --- " * 4 + "|")
    median_s = statistics.median(times_s)
    print(f"| Larkfield Common | {moves} | {median_s:.2f} | {max(times_s):.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a short trial, not a measurement")
    parser.add_argument("--no-browser", action="store_true", help="leave out the hand moves")
    parser.add_argument("--no-sweep", action="store_true", help="leave out the sweep")
    asked = parser.parse_args()
    if not asked.no_sweep:
        sweep(*((2, range(1)) if asked.quick else (20, range(3))))
    if chromium_path() and not asked.no_browser:
        hand_moves(3 if asked.quick else 15)


if __name__ == "__main__":
    main()
