"""The comment that ends a windIO file written by Wakewise. It holds the whole scenario, because
windIO has no place for homes, noise or costs, and a digest of the text above it, so that it
counts only for as long as nobody edits that text."""

import hashlib
import json

from core.formats.files.documents import load_document
from core.formats.files.source import Source
from core.formats.options.context import ReadContext
from core.scenario import Scenario

_PREFACE = "# Wakewise reads the next line if nothing above it has changed. Others pass over it.\n"
_MARK = "# wakewise 1 "


def appended(text: str, scenario: Scenario) -> str:
    """The windIO text with the whole scenario in a closing comment."""
    text += _PREFACE
    return f"{text}{_MARK}{_digest(text)} {json.dumps(scenario.in_full())}\n"


def scenario(source: Source, context: ReadContext) -> Scenario | None:
    """The scenario in the closing comment; None without one, or if the file was edited since."""
    above, marked, rest = source.utf8.decode().rpartition(f"\n{_MARK}")
    if not marked:
        return None
    line, _, below = rest.partition("\n")
    digest, _, content = line.partition(" ")
    if digest != _digest(above) or below.strip():
        context.note(
            "The file was edited after Wakewise wrote it, so only its windIO part is read: that "
            "has no homes, noise or costs."
        )
        return None
    context.note("Wakewise wrote this file, and the whole scenario is read from its last line.")
    return Scenario.from_dict(load_document(content, source.name))


def _digest(text: str) -> str:
    """Blind to line ends and spaces, which editors change without asking."""
    return hashlib.sha256(" ".join(text.split()).encode()).hexdigest()[:16]
