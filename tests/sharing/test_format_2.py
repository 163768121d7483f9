"""Links of format 2 and study files with proposals must open for ever, from these fixtures."""

import hashlib
from pathlib import Path

import pytest

from core.scenario import catalogue
from core.sharing.link import read_link
from core.sharing.link_coding.packing import dictionary_lines
from core.sharing.study_file import open_study

FIXTURES = Path(__file__).with_name("fixtures")
# GWh, USD million, dB, hours and km, when the files were made.
FIGURES = {
    "Most energy": (138.825, 4.145, 41.755, 65.317, 8.698),
    "Best value": (138.625, 4.409, 41.144, 52.033, 7.233),
    "Quietest": (135.937, 2.004, 37.357, 7.150, 7.414),
    "Least flicker": (136.892, 2.789, 37.706, 0, 7.581),
    "Balanced": (138.298, 4.113, 38.567, 20.217, 7.268),
}


def test_the_link_dictionary_is_as_it_was_released():
    digest = hashlib.sha256(b"\n".join(dictionary_lines(2))).hexdigest()
    assert digest == "16036746ff65562666bf0ad5e99795aa3f5de5155fc07b00b85716225268357a"


@pytest.mark.parametrize("name", ["link-2.txt", "study-1-proposals.json"])
def test_it_opens_with_its_names_and_figures(name, monkeypatch):
    for kind in ("scenario", "wind", "turbine"):
        monkeypatch.delattr(catalogue, kind)
    path = FIXTURES / name
    work = open_study(path) if path.suffix == ".json" else read_link(path.read_text("ascii"))
    assert ([entry.name for entry in work.layouts], work.notes) == (list(FIGURES), ())
    for name, (_, gwh, npv, *rest) in work.tradeoffs.proposals:
        assert (gwh, npv / 1e6, *rest) == pytest.approx(FIGURES[name], abs=0.001)
    tall, higher = work.others
    assert (tall.scenario.turbine.hub_height_m, higher.scenario.turbines) == (115, 12)
    assert tall.evaluation.aep_gwh == pytest.approx(188.884, abs=0.001)
    assert higher.evaluation.npv == pytest.approx(7.443e6, abs=1000)
