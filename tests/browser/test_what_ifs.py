import math
import re

import pytest

from benchmarks.browser import PHONE, serve
from benchmarks.studies import click_map, map_pixel, turbines_on_map


@pytest.fixture(scope="module")
def server(browser):
    """Its searches are short, and the pages' own buttons need no settings changed."""
    with serve(WAKEWISE_MAX_SECONDS="2") as running:
        yield running


def open_on_larkfield(app, route):
    """For tests that click on places of that site, which has no parcels and no substation."""
    app.open("/about")
    app.choose("Site", "Larkfield")
    app.open(route)


def click_ground(app, place):
    """Move turbines takes a click anywhere, so nothing need be hovered first."""
    app.page.mouse.click(*map_pixel(app, place))


def test_a_point_on_a_curve_shows_that_count(app):
    open_on_larkfield(app, "/")
    app.go("How many turbines")
    app.click("Try the counts")
    app.expect_text("Every count")
    app.settle()
    energy = app.page.evaluate("document.querySelector('.js-plotly-plot')._fullData[0].y[1]")
    click_map(app, (7, energy))
    app.expect_text(re.compile(r"^7 turbines make"))


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("five more turbines", r"^5 more turbines \(21 instead of 16\) bring [\d.]+\sGWh more"),
        ("simple model", r"^With 16 turbines, the simple wake model"),
        ("setback cost", r"^A setback of 1\skm instead of 600\sm (costs|makes no difference)"),
        ("weaker", r"^If the wind is 10\s% weaker, the farm makes [\d.]+\s% less"),
        ("send this", r"^Send this scenario and 1 layout as a link"),
    ],
)
def test_one_press_from_arrival_puts_the_answer_on_a_phones_screen(new_app, question, answer):
    app = new_app(width=PHONE[0], height=PHONE[1])
    app.open("/")
    app.main.get_by_role("button", name=question).click()
    app.expect_text(re.compile(answer))
    app.await_search()
    box = app.main.locator("h2").bounding_box()
    assert 0 < box["y"] < PHONE[1] - box["height"]
    assert app.main.evaluate("main => main.scrollWidth <= main.clientWidth")


def test_regret_takes_one_button(app):
    app.open("/wind")
    app.click("Search each wind")
    app.expect_text("How much less a layout makes than the best one found for that wind")


def test_a_turbine_is_dragged_by_mouse_and_by_finger_and_put_back_by_undo(new_app):
    app = new_app(height=600, has_touch=True)
    open_on_larkfield(app, "/move")
    first, *others = turbines_on_map(app)
    for finger in (False, True):
        app.drag(map_pixel(app, first), map_pixel(app, (1200, 1550)), finger=finger)
        app.expect_text("inside an excluded area (Wood)")
        app.settle()
        moved, *rest = turbines_on_map(app)
        assert moved == pytest.approx([1200, 1550], abs=20)
        assert rest == others
        app.main.get_by_role("button", name="Undo").click()
        app.expect_text("Can you do better?")
        app.settle()
        assert turbines_on_map(app)[0] == first
    # Off a turbine, a finger scrolls the page.
    x_px, y_px = map_pixel(app, (1200, 1550))
    scrolled = "document.querySelector('[data-testid=stMain]').scrollTop"
    before_px = app.page.evaluate(scrolled)
    app.drag((x_px, y_px), (x_px, y_px - 100), finger=True)
    app.page.wait_for_function(f"{scrolled} > {before_px}")


def test_an_area_off_limits_is_left_empty_and_the_controls_keep_their_values(app):
    open_on_larkfield(app, "/move")
    app.page.get_by_text("Exclude", exact=True).click()
    app.expect_text("Click the middle")
    app.settle()
    centre = turbines_on_map(app)[0]
    click_ground(app, centre)
    app.expect_text("inside an excluded area (Marked by you)")
    app.click("Optimise the rest")
    app.expect_text("This is the best found")
    app.settle()
    assert all(math.dist(centre, place) >= 249.9 for place in turbines_on_map(app))
    assert app.page.get_by_label("Radius (m)").input_value() == "250"


def test_a_polygon_is_closed_by_a_click_on_its_first_corner(app):
    open_on_larkfield(app, "/move")
    app.page.get_by_text("Exclude", exact=True).click()
    app.page.get_by_text("Polygon", exact=True).click()
    app.expect_text("Click each corner")
    corners = [(0, 0), (3600, 0), (1800, 2800)]
    for count, corner in enumerate(corners, 1):
        app.settle()
        click_ground(app, corner)
        app.expect_text(re.compile(f"^{count} corners? so far"))
    app.settle()
    click_ground(app, corners[0])
    app.expect_text("inside an excluded area (Marked by you)")


def test_a_click_on_a_parcel_chooses_its_owner(app):
    open_on_larkfield(app, "/neighbours")
    app.click("Landowners")
    app.click("Add example parcels")
    for place, owner in (((900, 900), "Example D"), ((2900, 1900), "Example C")):
        click_map(app, place)
        app.main.locator(".legendtext", has_text=owner).wait_for()
        app.settle()
    app.click("Cost doing without them")
    app.expect_text("Doing without Example C")


def test_a_click_places_the_substation_and_cables_follow(app):
    open_on_larkfield(app, "/move")
    app.page.get_by_role("radio", name="Substation").click()
    app.expect_text("Click where the substation")
    app.settle()
    click_ground(app, (2000, 2000))
    app.expect_text("Cable (straight, follows no road)")
    app.settle()
    north = app.page.get_by_label("Substation, north (m)").input_value()
    assert float(north) == pytest.approx(2000, abs=60)
