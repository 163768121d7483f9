"""A workspace to share, made without running a solver."""

from pathlib import Path

import pytest

from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.scenario import Scenario
from core.sharing.study_file import open_study
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout
from core.solving.options import Options
from core.solving.registry import MODELS
from core.solving.result import Result, Step
from core.studies.count import CountStudy
from core.studies.rule_cost import NoiseStudy, SetbackStudy
from core.studies.sensitivity import Sensitivity
from core.studies.wind import WindStudy, named_layouts

ROW = ((100.0, 100.0), (300.0, 100.0), (500.0, 100.0))
CORNER = ((100.0, 100.0), (100.0, 300.0), (500.0, 100.0))
COLUMN = ((100.0, 100.0), (100.0, 300.0), (100.0, 500.0))


@pytest.fixture(scope="session")
def solved():
    """Makes the result that a solve would give, had it found this layout."""

    def make(scenario, layout, model="som3", gap=0.02, status="time_limit"):
        power_kw = predicted_kw(scenario, layout)[MODELS[model].superposition]
        bound_kw = power_kw * (1 + gap)
        history = (Step(0.5, power_kw, None), Step(1.5, power_kw, bound_kw))
        options, found = Options(model=model, seconds=2, seed=7), evaluate(scenario, layout)
        return Result(scenario, options, status, 1.5, found, power_kw, bound_kw, "solver", history)

    return make


@pytest.fixture
def awkward():
    """A name that HTML, XML, Markdown, YAML, spreadsheets and file systems each read as more."""
    return '=1+1 <script>alert("x")</script> ]]> & *{{ 7*7 }}* ../Żółw;@A1, #1: 日本'


@pytest.fixture
def work(small_site, solved, awkward):
    """Two results, a kept layout and one study of each kind, with `awkward` for every name."""
    small_site["site"] |= {
        "homes": [{"name": awkward, "x_m": 1300, "y_m": 300}],
        "exclusions": [{"name": awkward, "centre": [400, 400], "radius_m": 50}],
        "crs": "+proj=tmerc +lat_0=55 +lon_0=8 +datum=WGS84 +units=m",
    }
    small_site["turbine"] |= {"name": awkward, "source": awkward, "sound_power_db": 100}
    small_site["wind"] |= {"name": awkward}
    texts = {"name": awkward, "description": awkward, "costs": {"currency": "=<b>"}}
    scenario = Scenario.from_dict(small_site | texts)

    def searched(study):
        return study.with_results(
            [solved(v, COLUMN[: v.turbines], "search") for v in study.variants]
        )

    studies = (
        searched(CountStudy.of(scenario, {"counts": [1, 2, 3]})),
        searched(WindStudy.of(scenario, {"layouts": named_layouts({awkward: ROW})})),
        Sensitivity.of(scenario, {"layout": ROW}),
        searched(NoiseStudy.of(scenario, {"levels": [45, 50]})),
        searched(SetbackStudy.of(scenario, {"levels": [500]})),
    )
    results = solved(scenario, CORNER, "lsom2"), solved(scenario, COLUMN, gap=0, status="optimal")
    kept = NamedLayout(awkward, scenario, evaluate(scenario, ROW))
    return Workspace(scenario, results, (kept,), studies)


@pytest.fixture(scope="session")
def proposed():
    """Five proposals on the opening site, and two layouts kept for other turbines."""
    return open_study(Path(__file__).with_name("fixtures") / "study-1-proposals.json")
