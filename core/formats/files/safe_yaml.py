"""YAML, built straight from the parser's events, so that a limit stops it at once, and so that
only plain decimal numbers are numbers: `030` is 30, while `1:30` and `No` are text."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import yaml

from core import limits
from core.errors import InputError
from core.formats.files.refusals import too_deep, too_many
from core.scenario.messages import quoted

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NUMBER = re.compile(r"[-+]?(?:(\d{1,18})|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)", re.ASCII)
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False, ".nan": np.nan}
_WORDS |= {".inf": np.inf, "-.inf": -np.inf}
_TEXT_KEYS = {"name", "description", "source", "file", "sheet"}
_NO_KEY = object()


class Document(NamedTuple):
    """The plain data of a document, with the size and depth that count against the limits."""

    value: Any
    size: int = 1  # Values, with every alias and include expanded.
    depth: int = 0


Include = Callable[[str], Document]


def load(text: str, name: str, include: Include | None, fold: bool) -> Document:
    """A YAML text as plain data, even if it is indented with tabs.

    YAML forbids indenting with tabs, but editors do it, so each usual width is tried."""
    try:
        return YamlBuilder(name, include, fold).build(text)
    except yaml.YAMLError:
        parsed_files = []
        for spaced in dict.fromkeys(_untabbed(text, width) for width in (2, 4, 8)):
            with suppress(yaml.YAMLError):
                if spaced != text:
                    parsed_files.append(YamlBuilder(name, include, fold).build(spaced))
        if not parsed_files:
            raise
    # Among spaces, a tab of the wrong width leaves a key with nothing under it.
    return min(parsed_files, key=lambda loaded: _empty_values(loaded.value))


def _untabbed(text: str, width: int) -> str:
    return re.sub(r"(?m)^[ \t-]+", lambda indent: indent[0].expandtabs(width), text)


def _empty_values(value: Any) -> int:
    if isinstance(value, dict | list):
        return sum(map(_empty_values, value.values() if isinstance(value, dict) else value))
    return value is None


def invalid(error: yaml.YAMLError, text: str, name: str) -> InputError:
    """The error for a fault in YAML's syntax, with its line and a remedy."""
    if "nesting depth" in str(error):  # The parser looks ahead, and has a limit of its own.
        return too_deep(name)
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        return InputError(f"{name} has a control character in it: save it as plain text.")
    line = "".join(text.split("\n", mark.line + 1)[mark.line : mark.line + 1])
    remedy = "check the indentation, brackets and quotes there and just above"
    if re.match(r" *\t", line):
        remedy = "indent with spaces, not tabs"
    problem = getattr(error, "problem", "")
    return InputError(f"{name} is not valid YAML at line {mark.line + 1} ({problem}): {remedy}.")


def put(into: dict[str, Any], key: str, value: Any, fold: bool) -> bool:
    """Adds a key to a mapping. False if it is there already with another value."""
    stored = key.strip().lower() if fold else key
    if stored in into and into[stored] != value:
        return False
    into[stored] = value
    return True


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end has not been reached."""

    value: Any
    start: Any
    size_before: int
    depth: int = 1
    key: Any = _NO_KEY
    merged: dict[str, Any] | None = None
    # Where each whole number of a bracketed list starts and ends, to find decimal commas.
    spans: list[tuple[int, int]] = field(default_factory=list)


class YamlBuilder:
    """Builds plain data from the YAML parser's events, counting values as it goes."""

    def __init__(self, name: str, include: Include | None, fold: bool) -> None:
        self.name, self.include, self.fold = name, include, fold
        self.anchors: dict[str, Document] = {}
        self.stack = [_Open([], None, 0, depth=0)]
        self.size = 0

    def build(self, text: str) -> Document:
        event: Any
        for event in yaml.parse(text, Loader=_LOADER):
            kind = type(event)
            if kind is yaml.ScalarEvent:
                self._scalar(event)
            elif kind is yaml.SequenceStartEvent or kind is yaml.MappingStartEvent:
                if len(self.stack) > limits.NESTING:
                    raise too_deep(self.name)
                empty: Any = [] if kind is yaml.SequenceStartEvent else {}
                self.stack.append(_Open(empty, event, self.size))
            elif kind is yaml.SequenceEndEvent or kind is yaml.MappingEndEvent:
                self._close()
            elif kind is yaml.AliasEvent:
                if event.anchor not in self.anchors:
                    raise self._error(event, "has an alias of nothing above it: correct it")
                self._add(*self.anchors[event.anchor], event)
        documents = [value for value in self.stack[0].value if value is not None]
        if len(documents) > 1:
            raise InputError(f"{self.name} holds several documents, split by ---: keep one.")
        return Document(documents[0] if documents else None, self.size, self.stack[0].depth - 1)

    def _scalar(self, event: Any) -> None:
        parent, value = self.stack[-1], event.value
        if event.tag == "!include" and self.include:
            self._add(*self.include(value), event)
            return
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|bool)", event.tag):
            raise self._error(event, f"has the tag {quoted(event.tag)}: give a plain value")
        is_key = parent.key is _NO_KEY and type(parent.value) is dict
        if not (event.style or is_key or (value and parent.key in _TEXT_KEYS)):
            if number := _NUMBER.fullmatch(value):
                value = int(value) if number[1] else float(value)
                if number[1] and type(parent.value) is list:
                    parent.spans.append((event.start_mark.index, event.end_mark.index))
            else:
                value = _WORDS.get(value.lower(), value)
        if event.anchor:
            self.anchors[event.anchor] = Document(value)
        self._add(value, 1, 0, event)

    def _close(self) -> None:
        done = self.stack.pop()
        if len(done.spans) == len(done.value) > 2 and done.start.flow_style:
            tight = [after[0] - before[1] == 1 for before, after in pairwise(done.spans)]
            # 1,5, 2,5 has lone tight commas; a tightly written list has them side by side.
            if any(tight) and not any(a and b for a, b in pairwise(tight)):
                raise self._comma(done.start.start_mark.line)
        value = done.merged | done.value if done.merged else done.value
        if done.start.anchor:
            size = self.size - done.size_before + 1
            self.anchors[done.start.anchor] = Document(value, size, done.depth)
        self._add(value, 1, done.depth, done.start)

    def _add(self, value: Any, size: int, depth: int, event: Any) -> None:
        parent = self.stack[-1]
        self.size += size
        if self.size > limits.VALUES:
            raise too_many(self.name)
        if depth >= parent.depth:
            parent.depth = depth + 1
            if depth + len(self.stack) - 1 > limits.NESTING:
                raise too_deep(self.name)
        if type(parent.value) is list:
            parent.value.append(value)
        elif parent.key is _NO_KEY:
            if isinstance(value, list | dict):
                raise self._error(event, "has a list where a key should be: correct it")
            parent.key = str(value)
        else:
            self._pair(parent, value, event)

    def _pair(self, parent: _Open, value: Any, event: Any) -> None:
        key, parent.key = parent.key, _NO_KEY
        if key == "<<":
            for other in value if isinstance(value, list) else [value]:
                if not isinstance(other, dict):
                    raise self._error(event, "merges something that has no keys: correct it")
                parent.merged = other | (parent.merged or {})
        elif value is None and parent.start.flow_style and _NUMBER.fullmatch(key):
            raise self._comma(event.start_mark.line)
        elif not put(parent.value, key, value, self.fold):
            raise self._error(event, f"gives {quoted(key)} a second time: keep one")

    def _comma(self, line: int) -> InputError:
        return InputError(
            f"{self.name}, line {line + 1}, seems to have a comma inside a number: write 1.5 or "
            "1500, and put a space after each comma between values."
        )

    def _error(self, event: Any, problem: str) -> InputError:
        return InputError(f"{self.name}, line {event.start_mark.line + 1}, {problem}.")
