"""`wakewise compare`: runs several models on one scenario, and prints the verdict."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from core import wording
from core.cli import options, output
from core.cli.columns import print_table
from core.cli.group import NoAnswerError
from core.cli.solving import MODELS_HELP, save_results, solve_each
from core.solving import sentences
from core.solving.registry import MODELS, PAPER_MODELS

if TYPE_CHECKING:
    from core.solving.result import Result

_HEADERS = (
    "Model",
    "Energy a year (GWh)",
    "Own prediction (kW)",
    "Re-evaluated (kW)",
    "Own gap",
    "Found by",
    "Ended",
)


@click.command("compare", epilog=f"{options.SCENARIO_HELP}\n\n{MODELS_HELP}")
@click.option(
    "--models",
    default=",".join(PAPER_MODELS),
    show_default=True,
    metavar="M,M",
    help="Which models run, each for the whole time limit.",
)
@options.solving
def command(models: str, as_json: bool, **asked: Any) -> None:
    """Run several models, and say whether they differ."""
    results = solve_each(models.replace(",", " ").split(), **asked)

    from core.solving.surroundings import caveats, over_already
    from core.studies.compare import Comparison

    comparison = Comparison(tuple(results))
    answered = any(result.layout for result in results)
    if as_json:
        output.print_json(comparison.to_dict())
    elif answered:
        _print(results)
        finding = [comparison.finding.sentence] if comparison.finding else []
        output.say("", *finding, comparison.verdict)
    scenario = results[0].scenario
    output.say_small_print(scenario, *over_already(scenario), *caveats(scenario), aside=as_json)
    save_results(results, asked["out"])
    if not answered:
        raise NoAnswerError(sentences.status_sentence(results[0]))


def _print(results: Sequence[Result]) -> None:
    output.say(sentences.scenario_line(results[0].scenario))
    print_table(
        _HEADERS,
        (
            (
                MODELS[result.model].short,
                wording.significant(result.aep_gwh, 4),
                wording.number(result.model_power_kw, 1),
                wording.number(result.power_kw, 1),
                sentences.gap_label(result),
                result.found_by or wording.MISSING,
                sentences.status_label(result),
            )
            for result in results
        ),
        left=(0, 5, 6),
    )
    output.say(
        "",
        "A model's own prediction of mean power, and its proven gap, hold under its own wakes.",
        "Energy and the re-evaluated power are worked out afresh, with accurate wakes.",
        *(f"{MODELS[r.model].short}: {r.message}" for r in results if r.message),
    )
