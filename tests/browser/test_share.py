"""Links, study files and downloads, as a visitor meets them."""

import json
import re
from pathlib import Path

from PIL import Image

from benchmarks.browser import serve
from core.scenario import Scenario

FIXTURES = Path(__file__).parents[1] / "sharing" / "fixtures"
TURBINES = """() => [...document.querySelectorAll('.js-plotly-plot')].flatMap(plot =>
    plot._fullData.filter(trace => trace.meta == 'turbines')
        .map(trace => [Array.from(trace.x), Array.from(trace.y)]))"""
TURBINES_IN_FRAME = """() => frames[0].document.querySelector('.js-plotly-plot')
    ?._fullData?.find(trace => trace.meta == 'turbines')?.x.length"""


def seen(app):
    """The answer, the figures and where the turbines are."""
    words = app.main.locator("h2, [data-testid=stMetricValue]").all_inner_texts()
    return words, app.page.evaluate(TURBINES)


def download(app, label):
    with app.page.expect_download() as coming:
        app.page.get_by_role("button", name=label).first.click()
    return coming.value.path()


def test_a_link_opens_the_same_in_a_new_browser_on_a_new_server(new_app):
    sender = new_app(permissions=["clipboard-read", "clipboard-write"])
    sender.open("/solve")
    sender.fill("Turbines", 2)  # So few that the solve ends with a proof, however busy the machine.
    sender.click("Solve")
    sender.expect_text("Keep this layout")
    sender.expect_text("Proven: under")
    sender.go("Explore")
    before = seen(sender)
    assert len(before[1][0][0]) == 2
    sender.go("Share")
    sender.click("Copy the link")
    link = sender.page.evaluate("navigator.clipboard.readText()")
    assert link.startswith(f"{sender.server.url}/?link=2.")

    with serve() as restarted:
        reader = new_app(restarted)
        reader.open(link.removeprefix(sender.server.url))
        reader.expect_text("2 turbines make")
        assert seen(reader) == before
        reader.fill("Turbines", 6)
        reader.expect_text("6 turbines make")
        assert "link=" not in reader.page.url
        reader.page.reload()
        reader.expect_text("6 turbines make")
        reader.fill("Turbines", 2)
        reader.expect_text("2 turbines make")
        reader.go("Solve")
        reader.expect_text("Reported, and not proven here")


def test_a_cut_link_says_so_and_the_dashboard_still_works(app):
    link = (FIXTURES / "link-1.txt").read_text(encoding="ascii").strip()
    app.open(f"/?link={link[:-20]}")
    app.expect_text("This link is cut short or damaged")
    app.expect_text("turbines make")


def test_a_study_file_opens_on_the_page_and_leaves_again_whole(app, tmp_path):
    (tmp_path / "other.json").write_text("{}", encoding="ascii")
    stored = json.loads((FIXTURES / "study-1.json").read_bytes())
    app.open("/share")
    chooser = app.page.locator("input[type=file]")
    chooser.set_input_files(tmp_path / "other.json")
    app.expect_text("other.json is not a study file")
    chooser.set_input_files(FIXTURES / "study-1.json")
    app.expect_text("5 studies")
    app.settle()

    saved = json.loads(download(app, "Download the study file").read_bytes())
    assert [r["layout"] for r in saved["results"]] == [r["layout"] for r in stored["results"]]
    assert Scenario.from_dict(saved["scenario"]) == Scenario.from_dict(stored["scenario"])
    assert b"What a setback costs" in download(app, "Download the report").read_bytes()
    assert download(app, "Layout (CSV)").read_bytes().startswith(b"turbine,x_m,y_m")
    app.page.locator(".js-plotly-plot").hover()
    with Image.open(download(app, "Download plot")) as picture:
        assert picture.convert("RGBA").getpixel((0, 0)) == (255, 255, 255, 255)

    app.go("Compare")
    app.click("Proof")
    app.expect_text("(reported)")
    app.go("How many turbines")
    app.expect_text("Every count")


def test_a_link_keeps_a_base_path_that_ends_in_a_pages_name(new_app):
    with serve(STREAMLIT_SERVER_BASE_URL_PATH="offshore-wind") as server:
        app = new_app(server, permissions=["clipboard-read", "clipboard-write"])
        for entrance in ("/offshore-wind", "/offshore-wind/about"):
            app.open(entrance)
            app.go("Share")
            app.click("Copy the link")
            link = app.page.evaluate("navigator.clipboard.readText()")
            assert link.startswith(f"{server.url}/offshore-wind/?link=2.")
        app.open(link.removeprefix(server.url))
        app.expect_text("turbines make")


def test_a_link_is_shared_from_inside_a_frame_as_on_community_cloud(new_app):
    """The host's page frames the app from /~/+/, and hands its own query on."""
    with serve(STREAMLIT_SERVER_BASE_URL_PATH="~/+") as server:
        page = new_app(server, permissions=["clipboard-read", "clipboard-write"]).page

        def host(route):
            inner = route.request.url.replace(server.url, "/~/+")
            html = f'<iframe src="{inner}" width="1300" height="850" allow="clipboard-write">'
            route.fulfill(body=html + "</iframe>", content_type="text/html")

        page.route(re.compile(rf"{re.escape(server.url)}/(share|\?.*)$"), host)
        frame = page.frame_locator("iframe")
        page.goto(f"{server.url}/share")
        frame.get_by_role("button", name="Copy the link").wait_for()
        turbines = frame.get_by_role("spinbutton", name="Turbines")
        turbines.fill("5")
        turbines.press("Enter")
        page.wait_for_function(f"({TURBINES_IN_FRAME})() == 5")
        frame.locator("[data-test-script-state=notRunning]").wait_for()
        frame.get_by_role("button", name="Copy the link").click()
        frame.get_by_role("button", name="Copied").wait_for()
        link = page.evaluate("navigator.clipboard.readText()")
        assert link.startswith(f"{server.url}/?link=")
        page.evaluate("sessionStorage.clear()")
        page.goto(link)
        frame.get_by_text("5 turbines make").wait_for()
