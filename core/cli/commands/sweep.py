"""`wakewise sweep`: prints energy and money against the number of turbines."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from core import limits
from core.cli import options, output
from core.cli.columns import print_table
from core.cli.group import NoAnswerError
from core.errors import InputError
from core.jobs.worker_process import start_ahead

if TYPE_CHECKING:
    from core.studies.count import CountStudy

# A terminal has room for these of the study's columns in a second table, and none for the next.
_SECOND = ("Delivered", "Rate of return", "Cable")
_LEFT_OUT = ("Capacity", "Building", "Payback", "Homes", "CO₂")


@click.command("sweep", epilog=options.SCENARIO_HELP)
@options.scenario
@click.option(
    "--turbines",
    "span",
    required=True,
    metavar="FIRST:LAST:STEP",
    help="The counts to try, such as 10:40:5.",
)
@options.turbine_type
@options.hub_height
@options.wind
@options.cell_size
@options.seconds
@options.seed
@options.objective
@options.as_json
def command(
    source: str,
    span: str,
    turbine_type: str | None,
    hub_height_m: float | None,
    wind: str | None,
    cell_size_m: float | None,
    seconds: float,
    seed: int,
    objective: str,
    as_json: bool,
) -> None:
    """Show energy and money against the number of turbines.

    The time limit is for all the counts together."""
    counts = list(_counts(span))

    start_ahead()

    from core.api import load_scenario
    from core.cli import progress
    from core.solving.surroundings import caveats, over_already
    from core.studies.count import CountStudy

    scenario = load_scenario(
        source,
        wind=wind,
        cell_size_m=cell_size_m,
        turbine_type=turbine_type,
        hub_height_m=hub_height_m,
    )
    study = CountStudy.of(scenario, {"counts": counts, "objective": objective})
    study = study.with_results(progress.run(study.request(seconds, seed)))
    if as_json:
        output.print_json(study.summary())
    elif study.points:
        _print(study)
    output.say_small_print(scenario, *over_already(scenario), *caveats(scenario), aside=as_json)
    if not study.points:
        raise NoAnswerError(study.sentence)
    if as_json and study.unplaced:
        output.tell(study.unplaced_sentence)


def _counts(span: str) -> range:
    """The turbine counts that FIRST:LAST:STEP stands for."""
    try:
        numbers = [int(part) for part in span.split(":")]
    except ValueError:
        numbers = []
    if len(numbers) not in (2, 3):
        raise InputError(f"--turbines is '{span}': give FIRST:LAST:STEP, such as 10:40:5.")
    first, last, step = (*numbers, 1)[:3]
    if not (1 <= first <= last and step >= 1):
        raise InputError(
            f"--turbines is '{span}': make FIRST and STEP at least 1, and LAST at least FIRST."
        )
    counts = range(first, last + 1, step)
    if counts[-1] > limits.TURBINES:
        raise InputError(
            f"--turbines goes up to {counts[-1]:,} and the limit is {limits.TURBINES}: "
            "ask for fewer."
        )
    return counts


def _print(study: CountStudy) -> None:
    from core.money.sentences import uncertainty_assumptions

    scenario, table = study.scenario, study.table
    wind = f"; wind: {scenario.wind.name}" if scenario.wind.name else ""
    output.say(f"{scenario.name}{wind}")
    headers = [name for name in table[0] if not name.startswith(_LEFT_OUT + _SECOND)]
    rows = ([row[header] for header in headers] for row in table)
    print_table(headers, rows, left=(len(headers) - 1,))
    headers = [name for name in table[0] if name.startswith(("Turbines", *_SECOND))]
    print_table(headers, ([row[header] for header in headers] for row in table), left=())
    output.say(uncertainty_assumptions(scenario))
    output.say("", study.sentence, *study.notes)
