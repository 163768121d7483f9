"""Finds the files that a file names, on disk or among uploaded ones."""

import os
import posixpath
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol
from unicodedata import normalize

from core.errors import InputError
from core.formats.files import refusals


class Folder(Protocol):
    """Where a file's companions are looked up: on disk, or among uploaded files."""

    def find(self, name: str, beside: str, may_have_moved: bool = True) -> str | None:
        """The path of the file that the file at `beside` calls `name`, if there is one. The name
        may have been written on any system: with either slash, and in any case."""

    def read(self, path: str) -> bytes: ...


class DiskFolder:
    """The user's own disk, for files that are named on the command line."""

    def find(self, name: str, beside: str, may_have_moved: bool = True) -> str | None:
        path = Path(beside).parent
        try:
            for step in Path(name.strip().replace("\\", "/")).parts:
                others = () if (path / step).exists() else path.iterdir()
                path /= _only(its.name for its in others if _alike(its.name, step)) or step
            return os.path.realpath(path) if path.is_file() else None
        except (OSError, ValueError):
            return None

    def read(self, path: str) -> bytes:
        try:
            refusals.check_size(Path(path).stat().st_size, Path(path).name)
            return Path(path).read_bytes()
        except OSError as error:
            raise InputError(f"{path} cannot be opened ({error.strerror}): check it.") from None


@dataclass
class MemoryFolder:
    """Uploaded or unpacked files. A name is only ever looked up among them, never on disk."""

    files: Mapping[str, bytes]

    def find(self, name: str, beside: str, may_have_moved: bool = True) -> str | None:
        name, here = name.strip().replace("\\", "/"), posixpath.dirname(beside)
        path = posixpath.normpath(posixpath.join(here, name))
        if path in self.files:
            return path
        found = _only(known for known in self.files if _alike(known, path))
        if found or not may_have_moved:
            return found
        return _only(known for known in self.files if _could_be(known, name, here))

    def read(self, path: str) -> bytes:
        return self.files[path]


def _could_be(known: str, name: str, here: str) -> bool:
    """Files that are uploaded together lose their folders, and a full path is of another machine.
    But 2024/mast.csv is not 2023/mast.csv."""
    (folder, file), (named_folder, named_file) = posixpath.split(known), posixpath.split(name)
    is_full_path = name.startswith("/") or name[1:2] == ":"
    last, named_last = posixpath.basename(folder), posixpath.basename(named_folder)
    folders_agree = named_last in ("", ".", "..") or _alike(last, named_last)
    return _alike(file, named_file) and (folder == here or is_full_path or folders_agree)


def _alike(name: str, other: str) -> bool:
    """Windows and macOS are blind to case, and macOS stores an accent apart from its letter."""
    return normalize("NFC", name).casefold() == normalize("NFC", other).casefold()


def _only(names: Iterable[str]) -> str | None:
    found = list(names)
    return found[0] if len(found) == 1 else None
