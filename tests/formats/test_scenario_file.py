"""Scenario files that point to data files, and the layouts and winds that commands name."""

import json

import numpy as np
import pytest

from core import api
from core.errors import InputError
from core.formats.loading.layout_file import read_layout
from core.formats.loading.scenario_file import read_scenario
from core.formats.maps.common import projection
from core.scenario import catalogue

SITE = [[8.0, 55.0], [8.04, 55.0], [8.04, 55.02], [8.0, 55.02], [8.0, 55.0]]
FILES = {
    "data/site.geojson": json.dumps({"type": "Polygon", "coordinates": [SITE]}),
    "data/curve.csv": "ws,power,ct\n3,0,0.8\n12,2000,0.6\n25,2000,0.1",
    "data/mast.csv": "ws_40m,ws_80m,ws_120m,wd\n5,7,9,270\n5,7,9,180",
    "data/neighbours.csv": "Name,Lat,Lon\nMill,55.03,8.02",
    "data/built.csv": "55.01,8.01\n55.01,8.03",
    "farm.yaml": """
        site:
          areas: data/site.geojson
          exclusions: [{centre: [0, 0], radius_m: 100}]
          homes: data/neighbours.csv
          min_spacing_diameters: 3
        turbine: {file: data/curve.csv, diameter_m: 80, hub_height_m: 70, sound_power_db: 104}
        wind: {file: data/mast.csv, shear_exponent: 0.2}
        wake: {model: jensen, decay: 0.075}
        layout: data/built.csv
    """,
}


@pytest.fixture
def farm(tmp_path):
    (tmp_path / "data").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text.rstrip(), encoding="utf-8")
    return tmp_path / "farm.yaml"


def test_every_part_may_be_in_a_file_of_its_own(farm):
    scenario = read_scenario(farm)
    site = scenario.site
    assert (scenario.turbine.rated_power_kw, scenario.turbine.sound_power_db) == (2000, 104)
    assert (scenario.wind.height_m, scenario.wind.shear_exponent) == (80, 0.2)
    assert (scenario.turbines, len(site.exclusions), site.homes[0].name) == (2, 1, "Mill")
    back = projection.to_lon_lat([*scenario.layout, *site.home_points], site.crs)
    np.testing.assert_allclose(back, [[8.01, 55.01], [8.03, 55.01], [8.02, 55.03]], atol=1e-7)


def test_the_same_files_in_a_zip_give_the_same_scenario(farm, zipped):
    farm.with_suffix(".zip").write_bytes(zipped(FILES))
    assert read_scenario(farm.with_suffix(".zip")) == read_scenario(farm)


def test_a_site_s_own_crs_is_the_one_that_files_are_put_into(farm):
    farm.write_text(farm.read_text().replace("  homes:", "  crs: EPSG:25832\n          homes:"))
    expected = projection.transform([[8.01, 55.01]], projection.LON_LAT, "EPSG:25832")[0]
    assert read_scenario(farm).layout[0] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        ("diameter_m: 80, ", "", "put 'diameter_m: VALUE' beside 'file: curve.csv'"),
        ("diameter_m", "diametre_m", "did you mean 'diameter_m'"),
        ("data/mast.csv", "data/mats.csv", "'data/mats.csv', which is not there"),
        ("data/mast.csv", "data/site.geojson", "site.geojson holds no wind"),
        ("wake: {model: jensen, decay: 0.075}", "", "wake is missing"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(farm, old, new, sentence):
    farm.write_text(farm.read_text().replace(old, new))
    with pytest.raises(InputError, match=sentence):
        read_scenario(farm)


def test_a_wind_may_be_named_by_its_file(farm):
    wind = api.load_scenario("paper", wind=str(farm.parent / "data/mast.csv")).wind
    assert (wind.height_m, wind.mean_speed_ms()) == (80, 7)


def test_a_layout_in_degrees_or_utm_lands_on_the_site(farm):
    scenario, path = read_scenario(farm), farm.with_name("layout.csv")
    lon_lat = projection.to_lon_lat(scenario.layout, scenario.site.crs)
    utm, other = (
        projection.transform(lon_lat, projection.LON_LAT, crs)
        for crs in ("EPSG:32632", "EPSG:3035")
    )
    for head, rows in (
        ("x,y", utm),
        ("lat,lon", lon_lat),
        ("x,y,lon,lat", np.hstack([other, lon_lat])),
    ):
        np.savetxt(path, rows, "%.9f", ",", header=head, comments="")
        np.testing.assert_allclose(read_layout(path, scenario), scenario.layout, atol=0.01)


@pytest.mark.parametrize(
    "rows", [[(100, 100)], [(0, 0), (0, 0)], [(0, 0), (1, 0)], [(0, 0), (9e5, 5)]]
)
def test_metres_are_kept_as_they_are_whatever_rules_they_break(tmp_path, rows):
    path = tmp_path / "layout.csv"
    path.write_text("x_m,y_m\n" + "".join(f"{x},{y}\n" for x, y in rows))
    assert read_layout(path, catalogue.scenario("paper")) == tuple(rows)
