"""`wakewise solve`: finds a layout with one model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from core import wording
from core.cli import options, output
from core.cli.group import NoAnswerError
from core.cli.solving import MODELS_HELP, save_results, solve_each
from core.solving import sentences
from core.solving.registry import MODELS

if TYPE_CHECKING:
    from core.solving.result import Result


@click.command("solve", epilog=f"{options.SCENARIO_HELP}\n\n{MODELS_HELP}")
@click.option("--model", default="som3", metavar="M", help="Which model runs.  [default: som3]")
@options.objective
@options.solving
def command(model: str, as_json: bool, **asked: Any) -> None:
    """Find a good layout within a time limit."""
    [result] = solve_each([model], **asked)
    if as_json:
        output.print_json(result.to_dict())
    else:
        _print(result)
    output.say_small_print(result.scenario, aside=as_json)
    save_results([result], asked["out"])
    if not result.layout:
        raise NoAnswerError(sentences.status_sentence(result))


def _print(result: Result) -> None:
    from core.cli.tables import print_layout

    if not result.evaluation:
        return
    model = MODELS[result.model]
    output.say(sentences.scenario_line(result.scenario), f"Model: {model.label}")
    figures = {"Own prediction": wording.exact_power(result.model_power_kw)}
    if result.bound_kw is not None:
        figures["Proven ceiling"] = wording.exact_power(result.bound_kw)
        figures["Own gap"] = sentences.gap_label(result)
    print_layout(result.scenario, result.evaluation, figures)
    output.say("", sentences.answer_sentence(result), *sentences.result_sentences(result))
