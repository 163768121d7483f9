"""The link: a scenario and some layouts, packed into the text that follows `?link=`.

The text is the format's number, a dot, and a zlib stream of the JSON in URL-safe Base64. The
stream starts from a preset dictionary that holds the built-in scenarios, winds and turbines as
they were when the format was fixed. A link thus carries all its content and is still short, and a
built-in that changes later only makes new links longer."""

import base64
import json
import math
import re
import zlib
from dataclasses import replace
from functools import cache
from importlib import resources
from typing import Any

from core import limits
from core.arrays import Layout, as_layout
from core.errors import InputError
from core.formats.files.documents import load_document
from core.referee import evaluate
from core.scenario import Scenario
from core.sharing.storage.deserialise import workspace_from_dict
from core.sharing.storage.serialise import workspace_to_dict
from core.sharing.workspace import Workspace

PARAMETER = "link"
FORMAT = 1
# Mail programs and some servers cut or refuse a longer address.
MOST_CHARACTERS = 2000

_CARRIED = {"name", "layout", "settings", "versions", "status", "seconds", "bound_kw"}
_CARRIED |= {"found_by", "message"}
# Rounding positions may move a layout's power by no more than this share.
_UNNOTICED = 1e-6
# No scenario with more points and wind states than this is worth the time to try.
_MOST_VALUES = 20_000
_TOO_LONG = (
    f"This is too much for a link, which gets cut off past {MOST_CHARACTERS:,} characters: "
    "send the study file instead."
)
_DAMAGED = (
    "This link is cut short or damaged: copy the whole of it, to its last character, or ask for "
    "the study file."
)


class TooLongError(InputError):
    """The workspace does not fit in a link."""


def write_link(work: Workspace, address: str) -> str:
    """The whole link, to the dashboard at `address`. Studies and solvers' progress stay behind.

    Positions are exact if there is room. If not, they are rounded to the millimetre, and then to
    the centimetre, in those layouts whose figures that leaves as they are."""
    if work.scenario.value_count > _MOST_VALUES:
        raise TooLongError(_TOO_LONG)
    data = workspace_to_dict(replace(work, studies=()))
    holders = [*data["results"], *(kept.get("result", kept) for kept in data["kept"])]
    entries = [(_trimmed(holder), as_layout(holder["layout"])) for holder in holders]
    for decimals in (None, 3, 2):
        for entry, exact in entries:
            if decimals and (rounded := _rounded(work.scenario, exact, decimals)):
                entry["layout"] = rounded
        text = _as_text(data)
        link = f"{address}?{PARAMETER}={_pack(text)}"
        if len(link) <= MOST_CHARACTERS and len(text) <= limits.LINK_BYTES:
            return link
        if len(link) > 4 * MOST_CHARACTERS:
            break
    raise TooLongError(_TOO_LONG)


def read_link(packed: str, most_seconds: float = math.inf) -> Workspace:
    """The workspace in a link. `packed` is the text after `?link=`."""
    # Mail programs fold long lines, and take the punctuation that follows a link for part of it.
    match = re.fullmatch(r"(\d{1,6})\.([\w-]+)[^\w-]*", "".join(packed.split()), re.ASCII)
    if not match:
        raise InputError(_DAMAGED)
    if match[1] != str(FORMAT):
        raise InputError(
            f"This link is of format {match[1]} and this Wakewise reads format {FORMAT}: open it "
            "where it was made, or update Wakewise."
        )
    data = load_document(_unpack(match[2]), "This link")
    return workspace_from_dict(data, "This link", most_seconds)


def _trimmed(entry: dict[str, Any]) -> dict[str, Any]:
    """Takes out of a result, in place, what the maps and figures do not need."""
    for key in entry.keys() - _CARRIED:
        del entry[key]
    if "settings" in entry:
        entry["settings"]["start"] = []
        entry["versions"] = {k: v for k, v in entry["versions"].items() if k == "wakewise"}
    return entry


def _rounded(scenario: Scenario, layout: Layout, decimals: int) -> Layout | None:
    """The layout with rounded positions, or None if that would change its power or its breaches."""
    pinned = set(scenario.site.pinned)
    rounded = tuple(
        (x, y) if (x, y) in pinned else (round(x, decimals), round(y, decimals)) for x, y in layout
    )
    if rounded == layout:
        return None
    before, after = evaluate(scenario, layout), evaluate(scenario, rounded)
    same = math.isclose(before.power_kw, after.power_kw, rel_tol=_UNNOTICED)
    broken = [[(b.rule, b.turbines, b.home) for b in e.breaches] for e in (before, after)]
    return rounded if same and broken[0] == broken[1] else None


def _as_text(data: Any) -> bytes:
    return json.dumps(data, allow_nan=False, ensure_ascii=False, separators=(",", ":")).encode()


def _pack(text: bytes) -> str:
    packer = zlib.compressobj(9, zdict=_dictionary())
    stream = packer.compress(text) + packer.flush()
    # Chat programs leave a final - or _ out of a link. The filler byte makes the end a letter.
    filled = stream + b"\0"
    return f"{FORMAT}.{base64.urlsafe_b64encode(filled).decode().rstrip('=')}"


def _unpack(letters: str) -> bytes:
    unpacker = zlib.decompressobj(zdict=_dictionary())
    try:
        stream = base64.urlsafe_b64decode(letters + "==")
        text = unpacker.decompress(stream, limits.LINK_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(text) > limits.LINK_BYTES:
        raise InputError(
            f"This link holds more than the limit of {limits.LINK_BYTES / limits.MB:g} MB: "
            "ask for the study file."
        )
    if not unpacker.eof or unpacker.unused_data != b"\0":
        raise InputError(_DAMAGED)
    return text


@cache
def _dictionary() -> bytes:
    """The preset zlib dictionary. Every link of format 1 depends on each byte but the line ends."""
    stored = resources.files("core.sharing").joinpath("link_dictionary_1.txt").read_bytes()
    return b"".join(stored.splitlines())
