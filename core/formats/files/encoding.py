"""The one place where a file's bytes become text."""

import codecs
import re

from core.errors import InputError

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w-]{1,30})")
_STEP = 1 << 20
_PADDING = b"\x00\x1a"  # What loggers and old programs leave after the text.

# Characters that word processors put in place of plain ones, or that cannot be seen.
_PLAIN = {
    "\ufeff": "",
    "\u200b": "",
    "\u200e": "",
    "\u00a0": " ",
    "\u202f": " ",
    "\u2009": " ",
    "\u2212": "-",
    "\u2028": "\n",
}
# Digits and signs as East Asian keyboards type them.
_WIDE = {chr(ord(plain) + 0xFEE0): plain for plain in "0123456789+-."}
REWRITTEN = frozenset(_PLAIN | _WIDE)  # A writer escapes these, to have them read back.
_FENCE = re.compile(rb"\s*```\w*\n")


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text whose lines end in a newline, whatever the file's encoding and line endings."""
    return as_utf8(data, encoding)[0].decode()


def as_utf8(data: bytes, encoding: str | None = None) -> tuple[bytes, str | None]:
    """The same text as `decode`, in UTF-8, which holds a long table in the least memory; and
    the name of the code page, if that had to be guessed."""
    guessed = None
    encoding = _marked(data) or encoding
    if encoding is None and not _is_utf8(data):
        _check_is_text(data.rstrip(_PADDING))  # Before a large file is transcoded for nothing.
        encoding = _declared(data)
        if encoding is None:
            encoding = guessed = _code_page(data)
    if encoding:
        data = _transcoded(data, encoding)
    data = data.rstrip(_PADDING)
    _check_is_text(data)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.isascii():
        for odd, plain in (_PLAIN | _WIDE if b"\xef\xbc" in data else _PLAIN).items():
            data = data.replace(odd.encode(), plain.encode())
    if fence := _FENCE.match(data):  # Pasted from a chat or a wiki.
        data = b"\n" + data[fence.end() :].rstrip().removesuffix(b"```")
    return data, guessed


def _check_is_text(data: bytes) -> None:
    if b"\x00" in data:
        raise InputError("This is not a text file: save it as CSV, YAML or another listed format.")


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of every plain character.
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > 5 * even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > 5 * odd.count(0):
        return "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _STEP):
            decoder.decode(data[start : start + _STEP])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _declared(data: bytes) -> str | None:
    match = _DECLARED.match(data[:200])
    return match[1].decode() if match and not match[1].lower().startswith(b"utf") else None


def _code_page(data: bytes) -> str:
    """A few accents among plain letters are too little to tell code pages apart, and are
    nearly always Windows's western one. Whole words of other bytes are another script."""
    head = data[:65_536]
    if re.search(rb"[\x80-\xff]{4}", head):
        from charset_normalizer import from_bytes

        # Every format here has its digits and punctuation in ASCII.
        for match in from_bytes(head):
            if "<0,\n".encode(match.encoding, "replace") == b"<0,\n":
                return match.encoding
    return "cp1252"


def _transcoded(data: bytes, encoding: str) -> bytes:
    try:
        b"text".decode(encoding, "replace")  # Refuses codecs that are not for text, such as zip.
        decoder = codecs.getincrementaldecoder(encoding)("replace")
        starts = range(0, len(data), _STEP)
        return b"".join(decoder.decode(data[at : at + _STEP]).encode() for at in starts)
    except (LookupError, ValueError):
        raise InputError(
            f"The text cannot be read in the encoding '{encoding[:30]}': save it as UTF-8."
        ) from None
