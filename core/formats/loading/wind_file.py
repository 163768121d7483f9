"""Reads a wind from a file in any of the formats."""

from pathlib import Path

from core.formats import recognise
from core.formats.grids import on_site
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.options.questions import asking_for_a_scenario_file
from core.formats.parsed.content import part_of
from core.scenario import Site, Wind


def read_wind(path: str | Path, hub_height_m: float = 100.0, site: Site | None = None) -> Wind:
    """The wind in a file. Of several heights, the nearest to the hub is read.

    A resource grid is cut to the site. Without one, it gives its mean rose."""
    context = ReadContext(Choices(kind="wind"), hub_height_m)
    with asking_for_a_scenario_file("wind"):
        part = part_of(recognise.read_path(path, context), "wind", Path(path).name)
    wind = on_site.wind(part, site, context) if site else part.wind
    context.log(f"{Path(path).name}: ")
    return wind
