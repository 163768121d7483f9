"""A file to be read, and the folder through which it may reach other files."""

import os
import posixpath
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol
from unicodedata import normalize
from xml.etree.ElementTree import Element

from core import limits
from core.errors import InputError
from core.formats.files import documents, refusals, safe_xml
from core.formats.files.encoding import as_utf8
from core.formats.files.safe_yaml import Loaded
from core.scenario.messages import quoted

_YAML_KEY = re.compile(rb"(?m)^[ \t]*\{?[\"']?[A-Za-z_]\w*[\"']? *:(\s|$)")
_KEY = re.compile(rb"(?<![\w#])([A-Za-z_]\w*+)[\"']? *:")
_TABLE_ROW = re.compile(rb'(?m)^"?\w(?!.*:\s).*\d')
_END_BYTES = 400_000
_MOST_INCLUDES = 200


class Folder(Protocol):
    def find(self, name: str, beside: str, may_have_moved: bool = True) -> str | None:
        """The path of the file that the file at `beside` calls `name`, if there is one. The name
        may have been written on any system: with either slash, and in any case."""

    def read(self, path: str) -> bytes: ...


class Disk:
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
class Bundle:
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


def readable_name(name: str) -> str:
    """A file's name as text. The system hands on bytes that it cannot decode as they are."""
    with suppress(UnicodeError):
        name = name.encode(errors="surrogateescape").decode(errors="replace")
    return name.encode(errors="replace").decode()[:200]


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


class Unread(NamedTuple):
    """An included file in a format such as NetCDF, which matters only if its part is needed."""

    name: str


@dataclass(eq=False)
class Source:
    path: str
    data: bytes
    folder: Folder = field(default_factory=lambda: Bundle({}))
    encoding: str | None = None
    reached: set[str] = field(default_factory=set)  # The files that this one has drawn on.

    @classmethod
    def on_disk(cls, path: str | Path) -> "Source":
        if not os.path.isfile(path):  # noqa: PTH113 (Path raises for a name that is too long)
            raise refusals.no_file(path)
        return cls(str(path), Disk().read(str(path)), Disk())

    @property
    def name(self) -> str:
        return readable_name(re.split(r"[\\/]", self.path)[-1])

    @property
    def stem(self) -> str:
        return posixpath.splitext(self.name)[0]

    def sibling(self, name: str) -> "Source":
        path = self.folder.find(name, self.path)
        if path is None:
            remedy = "check the path" if isinstance(self.folder, Disk) else "upload them together"
            raise InputError(
                f"{self.name} needs the file {quoted(name)}, which is not there: {remedy}."
            )
        self.reached.add(path)
        return Source(path, self.folder.read(path), self.folder, reached=self.reached)

    @cached_property
    def decoded(self) -> tuple[bytes, str | None]:
        return as_utf8(self.data, self.encoding)

    @property
    def utf8(self) -> bytes:
        return self.decoded[0]

    @cached_property
    def is_text(self) -> bool:
        try:
            return len(self.data) <= limits.FILE_BYTES and bool(self.utf8)
        except InputError:
            return False

    @property
    def is_xml(self) -> bool:
        return bool(re.match(rb"\s*<(\?xml|!|[\w:]+(\s+[\w:]+\s*=|\s*>\s*<))", self.utf8))

    @property
    def is_nested(self) -> bool:
        """Whether this is YAML or JSON, as against a table under a few lines of settings."""
        if self.name.lower().endswith((".yaml", ".yml", ".json", ".geojson")):
            return True
        return bool(re.match(rb"\s*(\{|\[\s*[\[{])", self.utf8))

    @cached_property
    def xml(self) -> Element | None:
        """The root element, or None if this is not XML."""
        return safe_xml.parse(self.utf8.lstrip(), self.name) if self.is_xml else None

    def is_document(self, *keys: str) -> bool:
        """Whether this is YAML or JSON with one of these keys. Nothing is parsed to find out."""
        return not self._keys.isdisjoint(keys)

    @cached_property
    def _keys(self) -> set[str]:
        """The words that stand as keys near either end of the text."""
        text = self.utf8
        ends = text if len(text) < 2 * _END_BYTES else text[:_END_BYTES] + text[-_END_BYTES:]
        rows = len(_TABLE_ROW.findall(ends[-2000:]))
        if self.is_xml or not (self.is_nested or (_YAML_KEY.search(ends[:5000]) and rows < 2)):
            return set()
        return {key.decode().lower() for key in set(_KEY.findall(ends))}

    @cached_property
    def document(self) -> Any:
        """The plain data of YAML or JSON, with keys in lower case and includes filled in."""
        return self._load((), {}).value

    def _load(self, above: tuple[str, ...], done: dict[str, Loaded]) -> Loaded:
        def include(name: str) -> Loaded:
            if not name.strip().lower().endswith((".yaml", ".yml", ".json")):
                return Loaded(Unread(name))
            path = self.folder.find(name, self.path)
            if path in (*above, self.path):
                raise InputError(f"{self.name} includes itself, by way of {name}: break the loop.")
            if path not in done:
                other = self.sibling(name)
                spent = sum(loaded.size for loaded in done.values())
                if len(above) >= limits.NESTING:
                    raise refusals.too_deep(self.name)
                if len(done) >= _MOST_INCLUDES or spent > limits.VALUES:
                    raise InputError(
                        f"{self.name} includes more than the limit of {_MOST_INCLUDES} files or "
                        f"{limits.VALUES:,} values: leave out what is not needed."
                    )
                done[path := other.path] = other._load((*above, self.path), done)
            return done[str(path)]

        return documents.load(self.utf8.decode(), self.name, include, fold=True)
