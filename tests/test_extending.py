"""A wake law or a model is one new file and one line. Both are added here to a copy of Wakewise."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from core import paths
from core.jobs import tasks
from core.physics.laws import LAWS
from core.solving.registry import MODELS

LAW = '''"""A cone whose deficit falls to nothing at its edge."""

from core.arrays import Floats
from core.physics.laws.base import WakeLaw

class Tent(WakeLaw):
    description = "A cone that fades towards its edge"

    def reach(self, negligible: float) -> tuple[float, float]:
        return self.diameter_m, self.decay

    def footprint(self, down_m: Floats, across_m: Floats) -> Floats:
        radius_m = self.diameter_m + self.decay * down_m
        return (1 - across_m / radius_m).clip(0) * (self.diameter_m / radius_m) ** 2
'''

MODEL = r'''"""`greedy`: each turbine in turn goes where it costs least."""

from core.solving.run import Run
from core.models.solvers.start import set_up
from core.search.grid.packing import snapped

def solve(run: Run) -> None:
    best, _ = set_up(run)
    best.offer(snapped(best.problem, best.problem.points[:0]), "search")
'''

ENTRY = r"""
        Model(
            "greedy", "Accurate wakes, one by one", "Greedy", "squares",
            plain="Adds one turbine at a time, where it costs least. It never moves one again.",
            latex=(r"\min_i \sum_j (c_{ij} + c_{ji})\, x_j",),
        ),"""

# Each new file, its source, the list that it joins, and what goes after which words there.
ADDITIONS = {
    "core/physics/laws/tent.py": (LAW, "core/scenario/wake.py", '"paper": None,', '"tent": None,'),
    "core/models/greedy.py": (MODEL, "core/solving/registry.py", "for model in (", ENTRY),
}

# One process does it all, so that one worker serves every solve.
TOUR = """
import json, pathlib
from click.testing import CliRunner
from core.cli import main
from core.solving.registry import MODELS
from core.sharing.link import read_link, write_link
from core.sharing.study_file import open_study
import core.jobs.supervisor

core.jobs.supervisor._FIRST_LAYOUT_S = 60

def wakewise(line):
    ran = CliRunner().invoke(main, line.split())
    assert ran.exit_code == 0, ran.output
    return ran.stdout

def summary(work):
    return [work.scenario.wake.model, *work.notes, *([r.model, r.power_kw] for r in work.results)]

seen = {
    "help": wakewise("solve --help"),
    "plain": MODELS["greedy"].plain,
    "evaluate": json.loads(wakewise("evaluate farm.yaml --json")),
    "solve": json.loads(wakewise("solve farm.yaml --model greedy --json")),
}
asked = "--models greedy,lsom2,som3,free --seconds 2"
seen["compare"] = json.loads(wakewise(f"compare farm.yaml {asked} --out a.json --json"))
work = open_study(pathlib.Path("a.json"))
seen["study"] = summary(work)
seen["link"] = summary(read_link(write_link(work, "").removeprefix("?link=")))
wakewise("report a.json --out a.html")
seen["report"] = pathlib.Path("a.html").read_text(encoding="utf-8")
print(json.dumps(seen))
"""

FARM = """
format: 1
turbines: 4
site:
  areas: [[[0, 0], [800, 0], [800, 400], [0, 400]]]
  cell_size_m: 200
  edge_positions: false
  min_spacing_diameters: 5
turbine: {diameter_m: 40, hub_height_m: 60, cubic: {kw_per_ms3: 0.3, ct: 0.75}}
wind: {states: [{from_deg: 270, speed_ms: 10, share: 1}]}
wake: {model: tent, decay: 0.2}
layout: [[100, 100], [300, 140]]
"""


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    tasks.warm_up(lambda: None)  # The copy then has the compiled kernels too.
    copy = tmp_path_factory.mktemp("extended")
    for folder in ("core", "scenarios"):
        shutil.copytree(paths.ROOT / folder, copy / folder)
    for name, (source, registry, after, line) in ADDITIONS.items():
        (copy / name).write_text(source, encoding="utf-8")
        listing = copy / registry
        text = listing.read_text(encoding="utf-8")
        listing.write_text(text.replace(after, f"{after}\n{line}"), encoding="utf-8")
    (copy / "farm.yaml").write_text(FARM, encoding="utf-8")
    environment = os.environ | {"PYTHONPATH": str(copy)}
    done = subprocess.run(
        [sys.executable, "-c", TOUR], cwd=copy, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return json.loads(done.stdout)


def test_the_referee_follows_a_new_law(seen):
    # The second turbine is halfway to the edge of a cone that has doubled its width.
    deficit = (1 - 0.25**0.5) * 0.5 / 4
    assert seen["evaluate"]["turbine_power_kw"] == pytest.approx([300, 300 * (1 - deficit) ** 3])


def test_models_on_and_off_the_grid_follow_a_new_law(seen):
    results = {result["model"]: result for result in seen["compare"]["results"]}
    assert list(results) == ["greedy", "lsom2", "som3", "free"]
    for result in results.values():
        assert (len(result["layout"]), result["violations"]) == (4, [])
    for model in ("som3", "free"):
        assert results[model]["model_power_kw"] == pytest.approx(results[model]["power_kw"], 1e-4)


def test_a_new_model_is_offered_explained_and_run(seen):
    assert "greedy  Accurate wakes, one by one" in seen["help"]
    assert seen["plain"].startswith("Adds one turbine at a time")
    assert (seen["solve"]["model"], seen["solve"]["found_by"]) == ("greedy", "search")


@pytest.mark.parametrize("carrier", ["study", "link"])
def test_both_come_back_from_a_study_file_and_a_link(seen, carrier):
    solved = [[r["model"], pytest.approx(r["power_kw"])] for r in seen["compare"]["results"]]
    assert seen[carrier] == ["tent", *solved]


def test_both_are_in_the_report(seen):
    assert "one by one (Greedy)" in seen["report"]
    assert "fades towards its edge, widening by 0.2 m per metre" in seen["report"]


def test_every_law_and_model_explains_itself():
    assert all(law.description for law in LAWS.values())
    for model in MODELS.values():
        plain, latex = model.plain, model.latex
        assert plain.endswith(".") and isinstance(latex, tuple) and latex, model.name
