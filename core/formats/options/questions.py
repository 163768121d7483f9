"""The errors by which a reader asks a person to settle a doubt, and their wording."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from core import wording
from core.errors import InputError
from core.scenario.messages import quoted


class AmbiguityError(InputError):
    """The file can be read in more than one way, and the choice named `key` settles it."""

    def __init__(self, cause: str, key: str, options: Sequence[Any] = ()) -> None:
        self.cause, self.key, self.options = cause, key, tuple(options)
        super().__init__(f"{cause}: settle it with {self.as_option()}.")

    def as_option(self) -> str:
        """The command-line option that answers the question."""
        name, _, inner = self.key.partition(".")
        if name == "swap_xy":
            return "--swap-xy or --no-swap-xy"
        if self.key == "layers":
            return f"--layer NAME=site, where NAME is one of {self._values()}"
        flag = re.sub("s$" if inner else "_ms?$", "", name).replace("_", "-")
        return f"--{flag} {inner + '=' if inner else ''}{self._values()}"

    def as_key(self) -> str:
        """The key beside `file:` in a scenario that answers the question."""
        name, _, inner = self.key.partition(".")
        if self.key == "layers":
            return f"layers: {{{self._values()}: site}}"
        return f"{name}: {{{inner}: {self._values()}}}" if inner else f"{name}: {self._values()}"

    def _values(self) -> str:
        if self.key.startswith("columns.") or self.key == "table":
            return "NAME_OR_NUMBER"
        words = (
            str(its).lower() if isinstance(its, bool) else str(its) for its in self.options[:8]
        )
        return "|".join(words) or "VALUE"


class MissingColumnError(AmbiguityError):
    """A table seems to have no column for something that is needed."""


def quoted_list(names: Sequence[str], most: int = 12) -> str:
    """Names from a file, listed for a sentence."""
    more = [f"{len(names) - most:,} more"] if len(names) > most else []
    return wording.listed([*map(quoted, names[:most]), *more])


@contextmanager
def asking_for_a_scenario_file(key: str) -> Iterator[None]:
    """Turns a reader's question into advice to answer it under `key` in a scenario file."""
    try:
        yield
    except AmbiguityError as error:
        raise InputError(
            f"{error.cause}: say so in its header, or name it in a scenario file as "
            f"'{key}: {{file: FILE, {error.as_key()}}}'."
        ) from None
