"""A host that lets Wakewise write in few places, or in none."""

import json
import os
import runpy
import subprocess
import sys
import tempfile

import numba
import pytest

from core import compiled, paths

# Permissions do not bind root, so every Python process, workers too, is made to refuse by itself.
REFUSING = """
import errno, os, sys

def refuse(event, given):
    writes = event == "open" and given[2] & (os.O_WRONLY | os.O_RDWR | os.O_CREAT)
    if (writes or event == "os.mkdir") and not isinstance(given[0], int):
        path, allowed = os.path.abspath(os.fsdecode(given[0])), os.environ["WRITABLE"]
        if given[0] != os.devnull and not (allowed and path.startswith(allowed)):
            raise OSError(errno.EROFS, "Read-only file system", path)

sys.addaudithook(refuse)
"""


@pytest.fixture
def wakewise(tmp_path, small_site):
    """Runs the command where only the folder `writable` can be written in."""
    (tmp_path / "sitecustomize.py").write_text(REFUSING, encoding="utf-8")
    scenario = tmp_path / "small.yaml"
    in_a_row = {"layout": [[100, 100], [300, 100], [500, 100]]}
    scenario.write_text(json.dumps(small_site | in_a_row), encoding="utf-8")

    def run(command, *words, writable="", **settings):
        settings |= {"PYTHONPATH": str(tmp_path), "WRITABLE": str(writable)}
        inherited = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
        return subprocess.run(
            [sys.executable, "-m", "core.cli", command, scenario, "--json", *words],
            cwd=paths.ROOT,
            env=inherited | settings,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=600,
        )

    return run


def test_a_read_only_checkout_keeps_its_kernels_in_a_temporary_folder(wakewise, tmp_path):
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    done = wakewise("evaluate", writable=temporary, TMPDIR=str(temporary))
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["wake_loss_pct"] > 0
    assert list(temporary.rglob("*.nbi"))


@pytest.mark.skipif(os.name != "posix", reason="needs a temporary folder that users share")
@pytest.mark.parametrize("is_ours", [True, False])
def test_kernels_never_come_from_another_users_folder(monkeypatch, tmp_path, is_ours):
    user = os.geteuid() + (not is_ours)
    monkeypatch.setattr(os, "geteuid", lambda: user)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    compiled._cache_in_temporary_folder()
    assert bool(numba.config.CACHE_DIR) == is_ours


@pytest.mark.skipif(sys.platform != "linux", reason="needs a folder name that is not Unicode")
def test_a_kernel_runs_from_a_folder_whose_name_cannot_be_decoded(monkeypatch, tmp_path):
    source = tmp_path / os.fsdecode(b"caf\xe9") / "sums.py"
    source.parent.mkdir()
    source.write_bytes(b"def twice(x): return 2 * x")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert compiled.kernel(runpy.run_path(str(source))["twice"])(21) == 42


def test_a_solve_needs_no_cache_folder_and_nowhere_else_to_write(wakewise, tmp_path):
    cache = tmp_path / "cache"
    done = wakewise("solve", "--model", "lsom2", "--seconds", "20", NUMBA_CACHE_DIR=str(cache))
    assert done.returncode == 0, done.stderr
    answer = json.loads(done.stdout)
    assert (answer["status"], answer["wake_loss_pct"]) == ("optimal", 0)
    assert not cache.exists()


def test_a_study_that_could_not_be_saved_is_refused_before_the_solve(wakewise, tmp_path):
    done = wakewise("solve", "--out", tmp_path / "study.json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "cannot be written (read-only file system)" in done.stderr
    assert "solving" not in done.stderr
