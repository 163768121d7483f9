"""Flicker and homes' own limits in links, study files, the report and the exports."""

import csv
import io
import json

import pytest

import core
from core.formats import recognise
from core.formats.loading.merge import merge_into
from core.formats.options.context import ReadContext
from core.sharing.assumptions import assumptions
from core.sharing.exports import exports
from core.sharing.link import read_link, write_link
from core.sharing.report import write_report
from core.sharing.study_file import read_study, write_study
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout
from core.studies.flicker_cost import FlickerStudy

LAYOUT = ((100.0, 100.0), (100.0, 300.0), (500.0, 300.0))
OWN = {"setback_m": 0, "noise_limit_db": 45.5, "flicker_limit_hours": 0}


@pytest.fixture
def shaded(work, awkward, solved):
    homes = [{"name": awkward, "x_m": 300, "y_m": -900} | OWN, {"x_m": 900, "y_m": 300}]
    scenario = work.scenario.with_site(
        homes=homes, setback_m=250, flicker_limit_hours=90, flicker_reach_m=900, latitude_deg=55
    )
    study = FlickerStudy.of(scenario, {"levels": [2]})
    study = study.with_results([solved(v, LAYOUT, "search") for v in study.variants])
    kept = NamedLayout("Mine", scenario, core.evaluate(scenario, LAYOUT))
    return Workspace(scenario, kept=(kept,), studies=(study,))


def exported(work, title):
    return next(export for export in exports(work) if title in export.title)


def test_links_and_study_files_carry_the_limits_and_the_study(shaded):
    linked = read_link(write_link(shaded, "http://localhost/").partition("=")[2], 60)
    stored = read_study(write_study(shaded), "a.json", 60)
    for back in (linked, stored):
        assert back.scenario == shaded.scenario
        assert back.lead.evaluation == shaded.lead.evaluation
    assert stored.studies[0].standstills == shaded.studies[0].standstills
    assert stored.studies[0].standstills[2].hours > 0


@pytest.mark.parametrize("title", ["Homes (CSV)", "GeoJSON", "KML", "windIO", "YAML"])
def test_own_limits_read_back_and_the_site_s_stay_the_site_s(shaded, tmp_path, title):
    export, context = exported(shaded, title), ReadContext()
    (tmp_path / export.name).write_bytes(export.write())
    parsed = recognise.read_path(tmp_path / export.name, context)
    first, second = merge_into(shaded.scenario.with_site(homes=[]), [parsed], context).site.homes
    assert {rule: getattr(first, rule) for rule in OWN} == OWN
    assert [getattr(second, rule) for rule in OWN] == [None] * 3


def test_the_exports_hold_the_referee_s_flicker(shaded):
    hours = shaded.lead.evaluation.flicker_hours[1]
    text = exported(shaded, "Homes (CSV)").write().decode("utf-8-sig")
    first, second = csv.DictReader(io.StringIO(text))
    assert first["home"].startswith("'=")
    assert (float(second["flicker_hours"]), second["applied_setback_m"]) == (hours, "250.0")
    features = json.loads(exported(shaded, "GeoJSON").write())["features"]
    home = [its["properties"] for its in features if its["properties"]["role"] == "home"][1]
    assert home["flicker_hours"] == round(hours, 2) > 0


def test_the_assumptions_name_the_exceptions(shaded, awkward):
    rules = assumptions(shaded.scenario)["Rules"]
    assert f"within 250 m of a home, but the setback is 0 m at {awkward}." in rules
    assert f"The noise limit is 45.5 dB(A) at {awkward}." in rules
    assert "more than 90 hours of shadow flicker" in rules


def test_the_report_has_a_sheet_for_each_home_on_request(shaded, wakewise, tmp_path):
    plain = write_report(shaded).decode()
    assert "Stopping turbines instead" in plain and 'class="sheet"' not in plain
    (tmp_path / "study.json").write_bytes(write_study(shaded))
    assert wakewise("report", "study.json", "--home-sheets").exit_code == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count('class="sheet"') == 2 and "<script" not in page
    assert "The view from Home 2" in page and "When shadows can flicker at Home 2" in page
