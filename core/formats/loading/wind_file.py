"""Reads a wind from a file in any of the formats."""

from pathlib import Path

from core.formats import recognise
from core.formats.options.choices import Choices
from core.formats.options.context import ReadContext
from core.formats.options.questions import asking_for_a_scenario_file
from core.formats.parsed.content import part_of
from core.scenario import Wind


def read_wind(path: str | Path, hub_height_m: float = 100.0) -> Wind:
    """The wind in a file. Of several heights, the nearest to the hub is read."""
    context = ReadContext(Choices(kind="wind"), hub_height_m)
    with asking_for_a_scenario_file("wind"):
        wind = part_of(recognise.read_path(path, context), "wind", Path(path).name).wind
    context.log(f"{Path(path).name}: ")
    return wind
