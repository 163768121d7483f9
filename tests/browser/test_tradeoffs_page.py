"""Trade-offs as a councillor meets it: from a cold link to a shared choice."""

import re

from benchmarks.browser import LAPTOP, PHONE, serve

# Where to click on the last dot of the chart that is no proposal.
DOT = """() => {
  const dots = [...document.querySelectorAll('.scatterlayer .trace')[0].querySelectorAll('.point')];
  dots.at(-1).scrollIntoView({block: 'center'});
  const box = dots.at(-1).getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}"""


def choose_and_share(app):
    """Returns the link, the proposals' figures and the chosen layout's name."""
    app.open("/tradeoffs")
    app.expect_text("Suggested")
    app.settle()
    proposals = app.page.get_by_role("table", name="The proposals")
    assert 3 <= proposals.get_by_role("radio").count() <= 5
    assert app.main.evaluate("main => main.scrollWidth <= main.clientWidth")

    proposals.locator(".map").first.click()
    app.expect_text("On the map: Most energy")
    app.settle()
    app.page.mouse.click(*app.page.evaluate(DOT))
    app.expect_text(re.compile("On the map: (?!Most energy)"))
    app.settle()
    app.page.get_by_role("slider", name="Loudest home").press("Home")
    app.expect_text(re.compile("keeps? these limits"))
    app.expect_text("Over limit")
    app.settle()
    name = app.main.get_by_text("On the map: ").inner_text().removeprefix("On the map: ")
    figures = proposals.locator(".figure").all_text_contents()

    app.click("Share it")
    app.expect_text("Copy the link")
    app.click("Copy the link")
    return app.page.evaluate("navigator.clipboard.readText()"), figures, name


def test_from_a_cold_link_to_a_shared_choice_at_both_widths(new_app):
    clipboard = ["clipboard-read", "clipboard-write"]
    sizes = [{"width": width, "height": height} for width, height in (LAPTOP, PHONE)]
    with serve() as cold:
        shared = [choose_and_share(new_app(cold, permissions=clipboard, **size)) for size in sizes]
    # On the suite's own server, which has seen nothing of that one.
    for size, (link, figures, name) in zip(sizes, shared, strict=True):
        reader = new_app(**size)
        reader.open(link.removeprefix(cold.url))
        reader.expect_text("Run the full search")
        proposals = reader.page.get_by_role("table", name="The proposals")
        assert proposals.locator(".figure").all_text_contents() == figures
        reader.expect_text(name)
