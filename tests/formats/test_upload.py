"""Files that are uploaded together, and how they change a scenario."""

import json

import pytest

from core.charts.upload_map import layer_map, street_map
from core.errors import InputError
from core.formats.loading.merge import merge_into
from core.formats.loading.typed_scenario import rectangular_scenario
from core.formats.loading.upload import Upload
from core.formats.maps.common import projection
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.parsed.content import map_of, wind_facts
from core.scenario import catalogue

BASE = catalogue.scenario("community")
RING = [[8.0, 55.0], [8.0, 55.02], [8.04, 55.02], [8.04, 55.0], [8.0, 55.0]]
SITE = json.dumps({"type": "Polygon", "coordinates": [RING]}).encode()
HOMES = b"home,lon,lat\nMill,8.02,55.03"
CURVE = b"ws,power,ct\n3,0,0.8\n12,2000,0.6\n25,2000,0.1"


def used(files, base=BASE, **choices):
    outcomes = Upload(files).outcomes(choices, base)
    assert [outcome.error for outcome in outcomes if outcome.error] == []
    return merge_into(base, [outcome.parsed for outcome in outcomes], ReadContext())


def test_a_new_site_keeps_the_rules_and_drops_the_old_site_s_things():
    site = used({"site.geojson": SITE}).site
    assert (site.homes, site.exclusions, site.setback_m) == ((), (), BASE.site.setback_m)


def test_files_line_up_in_any_order_and_one_after_another():
    files = {"homes.csv": HOMES, "site.geojson": SITE, "built.txt": b"55.01 8.01\n55.01 8.03"}
    together = used(files)
    assert together == used(dict(reversed(files.items())))
    assert together.site == used({"homes.csv": HOMES}, used({"site.geojson": SITE})).site
    home = projection.to_lon_lat(together.site.home_points, together.site.crs)[0]
    assert home == pytest.approx([8.02, 55.03])
    assert together.turbines == len(together.layout) == 2


def test_homes_from_elsewhere_are_refused():
    with pytest.raises(InputError, match="does not line up"):
        used({"homes.csv": HOMES})


def test_a_layout_from_elsewhere_brings_its_own_site():
    scenario = used({"farm.csv": b"lon,lat\n8.01,55.01\n8.03,55.01"})
    assert scenario.site.crs and scenario.name == "farm"
    assert scenario.site.boundary.bounds[0] < scenario.layout[0][0]


def test_the_uploaded_turbine_chooses_the_height_of_the_uploaded_wind():
    files = {"mast": b"ws_40m,ws_80m,wd\n5,7,270\n5,7,180", "curve": CURVE}
    scenario = used(files, curve=Choices(diameter_m=60, hub_height_m=45))
    assert scenario.wind.height_m == 40
    assert scenario.turbine.sound_power_db == BASE.turbine.sound_power_db


def test_parts_of_a_shapefile_or_a_scenario_are_not_read_twice(layer_files):
    assert used(layer_files("boundary", [[RING]], 4326)).site.crs
    case = b"site: {areas: gis/site.geojson, min_spacing_diameters: 2}\nturbines: 3\n"
    case += b"turbine: v80-2mw\nwind: wr1\nwake: {model: gaussian}"
    outcomes = Upload({"site.geojson": SITE, "case.yaml": case}).outcomes({}, BASE)
    assert [outcome.name for outcome in outcomes] == ["case.yaml"]


def test_a_described_site_has_the_size_and_the_wind_that_were_typed():
    scenario = rectangular_scenario("Mine", (3000, 2000), BASE.turbine, 5, 7.5, 270)
    assert scenario.site.permitted.area == 6e6
    facts = wind_facts(scenario.wind)
    assert (facts["mean_speed_ms"], facts["prevailing_from_deg"]) == (pytest.approx(7.5), 270)


def test_only_the_street_map_needs_a_network_and_it_is_in_degrees():
    drawn = map_of(used({"homes.csv": HOMES, "site.geojson": SITE}))
    assert {trace.type for trace in layer_map(drawn).data} == {"scatter"}
    site, homes = street_map(drawn).data
    assert (homes.lon[0], homes.lat[0], max(site.lon)) == pytest.approx((8.02, 55.03, 8.04))
