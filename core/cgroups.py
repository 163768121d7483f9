"""The memory and processor limits that Linux control groups (v1 and v2) set on this process."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_ROOT = Path("/")


def memory_bytes() -> float:
    """The tightest limit on the process's group and those above it; infinite without one."""
    names = "memory.max", "memory.limit_in_bytes"
    caps = [cap for folder in _folders("memory") for name in names for cap in _read(folder, name)]
    return min((cap for cap in caps if cap > 0), default=math.inf)


def cores() -> float:
    """The tightest quota of processor time, in cores; infinite without one."""
    quotas = (
        _read(folder, "cpu.max") or _read(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us")
        for folder in _folders("cpu")
    )
    return min((q[0] / q[1] for q in quotas if len(q) == 2 and min(q) > 0), default=math.inf)


def _folders(controller: str) -> Iterator[Path]:
    """The process's own group and each one above it, as far up as it is mounted."""
    groups: dict[str, PurePosixPath] = {}
    for line in _lines("proc/self/cgroup"):
        with suppress(ValueError):
            _, controllers, path = line.split(":", 2)
            groups |= dict.fromkeys(controllers.split(","), PurePosixPath(path))
    for key, top, folder in _mounts(controller):
        yield folder
        group = groups.get(key, top)
        # A container may be shown a path that lies outside what is mounted for it.
        if group.is_relative_to(top) and ".." not in group.parts:
            for name in group.relative_to(top).parts:
                yield (folder := folder / name)


def _mounts(controller: str) -> list[tuple[str, PurePosixPath, Path]]:
    """For each tree of groups: its key in /proc/self/cgroup, its top group and where that is."""
    found = []
    for line in _lines("proc/self/mountinfo"):
        with suppress(ValueError):
            mount, system = line.split(" - ", 1)
            kind, _, options = system.split(" ")
            top, point = map(_unescaped, mount.split(" ")[3:5])
            if kind == "cgroup2" or (kind == "cgroup" and controller in options.split(",")):
                key = controller if kind == "cgroup" else ""
                found.append((key, PurePosixPath(top), _ROOT / point.lstrip("/")))
    usual, everything = _ROOT / "sys/fs/cgroup", PurePosixPath("/")
    return found or [("", everything, usual), (controller, everything, usual / controller)]


def _unescaped(field: str) -> str:
    """mountinfo writes a space or a backslash in octal."""
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), field)


def _lines(name: str) -> list[str]:
    with suppress(OSError):
        return os.fsdecode((_ROOT / name).read_bytes()).splitlines()
    return []


def _read(folder: Path, *names: str) -> list[int]:
    """The numbers in these files; nothing where one is missing or says "max"."""
    with suppress(OSError, ValueError):
        return [int(word) for name in names for word in (folder / name).read_bytes().split()]
    return []
