"""Installs Wakewise outside the checkout, from a wheel and from a git URL, and uses it there."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.browser import Dashboard, launch_chromium, serve_with

CHECKOUT = Path(__file__).resolve().parent.parent


def run(*command: str | Path, cwd: Path) -> bytes:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE).stdout


def check_solve(wakewise: Path, elsewhere: Path) -> None:
    result = json.loads(run(wakewise, "solve", "paper", "--seconds", "3", "--json", cwd=elsewhere))
    assert len(result["layout"]) == 30 and not result["violations"], result


def check_app(wakewise: Path, elsewhere: Path) -> None:
    """The first page draws its map in the bundled theme, and a deep link opens."""
    config = tomllib.loads((CHECKOUT / ".streamlit/config.toml").read_text(encoding="utf-8"))
    themed = "rgb({}, {}, {})".format(*bytes.fromhex(config["theme"]["light"]["textColor"][1:]))
    with (
        serve_with([str(wakewise), "app", "--port"], elsewhere) as server,
        sync_playwright() as driver,
        launch_chromium(driver, bare=True) as browser,
    ):
        app = Dashboard(browser, server, reduced_motion="reduce")
        app.open("/")
        app.page.locator(".stPlotlyChart .main-svg").first.wait_for()
        colour = app.main.evaluate("main => getComputedStyle(main).color")
        assert colour == themed, f"The text is {colour}, not the theme's {themed}"
        app.open("/compare")


def lend_kernels(python: Path, elsewhere: Path) -> None:
    """Copies the checkout's compiled kernels. numba takes only those whose source is the same."""
    where = "import sysconfig; print(sysconfig.get_path('purelib'))"
    installed = Path(os.fsdecode(run(python, "-c", where, cwd=elsewhere).strip()))
    for kernel in CHECKOUT.glob("core/**/__pycache__/*.nb[ic]"):
        copy = installed / kernel.relative_to(CHECKOUT)
        if copy.parent.parent.is_dir():
            copy.parent.mkdir(exist_ok=True)
            shutil.copy(kernel, copy)


def main() -> None:
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as scratch:
        elsewhere = Path(scratch)
        run(sys.executable, "-m", "build", "--outdir", "dist", CHECKOUT, cwd=elsewhere)
        [wheel] = elsewhere.glob("dist/*.whl")
        # One environment for both, with nothing in it but what the wheel requires.
        venv.create(elsewhere / "venv")
        scripts = elsewhere / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
        python, wakewise = scripts / Path(sys.executable).name, scripts / "wakewise"
        # uv has the libraries in its cache. Should it fail, pip installs them itself.
        subprocess.run([sys.executable, "-m", "uv", "pip", "install", "-qp", python, wheel])
        pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--python", str(python)]
        for source in (wheel, f"git+{CHECKOUT.as_uri()}"):
            run(*pip, "uninstall", "--yes", "wakewise", cwd=elsewhere)
            run(*pip, "install", source, cwd=elsewhere)
            lend_kernels(python, elsewhere)
            check_solve(wakewise, elsewhere)
            check_app(wakewise, elsewhere)
            print(f"Installed from {source}: `wakewise solve` and `wakewise app` work.", flush=True)


if __name__ == "__main__":
    main()
