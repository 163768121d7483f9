"""`wakewise place`: writes a scenario for a real place, from public data."""

from pathlib import Path

import click

from core import wording
from core.cli import options, output
from core.sharing.files import check_writable, write_atomically


@click.command("place")
@click.option("--at", metavar="LAT,LON", help="The middle of a circle, such as 52.4,-1.1.")
@click.option("--name", metavar="TEXT", help="A town or a postcode. The first match is taken.")
@click.option("--boundary", type=Path, metavar="FILE", help="A map file with the land's outline.")
@click.option("--radius", type=float, metavar="METRES", help="Of the circle.  [default: 1500]")
@click.option(
    "--without",
    multiple=True,
    metavar="PARTS",
    help="Any of wind, map and terrain, with commas, not to ask for.",
)
@click.option("--out", type=Path, required=True, metavar="SCENARIO.yaml", help="The file to write.")
@options.as_json
def command(
    at: str | None,
    name: str | None,
    boundary: Path | None,
    radius: float | None,
    without: tuple[str, ...],
    out: Path,
    as_json: bool,
) -> None:
    """Make a scenario for a real place, from public data.

    The place's position is sent to services for its wind, map and terrain. The file that is
    written needs no network again."""
    check_writable(out, spare=[boundary] if boundary else [])

    from core.places.oneshot import whole_place
    from core.scenario.caveats import credits
    from core.sharing.exports import scenario_yaml

    draft = whole_place(at, name, boundary, radius, ",".join(without), output.tell)
    write_atomically(out, scenario_yaml.write(draft.scenario))
    figures, credited = draft.to_dict(), [credit.in_full for credit in credits(draft.scenario)]
    if as_json:
        output.print_json({"scenario": str(out), **figures, "credits": credited})
        return
    area, net = (wording.significant(figures[key]) for key in ("area_km2", "net_area_km2"))
    lines = [
        f"{draft.scenario.name}: {area} km², or {net} km² less what is kept clear.",
        f"Mean wind: {figures['mean_speed_ms']:.1f} m/s at {wording.length(figures['height_m'])}.",
    ]
    if draft.layers:
        others = wording.count(figures["other_turbines"], "other turbine")
        lines.append(f"Nearby: {wording.count(figures['homes'], 'home')} and {others}.")
    if draft.room:
        lines.append(
            f"Room was found for {wording.count(draft.room, 'turbine')}, and the scenario asks "
            f"for {draft.scenario.turbines}."
        )
    output.say(*lines, "", *(f"- {note}" for note in draft.notes), "", *credited)
    output.tell(f"The scenario is saved in {out}, for Your site or `wakewise tradeoffs`.")
