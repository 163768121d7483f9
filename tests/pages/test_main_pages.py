"""The shell, Explore, Solve, Compare and How it works, in AppTest."""

import shutil
import subprocess
import sys
import time
from textwrap import dedent

import pytest

from core import load_scenario, paths
from core.jobs import queue
from core.jobs.request import Request
from core.problem.wakes import predicted_kw
from core.referee import evaluate
from core.scenario import Scenario, catalogue
from core.studies import paper_table
from pages import parts
from pages.parts import navigation
from pages.parts.display import show
from pages.parts.navigation import ROUTES, Route
from pages.parts.state import layouts
from pages.parts.state.visitor import Batch
from tests.pages.driving import labelled, press, words

ROW = [(100, 100), (300, 100), (500, 100)]


def test_every_page_file_has_a_route():
    files = {path.stem for path in (paths.ROOT / "pages").glob("[!_]*.py")}
    assert files == set(ROUTES)


def test_the_server_never_loads_a_solver():
    script = (
        "import sys; from streamlit.testing.v1 import AppTest\n"
        "app = AppTest.from_file(sys.argv[1], default_timeout=120).run()\n"
        "assert '16' in app.header[0].value\n"
        "assert not app.switch_page('pages/compare.py').run().exception\n"
        "assert not {'ortools', 'highspy', 'pulp'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, paths.APP], cwd=paths.ROOT, check=True)


def test_explore_follows_the_count_and_says_how_many_fit(visit, visitor):
    app = visit("explore")
    assert "3 turbines make 13.6 GWh a year, and no energy is lost to wakes" in words(app)
    labelled(app.number_input, "Turbines").set_value(10).run()
    assert "9 are known to fit" in words(app)
    assert app.get("plotly_chart")
    press(app, "Use 9 turbines")
    assert "9 turbines make" in words(app)
    press(app, "Undo my changes to this site")
    assert labelled(app.number_input, "Turbines").value == visitor.scenario.turbines == 3


def test_edits_and_an_own_wind_survive_a_look_at_others(visit, visitor):
    app, own_wind = visit("about"), visitor.scenario.wind
    labelled(app.selectbox, "Wind").select("Along a valley").run()
    press(app, "Try the paper's benchmark")
    assert visitor.scenario == catalogue.scenario("paper")
    labelled(app.selectbox, "Site").select("Small site").run()
    assert visitor.scenario.wind == catalogue.wind("valley")
    labelled(app.selectbox, "Wind").select("Your own wind").run()
    assert visitor.scenario.wind == own_wind


def test_a_refused_setting_is_explained_and_taken_back(visit, visitor):
    app = visit("about")
    labelled(app.number_input, "Cell size (m)").set_value(-5).run()
    assert "“Cell size (m)” must" in app.sidebar.error[0].value
    assert labelled(app.number_input, "Cell size (m)").value == 200
    assert visitor.scenario.site.cell_size_m == 200


def test_the_sites_own_layout_is_the_one_to_beat(visit, visitor):
    visitor.change(visitor.scenario.changed(layout=ROW))
    app = visit("explore")
    assert "more than that" in words(app)
    labelled(app.selectbox, "Layout").select("The one to beat").run()
    loss_pct = evaluate(visitor.scenario, ROW).wake_loss_pct
    assert labelled(app.metric, "Wake loss").value.startswith(f"{loss_pct:.1f}")


def test_solve_keep_polish_and_an_earlier_scenario(visit, visitor, monkeypatch):
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "20")
    visitor.notes["solve-seconds"] = 20.0  # It ends as soon as the best is proven.
    app = visit("solve")
    assert labelled(app.selectbox, "Time limit").options[-1].startswith("20")
    press(app, "Solve")
    assert "sum-of-squares) wakes, this is the best layout on this grid" in words(app)
    labelled(app.text_input, "Name for this layout").set_value("Mine")
    press(app, "Keep this layout")
    assert layouts.current(visitor).name == "Mine"

    labelled(app.button, "Polish it off the grid").click().run()
    (ticket,) = visitor.batches["solve"].tickets
    ticket.stop()
    assert ticket.request.options.model == "free"
    assert ticket.request.options.start == visitor.kept["Mine"].evaluation.layout

    labelled(app.number_input, "Turbines").set_value(2).run()
    assert "earlier scenario" in words(app)
    assert layouts.current(visitor).name == layouts.QUICK


def test_a_full_queue_gets_a_sentence(visit, visitor, monkeypatch):
    monkeypatch.setattr(queue, "MOST_WAITING", 0)
    visitor.notes["solve-seed"] = 4321
    app = visit("solve")
    labelled(app.button, "Solve").click().run()
    assert "queue is full" in app.error[0].value
    assert not visitor.batches


def test_any_page_keeps_a_solve_alive(visit, visitor):
    request = Request.solve(catalogue.scenario("community"), model="free", seconds=100)
    ticket = queue.shared_queue(hosted=True).submit(request, visitor.token)
    batch = visitor.batches["solve"] = Batch(visitor.scenario, (ticket,))
    began = time.monotonic()
    try:
        visit("about")
        assert ticket.last_seen > began
    finally:
        batch.stop()


def test_compare_sets_kept_layouts_and_the_one_to_beat_beside_the_models(
    visit, visitor, monkeypatch
):
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "20")
    visitor.notes |= {"compare-seconds": 1.0, "compare-models": ["lsom2", "som3"]}
    visitor.change(visitor.scenario.changed(layout=ROW))
    visitor.keep("Mine", evaluate(visitor.scenario, [(100, 110), (100, 310), (100, 510)]))
    app = visit("compare")
    press(app, "Compare")
    assert "hardly misleads" in app.header[0].value
    assert [tab.label for tab in app.tabs] == ["Errors", "Value", "Layouts", "Proof"]
    assert [p.turbines for p in visitor.studies()["compare-counts"].points] == list(range(1, 10))
    app.session_state["compare-view"] = "Proof"
    table = app.run().table[1].value
    assert list(table.index) == ["LSOM2", "SOM3", "The one to beat", "Mine"]
    assert [gap[0] for gap in table["Accurate gap"]] == ["0", "0", "4", "–"]
    app.session_state["compare-view"] = "Layouts"
    app.session_state["compare-overlay"] = True
    assert labelled(app.run().selectbox, "Hollow marks").value == "SOM3"


def test_compare_opens_a_case_with_a_large_error_in_one_press(visit, visitor, monkeypatch):
    started = []
    monkeypatch.setattr("pages.parts.running.jobs.start", lambda *given: started.extend(given[2]))
    own = visitor.site
    press(visit("compare"), "See a case with a large error")
    assert own in visitor.sites and visitor.site != own
    counts, *models = started
    assert counts.task == "both-wakes" and len(models) == 4
    case = models[0].scenarios[0]
    seen = predicted_kw(case, case.layout)
    assert case == visitor.scenario and seen["linear"] < 0.95 * seen["squares"]


def test_compare_without_any_layout_says_how_many_fit(visit, visitor, small_site, monkeypatch):
    monkeypatch.setenv("WAKEWISE_MAX_SECONDS", "2")
    visitor.open(Scenario.from_dict(small_site | {"turbines": 10}))
    app = visit("compare")
    press(app, "Compare")
    assert "9 are known to fit" in app.error[0].value
    press(app, "Use 9 turbines")
    assert not app.error and not app.warning
    assert visitor.scenario.turbines == 9


@pytest.mark.parametrize("page", ["solve", "wind", "neighbours", "move"])
def test_too_many_turbines_are_one_press_from_an_answer(visit, visitor, page):
    visitor.change(visitor.scenario.changed(turbines=10))
    app = visit(page)
    press(app, "Use 9 turbines")
    assert app.header and not app.error


def test_solve_does_not_send_the_visitor_to_itself(visit, visitor):
    visitor.open(load_scenario("community", turbines=55))
    assert "Search for longer on Solve" in [
        link.label for link in visit("explore").get("page_link")
    ]
    app = visit("solve")
    assert "49 are known to fit" in words(app) and "Solve page" not in words(app)
    assert "Search for longer on Solve" not in [link.label for link in app.get("page_link")]


def test_a_kept_layout_never_hides_another_of_its_name(visitor):
    visitor.keep(layouts.QUICK, evaluate(visitor.scenario, ROW))
    offered = layouts.on_offer(visitor)
    assert offered["Quick layout"].evaluation.layout == tuple(ROW)
    assert offered["Quick layout (2)"].evaluation == layouts.quick(visitor).evaluation


def test_a_page_is_one_file_and_one_line(visit, visitor, tmp_path, monkeypatch):
    """The file is the example that `pages.parts` gives."""
    shutil.copy(paths.APP, tmp_path)
    shutil.copytree(paths.ROOT / "pages", tmp_path / "pages")
    example = [line for line in parts.__doc__.splitlines() if line.startswith("    ")]
    (tmp_path / "pages" / "rain.py").write_text(dedent("\n".join(example)), encoding="utf-8")
    monkeypatch.setitem(ROUTES, "rain", Route("What if?", "If it rains", "rainy"))
    monkeypatch.setattr(navigation, "FOLDER", tmp_path / "pages")
    monkeypatch.setattr(paths, "APP", tmp_path / "app.py")
    app = visit("rain")
    press(app, "Find out")
    assert "3 turbines make" in app.header[0].value


def test_a_number_keeps_its_unit_on_its_line():
    assert show.md("2.6 % of 4 m/s in 2 steps") == "2.6\xa0% of 4\xa0m/s in 2 steps"


def test_how_it_works(visit, monkeypatch, tmp_path):
    measured = tmp_path / "paper.csv"
    measured.write_text(
        "instance,paper_som1_kw,paper_som3_kw,paper_lsom1_kw,paper_lsom2_kw,paper_gap_pct,"
        "our_som_kw,our_lsom_kw,our_som_gap_pct,our_lsom_gap_pct\n"
        "WR36-400-20,,16551.0,,16762.3,3.1,18000,17990,1.41,0.07\n"
    )
    monkeypatch.setattr(paper_table, "PATH", measured)
    app = visit("about")
    assert list(app.table[1].value.loc["WR36-400-20"])[:2] == ["–", "16,551"]
    assert "gaps of up to 3.1 %, and our 30 seconds leave 0.07 % at most" in words(app)
    assert "two wakes" in words(app)
    labelled(app.slider, "Move 2 aside").set_value(100).run()
    assert "both ways agree" in words(app)


@pytest.mark.parametrize("page", ["explore", "solve"])
def test_a_site_with_no_land_left_is_no_dead_end(visit, visitor, page):
    visitor.change(visitor.scenario.with_site(homes=[{"x_m": 0, "y_m": 0}], setback_m=5000))
    assert "leave no land" in words(visit(page))


def test_explore_improves_its_quick_layout_off_the_grid(visitor, visit):
    visitor.open(catalogue.scenario("iea37-16"))
    app, first = visit("explore"), layouts.quick(visitor)
    visitor.improving.wait()
    assert layouts.quick(visitor).layout == first.layout
    assert not app.run().exception
    better = layouts.current(visitor).result
    assert better.model == "free" and better.power_kw > first.power_kw
    assert visitor.improving is None


def test_a_grid_without_room_offers_positions_off_it(visitor, visit):
    visitor.change(visitor.scenario.changed(turbines=12))
    app = visit("explore")
    press(app, "Let turbines stand off the grid")
    assert "12 turbines make" in words(app)
