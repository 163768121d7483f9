"""Quick answers load no heavy library. import-linter holds the order of the layers."""

import subprocess
import sys

import pytest

from core import paths


@pytest.mark.parametrize(
    ("arguments", "also_barred"),
    [(["--help"], {"numpy", "pydantic"}), (["solve", "paper", "--cell-size", "1"], set())],
)
def test_help_and_refusals_load_nothing_heavy(arguments, also_barred):
    command = [sys.executable, "-X", "importtime", "-m", "core.cli", *arguments]
    log = subprocess.run(command, cwd=paths.ROOT, capture_output=True).stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numba", "pandas", "streamlit", "plotly", "pulp", "ortools", *also_barred}


def test_reading_what_the_models_do_loads_no_solver():
    code = (
        "import sys; from core.solving.registry import MODELS; "
        "[model.plain for model in MODELS.values()]; print(*sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=paths.ROOT)
    loaded = set(printed.decode().split())
    assert "core.solving.registry" in loaded
    assert not loaded & {"numpy", "numba", "pulp", "highspy", "ortools"}
