"""One real server on loopback, and Chromium to drive it.

def test_something(app):
    app.open("/solve")
    app.choose("Wind", "Steady westerly")
    app.click("Solve")
    app.expect_text("a year")
"""

import os

import pytest

from benchmarks.browser import Dashboard, chromium_path, launch_chromium, serve

NO_CHROMIUM = (
    "Chromium is missing. Install it with `sudo apt-get install chromium`, or put any chromium, "
    "chromium-browser or google-chrome on the PATH."
)


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not chromium_path():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_CHROMIUM)
    with playwright.sync_playwright() as driver, launch_chromium(driver, bare=True) as chromium:
        yield chromium


@pytest.fixture(scope="session")
def server(browser):
    """Has `url`, `process` and `log()`. Use `serve()` for a server of a test's own."""
    with serve() as running:
        yield running


@pytest.fixture
def new_app(browser, server):
    """Makes a new visitor: `new_app(width=390, color_scheme="dark")`, or `new_app(server)`."""
    made = []

    def make(at=server, **options):
        # Without a graphics card, painting Streamlit's animations costs as much as all the rest.
        made.append(Dashboard(browser, at, **{"reduced_motion": "reduce"} | options))
        return made[-1]

    yield make
    for dashboard in made:
        dashboard.page.context.close()


@pytest.fixture
def app(new_app):
    return new_app()


@pytest.fixture
def page(app):
    """The bare Playwright page of `app`."""
    return app.page
