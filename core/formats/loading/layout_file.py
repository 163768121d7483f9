"""Reads turbine positions from a file, in a scenario's coordinates."""

import os
from pathlib import Path

from core.arrays import Layout, Points, as_layout
from core.errors import InputError
from core.formats import recognise
from core.formats.maps.common import alignment
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError, asking_for_a_scenario_file
from core.formats.parsed.content import part_of
from core.referee import checked_layout
from core.scenario import Scenario, Site

LayoutSource = Points | str | os.PathLike[str]


def load_layout(layout: LayoutSource | None, scenario: Scenario, crs: str | None = None) -> Layout:
    """The positions in a file or in pairs of metres; without either, the scenario's own."""
    if crs is not None and not isinstance(layout, str | os.PathLike):
        raise InputError("A coordinate system (crs) is for a layout file: name one, or omit it.")
    if layout is None:
        if not scenario.layout:
            raise InputError(
                "There is no layout to evaluate: give a table with x_m and y_m, "
                "or add a layout to the scenario."
            )
        return scenario.layout
    if isinstance(layout, str | os.PathLike):
        return read_layout(Path(layout), scenario, crs)
    return as_layout(checked_layout(layout))


def read_layout(path: str | Path, scenario: Scenario, crs: str | None = None) -> Layout:
    """The turbine positions in a file, in the scenario's coordinates.

    `crs` is the system that the file's coordinates are in, where it does not say."""
    choices = Choices.from_dict({"kind": "layout", "crs": crs})
    with asking_for_a_scenario_file("layout"):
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
        context = ReadContext(choices, near=alignment.position(site), prefers_metres=prefers_metres)
        drawn = part_of(recognise.read_path(path, context), "layout", path.name)
        if (
            drawn.crs
            or alignment.is_on(drawn, site)
            or (not site.crs and alignment.is_near(drawn, site))
        ):
            break
    points = alignment.layout_on(drawn, site, context)
    context.log(f"{path.name}: ")
    return points
