"""Parcels, the clearance and rent in everything that leaves Wakewise."""

import csv
import io
import json

import openpyxl
import pytest
import shapely
import yaml

import core
from core.charts.parts.map_overlays import broken_rules
from core.charts.site_map import MapLayout, site_map
from core.referee import evaluate
from core.sharing import link, study_file
from core.sharing.exports import exports
from core.sharing.report import write_report
from core.sharing.workspace import Workspace
from core.studies.owners import OwnerStudy

LAYOUT = ((100.0, 100.0), (100.0, 300.0), (300.0, 500.0))


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


@pytest.fixture
def owned(small_site, awkward, solved):
    small_site["site"] |= {
        "crs": "+proj=tmerc +lat_0=55 +lon_0=8 +datum=WGS84 +units=m",
        "edge_clearance_m": 20,
        "parcels": [
            {"name": awkward, "outline": box(0, 0, 200, 400), "access_cost": 1500},
            {"name": "Home Farm", "outline": box(200, 0, 600, 400), "allowed": False}
            | {"holes": [box(300, 100, 500, 300)]},
        ],
    }
    scenario = core.load_scenario(small_site | {"layout": LAYOUT, "costs": {"rent_pct": 4}})
    study = OwnerStudy.of(scenario, {"owner": awkward})
    layouts = LAYOUT, ((100, 500), (300, 500), (500, 500))
    results = [solved(*pair, "search") for pair in zip(study.variants, layouts, strict=True)]
    return Workspace(scenario, studies=(study.with_results(results),))


def exported(work, title):
    return next(export for export in exports(work) if title in export.title).write()


def test_links_study_files_and_yaml_keep_the_keys(owned, tmp_path):
    opened = study_file.read_study(study_file.write_study(owned), "study.json")
    packed = link.write_link(owned, "http://localhost/").partition("=")[2]
    assert opened.scenario == link.read_link(packed).scenario == owned.scenario
    assert opened.studies[0].sentence == owned.studies[0].sentence
    for title in ("Scenario", "windIO"):
        (path := tmp_path / "case.yaml").write_bytes(exported(owned, title))
        assert core.load_scenario(path) == owned.scenario


def test_the_report_lists_owners_and_the_study_as_text(owned):
    page = write_report(owned).decode()
    assert "<script>" not in page
    for words in ("Home Farm (closed)", "Rent (USD/yr)", "Within 20 m of an edge", "Doing without"):
        assert words in page
    # The closed parcel's 400 × 400 m, less its hole of 200 × 200 m.
    assert "0.120 km² is kept clear or in closed parcels" in page


def test_tables_name_each_turbines_parcel_and_read_back(owned, awkward, tmp_path, wakewise):
    content = exported(owned, "Layout")
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert [row["parcel"][:5] for row in rows] == ["'=1+1", "'=1+1", ""]
    sheet = openpyxl.load_workbook(io.BytesIO(exported(owned, "Excel")))["Landowners"]
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["D2"].value) == (awkward, "s", 2)
    (tmp_path / "layout.csv").write_bytes(content)
    (tmp_path / "case.yaml").write_bytes(exported(owned, "Scenario"))
    words = "evaluate", str(tmp_path / "case.yaml"), str(tmp_path / "layout.csv")
    assert json.loads(wakewise(*words, "--json").stdout)["turbine_parcel"] == [awkward] * 2 + [None]
    [line] = [line for line in wakewise(*words).stdout.splitlines() if "=1+1" in line]
    assert line.endswith("1, 2")


def test_windio_leaves_other_programs_only_the_land_that_towers_may_use(owned):
    site = yaml.safe_load(exported(owned, "windIO"))["site"]
    inside, outside = (
        shapely.union_all(
            [shapely.Polygon(zip(p["x"], p["y"], strict=True)) for p in site[key]["polygons"]]
            if key in site
            else []
        )
        for key in ("boundaries", "exclusions")
    )
    land = inside.difference(outside)
    for x in range(5, 600, 50):
        for y in range(15, 600, 50):
            is_permitted = not evaluate(owned.scenario, [(x, y)]).violations
            assert shapely.contains_xy(land, x, y) == is_permitted


def test_the_map_draws_and_names_parcels_and_says_which_rule_breaks(owned):
    scenario = owned.scenario
    found = evaluate(scenario, [(250, 50), (5, 500)])
    figure = site_map(scenario, [MapLayout("Mine", found)], over=broken_rules(scenario, found))
    assert {"Parcel", "Closed parcel", "Within 20 m of an edge"} <= {t.name for t in figure.data}
    texts = {text for trace in figure.data for text in trace.text or ()}
    assert {"Home Farm<br>(closed)", "Closed parcel", "Too near an edge"} <= texts
    assert not any("<script" in text for text in texts)
