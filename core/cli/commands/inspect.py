"""`wakewise inspect`: prints what is understood from a data file."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from core.cli import options, output
from core.cli.columns import print_table

if TYPE_CHECKING:
    from core.formats.options.context import ReadContext
    from core.formats.parsed.content import Parsed


def _pairs(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """A repeated option's KEY=VALUE words, as a dict."""
    if not all("=" in pair for pair in given):
        raise click.BadParameter(f"write it as {param.metavar}")
    # A column's role and a layer's role never hold an equals sign; their names may.
    split = str.rsplit if param.name == "layers" else str.split
    return dict(split(pair, "=", 1) for pair in given)


def _number(flag: str, key: str, metavar: str, text: str) -> Any:
    return click.option(flag, key, type=options.NUMBER, metavar=metavar, help=text)


@click.command("inspect")
@click.argument("file")
@_number("--height", "height_m", "METRES", "The wind's height, or which of several to read.")
@options.as_json
@click.option(
    "--kind",
    metavar="KIND",
    help="wind, turbine, layout, site, exclusions, homes or parcels; for a grid, terrain or "
    "speed_up.",
)
@click.option("--member", metavar="FILE", help="Which file of an archive or folder to read.")
@click.option("--sheet", metavar="NAME", help="Which sheet of a workbook to read.")
@click.option("--layout", metavar="NAME", help="Which of several layouts or farms to read.")
@click.option("--table", metavar="NAME", help="Which of several tables in one file to read.")
@click.option("--pick", metavar="NAME", help="Which station, turbine or mode of a table to read.")
@click.option("--encoding", metavar="NAME", help="The text's code page, such as cp1250.")
@click.option("--decimal", metavar="point|comma", help="The decimal mark.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    callback=_pairs,
    metavar="ROLE=NAME",
    help="A column, by name or number: speed, direction, u, v, share, a, k, power, ct, x or y; "
    "for parcels, name, allowed or access_cost.",
)
@click.option("--speed-unit", metavar="UNIT", help="Such as m/s, km/h, mph or knots.")
@click.option("--direction-unit", metavar="UNIT", help="degrees, radians or tens (of degrees).")
@_number("--shear-exponent", "shear_exponent", "NUMBER", "How fast speed grows with height.")
@click.option(
    "--spread/--no-spread", default=None, help="Whether each direction stands for a sector."
)
@_number("--roughness", "roughness_m", "METRES", "Which roughness of a .lib file to read.")
@click.option("--power-unit", metavar="UNIT", help="W, kW or MW.")
@_number("--air-density", "air_density", "KG_M3", "Which of a turbine's tables to read.")
@_number("--diameter", "diameter_m", "METRES", "The rotor's diameter.")
@_number("--hub-height", "hub_height_m", "METRES", "The hub's height.")
@_number("--cut-out", "cut_out_ms", "M_S", "The speed above which the turbine stops.")
@click.option("--crs", metavar="CODE", help="The coordinate system, such as EPSG:25832.")
@click.option("--length-unit", metavar="UNIT", help="m, km or ft, where there is no projection.")
@click.option("--height-unit", metavar="UNIT", help="m or ft, for a grid of ground heights.")
@_number("--mast-x", "mast_x_m", "X", "Where the wind was measured, on a grid of mean speeds.")
@_number("--mast-y", "mast_y_m", "Y", "The same, northwards.")
@click.option("--turbine-type", metavar="NAME", help="The built-in type of other turbines.")
@click.option("--swap-xy/--no-swap-xy", default=None, help="Whether north or latitude is first.")
@click.option(
    "--layer",
    "layers",
    multiple=True,
    callback=_pairs,
    metavar="NAME=ROLE",
    help="What a map's layer is: site, exclusions, homes, parcels, layout or ignore.",
)
@_number("--buffer", "buffer_m", "METRES", "The distance to keep from excluded lines and points.")
def command(file: str, as_json: bool, **given: Any) -> None:
    """Say what is understood from a file, and what is assumed.

    FILE is a wind, a turbine, a layout, a map, a grid, a scenario, a zip or folder of them, or
    the name of a built-in scenario. The options correct what is assumed."""
    from core.formats.options.choices import Choices
    from core.formats.options.context import ReadContext
    from core.formats.parsed import summary

    context = ReadContext(Choices.from_dict(given))
    facts = _reading(file, context).facts
    flags = {param.name: param.opts[0] for param in command.params}
    for key in context.unheeded():
        context.note(f"{flags[key]} has no effect on this file.")
    if as_json:
        output.print_json(facts | {"notes": context.notes})
        return
    output.say(summary.headline(facts))
    print_table((), summary.figures(facts), left=(0, 1))
    if context.notes:
        output.say("", *(f"- {note}" for note in context.notes))


def _reading(file: str, context: ReadContext) -> Parsed:
    from core.formats import recognise
    from core.formats.parsed.content import ParsedScenario
    from core.scenario import catalogue

    if file.lower() in catalogue.names("scenario") and not Path(file).exists():
        return ParsedScenario(catalogue.scenario(file))
    return recognise.read_path(file, context)
