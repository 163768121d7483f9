"""axe-core on every page, with a study file's results on show, and on the report."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks.browser import LAPTOP, PHONE
from core.sharing.report import write_report
from core.sharing.study_file import open_study
from pages.parts.navigation import ROUTES

STUDY = Path(__file__).parents[1] / "sharing" / "fixtures" / "study-1.json"

# Faults in Streamlit's own markup, which no argument changes: each rule, and a part of the HTML.
STREAMLITS = {
    ("list", "stSidebarNavItems"),
    ("listitem", "st-emotion-cache"),
    ("presentation-role-conflict", "stFileUploaderDropzone"),
    ("landmark-unique", "Scrollable table"),
}


def faults(page):
    return [
        (violation["id"], node["html"][:200])
        for violation in Axe().run(page).response["violations"]
        for node in violation["nodes"]
        if not any(violation["id"] == rule and part in node["html"] for rule, part in STREAMLITS)
    ]


@pytest.mark.parametrize(("size", "theme"), [(LAPTOP, "dark"), (PHONE, "light")])
def test_every_page(new_app, size, theme):
    app = new_app(width=size[0], height=size[1], color_scheme=theme)
    app.open("/share")
    app.page.locator("input[type=file]").set_input_files(STUDY)
    app.expect_text("5 studies")
    found = {}
    for name in ROUTES:
        app.open_page(name)
        app.await_search()  # Trade-offs starts by itself.
        found[name] = faults(app.page)
        assert app.main.evaluate("main => main.scrollWidth <= main.clientWidth"), name
    assert found == {name: [] for name in ROUTES}


def test_the_report(new_app):
    page = new_app(width=PHONE[0], bypass_csp=True).page
    page.set_content(write_report(open_study(STUDY)).decode())
    assert faults(page) == []
