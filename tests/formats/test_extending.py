"""A new format, read or written, is one new file and one line."""

import json
import sys
from pathlib import Path

import pytest

import core
from core import formats, sharing
from core.formats import registry
from core.formats.loading.upload import Upload
from core.scenario import catalogue
from core.sharing.exports import FORMATS, exports
from core.sharing.workspace import Workspace

READER = """
import numpy as np
from core.formats.wind.common import records

def read(source, context):
    if not source.data.startswith({mark!r}):
        return None
    speed, from_deg = np.loadtxt(source.data.splitlines()[1:], ndmin=2).T
    return records.as_wind(speed, from_deg, ("m/s", "degrees"), source.stem, context)
"""
MAP_READER = """
import shapely
from core.formats.maps.common.features import Feature

def features_of(source):
    if source.data.startswith(b"SQLite\\0"):
        return [Feature(shapely.from_wkb(source.data[7:]), source.stem)]
"""
WRITER = """
from core.sharing.exports.base import Format, lead

def write(work):
    return "".join(f"{x:.0f} {y:.0f}\\n" for x, y in lead(work).evaluation.layout).encode()

FORMAT = Format("Positions (XY)", "Each turbine's position.", ".xy", "text/plain", write)
"""


@pytest.fixture
def add_file(tmp_path, monkeypatch):
    """Puts the module `made_up` into a package, for one test."""
    names = []

    def add(package, text):
        (tmp_path / "new").mkdir()
        (tmp_path / "new/made_up.py").write_text(text, encoding="utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(tmp_path / "new")])
        names.append(f"{package.__name__}.made_up")

    yield add
    for name in names:
        sys.modules.pop(name, None)


@pytest.mark.parametrize(("listed", "mark"), [("TEXT", b"GUST"), ("BINARY", b"CDF\x01\0")])
def test_a_new_wind_format_is_read_wherever_a_file_is(
    add_file, monkeypatch, wakewise, small_site, zipped, listed, mark
):
    add_file(formats, READER.format(mark=mark))
    monkeypatch.setattr(registry, listed, ("made_up:read", *getattr(registry, listed)))
    content = mark + b"\n6 270\n8 270\n"
    Path("mast.g1").write_bytes(content)
    Path("farm.json").write_text(json.dumps(small_site | {"wind": "mast.g1"}), encoding="utf-8")

    assert json.loads(wakewise("inspect", "mast.g1", "--json").stdout)["mean_speed_ms"] == 7
    assert core.load_scenario("farm.json").wind.mean_speed_ms() == 7
    assert core.load_scenario("paper", wind="mast.g1").wind.mean_speed_ms() == 7
    upload = Upload({"mast.g1": content, "all.zip": zipped({"mast.g1": content})})
    outcomes = upload.outcomes({}, catalogue.scenario("paper"))
    assert [outcome.parsed.facts["mean_speed_ms"] for outcome in outcomes] == [7, 7]


def test_a_new_map_format_need_not_be_text(add_file, monkeypatch, read, zipped):
    add_file(formats, MAP_READER)
    monkeypatch.setattr(registry, "MAPS", (*registry.MAPS, "made_up:features_of"))
    content = b"SQLite\0" + catalogue.scenario("paper").site.boundary.wkb
    assert read(content)["area_km2"] == read(zipped({"site.db": content}))["area_km2"] == 4


def test_a_new_export_is_offered_once_there_is_a_layout(add_file, monkeypatch):
    add_file(sharing.exports, WRITER)
    monkeypatch.setattr(sharing.exports, "FORMATS", (*FORMATS, "made_up"))
    scenario = catalogue.scenario("paper").changed(name="Top field")
    assert [export.title for export in exports(Workspace(scenario))] == ["Scenario (YAML)"]
    export = exports(Workspace(scenario.changed(layout=[(100, 300)])))[-1]
    assert (export.name, export.write()) == ("top-field.xy", b"100 300\n")
