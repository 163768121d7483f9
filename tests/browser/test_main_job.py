"""The main job in a real browser."""

import re

from benchmarks.browser import serve

TURBINES = (
    "charts => charts.flatMap(c => c._fullData.filter(t => t.meta == 'turbines'))"
    ".map(t => [t.name, t.x.length])"
)
KEEP_SOCKET = """window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); window.socket = this; }
}"""


def layouts_drawn(app):
    return app.main.locator(".js-plotly-plot").evaluate_all(TURBINES)


def test_a_cold_deep_link_leads_to_a_verdict_that_outlasts_a_sleep(new_app):
    with serve(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0") as cold:
        app = new_app(cold)
        app.page.add_init_script(KEEP_SOCKET)
        elsewhere = []
        app.page.on("request", lambda r: "127.0.0.1" in r.url or elsewhere.append(r.url))
        app.open("/compare")
        app.click("Try the paper's benchmark")
        app.fill("Turbines", 10)
        app.choose("Wind", "Steady westerly")
        app.click("Compare")
        app.expect_text("Provisional")
        app.await_search()
        assert "With 10 turbines, the simple wake model" in app.main.locator("h2").inner_text()
        assert app.main.locator(".js-plotly-plot").count() == 1
        app.click("Layouts")
        drawn = dict(layouts_drawn(app))
        assert set(drawn.values()) == {10}
        assert all(model in "".join(drawn) for model in ("LSOM1", "LSOM2", "SOM1", "SOM3"))
        assert not [url for url in elsewhere if url.startswith("http")]

        with app.page.expect_websocket():
            app.page.evaluate("window.socket.close()")
        app.page.wait_for_timeout(1500)
        app.go("Explore")
        assert [count for _, count in layouts_drawn(app)] == [10]


def test_a_solve_outlasts_a_change_of_page_and_a_reload_and_is_nobody_elses(app, new_app):
    app.open("/solve")
    app.fill("Turbines", 11)
    app.choose("Model", "trial and error")
    app.choose("Time limit", re.compile(r"^120\ss"))
    app.click("Solve")
    app.expect_text("Best layout so far")
    app.go("Explore")
    assert layouts_drawn(app) == [["Quick layout", 11]]
    address = app.page.url.removeprefix(app.server.url)
    app.open(address)
    assert layouts_drawn(app) == [["Quick layout", 11]]

    app.go("Solve")
    app.expect_text("Best layout so far")
    # On a very busy machine the time is up by now.
    app.main.locator(".st-key-solve-stop button").evaluate_all("all => all[0]?.click()")
    app.expect_text("Keep this layout")
    app.settle()
    assert layouts_drawn(app) == [["Accurate wakes, trial and error (Search)", 11]]

    name = "*a* :smile: www.a.example <b>$x$ -> `c`"
    app.fill("Name for this layout", name)
    app.click("Keep this layout")
    said = app.main.get_by_test_id("stAlert").locator("strong")
    assert said.inner_text().replace("\u2060", "") == name
    assert not said.locator("*").count()

    stranger = new_app(width=390, color_scheme="dark")
    stranger.open(address)
    assert layouts_drawn(stranger) == [["Quick layout", 16]]
    assert stranger.main.evaluate("main => main.scrollWidth <= main.clientWidth")
