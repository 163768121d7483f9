"""From the click to the first layout, for a place beside a town: `python -m benchmarks.place`.

The stand-ins send 5,000 buildings and 2,000 ways. A fresh process, with Streamlit loaded and the
kernels compiled as on a running server, fetches, assembles and lays out. Then it searches for
trade-offs, to show that the town does not slow what comes after."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from benchmarks.memory import PeakMemory
from benchmarks.stand_ins import replies
from benchmarks.stand_ins.server import StandIns

MOST_SECONDS, MOST_MB = 10, 690


@contextmanager
def _timed(step: str) -> Iterator[None]:
    began, used = time.monotonic(), time.process_time()
    yield
    print(f"{step}: {time.monotonic() - began:.2f} s ({time.process_time() - used:.2f} s of CPU)")


def _visit() -> int:
    import streamlit  # noqa: F401

    import core
    from core.places.draft import assemble
    from core.places.fetching import fetch
    from core.places.land import Land
    from core.search.quick_layout import quick_layout
    from core.sharing.exports import scenario_yaml

    quick_layout(core.load_scenario("harrow-down"))
    with PeakMemory() as watched:
        land = Land.circle(52.4, -1.1)
        with _timed("Fetch"):
            fetched = fetch(land)
        with _timed("Assemble"):
            draft = assemble(land, fetched)
        with _timed("First layout"):
            result = quick_layout(draft.scenario)
    scenario = draft.scenario
    print(f"From the click: {watched.seconds:.1f} s, and {watched.peak_mb:.0f} MB at the peak")
    print(
        f"{len(result.layout)} turbines; {len(scenario.site.homes)} homes listed of "
        f"{len(draft.homes):,}; a file of {len(scenario_yaml.write(scenario)) / 1000:.0f} kB"
    )
    if "--first-layout" not in sys.argv:
        with _timed("Trade-offs, given 10 s"):
            print(f"{len(core.tradeoffs(scenario).frontier)} layouts on the frontier")
    is_met = watched.seconds < MOST_SECONDS and watched.peak_mb < MOST_MB
    return 0 if is_met and result.layout and not fetched.missing else 1


def main() -> int:
    if "--visit" in sys.argv:
        return _visit()
    with StandIns() as services:
        services.map = replies.town
        command = [sys.executable, "-m", "benchmarks.place", "--visit", *sys.argv[1:]]
        return subprocess.run(command, env=os.environ | services.environment).returncode


if __name__ == "__main__":
    sys.exit(main())
