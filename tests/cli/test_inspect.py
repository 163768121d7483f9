import json

import pytest
from click.testing import CliRunner

from core.cli import main
from core.cli.commands.inspect import command
from core.formats.options.choices import Choices
from core.formats.options.questions import AmbiguityError


@pytest.fixture
def inspect(tmp_path):
    def run(text, *options):
        (tmp_path / "file.csv").write_text(text)
        return CliRunner().invoke(main, ["inspect", str(tmp_path / "file.csv"), *options])

    return run


def test_it_says_what_it_understood_and_assumed(inspect):
    said = inspect("ws,wd\n6,270\n8,265\n-999,0\n", "--height", "80").stdout
    assert said.startswith("A wind of 7.0 m/s on average at 80 m, most often from the west.")
    assert "taken to be in m/s" in said
    assert "1 row skipped" in said


def test_a_doubt_names_the_option_that_settles_it(inspect):
    text = "a1,b1\n" + "36.0,270\n" * 3
    refused = inspect(text, "--kind", "wind", "--column", "speed=1", "--column", "direction=b1")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "--speed-unit" in refused.stderr
    options = ("--column", "speed=1", "--column", "direction=b1", "--speed-unit", "km/h", "--json")
    found = json.loads(inspect(text, *options).stdout)
    assert (found["kind"], found["mean_speed_ms"]) == ("wind", 10)
    assert any("km/h" in note for note in found["notes"])


@pytest.mark.parametrize("key", Choices.model_fields)
def test_every_choice_has_the_option_that_its_message_names(key):
    flags = next(param.opts for param in command.params if param.name == key)
    named = AmbiguityError("A doubt", "columns.x" if key == "columns" else key).as_option()
    assert named.split()[0] in flags


def test_a_missing_file_is_bad_input():
    refused = CliRunner().invoke(main, ["inspect", "nothing-here.csv"])
    assert (refused.exit_code, refused.stderr.count("\n")) == (2, 1)


def test_an_option_that_does_not_bear_on_the_file_is_mentioned(inspect):
    said = inspect("ws,wd\n6,270\n8,265\n", "--hub-height", "80", "--height", "50").stdout
    assert said.count("no effect") == said.count("--hub-height has no effect") == 1


def test_a_built_in_scenario_can_be_inspected(wakewise):
    assert json.loads(wakewise("inspect", "paper", "--json").stdout)["area_km2"] == 4
