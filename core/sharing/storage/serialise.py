"""A workspace as plain data, which links and study files both hold.

Nothing is named that is not also included, and every default is written out, so the data means the
same after the built-in scenarios or the defaults change."""

import platform
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Any

from core.arrays import Layout
from core.sharing.storage.differences import differences
from core.sharing.storage.studies import study_to_dict
from core.sharing.workspace import Workspace
from core.solving.named_layout import NamedLayout
from core.solving.result import Result
from core.version import __version__

_LIBRARIES = ("numpy", "numba", "pulp", "highspy", "ortools")


def workspace_to_dict(work: Workspace) -> dict[str, Any]:
    layouts = choosable(work)
    return {
        "scenario": work.scenario.in_full(),
        "results": [_plain(result) for result in work.results],
        "kept": [_kept(entry) for entry in work.kept],
        "others": [
            {"differences": differences(work.scenario, entry.scenario)} | _kept(entry)
            for entry in work.others
        ],
        "studies": [study_to_dict(study) for study in work.studies],
        "chosen": layouts.index(work.chosen) if work.chosen in layouts else None,
    }


def choosable(work: Workspace) -> list[Layout]:
    """The layouts that the stored key `chosen` counts through, from 0."""
    found = [result.layout for result in work.results]
    found += [*(entry.evaluation.layout for entry in work.kept), work.scenario.layout]
    found += [point.layout for _, point in work.tradeoffs.proposals] if work.tradeoffs else []
    return list(filter(None, found))


def _kept(entry: NamedLayout) -> dict[str, Any]:
    if entry.result:
        return {"name": entry.name, "result": _plain(entry.result)}
    return {"name": entry.name, "layout": entry.evaluation.layout}


def _plain(result: Result) -> dict[str, Any]:
    return {"settings": result.options.in_full(), "versions": versions(result), **result.to_dict()}


def versions(result: Result) -> dict[str, str]:
    """The versions of the programs that made this result, by name."""
    return dict(result.versions if result.reported else _installed())


@cache
def _installed() -> dict[str, str]:
    found = {"wakewise": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found
