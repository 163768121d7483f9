"""Safe names and text for files, and writing a file so that it is either whole or untouched."""

import os
import re
import secrets
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from core.errors import InputError

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def file_name(*words: str, suffix: str) -> str:
    """A name that is safe on every system, whatever was typed: letters, digits and hyphens."""
    text = unicodedata.normalize("NFKC", " ".join(words)).lower().replace("'", "")
    stems = re.findall(r"[^\W_]+", text)
    # Cut by bytes, which is what file systems count.
    stem = "-".join(stems).encode()[:100].decode(errors="ignore").strip("-")
    if not stem or _RESERVED_ON_WINDOWS.fullmatch(stem):
        stem = f"wakewise-{stem}".strip("-")
    return stem + suffix


def printable(text: str) -> str:
    """The text, with a space for each character that XML, and so KML and Excel, cannot hold."""
    return _NOT_IN_XML.sub(" ", text)


def check_writable(path: Path, spare: Iterable[Path] = ()) -> None:
    """Refuse now what `write_atomically` would refuse after a long solve. `spare` are the files
    that the work is read from."""
    with _draft_beside(path):
        if path.exists() and any(given.is_file() and path.samefile(given) for given in spare):
            raise InputError(f"{path} is a file that is being read: choose another name to write.")


def write_atomically(path: Path, content: bytes) -> None:
    """Writes the whole file, or raises InputError and leaves what was there."""
    with _draft_beside(path) as (draft, target):
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)


@contextmanager
def _draft_beside(path: Path) -> Iterator[tuple[Path, Path]]:
    """An empty file in the target's own folder, since only there is a rename atomic."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".wakewise-{secrets.token_hex(6)}.tmp"
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            target.stat()  # From Python 3.14, exists() keeps quiet about a name that is too long.
        if target.exists() and not target.is_file():
            raise InputError(f"{path} is a folder or a device: give the name of a file to write.")
        if not target.parent.is_dir():
            raise InputError(f"There is no folder {path.parent}: create it, or choose another.")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path} is read-only: choose another name.")
        draft.touch(exist_ok=False)
        yield draft, target
    except OSError as error:
        cause = (error.strerror or "the system refused").lower()
        raise InputError(f"{path} cannot be written ({cause}): choose another place.") from None
    finally:
        with suppress(OSError):
            draft.unlink()
