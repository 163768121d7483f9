"""Files for other programs. Each format is the `FORMAT` of the module of its name."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import NamedTuple

from core.sharing.files import file_name
from core.sharing.workspace import Workspace

# In the order of the Share page.
FORMATS = (
    "excel",
    "layout_csv",
    "comparison_csv",
    "homes_csv",
    "geojson",
    "kml",
    "windio",
    "scenario_yaml",
)


class Export(NamedTuple):
    """One file on offer. It is made only when `write` is called."""

    title: str
    holds: str
    name: str
    mime: str
    write: Callable[[], bytes]


def exports(work: Workspace) -> list[Export]:
    """The files that can be made of this workspace."""
    formats = (import_module(f"{__name__}.{name}").FORMAT for name in FORMATS)
    return [
        Export(
            its.title,
            its.holds,
            file_name(work.scenario.name, suffix=its.suffix),
            its.mime,
            partial(its.write, work),
        )
        for its in formats
        if its.suits(work)
    ]
