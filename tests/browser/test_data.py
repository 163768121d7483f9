"""The Your site page."""

import re

import shapely

from core.formats import recognise
from core.formats.options.context import ReadContext

TURBINES_DRAWN = """() => [...document.querySelectorAll('.js-plotly-plot')]
  .flatMap(plot => plot._fullData).filter(trace => trace.meta === 'turbines')
  .flatMap(trace => [...trace.x].map((x, i) => [x, trace.y[i]]))"""


def upload(app, **files):
    listed = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in files.items()
    ]
    app.page.locator("input[type=file]").set_input_files(listed)


def test_the_polish_site_is_solved_on_its_permitted_land(app, samples):
    site = samples / "sites/poland_site_with_constraints.zip"
    files = [site, samples / "wind/tab/winds100.tab", samples / "turbines/Vestas-V80.wtg"]
    asked = []
    app.page.on("request", lambda request: asked.append(request.url))
    app.open("/data")
    app.page.locator("input[type=file]").set_input_files(files)
    for understood in ("A site of 12.5 km², with 19 exclusions", "A wind of 9.4 m/s", "2.00 MW"):
        app.expect_text(understood)
    app.settle()
    app.click("Use these files")
    app.expect_text("Every page now uses your data. 16 turbines make")
    app.go("Solve")
    app.choose("Model", "trial and error")
    app.choose("Time limit", re.compile(r"^[12]\ss"))
    app.click("Solve")
    app.expect_text("This is the best found in")
    app.settle()
    layout = app.page.evaluate(TURBINES_DRAWN)

    drawn = recognise.read_path(site, ReadContext()).parts[0]
    land = shapely.union_all(drawn.geometries("site")) - shapely.union_all(
        drawn.geometries("exclusions")
    )
    assert len(layout) == 16
    assert shapely.dwithin(land, shapely.points(layout), 0.1).all()
    assert not [
        url for url in asked if re.match("http", url) and not url.startswith(app.server.url)
    ]


def test_doubts_are_asked_about_and_a_bad_file_changes_nothing(app):
    app.open("/data")
    upload(app, mast="speed,direction\n36,270\n36,260\n", curve="ws,power\n3,0\n12,2000\n25,2000")
    app.expect_text("too high for m/s")
    app.expect_text("gives no rotor diameter")
    app.settle()
    assert app.page.get_by_role("button", name="Use these files").is_disabled()
    app.choose("Unit of speed", "km/h")
    app.expect_text("A wind of 10.0 m/s")
    app.fill("Rotor diameter (m)", 90)
    app.fill("Hub height (m)", 80)
    app.click("Use these files")
    app.expect_text("wind: mast")

    upload(app, broken="x,y\n0,0\n**3OO**,400\n900,900")
    app.expect_text("has '**3OO**' under 'x', which is not a number")
    assert app.page.get_by_role("button", name="Use this file").is_disabled()
    assert app.page.get_by_role("combobox", name="Turbine type").input_value() == "curve"


def test_a_site_can_be_described_without_files(app):
    app.open("/data")
    app.page.get_by_role("tab", name="Describe it instead").click()
    app.click("Use this site")
    app.expect_text("Every page now uses your data. 10 turbines make")


def test_one_of_several_layouts_can_be_chosen(app):
    app.open("/data")
    upload(app, plans="Option,x,y\nA,0,0\nA,900,0\nB,0,0\nB,300,400\nB,2000,0")
    app.expect_text("holds 2 sets of turbines")
    app.settle()
    app.choose("Which layout?", "Option: B")
    app.expect_text("A layout of 3 turbines")
