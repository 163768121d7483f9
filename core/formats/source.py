"""A file to be read, and the folder through which it may reach other files."""

import os
import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol
from xml.etree.ElementTree import Element

from core import limits
from core.errors import InputError
from core.formats import documents, markup, refusals
from core.formats.plain_yaml import Loaded
from core.formats.text import as_utf8
from core.scenario.messages import quoted

_YAML_KEY = re.compile(rb"(?m)^[ \t]*\{?[\"']?[A-Za-z_]\w*[\"']? *:(\s|$)")
_KEY = re.compile(rb"(?<![\w#])([A-Za-z_]\w*+)[\"']? *:")
_TABLE_ROW = re.compile(rb'(?m)^"?\w(?!.*:\s).*\d')
_END_BYTES = 400_000
_MOST_INCLUDES = 200


class Folder(Protocol):
    def find(self, name: str, beside: str) -> str | None:
        """The path of the file that the file at `beside` calls `name`, if there is one."""

    def read(self, path: str) -> bytes: ...


class Disk:
    """The user's own disk, for files that are named on the command line."""

    def find(self, name: str, beside: str) -> str | None:
        try:
            path = Path(beside).parent / name.strip().replace("\\", "/")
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

    def find(self, name: str, beside: str) -> str | None:
        name = name.strip().replace("\\", "/")
        path = posixpath.normpath(posixpath.join(posixpath.dirname(beside), name))
        if path in self.files:
            return path
        # Files that are uploaded together lose their folders.
        base = posixpath.basename(name).lower()
        alike = [known for known in self.files if posixpath.basename(known).lower() == base]
        return alike[0] if len(alike) == 1 else None

    def read(self, path: str) -> bytes:
        return self.files[path]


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
        found = Disk().find(Path(path).name, str(path))
        if found is None:
            raise refusals.no_file(path)
        return cls(str(path), Disk().read(str(path)), Disk())

    @property
    def name(self) -> str:
        return re.split(r"[\\/]", self.path)[-1][:200]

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
        return markup.parse(self.utf8.lstrip(), self.name) if self.is_xml else None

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
