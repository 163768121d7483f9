"""Compare in Chromium, from the press to each verdict: `python -m benchmarks.compare`."""

import argparse
import statistics
import time

from playwright.sync_api import sync_playwright

from benchmarks.browser import Dashboard, launch_chromium, serve
from core.scenario import catalogue

_SITES = ("community", "harrow-down", "paper", "iea37-36", "lillgrund")
# Where the models are quick to prove their layouts, the whole comparison may come first.
_RUNNING = "() => !!document.querySelector('.stProgress')"
_WHOLE = f"() => !({_RUNNING})() && !!document.querySelector('.stTabs .main-svg')"
_PROVISIONAL = f"() => document.body.textContent.includes('Provisional') || ({_WHOLE})()"


def seconds_to_verdicts(app: Dashboard, seed: int) -> tuple[float, float]:
    """To the provisional verdict, and to the whole comparison with its picture drawn."""
    app.click("Options")
    app.fill("Seed", seed)  # So that nothing comes from the server's cache.
    app.page.keyboard.press("Escape")
    app.settle()
    app.main.locator(".st-key-compare button").filter(visible=True).hover()
    began = time.perf_counter()
    app.page.mouse.down()
    app.page.mouse.up()
    app.page.wait_for_function(_RUNNING, polling=20)
    app.page.wait_for_function(_PROVISIONAL, polling=20)
    provisional_s = time.perf_counter() - began
    app.page.wait_for_function(_WHOLE, polling=50)
    whole_s = time.perf_counter() - began
    app.settle()
    return provisional_s, whole_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one press, on the first site only")
    sites, presses = (_SITES[:1], 1) if parser.parse_args().quick else (_SITES, 3)
    with sync_playwright() as driver, launch_chromium(driver) as browser, serve() as server:
        app = Dashboard(browser, server)
        app.open_page("compare")
        app.click("Compare")  # Untimed: whatever is compiled only once is compiled now.
        app.await_search()
        print("| Site | Provisional verdict (s) | Slowest | Whole comparison (s) | Slowest |")
        print("| --- | --- | --- | --- | --- |")
        for site in sites:
            app.choose("Site", catalogue.scenario(site).name)
            times = [seconds_to_verdicts(app, seed) for seed in range(1, presses + 1)]
            cells = [
                f"{statistics.median(of):.1f} | {max(of):.1f}" for of in zip(*times, strict=True)
            ]
            print(f"| `{site}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
