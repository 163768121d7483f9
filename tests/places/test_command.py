"""`wakewise place` and `core.place`, and what is said of their scenarios afterwards."""

import json
from pathlib import Path

import pytest

import core
from benchmarks.stand_ins.replies import Sketch, square
from core.formats.loading.layout_file import load_layout
from core.money.uncertainty import usual_speed_pct
from core.scenario.caveats import REANALYSIS, caveats
from core.sharing.exports import exports
from core.sharing.link import read_link, write_link
from core.sharing.report import write_report
from core.sharing.study_file import write_study
from core.sharing.workspace import Workspace

LAYOUT = [(0.0, 0.0), (-600.0, -200.0)]


def test_a_name_gives_a_file_that_needs_no_network(services, wakewise, monkeypatch):
    ran = wakewise("place", "--name", "Thornby", "--out", "p.yaml", "--json")
    told = json.loads(ran.stdout)
    assert [told[key] for key in ("scenario", "homes", "other_turbines", "height_m")] == [
        "p.yaml",
        6,
        2,
        100,
    ]
    assert told["mean_speed_ms"] == pytest.approx(7.5, abs=0.05)
    assert 5 < told["net_area_km2"] < told["area_km2"] == pytest.approx(7.069, abs=0.001)
    assert "the first of 2 matches" in ran.stderr and REANALYSIS in told["notes"]
    assert Path("p.yaml").stat().st_size < 300_000
    scenario = core.place(name="Thornby")
    monkeypatch.setenv("WAKEWISE_OFFLINE", "1")
    assert core.load_scenario("p.yaml") == scenario
    assert usual_speed_pct(scenario.wind) == pytest.approx(20, abs=0.2)
    Path("l.csv").write_text("x_m,y_m\n0,0\n", encoding="utf-8")
    said = wakewise("evaluate", "p.yaml", "l.csv").stdout
    assert all(x in said for x in (REANALYSIS, "Open-Meteo.com", "OpenStreetMap", "Mapzen"))


def test_a_boundary_file(services, wakewise):
    ring = [[p["lon"], p["lat"]] for p in (Sketch(-34, -58).at(*x) for x in square(0, 0, 2000))]
    Path("farm.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}), "utf-8")
    ran = wakewise(
        "place", "--boundary", "farm.geojson", "--without", "wind,terrain", "--out", "p.yaml"
    )
    assert "4.00 km²" in ran.stdout and "a built-in regime stands in" in ran.stdout
    assert {request.service for request in services.asked} == {"map"}


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ([], "exactly one of"),
        (["--at", "52,0", "--name", "Thornby"], "exactly one of"),
        (["--at", "Thornby"], "is no position"),
        (["--at", "52,0", "--radius", "nan"], "radius"),
        (["--at", "52,0", "--radius", "20000"], "400 km²"),
        (["--at", "52,0", "--without", "homes"], "wind, map or terrain"),
        (["--name", "Atlantis"], "“Atlantis”"),
        (["--boundary", "none.kml"], "none.kml"),
    ],
)
def test_bad_input(services, wakewise, words, said):
    ran = wakewise("place", *words, "--out", "p.yaml")
    assert (ran.exit_code, list(Path().iterdir())) == (2, []) and said in ran.stderr
    assert {request.service for request in services.asked} <= {"places"}


def test_what_is_missing_survives_links_and_study_files_until_it_is_given(tmp_path, small_site):
    scenario = core.place((52.4, -1.1), without="wind,map,terrain").changed(layout=LAYOUT)
    assert len(caveats(scenario)) == 3
    assert len(caveats(core.load_scenario(scenario, wind=small_site["wind"]))) == 2
    work = Workspace(scenario)
    assert read_link(write_link(work, "http://localhost/").partition("=")[2]).scenario == scenario
    (tmp_path / "study.json").write_bytes(write_study(work))
    assert core.load_scenario(tmp_path / "study.json") == scenario
    assert "The map is missing" in write_report(work).decode()


def test_the_report_and_exports_give_credit_and_names_stay_text(services, tmp_path):
    name = "=1+1 <script>alert(1)</script>\n\x1b[2J: *x"
    services.map = lambda sketch: [
        sketch.building((1800, 0), name=name),
        sketch.way(square(600, 600, 200), natural="wood", name=name),
    ]
    scenario = core.place("52.4,-1.1", without=["terrain"]).changed(layout=LAYOUT)
    assert scenario.site.homes[0].name == "=1+1 <script>alert(1)</script> [2J: *x"
    work = Workspace(scenario)
    report = write_report(work).decode()
    assert "<script>" not in report and "&lt;script&gt;" in report
    files = {export.name: export.write() for export in exports(work)}
    texts = [content.decode() for file, content in files.items() if not file.endswith(".xlsx")]
    assert len(texts) >= 6
    for text in (report, *texts):
        for words in ("© OpenStreetMap contributors", "ODbL", "1 to 2 m/s", "terrain is missing"):
            assert words in text
    for file, content in files.items():
        (tmp_path / file).write_bytes(content)
        if file.endswith(("-layout.csv", ".geojson", ".kml")):
            read = load_layout(tmp_path / file, scenario)
            assert sum(read, ()) == pytest.approx(sum(LAYOUT, ()), abs=0.01)
        if file.endswith("-scenario.yaml"):
            assert core.load_scenario(tmp_path / file) == scenario
