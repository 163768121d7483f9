"""Takes values out of other programs' YAML and JSON, with a sentence for whatever is amiss."""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.formats.files.source import UnreadInclude


def at(data: Any, path: str) -> Any:
    """The value under a path of keys such as `site.boundaries`, or None."""
    for key in path.split("."):
        data = data.get(key) if isinstance(data, dict) else None
        if isinstance(data, UnreadInclude):
            raise InputError(
                f"{key} is in the file {data.name}, whose format Wakewise does not read: "
                "write it as YAML."
            )
    return data


def array(data: Any, path: str, dimensions: int | None = 1) -> Floats:
    """Finite numbers, in lists nested this deep. windIO's `data` wrapper is passed through."""
    value = at(data, path)
    value = at(value, "data") if isinstance(value, dict) else value
    if value is None:
        raise InputError(f"The file has no {path}: add it.")
    try:
        values = np.array(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        values = np.array(np.nan)
    values = np.atleast_1d(values) if dimensions == 1 else values
    if not (values.size and (np.abs(values) < 1e15).all()) or dimensions not in (None, values.ndim):
        wanted = "a plain number" if dimensions == 0 else "a list of plain numbers"
        raise InputError(f"{path} must be {wanted}, with decimal points and no units: correct it.")
    return values


def number(data: Any, path: str) -> float | None:
    return None if at(data, path) is None else float(array(data, path, 0))


def points(data: Any, x: str = "x", y: str = "y") -> Floats:
    """Rows of east and north, from two lists of the same length."""
    east, north = array(data, x), array(data, y)
    if len(east) != len(north):
        raise InputError(f"There are {len(east)} {x} and {len(north)} {y}: give as many of each.")
    return np.column_stack([east, north])


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def text(data: Any, path: str, otherwise: str) -> str:
    value = at(data, path)
    return " ".join(value.split())[:200] if isinstance(value, str) and value else otherwise
