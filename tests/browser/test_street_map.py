from pathlib import Path

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from pyproj import Transformer

from benchmarks.browser import PHONE, serve
from benchmarks.street_map import StreetMap, serve_tiles
from pages.parts.display.land_map import Drawing

CENTRE = np.array([-33.5, -70.5])
SQUARE = CENTRE + 0.01 * np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)])
BARN = (-33.5, -70.48)


@pytest.fixture(scope="module")
def tiles():
    with serve_tiles() as running:
        yield running


@pytest.fixture(scope="module")
def server(browser, tiles):
    with serve(Path(__file__).parent / "apps" / "street_map.py", TILES=tiles.url) as running:
        yield running


def received(app, holds):
    """The page's drawing, once it is as expected."""
    for _ in range(20):
        drawing = Drawing.model_validate_json(app.page.get_by_test_id("stText").inner_text())
        if holds(drawing):
            return drawing
        app.settle()
    pytest.fail(f"The page has {drawing}")


def near(places, expected):
    return np.shape(places) == np.shape(expected) and np.allclose(places, expected, 0, 4e-4)


def test_land_is_outlined_and_mended_by_mouse_over_tiles_that_then_fail(new_app, tiles):
    app = new_app(color_scheme="dark")
    errors = []
    app.page.on("pageerror", lambda error: errors.append(error))
    app.open("/")
    street = StreetMap(app)
    # The middle of a tile is drawn at the place that PROJ gives for it.
    tile = street.root.locator("img:visible").first
    z, *xy = map(int, tile.get_attribute("src").removesuffix(".png").split("/")[-3:])
    east, south = ((np.array(xy) + 0.5) / 2**z - 0.5) * 40_075_016.686
    place = Transformer.from_crs(3857, 4326).transform(east, -south)
    box = tile.bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    assert street.root.evaluate("(map, at) => map.pixelOf(at)", list(place)) == pytest.approx(
        middle, abs=1.5
    )
    app.expect_text("© OpenStreetMap contributors")

    street.outline(SQUARE)
    received(app, lambda drawing: near(drawing.land, SQUARE))
    street.drag(SQUARE[0], (-33.5, -70.485))
    app.expect_text("The land's outline crosses itself.")
    street.press("Undo")
    street.drag(SQUARE[:2].mean(axis=0), (-33.515, -70.5))
    street.click(SQUARE[3])
    street.press("Remove corner")
    street.click(BARN)
    app.expect_text("Homes: <img src=x> & <b>Barn</b>. Struck out.")
    mended = [SQUARE[0], (-33.515, -70.5), *SQUARE[1:3]]
    assert near(received(app, lambda drawing: drawing.struck == {"barn"}).boundary(), mended)

    tiles.failing = True
    app.page.mouse.wheel(0, -60)
    street.press("Zoom out")
    app.expect_text("The street map did not load")
    street.outline(SQUARE[:3], "Off limits")
    received(app, lambda drawing: near(drawing.off_limits, [SQUARE[:3]]))
    assert Axe().run(app.page, context=".land-map").response["violations"] == []
    assert errors == []


def test_a_circle_is_taken_by_finger_with_no_tiles(new_app, tiles):
    app = new_app(width=PHONE[0], height=PHONE[1], has_touch=True)
    asked = []
    app.page.on("request", lambda request: asked.append(request.url))
    app.open("/?offline=1")
    street = StreetMap(app, finger=True)
    street.press("Circle")
    radius_m = received(app, lambda drawing: drawing.land).land.radius_m
    street.drag(CENTRE + np.array([radius_m / 111_000, 0]), (-33.491, -70.5))
    street.drag(CENTRE, SQUARE[0])
    circle = received(app, lambda drawing: near(drawing.land.centre, SQUARE[0])).land
    assert circle.radius_m == pytest.approx(1000, abs=50)
    street.press("Clear")
    received(app, lambda drawing: drawing == Drawing())
    assert all(url.removeprefix("blob:").startswith(app.server.url) for url in asked)
