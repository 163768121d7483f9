"""`solve`, `compare` and `evaluate` keep the names and the exit statuses that scripts rely on."""

import json
import socket
from pathlib import Path

import pytest
import yaml

from core.cli import COMMANDS

EVALUATED = {"power_kw", "aep_gwh", "gross_aep_gwh", "wake_loss_pct"}
EVALUATED |= {"turbine_power_kw", "noise_db", "violations"}
EVALUATED |= {"flicker_hours", "flicker_worst_day_minutes", "turbines_in_view", "turbine_parcel"}
EVALUATED |= {"cable_km", "cables", "npv", "lcoe_per_mwh", "irr_pct", "p90_gwh"}
EVALUATED |= {"lost_to_other_farms_gwh", "taken_from_other_farms_gwh"}
SOLVED = EVALUATED | {"model", "seconds", "status", "layout", "found_by", "history"}
SOLVED |= {"model_power_kw", "bound_kw", "gap_pct"}
WAKE_FREE_KW = 3 * 0.3 * 12**3


@pytest.fixture
def farm(wakewise, small_site):
    small_site["name"] = "[bold]Farm[/red] :smile: \x1b[31m"
    small_site["site"]["homes"] = [{"name": "[/]Mill", "x_m": 2000, "y_m": 0}]
    small_site["turbine"]["sound_power_db"] = 104
    Path("farm.yaml").write_text(yaml.safe_dump(small_site), encoding="utf-8")
    return "farm.yaml"


def test_solve_gives_json_that_evaluate_confirms(wakewise, farm):
    ran = wakewise("solve", farm, "--seconds", 30, "--json")
    solved = json.loads(ran.stdout)
    assert ran.exit_code == 0
    assert solved.keys() >= SOLVED
    assert (solved["model"], solved["status"], solved["violations"]) == ("som3", "optimal", [])
    assert solved["power_kw"] == pytest.approx(WAKE_FREE_KW)
    assert solved["history"][-1].keys() == {"seconds", "model_power_kw", "bound_kw"}

    Path("found.csv").write_text("x_m,y_m\n" + "".join(f"{x},{y}\n" for x, y in solved["layout"]))
    evaluated = json.loads(wakewise("evaluate", farm, "found.csv", "--json").stdout)
    assert evaluated == {key: solved[key] for key in EVALUATED}


def test_solve_reads_well_and_leaves_users_text_alone(wakewise, farm):
    shown = wakewise("solve", farm, "--model", "SEARCH", "--seconds", 30).stdout
    for words in ("[bold]Farm[/red] :smile:", "[/]Mill", "1,555.2 kW", "Proven: under accurate"):
        assert words in shown
    assert "3 turbines make 13.6 GWh a year" in shown
    assert "\x1b" not in shown


def test_compare_runs_each_model_once_and_gives_a_verdict(wakewise, farm):
    ran = wakewise("compare", farm, "--models", "lsom2, search,lsom2", "--seconds", 30, "--json")
    compared = json.loads(ran.stdout)
    assert [result["model"] for result in compared["results"]] == ["lsom2", "search"]
    assert "too small to matter" in compared["verdict"]
    shown = wakewise("compare", farm, "--models", "lsom2,search", "--seconds", 30).stdout
    assert "LSOM2" in shown
    assert shown.endswith(compared["verdict"] + "\n")


def test_free_polishes_a_start(wakewise, farm):
    Path("start.csv").write_text("x_m,y_m\n0,10\n0,290\n0,570\n")
    ran = wakewise("solve", farm, "--model=free", "--start=start.csv", "--seconds=0.5", "--json")
    assert json.loads(ran.stdout)["power_kw"] == pytest.approx(WAKE_FREE_KW)


def test_a_layout_that_breaks_a_rule_is_still_an_answer(wakewise, farm):
    Path("tight.csv").write_text("x_m,y_m\n100,100\n150,100\n")
    ran = wakewise("evaluate", farm, "tight.csv")
    assert ran.exit_code == 0
    assert "Turbines 1 and 2 are 50 m apart" in ran.stdout


@pytest.mark.parametrize("command", [["solve", "--model=search"], ["compare", "--models=search"]])
def test_too_many_turbines_gives_3_and_says_how_many_fit(wakewise, farm, command):
    ran = wakewise(*command, farm, "--turbines", 10, "--json")
    answer = json.loads(ran.stdout)
    [result] = answer.get("results", [answer])
    assert (ran.exit_code, result["status"], result["layout"]) == (3, "infeasible", [])
    assert result.keys() >= SOLVED
    assert "9 are known to fit" in ran.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve paper --turbines 0", "--turbines must be at least 1, not 0."),
        ("solve paper --cell-size=0", "--cell-size must be at least 0.01, not 0."),
        ("inspect paper --column foo=1", "--column must be 'speed', "),
        ("solve paper --wind broken.yaml --out broken.yaml", "is being read"),
        ("solve paper --turbines 501", "the limit is 500"),
        ("solve paper --turbines many", "not a whole number"),
        ("solve paper --turbins 3", "did you mean --turbines?"),
        ("solve paper --seconds 0", "more than 0"),
        ("solve paper --seconds nan", "finite"),
        ("solve paper --seed -1", "at least 0"),
        ("solve paper --cell-size 5", "the limit is 10,000"),
        ("solve paper --model som4", "must be one of lsom1,"),
        ("solve paper --wind wr2", "No built-in wind"),
        ("solve paper --start none.csv", "none.csv"),
        ("solve paper --model", "requires an argument"),
        ("solve papr", "did you mean paper"),
        ("solve none.yaml", "There is no file none.yaml"),
        ("solve broken.yaml", "not valid YAML at line"),
        ("solve", "SCENARIO"),
        ("compare paper --models ,", "No model is named"),
        ("evaluate paper", "no layout to evaluate"),
        ("app --port 70000", "from 1 to 65535"),
        ("solv paper", "did you mean solve?"),
        ("--json", "There is no option --json"),
    ],
)
def test_bad_input_gives_2_and_one_line(wakewise, line, words):
    Path("broken.yaml").write_text("site: [1, 2\nwind: wr1\n")
    ran = wakewise(*line.split())
    [sentence] = ran.stderr.splitlines()
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert words in sentence


def test_a_taken_port_gives_a_sentence(wakewise):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = wakewise("app", "--port", taken.getsockname()[1])
    assert ran.exit_code == 2
    assert "choose another" in ran.stderr


def test_the_dashboard_is_launched_on_loopback_with_no_prompt(wakewise, monkeypatch):
    launched = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda words, **_: launched.extend(words))
    assert wakewise("app").exit_code == 0
    assert Path(launched[1]).is_file()
    assert {"--server.address=127.0.0.1", "--server.showEmailPrompt=false"} <= set(launched)


def test_a_fault_of_our_own_is_a_sentence_too(wakewise, monkeypatch):
    monkeypatch.setattr("core.api.load_scenario", lambda *_, **__: 1 / 0)
    ran = wakewise("evaluate", "paper")
    [sentence] = ran.stderr.splitlines()
    assert ran.exit_code == 1
    assert "WAKEWISE_DEBUG" in sentence


def test_help_lists_every_command_and_each_has_its_own(wakewise):
    overview = wakewise()
    assert overview.exit_code == 0
    for name in COMMANDS:
        assert f"\n  {name} " in overview.stdout
        assert wakewise(name, "--help").stdout.startswith(f"Usage: wakewise {name}")
