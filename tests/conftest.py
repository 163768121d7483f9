"""Settings and fixtures that all tests share."""

import logging
import os
from collections import Counter
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from benchmarks.stand_ins.addresses import nowhere
from core.cli import main
from core.referee import evaluate
from core.scenario import Scenario
from core.solving.options import Options
from core.solving.result import Result

# No test, and no process that one starts, can reach a real service.
os.environ.update(nowhere())

# The same few examples on every run. `--hypothesis-profile=thorough` draws many, afresh.
_UNHURRIED = {"deadline": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("thorough", max_examples=1000, derandomize=False, **_UNHURRIED)
settings.register_profile("quick", max_examples=25, derandomize=True, database=None, **_UNHURRIED)
settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """In parallel, each file's tests stay together, and so share their fixtures."""
    for item in items:
        group = f"{item.path.parent.name}-{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group(group))


def pytest_terminal_summary(terminalreporter):
    """Says why tests were skipped, once for each reason."""
    skipped = terminalreporter.stats.get("skipped", [])
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skipped)
    for reason, count in reasons.most_common():
        terminalreporter.write_line(f"{count} skipped: {reason}", yellow=True)


@pytest.fixture(scope="session")
def samples():
    """The folder of real public files that WAKEWISE_SAMPLES names."""
    folder = os.environ.get("WAKEWISE_SAMPLES")
    if not folder:
        pytest.skip(
            "The sample files are missing. They are other people's, so they are not in this "
            "repository: set WAKEWISE_SAMPLES to a folder that has them."
        )
    assert Path(folder).is_dir(), f"WAKEWISE_SAMPLES is {folder}, which is no folder"
    return Path(folder)


@pytest.fixture
def services(monkeypatch):
    """Stand-ins for the public services, which this process then asks."""
    from benchmarks.stand_ins.server import StandIns

    # A port may come round again, so nothing that an earlier test fetched may be remembered.
    monkeypatch.setattr("core.places.services.rationing._KNOWN", {})
    monkeypatch.setattr("core.places.services.rationing._ASKED", {})
    with StandIns() as running:
        for name, value in running.environment.items():
            monkeypatch.setenv(name, value)
        yield running


@pytest.fixture
def small_site():
    """A scenario's plain data, for a test to change: three turbines on nine cells."""
    return {
        "format": 1,
        "name": "Small site",
        "turbines": 3,
        "site": {
            "areas": [[[0, 0], [600, 0], [600, 600], [0, 600]]],
            "cell_size_m": 200,
            "edge_positions": False,
            "min_spacing_diameters": 5,
        },
        "turbine": {"diameter_m": 40, "hub_height_m": 60, "cubic": {"kw_per_ms3": 0.3, "ct": 0.88}},
        "wind": {"states": [{"from_deg": 270, "speed_ms": 12, "share": 1}]},
        "wake": {"model": "paper", "roughness_m": 0.3},
    }


@pytest.fixture(autouse=True)
def patient_queue(monkeypatch):
    """On a loaded machine, a short solve in this process still gets to its first layout."""
    monkeypatch.setattr("core.jobs.supervisor._FIRST_LAYOUT_S", 60)


@pytest.fixture(autouse=True)
def solver_faults():
    """Fails the test if the models log a fault, such as a bound that a layout disproves. Workers
    relay their logs to this process. A test that provokes a fault takes it out of this list."""
    faults = []
    handler = logging.Handler(logging.WARNING)
    handler.emit = lambda record: faults.append(record.getMessage())
    loggers = [logging.getLogger(name) for name in ("core.models", "core.solving")]
    for logger in loggers:
        logger.addHandler(handler)
    yield faults
    for logger in loggers:
        logger.removeHandler(handler)
    assert not faults, f"The models logged a fault: {faults[0]}"


@pytest.fixture
def wakewise(tmp_path, monkeypatch):
    """Runs the command line in this process and an empty folder: `wakewise("solve", "paper")`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("WAKEWISE_DEBUG", raising=False)
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), prog_name="wakewise")


@pytest.fixture
def hamlet():
    """Three turbines on 16 cells, with a home to the east: small enough for brute force."""
    return Scenario.from_dict(
        {
            "turbines": 3,
            "site": {
                "areas": [[[0, 0], [800, 0], [800, 800], [0, 800]]],
                "cell_size_m": 200,
                "edge_positions": False,
                "min_spacing_diameters": 5,
                "homes": [{"name": "Mill", "x_m": 1000, "y_m": 400}],
            },
            "turbine": {
                "diameter_m": 40,
                "hub_height_m": 60,
                "cubic": {"kw_per_ms3": 0.3, "ct": 0.88},
                "sound_power_db": 100,
            },
            "wind": {
                "states": [
                    {"from_deg": degrees, "speed_ms": 12, "share": 1 / 24}
                    for degrees in range(0, 360, 15)
                ]
            },
            "wake": {"model": "paper", "roughness_m": 0.3},
        }
    )


@pytest.fixture
def found():
    """Makes the Result of a search that ended with a given layout, or with none."""

    def make(scenario, layout, status="time_limit", message=""):
        evaluation = evaluate(scenario, layout) if len(layout) else None
        finder = "search" if evaluation else None
        options = Options(model="search")
        return Result(scenario, options, status, 1.0, evaluation, found_by=finder, message=message)

    return make
