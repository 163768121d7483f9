"""Links and study files of format 1 must open for ever. Never change the fixtures."""

import hashlib
from pathlib import Path

import pytest

from core import paths
from core.scenario import catalogue
from core.sharing import link
from core.sharing.link_coding.packing import dictionary_lines
from core.sharing.study_file import open_study

FIXTURES = Path(__file__).with_name("fixtures")


@pytest.fixture(autouse=True)
def without_built_ins(monkeypatch, tmp_path):
    monkeypatch.setattr(paths, "SCENARIOS", tmp_path)
    for kind in ("scenario", "wind", "turbine"):
        monkeypatch.delattr(catalogue, kind)


def test_the_link_dictionary_is_as_it_was_released():
    """Another dictionary needs another format number, with this one kept for reading."""
    digest = hashlib.sha256(b"".join(dictionary_lines(1))).hexdigest()
    assert digest == "08bb8d54fc8bc6e04960ea750c7105252c7a8b0f8f99733f09a44d600a2edc65"


def test_the_link_opens():
    work = link.read_link((FIXTURES / "link-1.txt").read_text(encoding="ascii"))
    assert (work.scenario.name, work.notes) == ("Larkfield Common (invented)", ())
    assert work.scenario.costs.price_per_mwh == 68
    assert work.lead.evaluation.power_kw == pytest.approx(14026.97, abs=0.01)
    assert work.lead.result.bound_kw == pytest.approx(14435.23, abs=0.01)
    assert work.kept[0].evaluation.layout == ((800, 1000), (800, 1600), (1600, 2200))


def test_the_study_file_opens():
    work = open_study(FIXTURES / "study-1.json")
    assert (work.lead.name, work.notes) == ("My idea", ())
    assert [result.model for result in work.results] == ["lsom2", "som3"]
    powers_kw = [entry.evaluation.power_kw for entry in work.layouts]
    assert powers_kw == pytest.approx([3590.15, 3590.15, 3553.10], abs=0.01)
    count, wind, value, noise, setback = work.studies
    assert [point.turbines for point in count.points] == [2, 3, 4]
    assert wind.trials[0][1].change_pct == pytest.approx(-18.0, abs=0.05)
    assert value.npv == pytest.approx(1.61e6, rel=0.005)
    assert (noise.asked.level, setback.asked.level) == (33, 1200)
    assert noise.asked.cost_gwh == pytest.approx(0.0449, abs=0.0001)
