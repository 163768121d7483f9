"""What an export format says about itself."""

from collections.abc import Callable
from typing import NamedTuple

from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout


def has_layout(work: Workspace) -> bool:
    return work.lead is not None


def lead(work: Workspace) -> NamedLayout:
    """The layout that a file of one layout holds."""
    found = work.lead
    assert found
    return found


class Format(NamedTuple):
    """An export format: its name, its file type, and how to write it."""

    title: str
    holds: str  # A sentence for the button's help.
    suffix: str  # What follows the scenario's name in the file's.
    mime: str
    write: Callable[[Workspace], bytes]
    suits: Callable[[Workspace], bool] = has_layout
