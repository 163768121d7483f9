import json
import random
from dataclasses import replace

import pytest

from core.errors import InputError
from core.scenario import catalogue
from core.sharing.report import write_report
from core.sharing.study_file import read_study, write_study
from core.sharing.workspace import Workspace
from core.solving import sentences
from core.solving.options import Options
from core.solving.result import Result


def edited(work, edit):
    data = json.loads(write_study(work))
    edit(data)
    return read_study(json.dumps(data).encode(), "study.json")


def test_everything_comes_back(work):
    work = replace(work, chosen=work.kept[0].evaluation.layout)
    back = read_study(write_study(work), "study.json")
    assert back.scenario == work.scenario
    assert [replace(r, reported=False, versions=()) for r in back.results] == list(work.results)
    assert back.kept == work.kept
    assert back.lead.name == work.kept[0].name
    assert [(s.sentence, s.table) for s in back.studies] == [
        (s.sentence, s.table) for s in work.studies
    ]
    assert back.notes == ()


@pytest.mark.parametrize("name", catalogue.names("scenario"))
def test_a_built_in_scenario_is_still_itself_to_the_queue(name):
    scenario = catalogue.scenario(name)
    back = read_study(write_study(Workspace(scenario)), "study.json").scenario
    assert (back, back.fingerprint) == (scenario, scenario.fingerprint)


def test_defaults_settings_and_versions_are_written_out(work):
    data = json.loads(write_study(work))
    assert data["scenario"]["costs"]["price_per_mwh"] == work.scenario.costs.price_per_mwh
    assert data["scenario"]["wind"]["shear_exponent"] == 0.14
    assert data["studies"][1]["inputs"]["turn_deg"] == 30
    first = data["results"][0]
    assert (first["settings"]["seed"], first["settings"]["as_published"]) == (7, False)
    assert {"wakewise", "python", "highspy", "ortools"} <= set(first["versions"])


def test_saving_again_keeps_the_versions_that_made_a_result(work):
    back = edited(work, lambda data: data["results"][0].update(versions={"wakewise": "0.0.1"}))
    assert json.loads(write_study(back))["results"][0]["versions"] == {"wakewise": "0.0.1"}


def test_saved_figures_are_not_trusted(work):
    inflated = {"power_kw": 9e6, "aep_gwh": 9e6, "model_power_kw": 9e6, "status": "optimal"}
    back = edited(work, lambda data: data["results"][0].update(inflated))
    first = back.results[0]
    assert first.power_kw == work.results[0].power_kw
    assert first.model_power_kw == work.results[0].model_power_kw
    assert first.status == "time_limit"
    assert "was saved with a mean power of 9,000,000.0 kW" in back.notes[0]


def test_nothing_read_back_is_worded_as_proven(work):
    refused = Result(work.scenario, Options(), "infeasible", 1.0, message="They cannot fit.")
    back = read_study(write_study(replace(work, results=(*work.results, refused))), "study.json")
    gap, best, unfit = back.results
    assert sentences.gap_label(gap) == "2.0 % (reported)"
    assert sentences.status_label(best) == "Reported best"
    assert sentences.status_sentence(unfit).startswith("Reported, and not proven here")
    assert b"Proven" in write_report(work)
    assert b"Proven" not in write_report(back)


@pytest.mark.parametrize(
    "change", [{"bound_kw": 10}, {"layout": [[100, 100], [100, 300], [100, 5000]]}]
)
def test_a_bound_that_cannot_hold_is_dropped(work, change):
    back = edited(work, lambda data: data["results"][1].update(change))
    assert (back.results[1].bound_kw, back.results[1].status) == (None, "time_limit")
    assert "cannot hold" in back.notes[-1]


def test_one_damaged_study_does_not_lose_the_rest(work):
    back = edited(work, lambda data: data["studies"][0].update(kind="tides"))
    assert len(back.studies) == 4
    assert "left out" in back.notes[0]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda data: data.update(format=2), "format 2 .* update Wakewise"),
        (lambda data: data.pop("kind"), "not a study file"),
        (lambda data: data["scenario"].pop("wind"), "scenario.wind is missing"),
        (lambda data: data["scenario"].update(wind="/etc/passwd"), "scenario.wind must be"),
        (lambda data: data["results"][0]["layout"].pop(), "2 turbines for a scenario of 3"),
        (lambda data: data["results"][0].update(bound_kw=float("nan")), "bound_kw"),
        (lambda data: data.update(kept=data["kept"] * 1000), "limit is 200"),
    ],
)
def test_a_fault_gets_a_sentence(work, edit, words):
    with pytest.raises(InputError, match=words):
        edited(work, edit)


@pytest.mark.parametrize("content", [b"", b"x_m,y_m\n1,2\n", b"\x89PNG\x00\xff", b"[1, 2]"])
def test_another_kind_of_file_is_told_apart(content):
    with pytest.raises(InputError, match="not a study file"):
        read_study(content, "other")


def test_a_file_that_was_cut_short_says_so(work):
    with pytest.raises(InputError, match="cut short or damaged"):
        read_study(write_study(work)[:-500], "study.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_opens_after_an_editor_has_saved_it(work, encoding):
    content = write_study(work).decode().replace("\n", "\r\n").encode(encoding)
    assert read_study(content, "study.json").scenario == work.scenario


def test_a_server_refuses_what_would_take_it_too_long_to_check():
    data = json.loads(write_study(Workspace(catalogue.scenario("horns-rev"))))
    data["kept"] = [{"name": "Heap", "layout": [[n, n] for n in range(500)]}] * 20
    with pytest.raises(InputError, match="server's limit"):
        read_study(json.dumps(data).encode(), "study.json", most_seconds=0.1)


def _places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from _places(value)


def test_any_one_wrong_value_opens_and_reports_or_gets_a_sentence(work):
    wrong = [None, -1, 0, 2, 1e300, 1e-300, True, "", "x", "\ud800", [], {}, [[]], [1]]
    content, draw = write_study(work), random.Random(0)
    for _ in range(30):
        data = json.loads(content)
        holder, key = draw.choice(list(_places(data)))
        holder[key] = draw.choice(wrong)
        try:
            back = read_study(json.dumps(data).encode(), "study.json")
        except InputError as error:
            assert str(error).encode().endswith((b".", b"?"))
        else:
            assert write_report(back).endswith(b"</html>")
            assert json.loads(write_study(back))["scenario"] == back.scenario.in_full()
