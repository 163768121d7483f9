"""A fetched place, and then the visitor's own files and choices."""

import json

import pytest
import shapely

import core
from core.scenario import catalogue, caveats
from core.scenario.wind_choice import for_site
from tests.formats.test_upload import used

HERE = (52.4, -1.1)


@pytest.fixture
def place(services):
    return core.place(HERE)


def field(half_deg):
    box = shapely.Point(HERE[::-1]).buffer(half_deg, cap_style="square")
    return {"field.geojson": json.dumps(box.__geo_interface__).encode()}


def is_map_missing(scenario):
    return any("map is missing" in sentence for sentence in caveats.caveats(scenario))


def test_a_boundary_keeps_the_fetched_exclusions_and_tells_where_they_end(place):
    inside, wider = used(field(0.009), place), used(field(0.03), place)
    for scenario in (inside, wider):
        areas = [sum(zone.geometry().area for zone in s.site.exclusions) for s in (scenario, place)]
        assert areas[0] == pytest.approx(areas[1], rel=0.01)
    assert inside.site.permitted.area < 0.9 * inside.site.boundary.area
    assert (is_map_missing(inside), is_map_missing(wider)) == (False, True)


def test_a_missing_map_is_still_missing_under_a_boundary(services):
    assert is_map_missing(used(field(0.009), core.place(HERE, without=["map"])))


def test_an_uploaded_home_joins_the_fetched_ones_once(place):
    file = {"homes.csv": b"home,latitude,longitude\nNew cottage,52.415,-1.09"}
    homes = used(file, used(file, place)).site.homes
    assert (homes[:-1], homes[-1].name) == (place.site.homes, "New cottage")


def test_longer_blades_stay_over_the_land(place):
    larger = core.load_scenario(place, turbine_type="nrel-7mw")
    assert larger.site.edge_clearance_m == larger.turbine.diameter_m / 2 > 56


def test_the_wind_takes_its_credit_to_another_site(place):
    elsewhere = catalogue.scenario("community").changed(wind=place.wind)
    assert "Open-Meteo.com" in " ".join(caveats.small_print(elsewhere))


def test_a_resource_grid_that_misses_a_site_gives_its_mean_rose(samples):
    hilly = used({"hills.wrg": (samples / "grids/parque-ficticio-70m.wrg").read_bytes()})
    assert for_site(hilly.wind, hilly.site) == hilly.wind
    wind = for_site(hilly.wind, catalogue.scenario("community").site)
    assert (wind.grids, wind.sectors) == ((), hilly.wind.sectors)
    assert wind.name.endswith("mean rose")
