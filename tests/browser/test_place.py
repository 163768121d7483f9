"""From a place's name to a study file that opens with no services."""

import json

from benchmarks.browser import PHONE, serve
from benchmarks.stand_ins.server import StandIns
from benchmarks.street_map import StreetMap
from tests.browser.test_accessibility import faults

LAND = [(52.392, -1.112), (52.392, -1.088), (52.406, -1.088), (52.406, -1.112)]
WARNING = "can be off by 1 to 2"


def test_a_place_is_named_drawn_fetched_weighed_and_opened_elsewhere(new_app, tmp_path):
    with StandIns() as services, serve(**services.environment, WAKEWISE_MAX_SECONDS="2") as first:
        app = new_app(first, width=PHONE[0], height=PHONE[1], has_touch=True)
        app.open("/data")
        assert services.asked == []
        app.fill("Village, postcode or coordinates", "Thornby")
        app.click("Thornby, England, United Kingdom")
        StreetMap(app, finger=True).outline(LAND)
        assert {request.service for request in services.asked} == {"places", "tiles"}
        app.click("Fetch the wind, map and terrain")
        app.expect_text("Of 2.5 km²")
        app.open("/data")  # A reload keeps the work.
        app.expect_text("We found room for")
        assert faults(app.page) == []
        app.click("See the farm")
        for text in ("turbines make", WARNING, "© OpenStreetMap contributors"):
            app.expect_text(text)
        app.click("See the options and their costs")
        app.await_search()
        assert "Most energy" in app.main.inner_text()
        app.open("/share")
        app.expect_text("too much detail for a link")
        with app.page.expect_download() as saving:
            app.click("Download the study file")
        saving.value.save_as(saved := tmp_path / "thornby.json")
        assert services.count("map") == 1
    assert json.loads(saved.read_bytes())["scenario"]["site"]["terrain"]

    app = new_app()  # Another server, which has fetched nothing and reaches no service.
    app.open("/")
    app.click("Open a study file")
    app.page.locator("input[type=file]").set_input_files(saved)
    app.expect_text("Most energy")
    app.expect_text(WARNING)
    assert app.page.get_by_role("combobox", name="Site").input_value() == "Thornby"
