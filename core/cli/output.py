"""All that the command line prints. Text is always plain: never markup, never a control code."""

import codecs
import errno
import io
import json
import os
import re
import shutil
import sys
import textwrap
import unicodedata
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    from core.scenario import Scenario

_CONTROL_CODES = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_STAND_INS = {"°": " deg", "→": "->", "ß": "ss", "æ": "ae", "Æ": "AE"}
_STAND_INS |= dict(zip("−–—·‘’“”×łŁøØđ", "----''\"\"xlLoOd", strict=True))


def terminal_width() -> int | None:
    """The terminal's columns; None for a file or a pipe, which has no edge to fold at."""
    is_terminal = sys.stdout is not None and sys.stdout.isatty()
    return shutil.get_terminal_size().columns if is_terminal else None


def say(*lines: str) -> None:
    """Lines of the answer, on standard output. On a terminal they are folded between words."""
    width = terminal_width()
    _write(sys.stdout, "".join(f"{_folded(as_shown(line), width)}\n" for line in lines))


def _folded(line: str, width: int | None) -> str:
    if not width or len(line) <= width:
        return line
    indent = " " * (len(line) - len(line.lstrip("- ")))
    joined = line.replace(" %", "\xa0%")  # A figure keeps its sign.
    folded = textwrap.fill(
        joined, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return folded.replace("\xa0%", " %")


def say_small_print(scenario: "Scenario", *more: str, aside: bool = False) -> None:
    """What belongs beside this scenario's yields. Aside, it goes to standard error."""
    from core.scenario.caveats import small_print

    sentences = [*more, *small_print(scenario)]
    if aside:
        for sentence in sentences:
            tell(sentence)
    elif sentences:
        say("", *sentences)


def tell(sentence: str) -> None:
    """Progress or a failure, on standard error."""
    _write(sys.stderr, f"{plain(sentence)}\n")


def print_json(data: dict[str, Any]) -> None:
    _write(sys.stdout, json.dumps(data, allow_nan=False) + "\n")


def plain(text: str) -> str:
    """The text with its control codes turned into spaces."""
    return _CONTROL_CODES.sub(" ", text)


def as_shown(text: str) -> str:
    """What standard output will make of this text, so that it can be measured."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return plain(text).encode(encoding, "nearest").decode(encoding)


def prepare_streams() -> None:
    """Where the console cannot show a character, show the nearest that it can."""
    codecs.register_error("nearest", _nearest)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def _nearest(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    stand_ins = (
        _STAND_INS.get(letter)
        or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
        or ("" if unicodedata.combining(letter) else "?")
        for letter in error.object[error.start : error.end]
    )
    return "".join(stand_ins), error.end


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Or Python would try the rest again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # A reader such as `head` may leave early, which Windows reports as EINVAL.
        if stream is sys.stdout and error.errno not in (errno.EPIPE, errno.EINVAL):
            raise OSError(error.errno, error.strerror, "standard output") from None
