"""The study file: a workspace as JSON."""

import json
import math
from pathlib import Path

from core.errors import InputError
from core.formats.files.documents import load_document
from core.formats.files.refusals import check_size, no_file
from core.scenario.messages import quoted
from core.sharing.storage.deserialise import workspace_from_dict
from core.sharing.storage.serialise import workspace_to_dict
from core.sharing.workspace import Workspace

KIND = "wakewise study"
FORMAT = 1
SUFFIX = ".wakewise.json"


def write_study(work: Workspace) -> bytes:
    """The content of a study file that holds this workspace."""
    data = {"kind": KIND, "format": FORMAT} | workspace_to_dict(work)
    return json.dumps(data, allow_nan=False, ensure_ascii=False, indent=1).encode() + b"\n"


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
