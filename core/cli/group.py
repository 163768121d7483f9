"""The top command: loads subcommands on demand, and turns every failure into one sentence."""

import atexit
import gc
import logging
import os
import sys
import time
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module
from typing import Any, NoReturn

import click

from core.cli import output
from core.errors import ServiceError, WakewiseError
from core.version import __version__

FAULT, BAD_INPUT, NO_ANSWER, NO_SERVICE, INTERRUPTED = 1, 2, 3, 4, 130
_ASSUMPTIONS = logging.getLogger("core.formats")


class _Teller(logging.Handler):
    """Says on standard error what the readers assumed about a file."""

    def emit(self, record: logging.LogRecord) -> None:
        output.tell(record.getMessage())


class NoAnswerError(WakewiseError):
    """The question was fair, but no layout came of it."""


def seconds_since_start() -> float:
    """How long this command has been running."""
    return time.monotonic() - click.get_current_context().obj


class Commands(click.Group):
    """The click group behind `wakewise`. Each name is a module of `core.cli.commands`."""

    def __init__(self, names: Sequence[str], **texts: Any) -> None:
        settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
        super().__init__("wakewise", context_settings=settings, **texts)
        self._names = names
        self._flags: dict[str | None, str] = {}
        click.version_option(__version__, message="Wakewise %(version)s")(self)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self._names)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self._names:
            return import_module(f"core.cli.commands.{cmd_name}").command
        if ctx.resilient_parsing or cmd_name.startswith("-"):
            return None
        close = get_close_matches(cmd_name.lower(), self._names, n=1)
        remedy = f"did you mean {close[0]}?" if close else f"use {', '.join(self._names)}."
        raise WakewiseError(f"There is no command '{cmd_name}': {remedy}")

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name, command, words = super().resolve_command(ctx, args)
        typed = {word.partition("=")[0] for word in words if word.startswith("--")}
        params = command.params if command else []
        self._flags = {param.name: param.opts[0] for param in params if param.opts[0] in typed}
        return name, command, words

    def _with_flag(self, sentence: str) -> str:
        """The error's sentence with the option that was typed in place of the key that it names."""
        key, _, rest = sentence.partition(" ")
        flag = self._flags.get(key.partition(".")[0])
        return f"{flag} {rest}" if flag and rest.startswith(("must ", "is ")) else sentence

    def main(self, *args: Any, **options: Any) -> NoReturn:  # type: ignore[override]
        options.update(standalone_mode=False, obj=time.monotonic())
        atexit.register(gc.freeze)  # Leave without a last, slow collection.
        output.prepare_streams()
        _ASSUMPTIONS.setLevel(logging.INFO)
        _ASSUMPTIONS.handlers = [_Teller()]
        status: int | None
        try:
            status = super().main(*args, **options)
        except click.exceptions.NoArgsIsHelpError as error:
            output.say(*error.format_message().splitlines())
            status = 0
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("WAKEWISE_DEBUG"):
                raise
            status, sentence = _explain(error)
            output.tell(self._with_flag(" ".join(sentence.split())))
        sys.exit(status or 0)


def _explain(error: BaseException) -> tuple[int, str]:
    """The exit status and the sentence for a failure."""
    match error:
        case NoAnswerError():
            return NO_ANSWER, str(error)
        case ServiceError():
            return NO_SERVICE, str(error)
        case WakewiseError():
            return BAD_INPUT, str(error)
        case click.UsageError():
            return BAD_INPUT, _usage_sentence(error)
        case click.Abort() | KeyboardInterrupt():
            return INTERRUPTED, "Stopped before there was an answer."
        case MemoryError():
            return NO_ANSWER, "The machine ran out of memory: use larger cells or fewer turbines."
        case OSError():
            what = error.filename or "a file"
            return BAD_INPUT, f"Cannot use {what} ({error.strerror or error}): check it, and retry."
        case ImportError():
            return FAULT, f"A part is missing ({error}): install Wakewise's requirements again."
    return FAULT, (
        f"Wakewise met a fault of its own ({type(error).__name__}: {error}): "
        "run it again with WAKEWISE_DEBUG=1, and report what that prints."
    )


def _usage_sentence(error: click.UsageError) -> str:
    see_help = f"see `{error.ctx.command_path if error.ctx else 'wakewise'} --help`."
    if isinstance(error, click.NoSuchOption):
        remedy = f"did you mean {error.possibilities[0]}?" if error.possibilities else see_help
        return f"There is no option {error.option_name}: {remedy}"
    return f"{error.format_message().rstrip('.')}; {see_help}"
