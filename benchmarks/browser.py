"""A real server on loopback and Chromium to drive it, for benchmarks, screenshots and tests."""

from __future__ import annotations

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from benchmarks.stand_ins.addresses import nowhere
from core import paths

if TYPE_CHECKING:
    from playwright.sync_api import Browser, FilePayload, Locator, Playwright

PATIENCE_S = 120
LAPTOP, PHONE = (1366, 768), (390, 844)

_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# True once the page has a title, and for a quarter of a second nothing has been running or loading.
# A page that shows a solve's progress is drawn every second, and need not come to rest.
_SETTLED = """() => {
  if (document.querySelector('[data-testid=stException]')) return true;
  const idle = '[data-test-script-state=notRunning] h1, .stProgress';
  const busy = !document.querySelector(idle)
    || document.querySelector('[data-testid=stSkeleton], [data-stale=true]')
    || [...document.querySelectorAll('.stPlotlyChart')].some(c => !c.querySelector('.main-svg'));
  if (busy || !window.calmSince) window.calmSince = performance.now();
  return performance.now() - window.calmSince > 250;
}"""


@dataclass(frozen=True)
class Server:
    url: str
    process: subprocess.Popen[bytes]
    log_path: Path

    def log(self) -> str:
        return self.log_path.read_text(encoding="utf-8", errors="replace")


def serve(script: Path = paths.APP, **environment: str) -> AbstractContextManager[Server]:
    command = [sys.executable, "-m", "streamlit", "run", str(script), "--server.address=127.0.0.1"]
    return serve_with([*command, "--server.port"], paths.ROOT, **environment)


@contextmanager
def serve_with(command: list[str], cwd: Path, **environment: str) -> Iterator[Server]:
    """Runs the command with a free port as its last argument. It reaches no service, unless the
    environment given here names a stand-in."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    env = os.environ | nowhere() | {"STREAMLIT_SERVER_HEADLESS": "true"} | environment
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log_path = Path(folder) / "server.log"
        with log_path.open("wb") as log:
            process = subprocess.Popen(
                [*command, str(port)], cwd=cwd, env=env, stdout=log, stderr=log
            )
        try:
            server = Server(f"http://127.0.0.1:{port}", process, log_path)
            _await_port(server, port)
            yield server
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()


def _await_port(server: Server, port: int) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while server.process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
            return
        time.sleep(0.05)
    raise RuntimeError(f"The server did not start:\n{server.log()}")


def chromium_path() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


def launch_chromium(driver: Playwright, bare: bool = False) -> Browser:
    """If `bare`, the headless shell where it is installed: the same engine, but it does not build
    a window with tabs and an address bar for each visitor."""
    shell = shutil.which("chromium-headless-shell") if bare else None
    return driver.chromium.launch(executable_path=shell or chromium_path(), args=_FLAGS)


class Dashboard:
    """One visitor's tab. Every action waits for the page to settle, and fails on an exception."""

    def __init__(
        self, browser: Browser, server: Server, width: int = 1366, height: int = 900, **options: Any
    ) -> None:
        self.server, self.width = server, width
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        context.set_default_timeout(PATIENCE_S * 1000)
        self.page = context.new_page()

    @property
    def main(self) -> Locator:
        return self.page.get_by_test_id("stMain")

    def open(self, route: str = "/") -> None:
        """Loads the address afresh, as a link or a reload does."""
        self.page.goto(self.server.url + route)
        self.settle()

    def open_page(self, name: str) -> None:
        """By the name of its file."""
        self.open("/" if name == "explore" else f"/{name}")

    @contextmanager
    def sidebar(self) -> Iterator[None]:
        """A phone's is opened, and closed again: Streamlit would keep it open over later pages."""
        if on_phone := self.width == PHONE[0]:
            self.page.get_by_test_id("stExpandSidebarButton").click()
        yield
        if on_phone:
            self.page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()

    def use_theme(self, theme: Literal["light", "dark"]) -> None:
        self.page.emulate_media(color_scheme=theme)
        self.page.wait_for_function(
            "theme => getComputedStyle(document.querySelector('.stApp')).colorScheme == theme",
            arg=theme,
        )
        self.settle()

    def go(self, title: str) -> None:
        """Changes page through the menu at the top."""
        from pages.parts.navigation import ROUTES

        if group := next(route.group for route in ROUTES.values() if route.title == title):
            self.page.get_by_test_id("stTopNavSection").filter(has_text=group).last.click()
        links = "[data-testid=stTopNavLink], [data-testid=stTopNavDropdownLink]"
        self.page.locator(links).filter(has_text=title, visible=True).last.click()
        self.page.wait_for_function("title => document.title.startsWith(title)", arg=title)
        self.settle()

    def click(self, button: str) -> None:
        """A button or a tab."""
        label = self.page.get_by_text(button, exact=True)
        pressable = self.page.get_by_role("button").or_(self.page.get_by_role("tab"))
        pressable.filter(has=label, visible=True).first.click()
        self.settle()

    def choose(self, label: str, option: str) -> None:
        self.page.get_by_role("combobox", name=label).first.click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def fill(self, label: str, value: object) -> None:
        field = self.page.get_by_label(label, exact=True).and_(self.page.locator("input"))
        field = field.last  # The page's own, if the sidebar has one of that name too.
        field.fill(str(value))
        field.press("Enter")
        self.settle()

    def drag(self, start: Sequence[float], end: Sequence[float], *, finger: bool = False) -> None:
        """From one pixel of the window to another, without waiting for the page to settle. A
        finger needs a visitor made with `has_touch=True`."""
        if not finger:
            self.page.mouse.move(start[0], start[1])
            self.page.mouse.down()
            self.page.mouse.move(end[0], end[1], steps=3)
            self.page.mouse.up()
            return
        # Playwright itself can only tap.
        screen = self.page.context.new_cdp_session(self.page)
        for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
            x, y = (a + share * (b - a) for a, b in zip(start, end, strict=True))
            touch = {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            screen.send("Input.dispatchTouchEvent", touch)
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        screen.detach()

    def upload_bad_file(self, name: str, content: bytes) -> None:
        """Waits for the refusal."""
        file: FilePayload = {"name": name, "mimeType": "text/plain", "buffer": content}
        self.page.locator("input[type=file]").set_input_files(file)
        self.page.get_by_test_id("stAlert").first.wait_for()
        self.settle()

    def await_search(self) -> None:
        self.main.locator(".stProgress").wait_for(state="detached")
        self.settle()

    def expect_text(self, text: Any) -> None:
        """Waits for a string or a pattern to show in the main part of the page."""
        wanted = self.main.get_by_text(text).filter(visible=True)
        wanted.or_(self.page.get_by_test_id("stException")).first.wait_for()
        self.assert_no_exception()

    def settle(self) -> None:
        self.page.evaluate("window.calmSince = 0")
        self.page.wait_for_function(_SETTLED, polling=50)
        self.assert_no_exception()

    def assert_no_exception(self) -> None:
        assert not self.page.get_by_test_id("stException").count(), self.server.log()[-4000:]

    def screenshot(self, path: Path | str) -> None:
        """The whole page. Streamlit scrolls inside the window, so the window grows to fit."""
        size = self.page.viewport_size
        assert size
        height = self.main.evaluate("main => main.scrollHeight")
        self.page.set_viewport_size({"width": size["width"], "height": height})
        self.page.wait_for_timeout(300)
        self.page.screenshot(path=path)
        self.page.set_viewport_size(size)
