"""Which sheet of a workbook, or which table of a text, to read: on evidence, or else by asking."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.errors import InputError
from core.formats.options.context import ReadContext
from core.formats.options.questions import AmbiguityError, MissingColumnError, quoted_list
from core.formats.parsed.content import Parsed
from core.scenario.messages import quoted

_MOST_TRIED = 30
_KIND_WORDS = {
    "site": r"boundar|outline|perimet|corner|limits?\b|\barea",
    "exclusions": r"exclu|setback|no.?go",
    "homes": r"home|hous|dwelling|recept|address",
    "layout": r"turbine|layout|\bwtg|\bwea\b",
}


class _Attempt(NamedTuple):
    """What came of reading one sheet or table."""

    name: str
    context: ReadContext
    result: Parsed | InputError
    heading: str


def read_one(
    key: str,
    names: Sequence[str],
    text_of: Callable[[str], bytes],
    read: Callable[[bytes, ReadContext], Parsed],
    file: str,
    context: ReadContext,
) -> Parsed:
    """The content of the one sheet or table that is chosen, or that alone fits.

    `key` is "sheet" or "table": the choice that settles it, and the noun for it."""

    def attempt(name: str) -> _Attempt:
        own, text = context.about(context.choices.changed(encoding=None)), text_of(name)
        heading = " ".join([name, *text[:300].decode(errors="ignore").strip().split("\n")[:1]])
        try:
            return _Attempt(name, own, read(text, own), heading)
        except InputError as error:
            return _Attempt(name, own, error, heading)

    cause = f"{file} has several {key}s"
    if context.choices.given(key):
        chosen = attempt(
            names[context.one_of(key, names, f"{file} has no such {key} among its own")]
        )
    elif len(names) > _MOST_TRIED:
        raise AmbiguityError(f"{cause} ({quoted_list(names)})", key, names)
    else:
        chosen, *rivals = _likeliest([attempt(name) for name in names], context)
        if rivals:
            listed = quoted_list([its.name for its in (chosen, *rivals)])
            raise AmbiguityError(f"{cause} that could be read ({listed})", key, names)
    if others := [name for name in names if name != chosen.name]:
        context.note(
            f"The {key} {quoted(chosen.name)} is read, and not {quoted_list(others, 100)}."
        )
        context.offer(key, chosen.name, names)
    context.adopt(chosen.context)
    if isinstance(chosen.result, InputError):
        raise chosen.result
    return chosen.result


def _likeliest(attempts: list[_Attempt], context: ReadContext) -> list[_Attempt]:
    """The attempts that could be meant. More than one is a question for the person."""
    held = [its for its in attempts if _holds_data(its.result)]
    if not held:
        asked = [its for its in attempts if isinstance(its.result, AmbiguityError)]
        return (asked or attempts)[:1]
    # A name that is just what is wanted settles it. Wakewise's own workbook leads with "Layout".
    wanted, named_so = context.choices.kind or "layout", held if context.choices.kind else held[:1]
    if exact := [its for its in named_so if its.name.lower() == wanted]:
        return exact
    if context.choices.kind in _KIND_WORDS:  # Any two columns of positions would do for any map.
        titled = [its for its in held if _kind_by_words(its.heading) == context.choices.kind]
        held = titled or [its for its in held if not _kind_by_words(its.heading)] or held
    # A series is followed by its own daily or monthly means.
    rows = [
        0 if isinstance(its.result, InputError) else its.result.facts.get("rows_used", 0)
        for its in held
    ]
    return [its for its, count in zip(held, rows, strict=True) if not 0 < count <= max(rows) / 20]


def _holds_data(result: Parsed | InputError) -> bool:
    """One that was understood but for a unit, a size or a choice is still a rival."""
    if isinstance(result, AmbiguityError):
        return result.key != "kind" and not isinstance(result, MissingColumnError)
    return not isinstance(result, InputError)


def _kind_by_words(heading: str) -> str | None:
    return next((k for k, words in _KIND_WORDS.items() if re.search(words, heading, re.I)), None)
