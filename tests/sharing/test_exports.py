import csv
import io
import json
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
import shapely
from hypothesis import example, given
from hypothesis import strategies as st

import core
from core.formats import recognise
from core.formats.loading.merge import merge_into
from core.formats.options.context import ReadContext
from core.scenario import Scenario, catalogue
from core.sharing.exports import exports, scenario_yaml, windio
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout
from core.studies.wind import blended


def written(work, title):
    return next(export for export in exports(work) if title in export.title).write()


def saved(work, title, folder):
    export = next(export for export in exports(work) if title in export.title)
    (folder / export.name).write_bytes(export.write())
    return folder / export.name


def of_layout(scenario, layout):
    return Workspace(
        scenario, kept=(NamedLayout("Mine", scenario, core.evaluate(scenario, layout)),)
    )


@pytest.mark.parametrize("title", ["Layout (CSV)", "Excel", "GeoJSON", "KML", "windIO"])
@pytest.mark.parametrize("name", ["awkward", "horns-rev"])
def test_the_layout_reads_back(work, tmp_path, title, name):
    work = work if name == "awkward" else Workspace(catalogue.scenario(name))
    back = core.evaluate(work.scenario, saved(work, title, tmp_path))
    assert np.allclose(back.layout, work.lead.evaluation.layout, rtol=0, atol=0.01)


@pytest.mark.parametrize("title", ["Layout (CSV)", "Excel"])
@pytest.mark.parametrize("layout", [[(1.234, 100.125), (7.5, 55.375)], [(1e-7, -300)]])
def test_metres_that_look_like_something_else_read_back(small_site, tmp_path, title, layout):
    scenario = Scenario.from_dict(small_site)
    back = core.evaluate(scenario, saved(of_layout(scenario, layout), title, tmp_path))
    assert back.layout == tuple(layout)


@pytest.mark.parametrize("title", ["Layout (CSV)", "Excel", "GeoJSON", "KML"])
@pytest.mark.parametrize("name", ["Hill House", "Boundary Road", "Excluded wood"])
def test_the_site_s_name_does_not_change_what_an_upload_is(work, tmp_path, title, name):
    scenario = work.scenario.changed(name=name)
    path = saved(of_layout(scenario, work.lead.evaluation.layout), title, tmp_path)
    back = merge_into(scenario, [recognise.read_path(path, ReadContext())], ReadContext())
    assert len(back.layout) == 3
    assert [home.name for home in back.site.homes] == [scenario.site.homes[0].name]


@pytest.mark.parametrize("title", ["GeoJSON", "KML"])
def test_a_map_brings_back_the_whole_site(work, tmp_path, title, awkward):
    path = saved(work, title, tmp_path)
    reading = recognise.read_path(path, ReadContext())
    site, back = (
        work.scenario.site,
        merge_into(catalogue.scenario("paper"), [reading], ReadContext()),
    )
    assert back.site.permitted.area == pytest.approx(site.permitted.area, rel=1e-5)
    assert (back.site.homes[0].name, back.site.exclusions[0].name) == (awkward, awkward)
    assert len(back.layout) == 3


def test_horns_rev_is_where_it_was_built():
    """The farm lies some 15 km off Blåvandshuk, around 55.49° N, 7.84° E."""
    features = json.loads(written(Workspace(catalogue.scenario("horns-rev")), "GeoJSON"))[
        "features"
    ]
    outline, *turbines = (shapely.geometry.shape(feature["geometry"]) for feature in features)
    assert outline.exterior.is_ccw
    middle = shapely.get_coordinates(turbines).mean(axis=0)
    assert middle == pytest.approx([7.84, 55.486], abs=0.005)


@pytest.mark.parametrize("crs", [None, "nonsense", "EPSG:4326"])
def test_no_map_is_offered_without_a_place_on_the_earth(work, crs):
    offered = exports(of_layout(work.scenario.with_site(crs=crs), [(100, 100)]))
    assert not [export for export in offered if "Map" in export.title]
    assert all(export.write() for export in offered)


@pytest.mark.parametrize("name", ["awkward", *catalogue.names("scenario")])
def test_the_scenario_reads_back_from_yaml_and_windio(work, tmp_path, name):
    scenario = work.scenario if name == "awkward" else catalogue.scenario(name)
    work = of_layout(scenario, scenario.layout or [(1000, 1000), (1500, 1000)])
    assert core.load_scenario(saved(work, "YAML", tmp_path)) == scenario
    with_layout = scenario.changed(layout=work.lead.evaluation.layout)
    assert core.load_scenario(saved(work, "windIO", tmp_path)) == with_layout


@given(st.text(max_size=8) | st.sampled_from(["1e5", "No", "030", "null", "~", "a.csv", "1,5"]))
@example("a\u00a0\u22121\uff12")
def test_any_name_stays_that_text_in_yaml(tmp_path_factory, name):
    scenario = catalogue.scenario("paper")
    costs = scenario.costs.changed(currency=name.strip() or "£")
    scenario = scenario.changed(name=name, description=name, costs=costs)
    path = tmp_path_factory.mktemp("yaml") / "scenario.yaml"
    path.write_bytes(scenario_yaml.write(scenario))
    assert core.load_scenario(path) == scenario


def _windio_cases():
    community, paper = catalogue.scenario("community"), catalogue.scenario("paper")
    ring = {
        "outline": [[0, 0], [2000, 0], [2000, 2000], [0, 2000]],
        "holes": [[[500, 500], [1500, 500], [1500, 1500], [500, 1500]]],
    }
    spread = catalogue.wind("wr36").changed(sector_width_deg=10, height_m=40)
    return {
        "jensen": community.with_site(setback_m=0),
        "paper": paper.changed(wind=catalogue.wind("wr36")),
        "gaussian": catalogue.scenario("iea37-16"),
        "spread": paper.changed(wind=spread).with_site(areas=[ring]),
        "blend": blended(paper, [(community.wind, 1), (paper.wind, 2)]).with_site(
            exclusions=[ring]
        ),
    }


@pytest.mark.parametrize("name", _windio_cases())
def test_windio_alone_gives_the_same_energy_and_land(tmp_path, name):
    """As another program sees the file, or Wakewise after the file has been edited."""
    scenario = _windio_cases()[name].changed(layout=[(600, 700), (1100, 720), (1500, 1000)])
    path = tmp_path / "case.yaml"
    path.write_bytes(b"# Edited.\n" + windio.write(scenario))
    ask = ReadContext()
    back = recognise.read_path(path, ask).scenario
    assert any("edited after Wakewise wrote it" in note for note in ask.notes)
    assert core.evaluate(back).aep_gwh == pytest.approx(core.evaluate(scenario).aep_gwh, rel=1e-3)
    assert back.site.permitted.area == pytest.approx(scenario.site.permitted.area, rel=1e-6)
    assert (back.wake.model, back.min_spacing_m) == (scenario.wake.model, scenario.min_spacing_m)


def test_no_cell_of_the_workbook_is_a_formula(work, awkward):
    book = openpyxl.load_workbook(io.BytesIO(written(work, "Excel")))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "b"}
    assert book["Homes"]["A2"].value == awkward
    assert book["Comparison"]["C2"].value == pytest.approx(work.results[0].power_kw)
    assert {study.title for study in work.studies} < set(book.sheetnames)


@pytest.mark.parametrize("separator", [",", ";"])
def test_no_cell_of_a_csv_is_a_formula(work, separator):
    text = written(work, "Comparison (CSV)").decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text), delimiter=separator))
    assert len(rows) == 4
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "@"))]
    assert "Żółw" in text


def test_control_characters_do_not_spoil_a_file(work):
    work = of_layout(work.scenario.changed(name="a\x00b\x0b\uffff"), [(100, 100)])
    assert ElementTree.fromstring(written(work, "KML")).findtext("{*}Document/{*}name") == "a b  "
    assert openpyxl.load_workbook(io.BytesIO(written(work, "Excel")))["Assumptions"]["B2"].value
