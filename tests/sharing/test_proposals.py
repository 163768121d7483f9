"""Proposals, and layouts of other scenarios, in links, study files and exports."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from core.cli import main
from core.errors import InputError
from core.referee import evaluate
from core.scenario import catalogue
from core.scenario.turbine_choice import with_turbine
from core.sharing.exports import comparison_csv, excel
from core.sharing.link import read_link, write_link
from core.sharing.link_coding.positions import as_steps, rounded, without_steps
from core.sharing.storage import deserialise
from core.sharing.storage.differences import differences, with_differences
from core.sharing.storage.studies import repriced
from core.sharing.study_file import read_study, write_study
from core.sharing.workspace import Workspace
from core.solving.frontier import FrontierPoint
from core.solving.named_layout import NamedLayout
from core.studies import tradeoffs
from core.studies.proposals import Proposal
from core.studies.scorecard import Scorecard

ADDRESS = "https://a-council-s-wind-farm-study.streamlit.app/tradeoffs"


def by_link(work):
    return read_link(write_link(work, ADDRESS).partition("=")[2])


def by_file(work):
    return read_study(write_study(work), "study.json")


def edited(work, edit, **options):
    data = json.loads(write_study(work))
    edit(data)
    return read_study(json.dumps(data).encode(), "study.json", **options)


@pytest.mark.parametrize("send", [by_link, by_file])
def test_names_and_figures_outlast_a_change_of_method(proposed, send, monkeypatch):
    monkeypatch.setattr(tradeoffs, "proposals_from", lambda scenario, frontier: ())
    back = by_file(send(proposed))
    assert Scorecard.of(back.all_layouts) == Scorecard.of(proposed.all_layouts)
    assert (back.tradeoffs.sentence, back.lead.name) == (proposed.tradeoffs.sentence, "Balanced")
    assert [e.scenario for e in back.others] == [e.scenario for e in proposed.others]
    assert len(back.tradeoffs.frontier) == (13 if send is by_file else 5)
    assert back.tradeoffs.whole_frontier == (send is by_file)


def test_the_opening_site_fits_with_five_proposals_and_two_other_turbines(proposed, found):
    scenario, random = catalogue.scenario("harrow-down"), np.random.default_rng(0)

    def scattered(its):
        return evaluate(its, random.uniform(0, 2000, (its.turbines, 2)))

    names = [entry.name for entry in proposed.proposals]
    five = tuple(Proposal(name, FrontierPoint.of(scattered(scenario))) for name in names)
    result = replace(found(scenario, five[0].point.layout), frontier=tuple(p for _, p in five))
    study = replace(tradeoffs.TradeoffsStudy.of(scenario), results=(result,), saved_proposals=five)
    taller = [with_turbine(scenario, catalogue.turbine(name)) for name in ("nrel-4mw", "nrel-7mw")]
    others = tuple(NamedLayout(its.turbine.name, its, scattered(its)) for its in taller)
    assert len(write_link(Workspace(scenario, studies=(study,), others=others), ADDRESS)) < 1800


def test_a_proposal_that_is_also_kept_is_listed_once(proposed):
    back = by_link(replace(proposed, kept=proposed.proposals[2:3]))
    assert [e.name for e in back.layouts] == [e.name for e in proposed.proposals]


def test_some_of_the_proposals_travel_as_kept_layouts(proposed):
    back = by_link(proposed.only([proposed.all_layouts[2], proposed.all_layouts[-1]]))
    assert [e.name for e in back.all_layouts] == ["Quietest", "Twelve, on higher towers"]
    assert back.tradeoffs is None


def test_a_result_of_another_scenario_keeps_that_scenario(work, solved):
    result = solved(work.scenario.changed(turbines=2), work.results[0].layout[:2])
    (back,) = by_link(replace(work, others=(NamedLayout.found_in(result),))).others
    assert (back.result.scenario, back.result.bound_kw) == (result.scenario, result.bound_kw)


def test_at_other_prices_the_best_value_is_chosen_again(proposed):
    free_cables = proposed.scenario.costs.changed(cable_cost_per_km=0)
    scenario = proposed.scenario.changed(costs=free_cables).with_site(substation=(0, 0))
    study = repriced(proposed.tradeoffs, scenario)
    assert not study.saved_proposals
    assert all(point.npv == evaluate(scenario, point.layout).npv for point in study.frontier)


def test_a_proposal_that_breaks_a_rule_is_not_shown_as_one(proposed):
    back = edited(
        proposed, lambda d: d["studies"][0]["proposals"][2]["layout"][0].__setitem__(0, -9000)
    )
    assert back.tradeoffs is None
    assert "Quietest" in back.notes[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"turbins": 3}, "turbines"),
        ({"site": {"setback_m": -1}}, "setback_m"),
        ({"site": None}, "site"),
        ([], "differences"),
    ],
)
def test_differences_that_make_no_scenario_get_a_sentence(proposed, changes, words):
    with pytest.raises(InputError, match=words):
        edited(proposed, lambda data: data["others"][0].update(differences=changes))


def test_there_are_limits_on_how_many(proposed):
    with pytest.raises(InputError, match="others"):
        edited(proposed, lambda data: data.update(others=data["others"] * 26))
    back = edited(
        proposed, lambda d: d["studies"][0].update(proposals=d["studies"][0]["proposals"] * 3)
    )
    assert "proposals" in back.notes[0]


@pytest.mark.parametrize("part", [{"studies": ()}, {"others": ()}])
def test_the_time_limit_covers_the_new_parts(proposed, part, monkeypatch):
    """Each evaluation takes a minute on this clock, which no estimate foresaw."""
    content, now = write_study(replace(proposed, **part)), [0]

    def slow(scenario, layout):
        now[0] += 60
        return evaluate(scenario, layout)

    monkeypatch.setattr(deserialise, "evaluate", slow)
    monkeypatch.setattr(deserialise.time, "monotonic", lambda: now[0])
    with pytest.raises(InputError, match="this server's limit"):
        read_study(content, "study.json", most_seconds=30)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(*[st.sampled_from(catalogue.names("scenario"))] * 2, st.sampled_from([None, 140]))
def test_differences_turn_any_scenario_into_any_other(one, other, hub_m):
    base, wanted = catalogue.scenario(one), with_turbine(catalogue.scenario(other), None, hub_m)
    assert with_differences(base, json.loads(json.dumps(differences(base, wanted)))) == wanted
    assert differences(base, base) == {}


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(*[st.floats(-1e8, 1e8)] * 2), max_size=5), st.integers(0, 9))
def test_steps_give_back_exactly_the_same_positions(points, decimals):
    layout = tuple((round(x, decimals), round(y, decimals)) for x, y in points)
    back = without_steps(json.loads(json.dumps(as_steps(layout))))
    assert tuple(map(tuple, back)) == layout


@pytest.mark.parametrize("steps", [[1], [1, "2"], [10**400, 0], [1, [2]]])
def test_malformed_steps_are_left_for_validation(steps):
    assert without_steps({"decimals": 2, "steps": steps}) == {"decimals": 2, "steps": steps}


def test_rounding_never_moves_a_turbine_onto_another_owner_s_land(proposed):
    halves = [
        {"name": name, "outline": [[x, 0], [1200.001, 0], [1200.001, 2000], [x, 2000]]}
        for name, x in (("West", 0), ("East", 3000))
    ]
    scenario = proposed.scenario.with_site(parcels=halves)
    assert rounded(scenario, ((1200.00432109, 600.0),), 2) == ((1200.004, 600.0),)


def test_spreadsheets_have_every_layout_with_its_own_scenario_s_figures(proposed):
    rows = list(csv.DictReader(io.StringIO(comparison_csv.write(proposed).decode("utf-8-sig"))))
    expected = {entry.name: entry.evaluation.npv for entry in proposed.all_layouts}
    assert {row["layout"]: float(row["npv"]) for row in rows} == expected
    book = openpyxl.load_workbook(io.BytesIO(excel.write(proposed)))
    assert book["All layouts"].max_row == 1 + 5 * 14 + 8 + 12
    assert book["Trade-offs"].max_row == 1 + 13


@pytest.mark.parametrize(
    ("name", "gwh"), [([], 138.298), (["quietest"], 135.937), (["Eight tall ones"], 188.884)]
)
def test_evaluate_takes_a_layout_of_a_study_file(proposed, tmp_path, name, gwh):
    (path := tmp_path / "study.json").write_bytes(write_study(proposed))
    done = CliRunner().invoke(main, ["evaluate", str(path), *name, "--json"])
    assert json.loads(done.stdout)["aep_gwh"] == pytest.approx(gwh, abs=0.001)
    wrong = CliRunner().invoke(main, ["evaluate", str(path), "Loudest"])
    assert (wrong.exit_code, "Balanced" in wrong.stderr) == (2, True)
