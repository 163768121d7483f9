"""The link: a scenario, its proposals and some layouts, packed into the text after `?link=`.

The text is the format's number, a dot, and the workspace's JSON, compressed."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core import limits
from core.arrays import as_layout
from core.errors import InputError
from core.formats.files.documents import load_document
from core.scenario import Scenario
from core.sharing.link_coding.packing import DAMAGED, FORMAT, pack, unpack
from core.sharing.link_coding.positions import as_steps, rounded, without_steps
from core.sharing.storage.deserialise import workspace_from_dict
from core.sharing.storage.serialise import workspace_to_dict
from core.sharing.workspace import Workspace

PARAMETER = "link"
# Mail programs and some servers cut or refuse a longer address.
MOST_CHARACTERS = 2000

_CARRIED = {"layout", "settings", "versions", "status", "seconds", "bound_kw"}
_CARRIED |= {"found_by", "message"}
# No scenario with more points and wind states than this is worth the time to try.
_MOST_VALUES = 20_000
_TOO_LONG = (
    f"This is too much for a link, which gets cut off past {MOST_CHARACTERS:,} characters: "
    "send the study file instead."
)


class TooLongError(InputError):
    """The workspace does not fit in a link."""


def write_link(work: Workspace, address: str) -> str:
    """The whole link, to the dashboard at `address`. It has the proposals; the rest of their
    frontier, other studies and solvers' progress stay behind.

    Positions are exact if there is room. If not, they are rounded to the millimetre, and then to
    the centimetre, as far as that leaves each layout's figures as they are."""
    scenarios = [work.scenario, *(entry.scenario for entry in work.others)]
    if any(scenario.value_count > _MOST_VALUES for scenario in scenarios):
        raise TooLongError(_TOO_LONG)
    # The older format opens in more releases, so it serves wherever it is as short.
    version = 3 if any(x.site.terrain or x.site.other_turbines for x in scenarios) else 2
    studies = (replace(work.tradeoffs, whole_frontier=False),) if work.tradeoffs else ()
    data = workspace_to_dict(replace(work, studies=studies))
    if not work.scenario.site.other_turbines:  # The key is not in format 2's dictionary.
        del data["scenario"]["site"]["other_turbines"]
    holders = [(entry, its, as_layout(entry["layout"])) for entry, its in _holders(work, data)]
    for decimals in (None, 3, 2):
        for coded in (tuple, as_steps):
            for entry, its, exact in holders:
                entry["layout"] = coded(rounded(its, exact, decimals) if decimals else exact)
            text = _as_text(data)
            if len(text) > limits.LINK_BYTES:
                raise TooLongError(_TOO_LONG)
            link = f"{address}?{PARAMETER}={version}.{pack(text, version)}"
            if len(link) <= MOST_CHARACTERS:
                return link
            if len(link) > 4 * MOST_CHARACTERS:
                raise TooLongError(_TOO_LONG)
    raise TooLongError(_TOO_LONG)


def read_link(packed: str, most_seconds: float = math.inf) -> Workspace:
    """The workspace in a link. `packed` is the text after `?link=`."""
    # Mail programs fold long lines, and take the punctuation that follows a link for part of it.
    match = re.fullmatch(r"(\d{1,6})\.([\w-]+)[^\w-]*", "".join(packed.split()), re.ASCII)
    if not match:
        raise InputError(DAMAGED)
    if not 1 <= (version := int(match[1])) <= FORMAT:
        raise InputError(
            f"This link is of format {match[1]} and this Wakewise reads formats 1 to {FORMAT}: "
            "open it where it was made, or update Wakewise."
        )
    data = load_document(unpack(version, match[2]), "This link")
    return workspace_from_dict(without_steps(data), "This link", most_seconds)


def _holders(work: Workspace, data: dict[str, Any]) -> Iterator[tuple[dict[str, Any], Scenario]]:
    """Each part of the data that holds a layout, trimmed in place, with the layout's scenario."""
    for result in data["results"]:
        yield _trimmed(result), work.scenario
    stored = [*data["kept"], *data["others"]]
    for kept, entry in zip(stored, [*work.kept, *work.others], strict=True):
        yield _trimmed(kept["result"]) if "result" in kept else kept, entry.scenario
    for study in data["studies"]:
        study["options"]["start"] = []
        study["results"][0]["layout"] = []  # It is the first proposal's.
        for proposal in study["proposals"]:
            yield proposal, work.scenario


def _trimmed(entry: dict[str, Any]) -> dict[str, Any]:
    """Takes out of a result, in place, what the maps and figures do not need."""
    for key in entry.keys() - _CARRIED:
        del entry[key]
    if "settings" in entry:
        entry["settings"]["start"] = []
        entry["versions"] = {k: v for k, v in entry["versions"].items() if k == "wakewise"}
    return entry


def _as_text(data: Any) -> bytes:
    return json.dumps(data, allow_nan=False, ensure_ascii=False, separators=(",", ":")).encode()
