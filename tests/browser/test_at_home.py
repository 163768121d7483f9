import re

import pytest

from benchmarks.browser import LAPTOP, PHONE, serve
from benchmarks.studies import click_map
from core.scenario import catalogue
from core.sharing.link import write_link
from core.sharing.workspace import Workspace

CORNERS_OF_FLICKER = """() => [...document.querySelectorAll('.js-plotly-plot')]
  .flatMap(plot => plot._fullData).find(trace => trace.name == 'Flicker')?.x?.length ?? 0"""


@pytest.fixture(scope="module")
def server(browser):
    with serve(WAKEWISE_MAX_SECONDS="2") as running:
        yield running


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_a_home_s_flicker_limit_is_tightened_and_its_calendar_empties(new_app, size):
    app = new_app(width=size[0], height=size[1])
    app.open(write_link(Workspace(catalogue.scenario("community")), "/neighbours"))
    assert app.main.locator("h2").bounding_box()["y"] < size[1] / 2
    click_map(app, (4050, 1100))
    app.expect_text(re.compile(r"^Village edge is within its limits"))
    app.expect_text(re.compile(r"like a quiet library .* flicker for [\d.]+ hours a year"))
    app.settle()
    assert app.page.evaluate(CORNERS_OF_FLICKER) > 0
    app.fill("Flicker limit here (hours a year)", 0)
    app.expect_text("Village edge gets too much flicker.")
    app.expect_text(re.compile(r"Stopping \d+ turbines? instead"))
    app.click("Re-optimise")
    app.expect_text("No turbine's shadow reaches this home.")
    app.await_search()
    assert app.page.evaluate(CORNERS_OF_FLICKER) == 0
    assert app.main.evaluate("main => main.scrollWidth <= main.clientWidth")
