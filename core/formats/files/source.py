"""A file to be read, as bytes, text, XML or plain data."""

import os
import posixpath
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from core import limits
from core.errors import InputError
from core.formats.files import documents, refusals, safe_xml
from core.formats.files.encoding import as_utf8
from core.formats.files.folders import DiskFolder, Folder, MemoryFolder
from core.formats.files.safe_yaml import Document
from core.scenario.messages import quoted

_YAML_KEY = re.compile(rb"(?m)^[ \t]*\{?[\"']?[A-Za-z_]\w*[\"']? *:(\s|$)")
_KEY = re.compile(rb"(?<![\w#])([A-Za-z_]\w*+)[\"']? *:")
_TABLE_ROW = re.compile(rb'(?m)^"?\w(?!.*:\s).*\d')
_END_BYTES = 400_000
_MOST_INCLUDES = 200


def readable_name(name: str) -> str:
    """A file's name as text. The system hands on bytes that it cannot decode as they are."""
    with suppress(UnicodeError):
        name = name.encode(errors="surrogateescape").decode(errors="replace")
    return name.encode(errors="replace").decode()[:200]


class UnreadInclude(NamedTuple):
    """An included file in a format such as NetCDF, which matters only if its part is needed."""

    name: str


@dataclass(eq=False)
class Source:
    """One file's name and bytes, with its text, XML or YAML worked out on first use."""

    path: str
    data: bytes
    folder: Folder = field(default_factory=lambda: MemoryFolder({}))
    encoding: str | None = None
    reached: set[str] = field(default_factory=set)  # The files that this one has drawn on.

    @classmethod
    def on_disk(cls, path: str | Path) -> "Source":
        if not os.path.isfile(path):  # noqa: PTH113 (Path raises for a name that is too long)
            raise refusals.no_file(path)
        return cls(str(path), DiskFolder().read(str(path)), DiskFolder())

    @property
    def name(self) -> str:
        return readable_name(re.split(r"[\\/]", self.path)[-1])

    @property
    def stem(self) -> str:
        return posixpath.splitext(self.name)[0]

    def sibling(self, name: str) -> "Source":
        """The file that this one names, or an InputError if it is not there."""
        path = self.folder.find(name, self.path)
        if path is None:
            remedy = (
                "check the path" if isinstance(self.folder, DiskFolder) else "upload them together"
            )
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

    def _load(self, above: tuple[str, ...], done: dict[str, Document]) -> Document:
        def include(name: str) -> Document:
            if not name.strip().lower().endswith((".yaml", ".yml", ".json")):
                return Document(UnreadInclude(name))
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
