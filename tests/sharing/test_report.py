from dataclasses import replace
from datetime import date
from html.parser import HTMLParser

import pytest

from core.charts.parts.description import LineChart, Series
from core.charts.studies import CHARTS, study_figures
from core.scenario import Scenario, catalogue
from core.sharing.report import write_report
from core.sharing.report.axes import ChartAxis
from core.sharing.workspace import Workspace
from core.solving import sentences
from core.solving.options import Options
from core.solving.result import Result


class Page(HTMLParser):
    def __init__(self, work):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(write_report(work).decode())
        self.text = " ".join(" ".join(self.words).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.words.append(data)


def test_the_answer_comes_first_and_the_rest_in_order(work):
    text = Page(work).text
    parts = [
        sentences.yield_sentence(work.results[1].evaluation),
        "The layouts compared",
        "Neighbours",
        *(study.sentence for study in work.studies),
        "Assumptions",
        "What is not modelled",
    ]
    places = [text.index(" ".join(part.split())) for part in parts]
    assert places == sorted(places)


def test_every_layout_has_a_map_of_all_its_turbines(work):
    tags = Page(work).tags
    maps = [a["aria-label"] for _, a in tags if a.get("aria-label", "").startswith("Map of")]
    assert maps == [f"Map of {entry.name}" for entry in (work.lead, *work.layouts)]
    in_the_key = 1
    assert sum(a.get("class") == "turbine" for _, a in tags) == 4 * 3 + in_the_key


def test_north_is_up_and_both_axes_have_one_scale(small_site):
    scenario = Scenario.from_dict(small_site | {"layout": [[0, 0], [600, 0], [0, 600]]})
    moves = [
        a["transform"] for _, a in Page(Workspace(scenario)).tags if a.get("class") == "turbine"
    ]
    origin, east, north = ([*map(float, move[10:].split(")")[0].split())] for move in moves[:3])
    assert east[0] - origin[0] == pytest.approx(origin[1] - north[1], abs=0.2)
    assert east[0] > origin[0]


def test_it_needs_nothing_else_and_names_stay_text(work, awkward):
    page = Page(work)
    assert not {tag for tag, _ in page.tags} & {"script", "link", "img", "iframe"}
    targets = [a[key] for _, a in page.tags for key in ("href", "src") if key in a]
    assert all(target.startswith("#") for target in targets)
    assert awkward in page.text


def test_broken_rules_are_listed(small_site):
    scenario = Scenario.from_dict(small_site | {"layout": [[0, 0], [50, 0]]})
    assert "Turbines 1 and 2 are 50 m apart" in Page(Workspace(scenario)).text


def test_work_without_a_layout_says_why():
    scenario = catalogue.scenario("paper")
    refused = Result(scenario, Options(), "too_large", 1.0, message="Use larger cells.")
    assert "No layout has been worked out" in Page(Workspace(scenario)).text
    assert "Use larger cells." in Page(Workspace(scenario, (refused, refused))).text


@pytest.mark.parametrize("values", [(0, 0), (5, 5), (-11, 32.5), (119.3, 119.31), (1e-9, 4e12)])
def test_an_axis_holds_its_values_between_distinct_ticks(values):
    axis = ChartAxis.around("", values)
    places, labels = zip(*axis.ticks, strict=True)
    assert (places[0], places[-1]) == (0, 1)
    assert len(set(labels)) == len(labels) <= 8
    assert all(0 <= axis.at(value) <= 1 for value in values)


def test_the_report_has_every_chart_and_curve_that_the_pages_have(work):
    text = Page(work).text
    figures = [pair for study in work.studies for pair in study_figures(study).items()]
    assert len(figures) >= len(work.studies)
    for title, figure in figures:
        assert " ".join(title.split()) in text
        assert all(" ".join(trace.name.split()) in text for trace in figure.data)


def test_a_chart_that_is_listed_once_appears_on_the_page_and_in_the_report(work, monkeypatch):
    birds = Series("<b>Geese</b>", [0, 5, 10], [0, None, 50])
    chart = LineChart("Birds", "Turbines", "Flocks", [birds])
    monkeypatch.setitem(CHARTS, work.studies[0].kind, lambda study: [chart])
    assert list(study_figures(work.studies[0])["Birds"].data[0].y) == [0, None, 50]
    page = Page(work)
    assert "<b>Geese</b>" in page.text
    # From the bottom left corner of the plot to its top right.
    assert "44.0,166.0 306.0,26.0 " in [a["points"] for tag, a in page.tags if tag == "polyline"]


def test_proposals_come_first_on_a_page_that_stands_alone(proposed):
    page = Page(proposed)
    first, rest = page.text.split("What each gain costs in energy")
    for entry in proposed.all_layouts:
        assert entry.name in first
        assert f"{entry.evaluation.aep_gwh:.1f}" in first
        assert f"{max(entry.evaluation.noise_db):.1f}" in first
    for words in (proposed.tradeoffs.sentence, "Harrow Down", "68 a MWh", "automatic search"):
        assert " ".join(words.split()) in first
    assert date.today().strftime("%B %Y") not in first
    dots = [a["d"].count("M") for _, a in page.tags if a.get("class") == "dots"]
    assert dots == [14] * 5 + [8, 12]
    parts = ["Energy against noise", "“Balanced” in detail", "Assumptions", "Appendix", "Layout 2"]
    assert sorted(parts, key=rest.index) == parts


def test_every_kept_layout_gets_a_column_and_its_name_stays_text(proposed, awkward):
    study = proposed.tradeoffs
    kept = [study.named(f"Idea {n}", point) for n, point in enumerate(study.frontier)]
    first, *rest = study.proposals
    renamed = replace(study, saved_proposals=(first._replace(name=awkward[:60]), *rest))
    page = Page(replace(proposed, kept=tuple(kept), studies=(renamed,)))
    labels = [a.get("aria-label") for _, a in page.tags]
    assert all(f"Small map of {entry.name}" in labels for entry in (*kept, *proposed.others))
    assert awkward[:60].strip() in page.text
    assert "script" not in {tag for tag, _ in page.tags}


def test_other_turbines_are_compared_without_proposals_too(proposed):
    text = Page(proposed.only([proposed.proposals[2], proposed.others[0]])).text
    assert text.index("14 turbines make") < text.index("side by side") < text.index("188.9")


def test_models_and_proposals_share_a_report(proposed, solved):
    layouts = [point.layout for point in proposed.tradeoffs.frontier[1:3]]
    results = tuple(map(solved, [proposed.scenario] * 2, layouts, ["lsom2", "som3"]))
    first, rest = Page(replace(proposed, results=results)).text.split("The layouts compared")
    assert ("LSOM2" in first, "LSOM2" in rest) == (False, True)


def test_a_long_table_goes_to_the_appendix(small_site):
    small_site["site"]["homes"] = [
        {"name": f"No. {n}.", "x_m": 1000 + 50 * n, "y_m": 0} for n in range(20)
    ]
    scenario = Scenario.from_dict(small_site | {"layout": [[0, 0], [600, 0]]})
    body, appendix = Page(Workspace(scenario)).text.split("Appendix")
    assert ("No. 0." in body, "No. 19." in body, "No. 19." in appendix) == (True, False, True)
