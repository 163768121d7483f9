"""A room full of visitors on a small host: `python -m benchmarks.load [--quick] [TRIAL ...]`.

Each trial starts a server of its own on loopback. All four take about twelve minutes."""

import argparse
import random
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.browser import Dashboard, Server, launch_chromium, serve
from benchmarks.guest import Guest
from core import limits, paths, settings
from core.scenario import catalogue

HOST_MB = 690
PAGES = (
    "",
    "tradeoffs",
    "solve",
    "compare",
    "count",
    "wind",
    "neighbours",
    "move",
    "data",
    "share",
    "about",
)
ONE_CHART = """import plotly.graph_objects as go
import streamlit as st

st.plotly_chart(go.Figure(go.Scatter(x=[1, 2, 3], y=[3, 1, 2])))
"""


class Row(NamedTuple):
    trial: str
    measured: str


class Usage(NamedTuple):
    """Of the server and its workers together."""

    memory_mb: float  # Resident sets added up, so libraries that they share count in each.
    processes: int
    files: int

    @classmethod
    def of(cls, server: Server) -> "Usage":
        head, found = psutil.Process(server.process.pid), []
        for process in (head, *head.children(recursive=True)):
            with suppress(psutil.Error):
                count_files = getattr(process, "num_fds", None) or process.num_handles  # type: ignore[attr-defined]
                found.append((process.memory_info().rss / limits.MB, count_files()))
        return cls(sum(mb for mb, _ in found), len(found), sum(files for _, files in found))


def held_once_mb(server: Server) -> float:
    """Memory as a container counts it, with shared libraries once."""
    head, total = psutil.Process(server.process.pid), 0
    for process in (head, *head.children(recursive=True)):
        with suppress(psutil.Error):
            found = process.memory_full_info()
            total += found.rss if process is head else found.uss
    return total / limits.MB


@contextmanager
def small_host(
    measure_mb: Callable[[Server], float] = lambda server: Usage.of(server).memory_mb,
) -> Iterator[tuple[Server, list[float]]]:
    """A server that has had one visitor, and its memory ten times a second."""
    with serve(WAKEWISE_MEMORY_MB=str(HOST_MB)) as server, ThreadPoolExecutor(1) as pool:
        samples_mb, over = [0.0], threading.Event()

        def watch() -> None:
            while not over.wait(0.1):
                samples_mb.append(measure_mb(server))

        pool.submit(watch)
        try:
            with Guest(server) as first:
                first.go("")
            yield server, samples_mb
        finally:
            over.set()


def room(quick: bool) -> list[Row]:
    """Every third visitor solves. All look at six pages, for 3 to 9 s each."""
    visitors, arrivals_s, solve_s, views = (6, 6, 1, 2) if quick else (30, 60, 10, 6)
    changes_s: list[float] = []
    answered: list[bool] = []

    def visit(number: int) -> list[str]:
        draw = random.Random(number)
        time.sleep(number * arrivals_s / visitors)
        with Guest(server) as guest:
            changes_s.append(guest.go(""))
            guest.stay(draw.uniform(3, 9))
            if number % 3 == 0:
                changes_s.append(guest.go("solve"))
                guest.set("solve-seconds", string_value=f"{solve_s} s")
                guest.set("solve-seed", int_value=number)
                answered.append(guest.solve("Solve"))
            for page in draw.sample(PAGES[1:], views - 1):
                changes_s.append(guest.go(page))
                guest.stay(draw.uniform(3, 9))
            return guest.errors

    with small_host(held_once_mb) as (server, samples_mb), ThreadPoolExecutor(visitors) as pool:
        errors = [error for found in pool.map(visit, range(visitors)) for error in found]
        errors += ["A traceback in the server's log"] * server.log().count("Traceback")
    slow_s = float(np.percentile(changes_s, 95))
    trial = f"{visitors} visitors in {arrivals_s} s, {len(answered)} solves of {solve_s} s"
    return [
        Row(f"{trial}: errors", "; ".join(sorted(set(errors))) or "none"),
        Row("… solves answered", f"{sum(answered)} of {len(answered)}"),
        Row(
            f"… 95 % of {len(changes_s)} page changes",
            f"{slow_s:.2f} s (median {statistics.median(changes_s):.2f} s)",
        ),
        _peak("… peak memory, with shared libraries counted once", samples_mb),
    ]


def memory(quick: bool) -> list[Row]:
    seconds, complete = 1 if quick else 10, []
    with small_host() as (server, samples_mb), Guest(server) as guest:
        guest.go("")
        guest.go("tradeoffs")
        complete.append(guest.await_answer())
        for site, wind in (("community", "south-westerly"), ("paper", "wr36")):
            guest.go("compare")
            guest.set("Site", string_value=catalogue.scenario(site).name)
            guest.set("Wind", string_value=catalogue.wind(wind).name)
            guest.set("compare-seconds", string_value=f"{seconds} s")
            complete.append(guest.solve("Compare"))
            guest.go("share")
            report = guest.download("Download the report").decode()
            complete.append("The layouts compared" in report and "of memory" not in report)
    trial = (
        f"Explore, Trade-offs, two Compares at {seconds} s a model, and reports: peak summed RSS"
    )
    whole = all(complete) and not guest.errors
    return [
        _peak(trial, samples_mb),
        Row("… every model ran to its end", "yes" if whole else "no"),
    ]


def arrival(quick: bool) -> list[Row]:
    """In Chromium, from asking for the page to a drawn chart. A fresh install has compiled no
    kernel, so the server is given an empty cache for those."""
    from playwright.sync_api import sync_playwright

    def visits_s(script: Path) -> list[float]:
        """The first visitor's wait, the second's, the time until both have figures, and the
        median wait of those who come next."""
        cache = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        with cache as empty, serve(script, NUMBA_CACHE_DIR=empty) as server:
            began = time.monotonic()
            early_s = [first_chart_s(server), first_chart_s(server, stay=script == paths.APP)]
            figures_s = time.monotonic() - began
            later_s = [first_chart_s(server) for _ in range(1 if quick else 3)]
        return [*early_s, figures_s, statistics.median(later_s)]

    def first_chart_s(server: Server, stay: bool = False) -> float:
        tab = Dashboard(browser, server).page
        began = time.monotonic()
        tab.goto(server.url, wait_until="commit")
        # A turbine on the map, or a point of the one chart.
        drawn = """() => [...document.querySelectorAll('.js-plotly-plot')].some(plot =>
            plot.querySelector('.point') && (plot.data.length == 1 ||
            plot.data.some(trace => trace.meta == 'turbines')))"""
        tab.wait_for_function(drawn, polling=20)
        took_s = time.monotonic() - began
        if stay:
            tab.get_by_text("turbines make").wait_for()
        tab.context.close()
        return took_s

    with sync_playwright() as driver, launch_chromium(driver) as browser:
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder) / "one_chart.py"
            script.write_text(ONE_CHART, encoding="utf-8")
            visits_s(script)  # Chromium's own first start is no part of either.
            plain = visits_s(script)
        ours = visits_s(paths.APP)
    return [
        _beside_plain("First map after a fresh install, and one Plotly chart", ours[0], plain[0]),
        _beside_plain("… for a visitor who comes while the kernels compile", ours[1], plain[1]),
        Row("… until that map has its figures", f"{ours[2]:.1f} s from the first arrival"),
        _beside_plain("… for the next visitors", ours[3], plain[3]),
    ]


def endurance(quick: bool) -> list[Row]:
    """The cache of results fills up during the first half, so growth is judged on the second.
    A worker is replaced now and then, so each figure is of a tenth of the solves: their highest
    memory, and their median counts."""
    solves, usages, answered = 10 if quick else 200, [], 0
    with small_host() as (server, _), Guest(server) as guest:
        guest.go("solve")
        guest.set("solve-seconds", string_value="1 s")
        for seed in range(solves):
            guest.set("solve-seed", int_value=seed)
            answered += guest.solve("Solve")
            usages.append(Usage.of(server))
    grouped = np.reshape(usages, (10, -1, 3))
    tenths = np.column_stack([grouped[..., 0].max(axis=1), np.median(grouped[..., 1:], axis=1)])
    rows = [Row(f"{solves} solves in a row: answered", str(answered))]
    figures = ("memory in MB", "processes", "open files")
    for name, (early, halfway, last) in zip(figures, tenths[[0, 4, 9]].T, strict=True):
        measured = f"{early:.0f} early, {halfway:.0f} halfway, {last:.0f} at the end"
        rows.append(Row(f"… {name}", measured))
    return rows


def _beside_plain(trial: str, ours_s: float, plain_s: float) -> Row:
    return Row(trial, f"{ours_s:.1f} s, against {plain_s:.1f} s")


def _peak(trial: str, samples_mb: list[float]) -> Row:
    return Row(trial, f"{max(samples_mb):.0f} MB")


def main() -> None:
    trials = {trial.__name__: trial for trial in (room, memory, arrival, endurance)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="TRIAL", help=f"of {', '.join(trials)}")
    parser.add_argument("--quick", action="store_true", help="a short run, to see that it works")
    asked = parser.parse_args()
    if unknown := set(asked.names) - set(trials):
        parser.error(f"there is no trial {unknown.pop()}: choose from {', '.join(trials)}")
    print(f"On {settings.cores()} cores, with WAKEWISE_MEMORY_MB={HOST_MB}.\n")
    print("| Trial | Measured |\n| --- | --- |")
    for name in asked.names or trials:
        for row in trials[name](asked.quick):
            print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
