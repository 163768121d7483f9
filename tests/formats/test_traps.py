"""The files in `misread/` give what its `expected.yaml` says is right, from the command line."""

import json
from pathlib import Path

import pytest
import yaml

from core.formats import recognise
from core.formats.loading.scenario_file import read_scenario
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.parsed.content import part_of

FOLDER = Path(__file__).parent / "misread"
KINDS = yaml.safe_load((FOLDER / "expected.yaml").read_text(encoding="utf-8"))
CASES = {name: case for cases in KINDS.values() for name, case in cases.items()}


def has_one_of(words, text):
    return any(word.lower() in text.lower() for word in words)


@pytest.mark.parametrize("name", CASES)
def test_a_file_is_read_rightly_or_asked_about(name, wakewise, request, small_site, tmp_path):
    case, path = CASES[name], FOLDER / name
    if name.startswith("samples/"):
        path = request.getfixturevalue("samples") / name.removeprefix("samples/")
    if "homes_named" in case:
        assert home_names(small_site, path, tmp_path) == case["homes_named"]
        return
    layout = [FOLDER / case["with"]] if "with" in case else []
    ran = wakewise(case.get("run", "inspect"), path, *layout, *case.get("options", []), "--json")
    if "may_ask" in case and (ran.exit_code or not case.keys() & {"right", "says"}):
        assert ran.exit_code == 2, ran.output
        assert has_one_of(case["may_ask"], ran.stderr.replace(name, "")), ran.stderr
        return
    assert ran.exit_code == 0, ran.output
    found = json.loads(ran.stdout)
    for key, right in case.get("right", {}).items():
        assert found[key] == pytest.approx(right, rel=0.003), key
    if "says" in case:
        assert has_one_of(case["says"], " ".join(found["notes"]).replace(name, "")), found["notes"]


def home_names(scenario, path, folder):
    """The homes of the file, on a site that is put where they are."""
    drawn = part_of(
        recognise.read_path(path, ReadContext(Choices(kind="homes"))), "homes", path.name
    )
    centre = drawn.points("homes")[0].tolist()
    scenario["site"] |= {"areas": [{"centre": centre, "radius_m": 900}], "crs": drawn.crs}
    scenario["site"]["homes"] = str(path)
    (folder / "farm.yaml").write_text(yaml.safe_dump(scenario), encoding="utf-8")
    return [home.name for home in read_scenario(folder / "farm.yaml").site.homes]
