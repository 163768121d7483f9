"""Loads XML within the limits, with no entities, and with names in lower case and no prefixes."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from core import limits
from core.errors import InputError
from core.formats.files.refusals import too_deep


def parse(utf8: bytes, name: str) -> Element:
    """The root element of an XML text.

    Expat is used without namespaces, because map programs often leave prefixes undeclared."""
    if utf8.count(b"<") - utf8.count(b"</") > limits.VALUES:
        raise InputError(
            f"{name} holds more than the limit of {limits.VALUES:,} values: "
            "leave out what is not needed."
        )
    builder, depth = TreeBuilder(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.NESTING:
            raise too_deep(name)
        builder.start(_plain(tag), {_plain(key): value for key, value in attributes.items()})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(_plain(tag))

    def refuse(*_: object) -> None:
        raise InputError(
            f"{name} declares XML entities or defaults, which could expand past the limit of "
            f"{limits.VALUES:,} values or name other files: remove its DOCTYPE."
        )

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    try:
        parser.Parse(utf8, True)
    except expat.ExpatError as error:
        raise InputError(
            f"{name} is not valid XML at line {error.lineno} ({expat.ErrorString(error.code)}): "
            "save it again from the program that made it."
        ) from None
    return builder.close()


def _plain(name: str) -> str:
    return name.rpartition(":")[2].lower()
