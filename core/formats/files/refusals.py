"""The refusals that several readers share."""

from pathlib import Path

from core import limits
from core.errors import InputError


def check_size(size: int, name: str, limit: int = limits.FILE_BYTES) -> None:
    """Raises InputError if a file's size in bytes is over the limit."""
    if size > limit:
        raise InputError(
            f"{name} is larger than the limit of {limit / limits.MB:g} MB: "
            "leave out the columns, rows or layers that are not needed."
        )


def too_many(name: str) -> InputError:
    return InputError(
        f"{name} holds more than the limit of {limits.VALUES:,} values, with any aliases "
        "expanded: leave out what is not needed."
    )


def too_deep(name: str) -> InputError:
    return InputError(
        f"{name} is nested deeper than the limit of {limits.NESTING} levels: flatten it."
    )


def no_file(path: str | Path) -> InputError:
    return InputError(f"There is no file {path}: check its name and folder.")
