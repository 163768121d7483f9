"""The examples in README.md and docs/ run, and their links lead somewhere.

A block that is opened with a file's name, as in "```yaml farm.yaml", is written to that file. An
example that needs the reader's own data file is run as far as that file."""

import re
import shlex
from pathlib import Path

import pytest

from core import InputError, load_scenario, paths
from core.jobs.request import Request
from core.scenario import catalogue
from core.solving.options import Options

PAGES = [paths.ROOT / "README.md", *sorted((paths.ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*) *(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?(?:\S*/)?wakewise (.*)", re.MULTILINE)
OPTION = re.compile(r"--[\w-]+")
MISSING_FILE = re.compile("There is no file|which is not there")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def short_solves(monkeypatch):
    whole = Request.__init__

    def shortened(self, task, scenarios, options: Options, *rest):
        most_s = 0.5 if task == "solve" else 2
        whole(self, task, scenarios, options.changed(seconds=min(options.seconds, most_s)), *rest)

    monkeypatch.setattr(Request, "__init__", shortened)


def run_command(line, wakewise):
    words = shlex.split(re.split(r" [|>]", line)[0], comments=True)
    # A synopsis cannot run and the dashboard would not return, so only their options are checked.
    if {"app", "SCENARIO", "STUDY", "FILE"} & set(words):
        helped = wakewise(words[0], "--help")
        assert helped.exit_code == 0
        assert set(OPTION.findall(line)) <= set(OPTION.findall(helped.stdout)), line
        return
    ran = wakewise(*words)
    assert ran.exit_code == 0 or MISSING_FILE.search(ran.stderr), f"{line}\n{ran.output}"


@each_page
def test_the_examples_run(page, wakewise, short_solves, services):
    names = {}
    for language, file, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        is_scenario = language == "yaml" and re.search("^format: 1", text, re.MULTILINE)
        if file or is_scenario:
            Path(file or "example.yaml").write_text(text, encoding="utf-8")
        try:
            if is_scenario:
                load_scenario(file or "example.yaml")
            elif language == "python":
                exec(compile(text, page.name, "exec"), names)
            elif language in ("sh", "bash", "shell", "console", ""):
                for line in COMMAND.findall(text.replace("\\\n", " ")):
                    run_command(line, wakewise)
        except InputError as error:
            assert MISSING_FILE.search(str(error)), f"{error}\n{text}"


@each_page
def test_the_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("kind", ["scenario", "wind", "turbine"])
def test_the_built_in_names_that_are_listed_exist(kind):
    text = (paths.ROOT / "docs/scenario-format.md").read_text(encoding="utf-8")
    [row] = re.findall(rf"^\| {kind.title()} \| `scenarios.*? \|(.*)", text, re.MULTILINE)
    assert set() < set(re.findall("`(.*?)`", row)) <= set(catalogue.names(kind))
