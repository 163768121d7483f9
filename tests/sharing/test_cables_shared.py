"""Cables and the new money in the report, the exports and links."""

import json

import pytest

import core
from core.charts.site_map import MapLayout, site_map
from core.formats.loading.upload import Upload
from core.sharing.exports import geojson, kml, layout_csv, tables
from core.sharing.link import read_link, write_link
from core.sharing.report import write_report
from core.sharing.workspace import Workspace

BUILT = core.load_scenario("horns-rev", hub_height_m=80)
ROW = BUILT.layout[:3]
FARM = BUILT.changed(layout=ROW, turbines=3).with_site(substation=(423974, 6151847))
WORK = Workspace(FARM)


def test_the_map_and_the_report_draw_a_line_for_each_turbine():
    figure = site_map(FARM, [MapLayout("Row", core.evaluate(FARM))])
    [cables] = [trace for trace in figure.data if "follows no road" in (trace.name or "")]
    assert cables.y[:2] == (6151447, 6151847)
    assert cables.y.count(None) == 3
    report = write_report(WORK).decode()
    assert report.split('class="cables" d="')[1].split('"')[0].count("M") == 3
    for said in ("follows no road", "1.52 km of cable", "taller towers", "(P90)", "rate of return"):
        assert said in report


def test_tables_and_maps_carry_the_cables():
    [row], figures = tables.comparison(WORK), core.evaluate(FARM).to_dict()
    assert all(row[key] == figures[key] for key in ("npv", "irr_pct", "p90_gwh", "cable_km"))
    towards = [row["cable_to"] for row in tables.turbines(FARM, core.evaluate(FARM))]
    assert towards == ["substation", 1, 2]
    features = json.loads(geojson.write(WORK))["features"]
    length_m = sum(feature["properties"].get("length_m", 0) for feature in features)
    assert length_m == pytest.approx(1000 * figures["cable_km"], abs=0.2)


@pytest.mark.parametrize("export", [geojson.FORMAT, kml.FORMAT, layout_csv.FORMAT])
def test_cables_are_not_read_back_as_turbines_or_obstacles(export, tmp_path):
    (path := tmp_path / f"farm{export.suffix}").write_bytes(export.write(WORK))
    assert core.evaluate(FARM, path).aep_gwh == pytest.approx(core.evaluate(FARM).aep_gwh)
    [outcome] = Upload({path.name: path.read_bytes()}).outcomes({}, FARM)
    assert not outcome.parsed.named("exclusions")


def test_a_link_keeps_the_substation_and_the_tower_reference():
    assert read_link(write_link(WORK, "").split("=", 1)[1]).scenario == FARM
