"""Data flows one way, and so do imports."""

import ast
import subprocess
import sys

import pytest

from core import paths

CORE = paths.ROOT / "core"

# What each part of `core` must not import.
BARRED = {
    "scenario": "problem search models jobs studies formats charts sharing cli",
    "physics": "problem search models jobs studies formats charts sharing cli",
    "problem": "search jobs studies formats charts sharing cli",
    "search": "jobs studies formats charts sharing cli",
    "models": "jobs studies formats charts sharing cli",
    "formats": "search jobs studies charts sharing cli",
    "jobs": "studies formats charts sharing cli",
    "studies": "charts sharing cli",
    "charts": "sharing cli",
    "sharing": "cli",
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def offenders(folder, barred):
    prefixes = tuple(f"{name}." for name in barred)
    return {
        f"{path.relative_to(paths.ROOT).as_posix()}: {name}"
        for path in folder.rglob("*.py")
        for name in imports(path)
        if f"{name}.".startswith(prefixes)
    }


@pytest.mark.parametrize("part", BARRED)
def test_a_part_imports_nothing_downstream(part):
    assert (CORE / part).is_dir()
    assert not offenders(CORE / part, [f"core.{name}" for name in BARRED[part].split()])


def test_core_knows_nothing_of_the_dashboard_but_how_to_launch_it():
    found = offenders(CORE, ["streamlit", "pages", "benchmarks", "tests"])
    assert found == {"core/cli/app.py: streamlit.web.cli"}


def test_pages_leave_the_command_line_and_the_solvers_alone():
    assert not offenders(paths.ROOT / "pages", ["core.cli", "pulp", "highspy", "ortools"])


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
        "import sys; from core.models.registry import MODELS; "
        "[model.explanation for model in MODELS.values()]; print(*sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=paths.ROOT)
    loaded = set(printed.decode().split())
    assert "core.models.registry" in loaded
    assert not loaded & {"numpy", "numba", "pulp", "highspy", "ortools"}
