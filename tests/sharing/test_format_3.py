"""Links of format 3, for sites with terrain or other turbines, must open for ever."""

import hashlib
from pathlib import Path

import pytest

from core.scenario import catalogue
from core.sharing.link import read_link, write_link
from core.sharing.link_coding.packing import dictionary_lines
from core.sharing.workspace import Workspace


def test_the_link_dictionary_is_as_it_was_released():
    digest = hashlib.sha256(b"\n".join(dictionary_lines(3))).hexdigest()
    assert digest == "68243b7e64321bf625e86c105ddc91199c7c512fd9322dfca0ccd819147c025b"


def test_it_opens_with_its_ground_and_figures():
    (kept,) = read_link(
        (Path(__file__).with_name("fixtures") / "link-3.txt").read_text("ascii")
    ).kept
    assert kept.scenario.site.other_name(0) == "Farm turbine"
    assert kept.evaluation.aep_gwh == pytest.approx(25.636, abs=0.001)


@pytest.mark.parametrize("name", ["kestrel-ridge", "gannet-bank"])
def test_the_built_in_sites_leave_room_for_layouts(name):
    link = write_link(Workspace(catalogue.scenario(name)), "")
    assert len(link) < 1000
    assert read_link(link.split("=", 1)[1]).scenario == catalogue.scenario(name)
