"""`wakewise report`: turns a study file into one HTML page."""

from pathlib import Path

import click

from core.cli import output
from core.errors import InputError
from core.sharing.files import check_writable, write_atomically


@click.command(
    "report",
    epilog="STUDY comes from the Share page, or from --out on solve, compare or tradeoffs.",
)
@click.argument("study", type=Path, metavar="STUDY")
@click.option(
    "--out",
    type=Path,
    default="report.html",
    show_default=True,
    metavar="FILE",
    help="The HTML file to write.",
)
@click.option("--home-sheets", is_flag=True, help="End with one printable sheet for each home.")
def command(study: Path, out: Path, home_sheets: bool) -> None:
    """Turn a study file into a report.

    It is one web page, which works offline and prints on A4."""
    if out.suffix.lower() == ".pdf":
        raise InputError("The report is a web page: write it as .html, and print that to PDF.")
    check_writable(out, spare=[study])

    from core.sharing.report import write_report
    from core.sharing.study_file import open_study

    work = open_study(study)
    for note in work.notes:
        output.tell(note)
    if home_sheets and not (work.lead and work.scenario.site.homes):
        output.tell("There are no sheets for homes: they need a study with homes and a layout.")
    write_atomically(out, write_report(work, home_sheets))
    output.say(f"The report is in {out}.")
