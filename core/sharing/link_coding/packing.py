"""Text compressed into the letters of a link, and back.

A zlib stream starts from a preset dictionary of the built-in scenarios, winds and turbines as they
were when the format was fixed. A link thus carries all its content and is still short, and a
built-in that changes later only makes new links longer. Format 1 uses all of its dictionary. zlib
looks back only 32 kB, so a later link first lists the lines that it uses.
Format 3 only has more lines."""

import base64
import zlib
from collections.abc import Sequence
from functools import cache
from importlib import resources

from core import limits
from core.errors import InputError

FORMAT = 3
DAMAGED = (
    "This link is cut short or damaged: copy the whole of it, to its last character, or ask for "
    "the study file."
)


def pack(text: bytes, version: int = 2) -> str:
    """The letters that follow the format's number and its dot."""
    lines = dictionary_lines(version)

    def packed(used: Sequence[int]) -> bytes:
        packer = zlib.compressobj(9, zdict=b"".join(lines[number] for number in used))
        return bytes([len(used), *used]) + packer.compress(text) + packer.flush()

    used: list[int] = []
    shortest = packed(used)
    # The most useful line goes last, where it is nearest to the text.
    for number in sorted(range(len(lines)), key=lambda number: len(packed([number]))):
        if len(tried := packed([number, *used])) < len(shortest):
            used, shortest = [number, *used], tried
    # Chat programs leave a final - or _ out of a link. The filler byte makes the end a letter.
    return base64.urlsafe_b64encode(shortest + b"\0").decode().rstrip("=")


def unpack(version: int, letters: str) -> bytes:
    """The text in a link of this format. Raises InputError if it is damaged or too large."""
    lines = dictionary_lines(version)
    try:
        stream = base64.urlsafe_b64decode(letters + "==")
        if version > 1:
            used, stream = stream[1 : 1 + stream[0]], stream[1 + stream[0] :]
            lines = tuple(lines[number] for number in used)
        unpacker = zlib.decompressobj(zdict=b"".join(lines))
        text = unpacker.decompress(stream, limits.LINK_BYTES + 1)
    except (ValueError, IndexError, zlib.error):
        raise InputError(DAMAGED) from None
    if len(text) > limits.LINK_BYTES:
        raise InputError(
            f"This link holds more than the limit of {limits.LINK_BYTES / limits.MB:g} MB: "
            "ask for the study file."
        )
    if not unpacker.eof or unpacker.unused_data != b"\0":
        raise InputError(DAMAGED)
    return text


@cache
def dictionary_lines(version: int) -> tuple[bytes, ...]:
    """The lines of this format's dictionary and of those before it. Links depend on every byte."""
    folder = resources.files("core.sharing")
    files = (folder.joinpath(f"link_dictionary_{n}.txt") for n in range(1, version + 1))
    return tuple(line for file in files for line in file.read_bytes().splitlines())
