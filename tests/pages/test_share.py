"""What a visitor's work becomes when it is shared, and the host's settings."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from core import paths, settings
from core.sharing.study_file import open_study, write_study
from pages.parts.state import layouts, sharing
from pages.parts.state.visitor import Batch, Visitor

STUDY = Path(__file__).parents[1] / "sharing" / "fixtures" / "study-1.json"


@pytest.fixture(scope="module")
def work():
    return open_study(STUDY)


def test_opening_twice_is_opening_once_and_nothing_is_lost_on_the_way_out(work):
    visitor = Visitor()
    sharing.adopt(visitor, work)
    sharing.adopt(visitor, work)
    assert write_study(sharing.gathered(visitor)) == write_study(work)


def test_nothing_of_another_scenario_is_shared(work):
    visitor = Visitor()
    sharing.adopt(visitor, work)
    visitor.change(work.scenario.changed(turbines=2))
    shared = sharing.gathered(visitor)
    assert (shared.results, shared.studies) == ((), ())
    assert [entry.name for entry in shared.kept] == ["Quick layout"]


def test_a_layout_is_shared_under_the_name_that_the_pages_give_it(work):
    visitor = Visitor()
    sharing.adopt(visitor, work)
    other_seed = work.results[0].options.changed(seed=99)
    alone = replace(work.results[0], options=other_seed)
    visitor.batches["solve"] = Batch(work.scenario, (), stored=(alone,))
    shared = {entry.name for entry in sharing.gathered(visitor).layouts}
    assert shared == set(layouts.on_offer(visitor)) - {layouts.QUICK}
    assert any(name.endswith(", alone") for name in shared)


def test_studies_are_shared_at_today_s_costs(work):
    visitor = Visitor()
    sharing.adopt(visitor, work)
    visitor.change(work.scenario.changed(costs=work.scenario.costs.changed(currency="EUR")))
    assert "EUR" in sharing.gathered(visitor).studies[2].sentence


def test_a_host_s_settings_can_be_streamlit_secrets(monkeypatch):
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "")
    app = AppTest.from_file(paths.ROOT / "pages" / "compare.py", default_timeout=300)
    app.secrets["WAKEWISE_MAX_SECONDS"] = 3
    app.run()
    assert settings.max_seconds() == 3


def test_pandas_is_whole_before_any_visitor_draws_a_chart():
    """Plotly failed for one visitor while pandas was half loaded for another."""
    check = "import sys, pages.parts.shell; sys.modules['pandas'].Series"
    subprocess.run([sys.executable, "-c", check], cwd=paths.ROOT, check=True)


def test_proposals_and_other_turbines_are_opened_and_shared_again():
    work, visitor = open_study(STUDY.with_name("study-1-proposals.json")), Visitor()
    elsewhere = open_study(STUDY).kept[0]
    visitor.keep("On another site", elsewhere.evaluation, scenario=elsewhere.scenario)
    sharing.adopt(visitor, work)
    sharing.adopt(visitor, work)
    batch = visitor.batches["tradeoffs"]
    assert batch.context.with_results(batch.results()).proposals == work.tradeoffs.proposals
    assert sharing.gathered(visitor).all_layouts == work.all_layouts


def test_the_suggestion_is_shared_in_place_of_the_quick_layout_and_at_today_s_costs():
    work, visitor = open_study(STUDY.with_name("study-1-proposals.json")), Visitor()
    visitor.open(work.scenario)
    visitor.put_batch("tradeoffs", Batch(work.scenario, (), work.tradeoffs, work.tradeoffs.results))
    sharing.take_up_proposals(visitor)
    shared = sharing.gathered(visitor)
    assert (shared.lead.name, layouts.current(visitor).name) == ("Balanced", "Balanced")
    assert shared.layouts == work.proposals

    visitor.change(work.scenario.with_site(substation=(3000, 0)))
    shared = sharing.gathered(visitor)
    cables_km = [entry.evaluation.cable_km for entry in shared.proposals]
    assert [point.cable_km for _, point in shared.tradeoffs.proposals] == cables_km
    assert cables_km[0] != work.proposals[0].evaluation.cable_km
