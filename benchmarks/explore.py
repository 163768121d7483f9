"""Explore in Chromium, from moving a control to the new map: `python -m benchmarks.explore`."""

import argparse
import statistics
import time
from collections.abc import Callable, Iterable
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.browser import Dashboard, launch_chromium, serve

# The first map's arrow and turbines, once they are painted.
_MAP = """() => {
  const map = document.querySelector('.st-key-explore-map .js-plotly-plot');
  const marks = map?.querySelectorAll('.scatterlayer .point, .shapelayer path') ?? [];
  return [...marks].map(mark => mark.getAttribute('transform') ?? mark.getAttribute('d')).join();
}"""
_WINDS = ("Along a valley", "Steady westerly", "All round", "Sea and land breeze", "North Sea")


def seconds_to_new_map(app: Dashboard, act: Callable[[], object]) -> float:
    """`act` is a bare key press or click, so that finding the control is not timed."""
    before = app.page.evaluate(_MAP)
    began = time.perf_counter()
    act()
    changed = f"before => ![before, ''].includes(({_MAP})())"
    app.page.wait_for_function(changed, arg=before, polling=20)
    took = time.perf_counter() - began
    app.settle()
    return took


def count(app: Dashboard, turbines: int) -> float:
    field = app.page.get_by_role("spinbutton", name="Turbines")
    field.fill(str(turbines))
    return seconds_to_new_map(app, lambda: app.page.keyboard.press("Enter"))


def wind(app: Dashboard, name: str) -> float:
    app.page.get_by_role("combobox", name="Wind").first.click()
    app.page.get_by_role("option", name=name).hover()
    mouse = app.page.mouse

    def click() -> None:
        mouse.down()
        mouse.up()

    return seconds_to_new_map(app, click)


def direction(app: Dashboard, key: str) -> float:
    app.page.get_by_role("slider", name="Draw wakes for wind from").focus()
    return seconds_to_new_map(app, lambda: app.page.keyboard.press(key))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="move each control only once")
    moves = 1 if parser.parse_args().quick else 5
    # Every setting is new to the server, so that no layout comes from its cache.
    controls: dict[str, tuple[Callable[[Dashboard, Any], float], Iterable[Any]]] = {
        "Turbines": (count, (13, 10, 15, 8, 11)[:moves]),
        "Wind": (wind, _WINDS[:moves]),
        "Direction of the wakes": (direction, ["ArrowRight"] * moves),
    }
    with sync_playwright() as driver, launch_chromium(driver) as browser, serve() as server:
        app = Dashboard(browser, server)
        app.open()
        app.choose("Site", "Larkfield")
        print("| Control, on Larkfield Common | Median (s) | Slowest (s) |")
        print("| --- | --- | --- |")
        for name, (move, settings) in controls.items():
            times = [move(app, setting) for setting in settings]
            print(f"| {name} | {statistics.median(times):.2f} | {max(times):.2f} |")


if __name__ == "__main__":
    main()
