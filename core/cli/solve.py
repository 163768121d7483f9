"""`wakewise solve`: finds a layout with one model. `compare` shares its solving and saving."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from core import wording
from core.cli import options, output
from core.cli.group import NoAnswerError
from core.jobs.child import start_ahead
from core.sharing.files import check_writable, write_atomically
from core.solving import sentences
from core.solving.registry import MODELS

if TYPE_CHECKING:
    from core.solving.result import Result

MODELS_HELP = "\b\nModels:\n" + "\n".join(f"  {m.name:7} {m.title}" for m in MODELS.values())


@click.command("solve", epilog=f"{options.SCENARIO_HELP}\n\n{MODELS_HELP}")
@click.option("--model", default="som3", metavar="M", help="Which model runs.  [default: som3]")
@options.solving
def command(model: str, as_json: bool, **asked: Any) -> None:
    """Find a good layout within a time limit."""
    [result] = solve_each([model], **asked)
    if as_json:
        output.print_json(result.to_dict())
    else:
        _print(result)
    save([result], asked["out"])
    if not result.layout:
        raise NoAnswerError(sentences.status_sentence(result))


def solve_each(
    models: list[str],
    source: str,
    turbines: int | None,
    wind: str | None,
    cell_size_m: float | None,
    start: str | None,
    out: Path | None,
    **settings: Any,
) -> list[Result]:
    """Load the scenario and solve it with each model, having checked that `out` can be written."""
    if out:
        inputs = (source, wind, start)
        check_writable(out, spare=[Path(given) for given in inputs if given])

    start_ahead()

    from core import api
    from core.cli import progress
    from core.formats.layout_file import load_layout
    from core.jobs.request import Request

    scenario = api.load_scenario(source, turbines=turbines, wind=wind, cell_size_m=cell_size_m)
    layout = () if start is None else load_layout(start, scenario)
    return progress.run(*Request.for_models(scenario, models, start=layout, **settings))


def save(results: list[Result], out: Path | None) -> None:
    if out:
        from core.sharing.study_file import write_study
        from core.sharing.workspace import Workspace

        write_atomically(out, write_study(Workspace(results[0].scenario, tuple(results))))
        output.tell(f"The study is saved in {out}, for the Share page or `wakewise report`.")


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
