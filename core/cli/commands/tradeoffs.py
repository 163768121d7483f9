"""`wakewise tradeoffs`: prints a few proposals that trade energy against what else matters."""

from pathlib import Path
from typing import Any

import click

from core.cli import options, output
from core.cli.columns import print_table
from core.cli.group import NoAnswerError
from core.jobs.worker_process import start_ahead
from core.sharing.files import check_writable


@click.command("tradeoffs", epilog=options.SCENARIO_HELP)
@options.scenario
@options.turbines
@options.turbine_type
@options.hub_height
@options.wind
@options.seconds
@options.seed
@options.out
@options.as_json
def command(
    source: str, seconds: float, seed: int, out: Path | None, as_json: bool, **changes: Any
) -> None:
    """Weigh energy against value, noise, flicker and cables.

    The time limit is for the whole study."""
    if out:
        check_writable(out, spare=[Path(given) for given in (source, changes["wind"]) if given])

    start_ahead()

    from core.api import load_scenario
    from core.cli import progress
    from core.cli.solving import save
    from core.sharing.workspace import Workspace
    from core.solving.sentences import scenario_line
    from core.solving.surroundings import caveats
    from core.studies.tradeoffs import TradeoffsStudy

    study = TradeoffsStudy.of(load_scenario(source, **changes))
    study = study.with_results(progress.run(study.request(seconds, seed)))
    if as_json:
        output.print_json(study.to_dict())
    elif table := study.table:
        output.say(scenario_line(study.scenario))
        print_table(list(table[0]), (list(row.values()) for row in table), left=(0,))
        if legend := study.scorecard.legend:
            output.say(f"* {legend}")
        output.say("", study.verdict)
    output.say_small_print(study.scenario, *caveats(study.scenario), aside=as_json)
    save(Workspace(study.scenario, studies=(study,)), out)
    if not study.proposals:
        raise NoAnswerError(study.sentence)
