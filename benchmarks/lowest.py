"""Runs tests against the lowest version of each library that requirements.txt allows.

    python -m benchmarks.lowest [ARGUMENTS FOR PYTEST]

It installs them in a temporary environment. Without arguments it runs tests that between them use
every library; `tests` runs all. Raise the floor of any library that fails.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from core import paths

_TESTS = [
    "tests/scenario",
    "tests/physics",
    "tests/formats",
    "tests/sharing",
    "tests/charts",
    "tests/cli/test_commands.py",
    "tests/cli/test_terminal.py",
    "tests/models/test_bounds.py",
    "tests/models/test_faults.py",
    "tests/search",
    "tests/pages/test_share.py",
]
_TEST_TOOLS = ["pytest", "pytest-xdist", "hypothesis", "playwright", "axe-playwright-python"]


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        venv.create(scratch, with_pip=True)
        python = str(Path(scratch, "Scripts" if sys.platform == "win32" else "bin", "python"))
        subprocess.run([python, "-m", "pip", "install", "--quiet", "uv", *_TEST_TOOLS], check=True)
        install = [python, "-m", "uv", "pip", "install", "--python", python, "--only-binary=:all:"]
        lowest = ["--resolution=lowest-direct", "--upgrade", "--requirement=requirements.txt"]
        subprocess.run([*install, *lowest], cwd=paths.ROOT, check=True)
        # Another numba would overwrite the checkout's compiled kernels.
        env = os.environ | {"NUMBA_CACHE_DIR": str(Path(scratch, "kernels"))}
        tests = [python, "-m", "pytest", "-q", *(sys.argv[1:] or _TESTS)]
        return subprocess.run(tests, cwd=paths.ROOT, env=env).returncode


if __name__ == "__main__":
    sys.exit(main())
