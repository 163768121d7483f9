"""Loads YAML and JSON into plain data, within the limits on size, nesting and values."""

import json
import re
from typing import Any

import numpy as np
import yaml

from core import limits
from core.errors import InputError
from core.formats.files import safe_yaml
from core.formats.files.encoding import decode
from core.formats.files.refusals import check_size, too_deep, too_many
from core.formats.files.safe_yaml import Document, Include
from core.scenario.messages import quoted

_JSON_TEXT = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?')


def load_document(content: bytes | str, name: str = "The file") -> Any:
    """The plain data of a YAML or JSON file, or an InputError that starts with `name`."""
    check_size(len(content), name)
    return load(content if isinstance(content, str) else decode(content), name).value


def load(text: str, name: str, include: Include | None = None, fold: bool = False) -> Document:
    """YAML or JSON as plain data, with its size and depth.

    `include` loads the file that an `!include` names; `fold` puts keys in lower case."""
    in_lists = text.count(",") + text.count("- ") + text.count("[")
    if max(in_lists, 2 * text.count(": ")) > limits.VALUES:
        raise too_many(name)
    json_error = None
    if re.match(r"\s*//", text):
        text = re.sub(r"(?m)^[ \t]*//.*", "", text)
    if re.match(r'\s*(\[|\{\s*")', text):
        try:
            return _load_json(text, name, fold)
        except json.JSONDecodeError as error:
            json_error = error  # YAML's flow style may still make sense of it.
    try:
        return safe_yaml.load(text, name, include, fold)
    except yaml.YAMLError as error:
        if json_error:
            raise InputError(
                f"{name} is not valid JSON at line {json_error.lineno} "
                f"({json_error.msg.lower()}): correct that line, or save the file again."
            ) from None
        raise safe_yaml.invalid(error, text, name) from None


def _load_json(text: str, name: str, fold: bool) -> Document:
    marks = re.sub(r"[^\[\]{}]+", "", _JSON_TEXT.sub("", text)).encode()
    opens = np.isin(np.frombuffer(marks[: 2 * limits.VALUES], np.uint8), list(b"[{"))
    depth = int(np.cumsum(np.where(opens, 1, -1)).max(initial=0))
    size = text.count(",") + int(opens.sum())
    if depth > limits.NESTING:
        raise too_deep(name)
    if size > limits.VALUES:
        raise too_many(name)

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        exact: dict[str, Any] = {}
        for key, value in pairs:
            if not safe_yaml.put(exact, key, value, fold=False):
                raise InputError(f"{name} gives {quoted(key)} twice in one place: keep one.")
        folded: dict[str, Any] = {}
        for key, value in exact.items():
            # A map layer's attributes may well differ in nothing but their case.
            if not safe_yaml.put(folded, key, value, fold):
                folded[f"{key} (again)"] = value
        return folded

    def whole(digits: str) -> float:
        return int(digits) if len(digits) < 19 else float(digits)

    return Document(json.loads(text, object_pairs_hook=mapping, parse_int=whole), size, depth)
