"""`wakewise app`: starts the dashboard on this computer."""

import socket

import click

from core import paths
from core.cli import options
from core.errors import InputError

_ADDRESS = "127.0.0.1"


@click.command("app")
@click.option(
    "--port",
    type=options.WHOLE,
    metavar="N",
    help="The port to listen on.  [default: the first free one from 8501]",
)
def command(port: int | None) -> None:
    """Open the dashboard in a browser. Ctrl-C ends it."""
    flags = [f"--server.address={_ADDRESS}", "--server.showEmailPrompt=false"]
    if port is not None:
        _check_free(port)
        flags.append(f"--server.port={port}")

    from streamlit.web import cli

    # Streamlit takes the theme from the .streamlit folder beside the script.
    cli.main(["run", str(paths.APP), *flags], prog_name="streamlit", standalone_mode=False)


def _check_free(port: int) -> None:
    if not 1 <= port <= 65535:
        raise InputError(f"There is no port {port}: give --port a number from 1 to 65535.")
    try:
        # As the server will bind it: a port that was in use a moment ago counts as free.
        socket.create_server((_ADDRESS, port)).close()
    except OSError as error:
        cause = "it is reserved" if isinstance(error, PermissionError) else "it is taken"
        raise InputError(
            f"Port {port} cannot be used ({cause}): choose another, or leave --port out."
        ) from None
