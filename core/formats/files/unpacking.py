"""Unpacks a zip archive, or gathers a folder, into memory and within the limits."""

import io
import posixpath
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from core import limits
from core.errors import InputError

_MOST_FILES = 2_000
_STEP = 1 << 20
_UTF8_FLAG = 0x800
DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def opened(data: bytes, name: str) -> zipfile.ZipFile:
    """The archive, once its table of contents is known to be within the limits."""
    _check(data.count(b"PK\x01\x02"), 0, name)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except DAMAGED:
        raise _damaged(name) from None
    members = archive.infolist()
    _check(len(members), sum(member.file_size for member in members), name)
    # Other methods unpack a whole block at once, whatever size the archive claims.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise InputError(f"{name} is packed in an unusual way: zip it again with plain Deflate.")
    return archive


def unpack(data: bytes, name: str) -> dict[str, bytes]:
    """Every file by its path. A zip inside (a KMZ, a zipped layer) is opened into a folder."""
    files = _members(data, name, 0)
    for path in [path for path in files if path.lower().endswith((".zip", ".kmz"))]:
        inner = _members(files[path], name, sum(map(len, files.values())))
        files |= {f"{path}/{inside}": content for inside, content in inner.items()}
        _check(len(files), 0, name)
    return files


def gather(folder: Path) -> dict[str, bytes]:
    """The bytes of every file in a folder on disk, by its path."""
    paths, size = [], 0
    try:
        for path in folder.rglob("*"):
            if path.is_file() and _matters(path.relative_to(folder).as_posix()):
                paths.append(path)
                size += path.stat().st_size
                _check(len(paths), size, folder.name)
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(paths)}
    except OSError as error:
        raise InputError(f"{folder} cannot be read ({error.strerror}): check it.") from None


def _members(data: bytes, name: str, spent: int) -> dict[str, bytes]:
    archive, files = opened(data, name), {}
    _check(0, spent + sum(member.file_size for member in archive.infolist()), name)
    for member in archive.infolist():
        path = posixpath.normpath(_name(member).replace("\\", "/"))
        if member.filename.endswith(("/", "\\")) or not _matters(path):
            continue
        content = io.BytesIO()
        try:
            # In steps, so that a member cannot unpack to more than it claims.
            with archive.open(member) as stream:
                while block := stream.read(_STEP):
                    content.write(block)
        except DAMAGED:
            raise _damaged(name) from None
        files[path] = content.getvalue()
    return files


def _name(member: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without the flag that says so."""
    with suppress(UnicodeError):
        if not member.flag_bits & _UTF8_FLAG:
            return member.filename.encode("cp437").decode()
    return member.filename


def _matters(path: str) -> bool:
    return not any(part.startswith((".", "__MACOSX")) and part != ".." for part in path.split("/"))


def _check(count: int, size: int, name: str) -> None:
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"{name} unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MB} MB: "
            "leave out what is not needed."
        )
    if count > _MOST_FILES:
        raise InputError(
            f"{name} holds more than the limit of {_MOST_FILES:,} files: "
            "leave out what is not needed."
        )


def _damaged(name: str) -> InputError:
    return InputError(f"{name} is a damaged or password-protected archive: pack it again.")
