"""Data files are put into true metres. A scenario's own numbers stand, with a warning."""

import json
import shutil
from pathlib import Path

import numpy as np
import pyproj
import pytest
import yaml

import core
from core.formats.files.documents import load_document
from core.sharing.exports import map_features
from core.sharing.storage.deserialise import workspace_from_dict

MISREAD = Path(__file__).parent / "misread"
TEXAS = [[-99.8, 32.3], [-99.78, 32.3], [-99.78, 32.32], [-99.8, 32.32]]


def projected(points, epsg):
    transformer = pyproj.Transformer.from_crs(4326, epsg, always_xy=True)
    return [list(transformer.transform(*point)) for point in points]


@pytest.mark.parametrize("epsg", [2276, 3857])
def test_every_file_of_a_scenario_in_a_stretched_system_is_reprojected(small_site, tmp_path, epsg):
    given = {"areas": TEXAS, "homes": [[-99.77, 32.31]], "layout": TEXAS[:2]}
    for name, points in given.items():
        rows = "".join(f"\n{x},{y}" for x, y in projected(points, epsg))
        (tmp_path / f"{name}.csv").write_text(f"x,y{rows}")
    site = {"areas": "areas.csv", "homes": "homes.csv", "crs": f"EPSG:{epsg}"}
    small_site |= {"site": site | {"min_spacing_diameters": 3}, "layout": "layout.csv"}
    (tmp_path / "farm.yaml").write_text(yaml.safe_dump(small_site))
    scenario = core.load_scenario(tmp_path / "farm.yaml")
    area_m2, _ = pyproj.Geod(ellps="WGS84").polygon_area_perimeter(*zip(*TEXAS, strict=True))
    assert scenario.site.boundary.area == pytest.approx(area_m2, rel=1e-4)
    back = map_features.lon_lat(scenario, [*scenario.site.home_points, *scenario.layout])
    np.testing.assert_allclose(back, given["homes"] + given["layout"], atol=1e-7)


@pytest.mark.parametrize(("epsg", "is_warned"), [(2276, True), (3857, True), (32614, False)])
def test_a_scenario_s_own_numbers_stand(small_site, tmp_path, wakewise, epsg, is_warned):
    corners = projected(TEXAS, epsg)
    small_site["site"] = {"areas": [corners], "crs": f"EPSG:{epsg}", "min_spacing_diameters": 3}
    (tmp_path / "farm.yaml").write_text(yaml.safe_dump(small_site))
    scenario = core.load_scenario(tmp_path / "farm.yaml")
    assert [list(corner) for corner in scenario.site.areas[0].outline] == corners
    np.testing.assert_allclose(map_features.lon_lat(scenario, corners), TEXAS, atol=1e-7)
    inspected = json.loads(wakewise("inspect", tmp_path / "farm.yaml", "--json").stdout)
    reopened = workspace_from_dict({"scenario": scenario.in_full()}, "The link")
    assert reopened.scenario == scenario
    for notes in (inspected["notes"], reopened.notes):
        assert ("as they stand" in " ".join(notes)) == is_warned


def test_files_stay_lined_up_with_a_scenario_s_own_numbers(tmp_path, wakewise):
    data = yaml.safe_load((MISREAD / "crs_feet.yaml").read_text())
    data["layout"] = projected([[-99.79, 32.31]], 2276)
    shutil.copy(MISREAD / "texas.geojson", tmp_path)
    (tmp_path / "farm.yaml").write_text(yaml.safe_dump(data))
    ran = wakewise("evaluate", tmp_path / "farm.yaml", "--json")
    assert json.loads(ran.stdout)["violations"] == []
    assert "3.28 units" in ran.stderr


def test_a_far_layout_needs_its_system(wakewise):
    files = MISREAD / "uk.yaml", MISREAD / "bng_layout.csv"
    for options in ([], ["--crs", "EPSG:32630"]):
        ran = wakewise("evaluate", *files, *options)
        assert (ran.exit_code, "--crs" in ran.stderr) == (2, True)
    ran = wakewise("evaluate", *files, "--crs", "27700", "--json")
    evaluation = core.evaluate(*files, crs="EPSG:27700")
    assert not evaluation.violations
    assert json.loads(ran.stdout)["power_kw"] == pytest.approx(evaluation.power_kw)
    with pytest.raises(core.InputError, match="for a layout file"):
        core.evaluate("horns-rev", crs="EPSG:27700")


def test_a_layout_just_outside_its_site_breaks_a_rule(tmp_path):
    (tmp_path / "layout.csv").write_text("x,y\n3000,100\n3600,100")
    assert core.evaluate("paper", tmp_path / "layout.csv").violations


@pytest.mark.parametrize(
    "text",
    [
        "a:\n\tb:\n\t\t- c: 1\n\t\t  d: 2\n\te: 3",
        "a:\n\tb:\n\t\t- c: 1\n\t\t\td: 2\n\te: 3",
        "a:\n  b:\n\t- c: 1\n\t  d: 2\n  e: 3",
        "a:\n    b:\n\t-\tc: 1\n\t\td: 2\n    e: 3",
    ],
)
def test_yaml_may_be_indented_with_tabs(text):
    assert load_document(text) == {"a": {"b": [{"c": 1, "d": 2}], "e": 3}}
