"""What a person can say about a file, and what a reader says back.

The same choices are options of `wakewise inspect`, keys beside `file:` in a scenario, and
controls on the Your data page.
"""

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal, NamedTuple, get_args

from pydantic import BeforeValidator, Field

from core import wording
from core.errors import InputError
from core.scenario.base import Number, Text, ValidatedData
from core.scenario.messages import quoted

SPEED_UNITS = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600, "0.1m/s": 0.1}
SPEED_UNITS |= {"cm/s": 0.01, "ft/s": 0.3048, "0.1knots": 185.2 / 3600}
POWER_UNITS = {"W": 1e-3, "kW": 1.0, "MW": 1e3}
LENGTH_UNITS = {"m": 1.0, "km": 1000.0, "ft": 0.3048}
DIRECTION_UNITS = ("degrees", "radians", "tens")  # Tens of degrees.

Kind = Literal["wind", "turbine", "layout", "site", "exclusions", "homes"]
Role = Literal["site", "exclusions", "homes", "layout", "ignore"]
Column = Literal["speed", "direction", "u", "v", "share", "a", "k", "power", "ct", "x", "y"]
# A station's name may be a number, which YAML does not hand over as text.
Name = Annotated[Text, BeforeValidator(lambda its: str(its) if type(its) in (int, float) else its)]
KINDS: tuple[str, ...] = get_args(Kind)
ROLES: tuple[str, ...] = get_args(Role)

_OFFERED_IF_USED = (
    *("speed_unit", "direction_unit", "power_unit", "length_unit", "crs", "swap_xy", "buffer_m"),
    *("height_m", "shear_exponent", "spread", "roughness_m", "diameter_m", "hub_height_m"),
    *("table", "pick", "layout", "cut_out_ms"),
)


def _one_of(names: Sequence[str] | dict[str, float]) -> BeforeValidator:
    def spelt(given: Any) -> str:
        for name in names:
            if name.lower() == str(given).lower():
                return name
        raise ValueError(f"must be one of {', '.join(names)}, not {quoted(given)}")

    return BeforeValidator(spelt)


class Choices(ValidatedData):
    kind: Annotated[str, _one_of(KINDS)] | None = None
    encoding: Text | None = None
    member: Text | None = None
    sheet: Text | None = None
    layout: Name | None = None
    table: Name | None = None
    pick: Name | None = None
    decimal: Annotated[str, _one_of(["point", "comma"])] | None = None
    columns: dict[Column, Name] = Field(default_factory=dict)
    speed_unit: Annotated[str, _one_of(SPEED_UNITS)] | None = None
    direction_unit: Annotated[str, _one_of(DIRECTION_UNITS)] | None = None
    power_unit: Annotated[str, _one_of(POWER_UNITS)] | None = None
    length_unit: Annotated[str, _one_of(LENGTH_UNITS)] | None = None
    height_m: Annotated[Number, Field(ge=1, le=1000)] | None = None
    shear_exponent: Annotated[Number, Field(ge=-0.5, le=1)] | None = None
    spread: bool | None = None
    roughness_m: Annotated[Number, Field(ge=0, le=10)] | None = None
    air_density: Annotated[Number, Field(ge=0.5, le=2)] | None = None
    diameter_m: Annotated[Number, Field(ge=1, le=500)] | None = None
    hub_height_m: Annotated[Number, Field(ge=1, le=500)] | None = None
    cut_out_ms: Annotated[Number, Field(ge=5, le=100)] | None = None
    crs: Text | None = None
    swap_xy: bool | None = None
    buffer_m: Annotated[Number, Field(gt=0, le=50_000)] | None = None
    layers: dict[Text, Annotated[str, _one_of(ROLES)]] = Field(default_factory=dict)

    def given(self, key: str) -> Any:
        """The value of a key such as `height_m` or `columns.speed`, or None."""
        name, _, inner = key.partition(".")
        return getattr(self, name).get(inner) if inner else getattr(self, name)

    def settled(self, key: str, value: Any) -> "Choices":
        name, _, inner = key.partition(".")
        if inner:
            entries = getattr(self, name) | {inner: value}
            value = {entry: chosen for entry, chosen in entries.items() if chosen is not None}
        return self.changed(**{name: value})


class Offer(NamedTuple):
    """A choice that a reader made and a person may change. No options means any value."""

    key: str
    used: Any
    options: tuple[Any, ...] = ()


class AmbiguityError(InputError):
    """The file can be read in more than one way, and the choice named `key` settles it."""

    def __init__(self, cause: str, key: str, options: Sequence[Any] = ()) -> None:
        self.cause, self.key, self.options = cause, key, tuple(options)
        super().__init__(f"{cause}: settle it with {self.as_option()}.")

    def as_option(self) -> str:
        name, _, inner = self.key.partition(".")
        if name == "swap_xy":
            return "--swap-xy or --no-swap-xy"
        if self.key == "layers":
            return f"--layer NAME=site, where NAME is one of {self._values()}"
        flag = re.sub("s$" if inner else "_ms?$", "", name).replace("_", "-")
        return f"--{flag} {inner + '=' if inner else ''}{self._values()}"

    def as_key(self) -> str:
        name, _, inner = self.key.partition(".")
        if self.key == "layers":
            return f"layers: {{{self._values()}: site}}"
        return f"{name}: {{{inner}: {self._values()}}}" if inner else f"{name}: {self._values()}"

    def _values(self) -> str:
        if self.key.startswith("columns.") or self.key == "table":
            return "NAME_OR_NUMBER"
        words = (
            str(its).lower() if isinstance(its, bool) else str(its) for its in self.options[:8]
        )
        return "|".join(words) or "VALUE"


class MissingColumnError(AmbiguityError):
    """A table seems to have no column for something that is needed."""


@dataclass
class ReadContext:
    """One attempt to read one file: the choices that go in, the assumptions that come out."""

    choices: Choices = field(default_factory=Choices)
    hub_height_m: float = 100.0  # Of several heights in a wind file, the nearest is read.
    near: tuple[float, float] | None = None  # The site's longitude and latitude, if it is known.
    prefers_metres: bool = False  # Of a table that has both metres and degrees.
    is_pointed_to: bool = False  # Named by a scenario file.
    notes: list[str] = field(default_factory=list)
    offers: dict[str, Offer] = field(default_factory=dict)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def offer(self, key: str, used: Any, options: Sequence[Any] = ()) -> None:
        self.offers[key] = Offer(key, used, tuple(options))

    def one_of(self, key: str, names: Sequence[str], cause: str, *also: str) -> int:
        """The place of the option that was chosen, by its name or its number. Else it is asked."""
        wanted, options = str(self.choices.given(key) or "").strip().lower(), [*names, *also]
        for spelt in (options, map(str, range(1, len(names) + 1))):
            if wanted in (lower := [name.lower() for name in spelt]):
                self.offer(key, options[lower.index(wanted)], options)
                return lower.index(wanted)
        raise AmbiguityError(f"{cause} ({named(names)})", key, options)

    def about(self, choices: Choices) -> "ReadContext":
        """A fresh attempt in the same setting, such as at another sheet or file."""
        return replace(self, choices=choices, notes=[], offers={})

    def adopt(self, attempt: "ReadContext", prefix: str = "") -> None:
        self.notes += [prefix + note for note in attempt.notes]
        self.offers |= attempt.offers

    def log(self, prefix: str = "") -> None:
        """For callers who get only the result. The command line prints this log."""
        for note in self.notes:
            logging.getLogger("core.formats").info("%s%s", prefix, note)

    def unheeded(self) -> list[str]:
        """The choices that were made, and that no reader had a use for."""
        given = [key for key in _OFFERED_IF_USED if self.choices.given(key) is not None]
        return [key for key in given if key not in self.offers]

    def allows(self, *kinds: str) -> bool:
        return self.choices.kind in (None, *kinds)


def named(names: Sequence[str], most: int = 12) -> str:
    """Names from a file, listed for a sentence."""
    more = [f"{len(names) - most:,} more"] if len(names) > most else []
    return wording.listed([*map(quoted, names[:most]), *more])


@contextmanager
def plainly(key: str) -> Iterator[None]:
    """Where a file is named with no options beside it, a scenario file can settle a doubt."""
    try:
        yield
    except AmbiguityError as error:
        raise InputError(
            f"{error.cause}: say so in its header, or name it in a scenario file as "
            f"'{key}: {{file: FILE, {error.as_key()}}}'."
        ) from None
