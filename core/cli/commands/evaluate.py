"""`wakewise evaluate`: prints the referee's figures for a given layout."""

from pathlib import Path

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
    own is taken. With a study file as SCENARIO, LAYOUT may be the name of one of its layouts, such
    as Quietest, and a scenario with no layout of its own takes the study's first choice."""
    from core import api
    from core.cli.tables import print_layout
    from core.compiled import announcing_compilation
    from core.formats.loading.layout_file import load_layout
    from core.sharing.study_file import saved_layout

    with announcing_compilation(lambda: output.tell(f"{wording.COMPILING}.")):
        if saved := saved_layout(Path(source), layout):
            output.tell(f"The study's layout is “{saved.name}”.")
        scenario = api.load_scenario(
            saved.scenario if saved else source,
            wind=wind,
            turbine_type=turbine_type,
            hub_height_m=hub_height_m,
        )
        points = load_layout(saved.evaluation.layout if saved else layout, scenario, crs)
        evaluation = api.evaluate(scenario, points)
        figures = evaluation.to_dict()  # Here, since cables have kernels too.
    if as_json:
        output.print_json(figures)
        output.say_small_print(scenario, aside=True)
        return
    output.say(sentences.scenario_line(scenario, len(evaluation.layout)))
    print_layout(scenario, evaluation)
    output.say("", sentences.yield_sentence(evaluation))
    output.say_small_print(scenario)
