"""The study file: a workspace as JSON."""

import json
import math
import re
from contextlib import suppress
from pathlib import Path

from core import wording
from core.errors import InputError
from core.formats.files.documents import load_document
from core.formats.files.refusals import check_size, no_file
from core.scenario.messages import quoted
from core.sharing.storage.deserialise import workspace_from_dict
from core.sharing.storage.serialise import workspace_to_dict
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout

KIND = "wakewise study"
FORMAT = 1
SUFFIX = ".wakewise.json"
# A list of numbers, such as a grid's row, goes on one line. No JSON string holds a line break.
_NUMBERS = re.compile(r"\[\n[-+.\de,\s]++\]")


def write_study(work: Workspace) -> bytes:
    """The content of a study file that holds this workspace."""
    data = {"kind": KIND, "format": FORMAT} | workspace_to_dict(work)
    text = json.dumps(data, allow_nan=False, ensure_ascii=False, indent=1)
    return _NUMBERS.sub(lambda row: "".join(row[0].split()), text).encode() + b"\n"


def read_study(content: bytes, name: str, most_seconds: float = math.inf) -> Workspace:
    """The workspace in a study file's content. `name` is the file's, for error messages."""
    check_size(len(content), name)
    remedy = "save one from the Share page, or with “wakewise solve --out”"
    try:
        data = load_document(content, name)
    except InputError as error:
        if KIND.encode() in content[:200]:
            raise InputError(f"{name} is cut short or damaged: get a new copy. {error}") from None
        data = None
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise InputError(f"{name} is not a study file: {remedy}.")
    if str(data.get("format")) != str(FORMAT):
        raise InputError(
            f"{name} is a study file of format {quoted(data.get('format'))} and this Wakewise "
            f"reads format {FORMAT}: update Wakewise."
        )
    return workspace_from_dict(data, name, most_seconds)


def open_study(path: Path) -> Workspace:
    """The workspace in the study file at this path."""
    if not path.is_file():
        raise no_file(path)
    check_size(path.stat().st_size, path.name)
    return read_study(path.read_bytes(), path.name)


def saved_layout(path: Path, name: str | None) -> NamedLayout | None:
    """The layout of this name in a study file, or with no name the one that the study leads with.

    None if this is no study file, if the name is a file's, or if there is no name and the scenario
    has a layout of its own."""
    is_wanted = False
    with suppress(OSError, ValueError):  # The reader of scenarios will say what is wrong.
        is_wanted = _is_study(path) and not (name and Path(name).exists())
    if not is_wanted:
        return None
    work = open_study(path)
    if name is None:
        return None if work.scenario.layout else work.lead
    alike = [entry for entry in work.all_layouts if entry.name.casefold() == name.casefold()]
    if not alike and work.all_layouts:
        raise InputError(
            f"There is no file called {quoted(name)}, and no such layout in {path.name}, which has "
            f"{wording.listed(quoted(entry.name) for entry in work.all_layouts)}: name one."
        )
    return min(alike, key=lambda entry: entry.name != name, default=None)


def _is_study(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return f'"{KIND}"'.encode() in file.read(200)
