"""The `wakewise` command.

The subcommands are in `commands/`, and what they share is here. They import the heavy parts of
Wakewise inside their functions, so that help and refusals come at once."""

from core.cli.group import Commands

COMMANDS = (
    "app",
    "place",
    "tradeoffs",
    "solve",
    "compare",
    "evaluate",
    "sweep",
    "inspect",
    "report",
)

main = Commands(
    COMMANDS,
    help='Answers "what if?" about a wind farm\'s layout.',
    epilog="Try `wakewise app` for the dashboard, or `wakewise solve paper`.",
)
