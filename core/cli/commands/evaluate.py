"""`wakewise evaluate`: prints the referee's figures for a given layout."""

import click

from core import wording
from core.cli import options, output
from core.solving import sentences


@click.command("evaluate", epilog=options.SCENARIO_HELP)
@options.scenario
@click.argument("layout", required=False)
@options.turbine_type
@options.hub_height
@options.wind
@click.option("--crs", metavar="CODE", help="LAYOUT's coordinate system, such as EPSG:27700.")
@options.as_json
def command(
    source: str,
    layout: str | None,
    turbine_type: str | None,
    hub_height_m: float | None,
    wind: str | None,
    crs: str | None,
    as_json: bool,
) -> None:
    """Work out what a layout makes, and which rules it breaks.

    LAYOUT is a table with the columns x_m and y_m, or a map of points. Without it, the scenario's
    own is taken."""
    from core import api
    from core.cli.tables import print_layout
    from core.formats.loading.layout_file import load_layout

    scenario = api.load_scenario(
        source, wind=wind, turbine_type=turbine_type, hub_height_m=hub_height_m
    )
    points = load_layout(layout, scenario, crs)

    from core.compiled import announcing_compilation

    with announcing_compilation(lambda: output.tell(f"{wording.COMPILING}.")):
        evaluation = api.evaluate(scenario, points)
        figures = evaluation.to_dict()  # Here, since cables have kernels too.
    if as_json:
        output.print_json(figures)
        return
    output.say(sentences.scenario_line(scenario, len(evaluation.layout)))
    print_layout(scenario, evaluation)
    output.say("", sentences.yield_sentence(evaluation))
