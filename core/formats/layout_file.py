"""Reads turbine positions from a file, in a scenario's coordinates."""

from pathlib import Path

from core.arrays import Layout
from core.errors import InputError
from core.formats import recognise
from core.formats.choices import AmbiguityError, Choices, Inquiry, plainly
from core.formats.maps import placing
from core.formats.readings import part_of
from core.scenario import Scenario, Site


def read_layout(path: str | Path, scenario: Scenario, crs: str | None = None) -> Layout:
    """`crs` is the system that the file's coordinates are in, where it does not say."""
    choices = Choices.from_dict({"kind": "layout", "crs": crs})
    with plainly("layout"):
        try:
            points = _points(Path(path), scenario.site, choices)
        except AmbiguityError as error:
            if error.key != "crs":
                raise
            raise InputError(
                f"{error.cause}: name the right one with evaluate's --crs, such as --crs "
                "EPSG:27700, or give the positions in the site's own coordinates."
            ) from None
    return scenario.changed(layout=points).layout


def _points(path: Path, site: Site, choices: Choices) -> list[list[float]]:
    # A table may give both. Its metres may be in some other grid; its degrees cannot.
    for prefers_metres in (True, False):
        ask = Inquiry(choices, near=placing.position(site), prefers_metres=prefers_metres)
        drawn = part_of(recognise.read_path(path, ask), "layout", path.name)
        if (
            drawn.crs
            or placing.is_on(drawn, site)
            or (not site.crs and placing.is_near(drawn, site))
        ):
            break
    points = placing.layout_on(drawn, site, ask)
    ask.log(f"{path.name}: ")
    return points
