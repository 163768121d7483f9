"""The tables that describe one layout."""

from core import wording
from core.cli.columns import print_table
from core.cli.output import say
from core.money import sentences
from core.referee import Evaluation, priced
from core.scenario import Scenario
from core.solving import surroundings
from core.studies.neighbours import assumed_sound, homes_table
from core.studies.owner_shares import owner_shares, owners_table

_MOST_HOMES = 10


def print_layout(
    scenario: Scenario, evaluation: Evaluation, more_figures: dict[str, str] | None = None
) -> None:
    """Print the turbines, homes, totals and broken rules. A terminal leaves the end in view."""
    turbine = scenario.turbine
    say(
        f"Turbine: {turbine.name or 'your own'}; rotor {wording.length(turbine.diameter_m)}, "
        f"hub {wording.length(turbine.hub_height_m)}"
    )
    _print_turbines(evaluation)
    _print_homes(scenario, evaluation)
    _print_owners(scenario, evaluation)
    figures = {
        "Energy a year, after wakes": f"{wording.significant(evaluation.aep_gwh, 4)} GWh",
        "Energy a year, without wakes": f"{wording.significant(evaluation.gross_aep_gwh, 4)} GWh",
        "Wake loss": wording.percent(evaluation.wake_loss_pct),
        "Mean power": wording.exact_power(evaluation.power_kw),
    }
    print_table((), (figures | (more_figures or {})).items())
    if evaluation.layout:
        print_table((), sentences.money_figures(*priced(scenario, evaluation)).items())
        say(sentences.uncertainty_assumptions(scenario))
        for tell in (surroundings.findings, surroundings.caveats):
            for sentence in tell(scenario, evaluation):
                say(sentence)
    if evaluation.breaches:
        say("", "This layout breaks the site's rules:")
        say(*(f"  {breach.sentence}" for breach in evaluation.breaches))
    if others := evaluation.broken_already + assumed_sound(scenario):
        say("", *others)


def _print_turbines(evaluation: Evaluation) -> None:
    turbines = zip(
        evaluation.layout, evaluation.turbine_power_kw, evaluation.turbine_loss_pct, strict=True
    )
    print_table(
        ("Turbine", "East (m)", "North (m)", "Mean power (kW)", "Wake loss (%)"),
        (
            (
                str(number),
                *(wording.number(value, 1) for value in (x_m, y_m, power_kw, loss_pct)),
            )
            for number, ((x_m, y_m), power_kw, loss_pct) in enumerate(turbines, 1)
        ),
        left=(),
    )


def _print_owners(scenario: Scenario, evaluation: Evaluation) -> None:
    """The owners who have turbines, with the numbers of those turbines."""
    hosts = [share for share in owner_shares(scenario, evaluation) if share.turbines]
    rows = owners_table(scenario, hosts)
    for row, share in zip(rows, hosts, strict=True):
        theirs = (n for n, name in enumerate(evaluation.turbine_parcel, 1) if name == share.name)
        row["Which turbines"] = ", ".join(map(str, theirs))
    if rows:
        print_table(list(rows[0]), (list(row.values()) for row in rows), left=(0, len(rows[0]) - 1))


def _print_homes(scenario: Scenario, evaluation: Evaluation) -> None:
    if not (scenario.site.homes and evaluation.layout):
        return
    rows = homes_table(scenario, evaluation)
    shown = rows[:_MOST_HOMES]
    # Broken rules are listed at the end, and a turbine without a sound power has no noise.
    columns = [
        name
        for name in rows[0]
        if name != "Rules" and any(row[name] != wording.MISSING for row in shown)
    ]
    first = f"Most affected homes of {len(rows):,}" if rows[_MOST_HOMES:] else "Home"
    print_table((first, *columns[1:]), (tuple(row[name] for name in columns) for row in shown))
