"""Screenshots of the real dashboard.

python -m benchmarks.screenshot          # Remakes the docs' picture.
python -m benchmarks.screenshot FOLDER   # Every page, in every state, width and theme.
"""

import argparse
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from benchmarks.browser import LAPTOP, PHONE, Dashboard, launch_chromium, serve
from core import paths
from pages.parts.navigation import ROUTES

PICTURE = paths.ROOT / "docs" / "images" / "tradeoffs.png"

# What to press on a page to start its search.
_SEARCHES = {
    "tradeoffs": ["Search for longer"],
    "solve": ["Solve"],
    "compare": ["Compare"],
    "count": ["Try the counts"],
    "wind": ["Search each wind"],
    "neighbours": ["Setback", "Cost this setback"],
    "move": ["Optimise the rest"],
}
_TOO_MANY = 200


def picture(app: Dashboard) -> None:
    app.open_page("tradeoffs")
    app.await_search()
    app.click("Search for longer")  # So that the picture depends less on the machine.
    app.await_search()
    app.main.evaluate("main => main.scrollTo(0, 0)")
    Image.open(BytesIO(app.page.screenshot())).convert("RGB").save(PICTURE, optimize=True)


def walk(app: Dashboard, folder: Path) -> None:
    def shoot(name: str, state: str) -> None:
        for theme in ("dark", "light"):
            app.use_theme(theme)
            app.screenshot(folder / f"{app.width}-{name}-{state}-{theme}.png")

    for name in ROUTES:
        app.open_page(name)
        shoot(name, "empty")
        app.await_search()  # Trade-offs starts by itself.
    for name, presses in _SEARCHES.items():
        app.open_page(name)
        for label in presses:
            app.click(label)
        shoot(name, "running")
        app.await_search()
        shoot(name, "finished")
    for name in ("explore", "share"):
        app.open_page(name)
        shoot(name, "finished")
    with app.sidebar():
        app.fill("Turbines", _TOO_MANY)
    for name in ROUTES:
        app.open_page(name)
        if name in ("solve", "compare", "count"):
            app.click(_SEARCHES[name][0] + " again" * (name == "count"))
            app.await_search()
        elif name == "tradeoffs":
            app.await_search()
        elif name in ("data", "share"):
            app.upload_bad_file("notes.txt", b"Neither wind nor a study.")
        shoot(name, "failed")


def main() -> None:
    parser = argparse.ArgumentParser(description="Screenshots of the real dashboard.")
    parser.add_argument("folder", nargs="?", type=Path, help="walk through every page into it")
    folder = parser.parse_args().folder
    with sync_playwright() as driver, launch_chromium(driver) as browser:
        for size in (LAPTOP, PHONE) if folder else (LAPTOP,):
            with serve() as server:  # A new one, or the solves would come from its cache.
                app = Dashboard(browser, server, *size)
                if folder:
                    walk(app, folder)
                else:
                    picture(app)
                app.page.context.close()
    print(f"Wrote {folder or PICTURE}")


if __name__ == "__main__":
    main()
