"""Arguments and options that several commands share. Their ranges are checked in `core`."""

import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from core import paths

F = TypeVar("F", bound=Callable[..., Any])


def _built_in(title: str, folder: str) -> str:
    """A paragraph of help that lists the built-in names in a folder of `scenarios/`.

    The catalogue is too slow to load for help, and click would fold a name at its hyphen."""
    names = ", ".join(sorted(path.stem for path in (paths.SCENARIOS / folder).glob("*.yaml")))
    lines = textwrap.wrap(names, 46, break_on_hyphens=False)
    return "\n  ".join([f"\b\nBuilt-in {title}:", *lines])


SCENARIO_HELP = (
    "SCENARIO is a built-in name, or a scenario, study or windIO file.\n\n"
    f"{_built_in('scenarios', '.')}\n\n{_built_in('winds', 'winds')}\n\n"
    f"{_built_in('turbines', 'turbines')}"
)


class _Number(click.ParamType):
    """A numeric option whose refusal is in plain words."""

    def __init__(self, kind: type[int] | type[float], name: str) -> None:
        self._kind, self.name = kind, name

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        try:
            return self._kind(value)
        except ValueError:
            self.fail(f"'{value}' is not a {self.name}", param, ctx)


WHOLE = _Number(int, "whole number")
NUMBER = _Number(float, "plain number")

scenario = click.argument("source", metavar="SCENARIO")
turbines = click.option("--turbines", type=WHOLE, metavar="K", help="How many turbines to place.")
wind = click.option("--wind", metavar="NAME", help="Another wind: a built-in one, or a file.")
turbine_type = click.option(
    "--turbine-type", metavar="NAME", help="Another built-in turbine, with its own hub height."
)
hub_height = click.option(
    "--hub-height",
    "hub_height_m",
    type=NUMBER,
    metavar="METRES",
    help="Another hub height. The wind is sheared to it.",
)
cell_size = click.option(
    "--cell-size",
    "cell_size_m",
    type=NUMBER,
    metavar="METRES",
    help="The spacing of the grid of places to choose from.",
)
seconds = click.option(
    "--seconds",
    type=NUMBER,
    default=10.0,
    metavar="T",
    help="The time limit, in seconds.  [default: 10]",
)
seed = click.option(
    "--seed",
    type=WHOLE,
    default=0,
    metavar="S",
    help="Another number gives other random choices.  [default: 0]",
)
objective = click.option(
    "--objective",
    default="energy",
    metavar="GOAL",
    help="What to make the most of: energy, or with search and free the value, which counts "
    "cables and access.  [default: energy]",
)
as_published = click.option(
    "--as-published",
    is_flag=True,
    help="Run the model just as in the paper, with no help from the trial-and-error search.",
)
start = click.option(
    "--start", metavar="LAYOUT", help="A layout to begin from, such as a table of x_m and y_m."
)
out = click.option(
    "--out", type=Path, metavar="STUDY", help="Save a study file, for the dashboard or a report."
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def solving(command: F) -> F:
    """Add the argument and options that `solve` and `compare` both take."""
    farm = (scenario, turbines, turbine_type, hub_height, wind, cell_size)
    for option in reversed((*farm, seconds, seed, as_published, start, out, as_json)):
        command = option(command)
    return command
