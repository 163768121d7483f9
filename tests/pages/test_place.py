"""Your own place on the page “Your site”, against the stand-ins."""

import pytest

from core.scenario.caveats import REANALYSIS
from pages.parts.display.land_map import Circle
from pages.parts.place.work import work_of
from tests.pages.driving import labelled, press, words

HERE = (52.4, -1.1)
FETCH = "Fetch the wind, map and terrain"


def find(app, text):
    app.text_input(key="place-typed").set_value(text)
    press(app, "Find")


def captions(app):
    return " ".join(caption.value for caption in app.caption).replace("\xa0", " ")


def redraw(app, visitor, centre):
    work = work_of(visitor)
    work.drawing = work.drawing.model_copy(update={"land": Circle(centre=centre, radius_m=1500)})
    assert not app.run().exception


def set_number(app, label, value):
    labelled(app.main.number_input, label).set_value(value).run()
    assert not app.exception


def test_a_failed_part_is_told_retried_alone_and_missed_on_later_pages(visit, visitor, services):
    services.failing["map"] = "remark"
    app = visit("data")
    find(app, "Nowhere")
    assert "No place called" in words(app)
    find(app, "Meridian")
    assert r"Meridian \<b\>\*Halt\*\</b\>" in app.header[0].value
    assert {request.service for request in services.asked} == {"places"}
    press(app, FETCH)
    assert "The map did not arrive. The wind and terrain did, and are kept." in words(app)
    assert not visitor.scenario.provenance
    wind_requests = services.count("wind")
    press(app, "Try again")
    press(app, "Go on without the map")
    later = visit("share")
    assert "The map is missing" in words(later)
    assert REANALYSIS in captions(later) and "(https://open-meteo.com/)" in captions(later)

    services.failing.clear()
    app = visit("data")
    press(app, "Fetch the map")
    assert (services.count("map"), services.count("wind")) == (3, wind_requests)
    assert len(visitor.scenario.site.homes) == 6 and "is missing" not in words(app)
    redraw(app, visitor, (53.25, 0))
    assert "beyond what was fetched" in words(app) and services.count("map") == 3


def test_corrections_reach_the_scenario_and_keep_changes_made_elsewhere(visit, visitor, services):
    app = visit("data")
    find(app, "52.4, -1.1")
    press(app, FETCH)
    sites, work = list(visitor.sites), work_of(visitor)
    assert visitor.value_count() > work.value_count > 0
    visitor.change(visitor.scenario.changed(turbines=3).with_site(min_spacing_diameters=5))
    barn = next(each.id for each in work.fetched.map.buildings if not each.is_sure)
    labelled(app.multiselect, "Struck out").select(barn).run()
    app.toggle(key="place-on-woods").set_value(False).run()
    set_number(app, "Mean speed (m/s)", 6.5)
    set_number(app, "Noise at homes (dB)", None)
    set_number(app, "Roads: buffer (m)", 5000)
    assert "Roads: buffer (m)" in app.error[0].value
    scenario, site = visitor.scenario, visitor.scenario.site
    assert (scenario.turbines, site.min_spacing_diameters, len(site.homes)) == (3, 5, 5)
    assert scenario.wind.mean_speed_ms(100) == pytest.approx(6.5)
    assert site.noise_limit_db is None and list(visitor.sites) == sites
    assert not [each for each in site.exclusions if "Wood" in each.name]

    visitor.change(scenario.with_site(setback_m=600))
    work.drawing = work.drawing.model_copy(update={"land": Circle(centre=HERE, radius_m=300)})
    set_number(app, "Distance from homes (m)", 2000)
    assert "the setback of 2 km from homes takes" in words(app)
    assert visitor.sites[sites[-1]].current.site.setback_m == 600
    assert visitor.scenario.site.setback_m == 2000
    assert visitor.scenario.site.min_spacing_diameters == 5


def test_offline_the_land_can_still_be_drawn(visit, visitor, services, monkeypatch):
    monkeypatch.setenv("WAKEWISE_OFFLINE", "1")
    app = visit("data")
    assert "works offline" in captions(app)
    find(app, "52.4, -1.1")
    press(app, "Go on without the wind, map and terrain")
    assert "We found room for" in words(app) and "wind is missing" in words(app)
    assert services.asked == []


def test_a_visitor_s_allowance_applies(visit, services, monkeypatch):
    monkeypatch.setenv("WAKEWISE_FETCHES_PER_DAY", "1")
    services.failing |= dict.fromkeys(("wind", "map", "terrain"), "429")
    app = visit("data")
    find(app, "52.4, -1.1")
    press(app, FETCH)
    press(app, "Try again")
    assert "shared by everyone here" in words(app) and services.count("map") == 1
